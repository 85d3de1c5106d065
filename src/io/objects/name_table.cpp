#include <algorithm>
#include <charconv>

#include "io/limits.hpp"
#include "io/objects/name_rows.hpp"
#include "io/text.hpp"

namespace smith::detail {

std::uint32_t NameTable::number(const Field& field) {
    const std::string_view name = field.name;
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(name.data(), end_of(name), value);
    // The table by value is no longer than the text.
    const bool is_short = error == std::errc() && end == end_of(name) && (name[0] != '0' || name.size() == 1) &&
                          value < source_.text.size();
    if (is_short && value >= by_value_.size()) {
        growth_.add((2 * value + 1 - by_value_.size()) * sizeof(std::uint32_t));
        by_value_.resize(2 * value + 1);
    }
    std::uint32_t& known = is_short ? by_value_[value] : by_text_[name];
    if (known != 0) return known - 1;
    if (contains(name, "\xEF\xBF\xBD")) source_.fail(field.at, "a name has a character that cannot be read; use UTF-8");
    if (field.is_bare && contains(name, "...")) source_.fail(field.at, "dots stand for names that the file leaves out");
    if (field.is_bare && name.ends_with(':')) {
        source_.fail(field.at, "the label " + excerpt(name) + " is not read; a row holds vertices alone");
    }
    source_.bounded(names_.size() + 1, 1, limits::dimension, "the number of names", field.at);
    constexpr std::size_t bytes_per_name = 100;
    growth_.add(bytes_per_name + name.size());
    names_.push_back(name);
    known = static_cast<std::uint32_t>(names_.size());
    return known - 1;
}

void NameTable::review(std::size_t names_in_first_row) const {
    const auto later = names_.begin() + static_cast<std::ptrdiff_t>(names_in_first_row);
    if (later != names_.end() && std::all_of(later, names_.end(), is_digits) &&
        std::any_of(names_.begin(), later, has_letter)) {
        source_.note("heading", nullptr, "read the first row as vertices; if it is a heading, put # before it");
    }
    for (const std::string_view name : names_) {
        std::string_view plain = name;
        take_prefix(plain, "+");
        take_suffix(plain, ".0");
        while (plain.size() > 1 && take_prefix(plain, "0")) continue;
        std::size_t value = 0;
        if (plain.size() == name.size() || !is_digits(plain)) continue;
        if (std::from_chars(plain.data(), end_of(plain), value).ec != std::errc()) continue;
        if ((value < by_value_.size() && by_value_[value] != 0) || by_text_.contains(plain)) {
            source_.note("spelling", nullptr, "read " + excerpt(name) + " and " + excerpt(plain) + " as two vertices");
        }
    }
}

}  // namespace smith::detail
