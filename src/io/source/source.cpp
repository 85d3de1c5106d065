#include "io/source/source.hpp"

#include <algorithm>
#include <utility>

#include "base/fmpz.hpp"
#include "io/source/digits.hpp"
#include "io/source/limits.hpp"
#include "io/source/number.hpp"
#include "io/source/text.hpp"
#include "smith/error.hpp"

namespace smith::detail {

Source::Source(std::string_view name, const ReadOptions& reading, Context& call)
    : format(reading.format),
      pick(reading.pick),
      column_length(reading.column_length),
      modulus(reading.modulus),
      context(call),
      name_(printable(name)),
      activity_("reading " + (name.empty() ? "the matrix" : name_)) {}

std::string Source::place(const char* at) const {
    std::string result = name_.empty() ? "" : name_ + ": ";
    if (at != nullptr)
        result += std::string(line_name_) + " " + std::to_string(std::count(whole_.data(), at, '\n') + 1) + ": ";
    return result;
}

void Source::fail(const char* at, const std::string& cause) const { throw InputError(place(at) + cause); }

void Source::fail_cut_off(const std::string& cause) const {
    const std::string_view content = trimmed(text);
    fail(content.data() + content.size(), "the file is cut off: " + cause);
}

void Source::note(std::string_view kind, const char* at, const std::string& choice) {
    if (std::find(noted_kinds_.begin(), noted_kinds_.end(), kind) != noted_kinds_.end()) return;
    noted_kinds_.push_back(kind);
    notes.push_back(place(at) + choice);
}

Integer Source::integer(std::string_view token, const char* at) {
    if (at == nullptr) at = token.data();
    tick(at);
    std::int64_t word = 0;
    if (std::string_view rest = token; take_short_integer(rest, word) && rest.empty()) return word;
    Integer value;
    const Spelling spelling = parse_number(token, value, floats);
    if (!has_value(spelling)) fail(at, complaint(token, spelling));
    if (spelling == Spelling::padded) {
        note("padded", at,
             "read " + excerpt(token) + " as exactly " + value.to_string() + ", though it may be rounded");
    }
    return value;
}

std::size_t Source::bounded(const Integer& value, std::size_t low, std::size_t high, std::string_view what,
                            const char* at) const {
    if (value < low || value > high) {
        const std::string shown = is_small(value) ? " " + value.to_string() : "";
        fail(at, std::string(what) + shown + " is out of range: the limits are " + std::to_string(low) + " and " +
                     std::to_string(high));
    }
    return static_cast<std::size_t>(*raw(value));
}

std::size_t Source::dimension(const Integer& value, const char* at) const {
    return bounded(value, 0, limits::dimension, "the dimension", at);
}

void Source::check_size(const AnyMatrix& a, const StatedSize& size) {
    const auto [rows, cols] = std::visit([](const auto& any) { return std::pair(any.rows(), any.cols()); }, a);
    if (rows == size.rows && cols == size.cols) return;
    const std::string conflict = "the size is given as " + dimensions_text(size.rows, size.cols) +
                                 ", but the entries make a " + dimensions_text(rows, cols) + " matrix";
    if (size.is_binding) fail(size.at, conflict);
    note("stated", size.at, conflict);
}

void Source::require_memory(std::size_t count, std::size_t size) const {
    context.require_memory(static_cast<double>(count) * static_cast<double>(size), activity_);
}

Excursion::Excursion(Source& source, std::string_view text, const char* at, const std::string& part)
    : source_(source),
      name_(source.name_),
      text_(source.text),
      whole_(source.whole_),
      line_name_(source.line_name_),
      stated_size_(source.stated_size) {
    source.name_ = source.place(at) + part;
    if (source.name_.ends_with(": ")) source.name_.resize(source.name_.size() - 2);
    source.line_name_ = "row";
    source.stated_size.reset();
    source.open(text);
}

Excursion::~Excursion() {
    source_.name_ = std::move(name_);
    source_.text = text_;
    source_.whole_ = whole_;
    source_.line_name_ = line_name_;
    source_.stated_size = stated_size_;
}

std::string dimensions_text(std::size_t rows, std::size_t cols) {
    return std::to_string(rows) + " x " + std::to_string(cols);
}

}  // namespace smith::detail
