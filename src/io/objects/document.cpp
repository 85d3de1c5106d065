#include "io/objects/document.hpp"

#include "base/fmpz.hpp"
#include "io/binary/binary.hpp"
#include "io/matrix/readers.hpp"
#include "io/source/foreign.hpp"
#include "io/source/pick.hpp"
#include "io/source/shared_file.hpp"
#include "io/source/text.hpp"
#include "smith/error.hpp"

namespace smith::detail {

Document::Document(const std::string& path, Subject subject, const ReadOptions& reading, const Options& options)
    : context(options),
      source(path == "-" ? "standard input" : path, reading, context),
      path_(path),
      reading_(reading),
      phase_(context, "reading") {
    source.subject = subject;
}

void Document::load() {
    packed_ = load_shared_file(path_, source);
    open(packed_.view());
}

void Document::open(std::string_view bytes) {
    if (is_gzip(bytes)) unpacked_ = gunzip(bytes, source);
    source.open(is_gzip(bytes) ? unpacked_.view() : bytes);
    if (is_zip(source.text) || is_npy(source.text)) source.fail(nullptr, "the file is not text; save it as CSV");
    read_or_name_format(source, [&] {
        if (std::optional<std::string> decoded = decode_text(source)) source.open(decoded_ = *std::move(decoded));
    });
    if (std::string_view rest = source.text; take_content_line(rest).empty()) source.fail(nullptr, "the file is empty");
}

void Document::finish() {
    pick_one({""}, source);  // a name that no reader has used must not pass unnoticed
    if (!reading_.on_note) return;
    for (const std::string& note : source.notes) context.call_back([&] { reading_.on_note(note); });
}

std::size_t stored_bytes(const Integer& x) { return sizeof(Integer) + (is_small(x) ? 0 : 32 + bit_length(x) / 8); }

AnyMatrix read_as_matrix(std::string_view bytes, const ReadOptions& reading, Source& source) {
    ReadOptions inner = reading;
    source.pick.reset();
    inner.on_note = [&](const std::string& note) { source.notes.push_back(note); };
    try {
        return source.context.call_back([&] { return parse_matrix(bytes, inner, source.context.options()); });
    } catch (const InputError& error) {
        source.fail(nullptr, error.what());
    }
}

}  // namespace smith::detail
