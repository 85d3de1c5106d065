#include "io/objects/names.hpp"

#include <algorithm>
#include <charconv>

#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

constexpr const char* quoting_advice = "; if it is a vertex, put it in quotes";

/// A number in its usual spelling.
std::optional<std::size_t> short_number(std::string_view name) {
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(name.data(), end_of(name), value);
    const bool is_usual = error == std::errc() && end == end_of(name) && (name[0] != '0' || name.size() == 1);
    return is_usual ? std::optional(value) : std::nullopt;
}

bool is_decimal(std::string_view name, bool is_whole) {
    if (name.find_first_of(".-+", 1) == std::string_view::npos && name.front() != '.') return false;
    Integer ignored;
    const Spelling spelling = parse_number(name, ignored, Floats::in_full);
    return !contains(name, '/') && (is_whole ? has_value(spelling) : spelling == Spelling::fraction);
}

bool is_number_name(std::string_view name) {
    return is_digits(name.substr(name.starts_with('-') ? 1 : 0)) || is_decimal(name, true);
}

bool is_word(std::string_view name) {
    if (is_number_name(name)) return false;
    take_code_point(name);
    take_prefix(name, "_");
    return !name.empty() && !is_digits(name);
}

bool is_word_character(char c) { return is_letter(c) || is_digit(c) || static_cast<unsigned char>(c) >= 0x80; }

/// Why a bare name is none, or else null.
const char* fault_of_name(std::string_view name) {
    if (contains(name, "://")) return nullptr;
    if (is_decimal(name, false)) return " is a fraction, as coordinates, weights and the values of a filtration are";
    if (name.ends_with(':')) return " is a label, and a row holds vertices alone";
    if (name.size() > 1 && contains("*$", name.front()) && is_letter(name[1]))
        return " marks a section of another format";
    const bool is_sign = std::ranges::none_of(name, is_word_character) && !is_one_of(name, {"*", "+", "_", "#", "@"});
    const bool has_signs = name.find_first_of("<>=\"") != std::string_view::npos || contains(name, "\\{") ||
                           contains(name, "--") || name.starts_with('|') || name.ends_with('|');
    return is_sign || has_signs ? " has the signs of another notation" : nullptr;
}

bool is_group(const Field& field) { return !field.is_bare && opens_list(field.name) && !field.is_quoted(); }
bool is_formula(const Field& field) {
    return field.is_bare ? field.name.find_first_of("*^|(", 1) != std::string_view::npos
                         : is_group(field) && field.name.front() != '(';
}

/// Marks that combine, the parts of Hangul's syllables, and the characters that have a canonical twin.
bool may_be_composed_otherwise(char32_t code) {
    constexpr std::array<std::pair<char32_t, char32_t>, 14> ranges{{{0x300, 0x36F},
                                                                    {0x483, 0x489},
                                                                    {0x591, 0x5C7},
                                                                    {0x64B, 0x65F},
                                                                    {0x93C, 0x93C},
                                                                    {0x9BC, 0x9BC},
                                                                    {0x1160, 0x11FF},
                                                                    {0x1AB0, 0x1AFF},
                                                                    {0x1DC0, 0x1DFF},
                                                                    {0x20D0, 0x20FF},
                                                                    {0x3099, 0x309A},
                                                                    {0x2126, 0x212B},
                                                                    {0x1F71, 0x1F7D},
                                                                    {0xF900, 0xFAFF}}};
    return std::ranges::any_of(ranges, [&](const auto& range) { return code >= range.first && code <= range.second; });
}

}  // namespace

std::uint32_t NameTable::number(const Field& field) {
    const std::string_view name = field.name;
    if (name.empty()) source_.fail(field.at, "a name is missing");
    const std::optional<std::size_t> value = short_number(name);
    // The table by value is no longer than the text.
    const bool is_short = value && *value < source_.text.size();
    if (is_short && *value >= by_value_.size()) {
        growth_.add((2 * *value + 1 - by_value_.size()) * sizeof(std::uint32_t));
        by_value_.resize(2 * *value + 1);
    }
    std::uint32_t& known = is_short ? by_value_[*value] : by_text_[name];
    if (known != 0) {
        if (std::exchange(is_repeated_[known - 1], 1) == 0)
            ++(!value && is_word(name) ? repeated_words_ : repeated_labels_);
        return known - 1;
    }
    if (contains(name, "\xEF\xBF\xBD")) source_.fail(field.at, "a name has a character that cannot be read; use UTF-8");
    if (field.is_bare && !value) {
        if (contains(name, "...")) source_.fail(field.at, "dots stand for names that the file leaves out");
        if (const char* fault = fault_of_name(name)) source_.fail(field.at, excerpt(name) + fault + quoting_advice);
    }
    source_.bounded(size() + 1, 1, limits::dimension, "the number of names", field.at);
    constexpr std::size_t bytes_per_name = 130;
    growth_.add(bytes_per_name + name.size());
    numbers_ += value || is_number_name(name) ? 1 : 0;
    fields_.push_back(field);
    is_repeated_.push_back(0);
    known = static_cast<std::uint32_t>(size());
    return known - 1;
}

std::optional<std::uint32_t> NameTable::find(std::string_view name) const {
    const std::optional<std::size_t> value = short_number(name);
    if (value && *value < by_value_.size() && by_value_[*value] != 0) return by_value_[*value] - 1;
    const auto found = by_text_.find(name);
    return found == by_text_.end() ? std::nullopt : std::optional(found->second - 1);
}

bool NameTable::is_foreign_row(std::span<const std::uint32_t> row) const {
    std::size_t words = 0;
    for (const std::uint32_t vertex : row) {
        if (is_repeated(vertex) || is_number_name(fields_[vertex].name) || is_group(fields_[vertex])) return false;
        words += is_word(fields_[vertex].name) ? 1 : 0;
    }
    if (numbers_ != 0 && numbers_ + row.size() == size()) return true;
    return words != 0 && repeated_words_ == 0 && repeated_labels_ != 0;
}

void NameTable::review() const {
    const auto first_that = [&](auto test) {
        const auto found = std::ranges::find_if(fields_, test);
        return found == fields_.end() ? nullptr : &*found;
    };
    const auto refuse = [&](const Field* field, const char* cause) {
        if (field != nullptr) source_.fail(field->at, excerpt(field->name) + cause + quoting_advice);
    };
    const auto occurs_twice = [&](const Field& field) { return is_repeated_[&field - fields_.data()] != 0; };
    const auto is_digital = [](const Field& field) { return field.is_bare && is_digits(field.name); };
    if (first_that(is_digital) != nullptr) {
        refuse(first_that([](const Field& field) { return field.is_bare && is_decimal(field.name, true); }),
               " is a float among integers, as a weight or the value of a filtration is");
    }
    refuse(first_that([](const Field& field) { return field.is_bare && starts_with_sheet_error(field.name); }),
           " is a spreadsheet's error value");
    if (numbers_ != 0 && numbers_ + 1 == size()) {
        refuse(first_that([](const Field& field) {
                   return field.is_bare &&
                          is_one_of(field.name, {"NaN", "nan", "NA", "N/A", "n/a", "None", "null", "NULL"});
               }),
               " stands for a missing value");
    }
    if (numbers_ != 0 && !first_that([&](const Field& field) { return is_group(field) && occurs_twice(field); }))
        refuse(first_that(is_group),
               " stands once among numbers, as a simplex beside its value or an edge beside its weight does");
    if (size() > 1 && std::ranges::all_of(fields_, is_formula) && first_that(occurs_twice) == nullptr)
        refuse(fields_.data(), " and its like occur once each, as monomials or whole lists do: write out the vertices");
    if (const Field* formula = first_that(is_formula))
        source_.note("formula", formula->at, "read " + excerpt(formula->name) + " as one vertex");
}

void NameTable::note_spellings() const {
    std::vector<std::string_view> names;
    for (const Field& field : fields_) {
        std::string_view plain = field.name;
        if (!is_digits(plain)) names.push_back(plain);
        take_prefix(plain, "+");
        take_suffix(plain, ".0");
        while (plain.size() > 1 && take_prefix(plain, "0")) continue;
        if (plain.size() == field.name.size() || !is_digits(plain) || !find(plain)) continue;
        source_.note("spelling", field.at,
                     "read " + excerpt(field.name) + " and " + excerpt(plain) + " as two vertices");
    }
    note_compositions(names, source_);
}

// Without Unicode's tables: two such names agree once each character past ASCII, with its marks, is masked, and they
// differ in how many of their characters have another composition or else only in the order of those.
void note_compositions(std::span<const std::string_view> names, Source& source) {
    struct Spelled {
        std::string_view name;
        std::u32string marks, others;
    };
    constexpr char32_t last_mark = 0x309A;
    std::unordered_map<std::string, std::vector<Spelled>> by_mask;
    for (const std::string_view name : names) {
        if (std::ranges::all_of(name, [](char c) { return static_cast<unsigned char>(c) < 0x80; })) continue;
        std::string mask;
        Spelled spelled{name, {}, {}};
        for (std::string_view rest = name; !rest.empty();) {
            const char32_t code = take_code_point(rest);
            const bool is_variant = may_be_composed_otherwise(code);
            const bool is_twin =
                code > last_mark || (code >= 0x1F71 && code <= 0x1F7D) || (code >= 0x2126 && code <= 0x212B);
            if (is_variant && !is_twin && !mask.empty()) mask.pop_back();
            mask += code < 0x80 ? static_cast<char>(code) : '\0';
            (is_variant ? spelled.marks : spelled.others) += code;
        }
        std::ranges::sort(spelled.marks);
        constexpr std::size_t most_compared = 64;
        std::vector<Spelled>& alike = by_mask[mask];
        for (const Spelled& other : alike) {
            // One with fewer marks must have a composed character in their place.
            const auto [fewer, more] =
                std::minmax(other, spelled, [](auto& a, auto& b) { return a.marks.size() < b.marks.size(); });
            const bool is_composed = fewer.marks.size() < more.marks.size() && fewer.others != more.others;
            if (!is_composed && (other.marks != spelled.marks || other.others != spelled.others)) continue;
            return source.note("composition", nullptr,
                               "read " + excerpt(other.name) + " and " + excerpt(name) +
                                   " as two names; they may look alike, but compose their accents differently");
        }
        if (alike.size() < most_compared) alike.push_back(std::move(spelled));
    }
}

}  // namespace smith::detail
