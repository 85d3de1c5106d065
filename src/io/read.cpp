// From bytes to a matrix: unpack, decode, detect the format, read.
#include "io/binary/binary.hpp"
#include "io/dialects/dialects.hpp"
#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/polynomials/sightings.hpp"
#include "io/source/foreign.hpp"
#include "io/source/pick.hpp"
#include "io/source/shared_file.hpp"
#include "io/source/text.hpp"
#include "smith/error.hpp"
#include "smith/io.hpp"

namespace smith {
namespace detail {
namespace {

std::optional<Matrix> read_if_clean(Source& source) {
    return source.format.value_or(Format::plain) == Format::plain ? read_clean_plain(source) : std::nullopt;
}

AnyMatrix read_general(Source& source) {
    const std::optional<Format> format = source.format;
    if (!format) review_digit_strings(source);
    const bool is_table = format ? format == Format::plain || format == Format::table || format == Format::csv
                                 : !is_bracketed(source.text);
    return is_table ? AnyMatrix(read_table(source)) : read_bracketed(source.text, source);
}

AnyMatrix read_text(Source& source) {
    if (source.format ? source.format == Format::mtx : is_matrix_market(source.text)) return read_matrix_market(source);
    if (source.format ? source.format == Format::sms : is_sms(source.text)) return read_sms(source);
    if (source.format == Format::triples) return read_triples(source);
    // These notations have their own ways to hold several matrices.
    for (const auto read : {read_octave_save, read_macaulay2, read_latex, read_maxima, read_singular, read_polymake}) {
        if (std::optional<AnyMatrix> a = read(source)) return std::move(*a);
    }
    narrow_to_assignment(source);
    review_comments(source);
    for (const auto read : {read_octave_display, read_julia_display, read_gap_display, read_r_value, read_frame}) {
        if (std::optional<AnyMatrix> a = read(source)) return std::move(*a);
    }
    return read_general(source);
}

/// Most sessions are titles above a display. One that is refused as such may have the matrix as its input.
AnyMatrix read_text_or_session(Source& source, std::string& room, const ReadOptions& reading) {
    const std::string_view text = source.text;
    try {
        return read_text(source);
    } catch (const InputError&) {
        if (reading.pick) throw;
        source.open(text);
        if (std::optional<AnyMatrix> a = read_typed_matrix(source, room, read_text)) return std::move(*a);
        throw;
    }
}

AnyMatrix read_archive(Source& source) {
    ZipArchive archive(source);
    if (is_workbook(archive)) return read_workbook(archive, source);
    if (is_npz(archive)) return read_npz(archive, source);
    source.fail(nullptr, "the zip archive is neither .xlsx nor .npz; unpack it, or save the matrix as CSV");
}

AnyMatrix read_unpacked(Source& source, const ReadOptions& reading) {
    if (is_zip(source.text)) return read_archive(source);
    if (source.format ? source.format == Format::npy : is_npy(source.text)) return read_npy(source.text, source);
    if (std::optional<Matrix> a = read_if_clean(source)) return std::move(*a);
    const std::optional<std::string> decoded = decode_text(source);
    if (decoded) source.open(*decoded);
    if (trimmed(source.text).empty()) source.fail(nullptr, "the file is empty");
    if (std::optional<Matrix> a = decoded ? read_if_clean(source) : std::nullopt) return std::move(*a);
    AnyMatrix a;
    std::string room;
    read_or_name_format(source, [&] {
        const std::string_view text = source.text;
        try {
            a = read_text_or_session(source, room, reading);
        } catch (const InputError& error) {
            if (contains(error.what(), "--over")) throw;
            const std::string hint = polynomial_hint(text);
            const bool is_for_integers = !hint.empty() && (is_sms(text) || is_matrix_market(text));
            throw InputError(error.what() + (is_for_integers ? "; this format holds no polynomials" : hint));
        }
        if (source.stated_size) source.check_size(a, *source.stated_size);
    });
    return a;
}

}  // namespace

void pass_on_notes(Source& source, const ReadOptions& reading) {
    if (!reading.on_note) return;
    for (const std::string& note : source.notes) source.context.call_back([&] { reading.on_note(note); });
}

AnyMatrix read_bytes(std::string_view bytes, Source& source, const ReadOptions& reading) {
    const Bytes unpacked = is_gzip(bytes) ? gunzip(bytes, source) : Bytes();
    source.open(is_gzip(bytes) ? unpacked.view() : bytes);
    AnyMatrix a = read_unpacked(source, reading);
    pick_one({""}, source);  // a name that no reader has used must not pass unnoticed
    pass_on_notes(source, reading);
    return a;
}

AnyMatrix read_whole_file(const std::string& path, Source& source, const ReadOptions& reading) {
    return read_bytes(load_shared_file(path, source).view(), source, reading);
}

}  // namespace detail

std::vector<std::string_view> format_names() {
    return {"plain", "table", "csv", "triples", "mtx",   "sms",         "npy",
            "json",  "pari",  "gap", "magma",   "maple", "mathematica", "sage"};
}

Format format_from_name(std::string_view name) {
    const std::vector<std::string_view> names = format_names();
    std::string known;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (names[i] == name) return static_cast<Format>(i);
        known.append(i == 0 ? "" : ", ").append(names[i]);
    }
    throw InputError(detail::excerpt(name) + " is not a format; the formats are " + known);
}

AnyMatrix read_matrix(const std::string& path, const ReadOptions& reading, const Options& options) {
    detail::Context context(options);
    const detail::Phase phase(context, "reading");
    detail::Source source(path == "-" ? "standard input" : path, reading, context);
    return detail::read_whole_file(path, source, reading);
}

AnyMatrix parse_matrix(std::string_view bytes, const ReadOptions& reading, const Options& options) {
    detail::Context context(options);
    const detail::Phase phase(context, "reading");
    detail::Source source("", reading, context);
    return detail::read_bytes(bytes, source, reading);
}

}  // namespace smith
