#include "io/source.hpp"

#include <algorithm>

#include "core/fmpz.hpp"
#include "io/digits.hpp"
#include "io/limits.hpp"
#include "io/number.hpp"
#include "io/text.hpp"
#include "smith/error.hpp"

namespace smith::detail {

Source::Source(std::string_view name, std::optional<Format> wanted, Context& call)
    : format(wanted), context(call), name_(printable(name)) {}

std::string Source::place(const char* at) const {
    std::string result = name_.empty() ? "" : name_ + ": ";
    if (at != nullptr) result += "line " + std::to_string(std::count(text.data(), at, '\n') + 1) + ": ";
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
    const Spelling spelling = parse_number(token, value);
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

void Source::require_memory(std::size_t count, std::size_t size) const {
    context.require_memory(static_cast<double>(count) * static_cast<double>(size),
                           "reading " + (name_.empty() ? "the matrix" : name_));
}

std::string dimensions_text(std::size_t rows, std::size_t cols) {
    return std::to_string(rows) + " x " + std::to_string(cols);
}

}  // namespace smith::detail
