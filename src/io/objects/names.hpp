// Which texts name a vertex, and which collections of names show that a file is something else.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>

#include "io/objects/document.hpp"
#include "io/objects/fields.hpp"

namespace smith::detail {

/// Numbers names from 0 as they appear. They must outlive the table.
class NameTable {
public:
    explicit NameTable(Source& source) : source_(source), growth_(source) {}

    /// Fails on a bare name that is a fraction, or holds the signs of another notation.
    std::uint32_t number(const Field& field);
    [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const;
    [[nodiscard]] std::size_t size() const { return fields_.size(); }
    /// Where it first appears.
    [[nodiscard]] const Field& operator[](std::size_t vertex) const { return fields_[vertex]; }
    [[nodiscard]] bool is_repeated(std::size_t vertex) const { return is_repeated_[vertex] != 0; }
    [[nodiscard]] bool has_only_numbers() const { return numbers_ == size(); }

    /// Whether these vertices, which are a row, look like a title or a heading: each occurs once, and they are of
    /// another kind than the rest.
    [[nodiscard]] bool is_foreign_row(std::span<const std::uint32_t> row) const;
    /// Fails on names that are no vertices when taken together, as monomials that each occur once.
    void review() const;
    /// Notes two names that are likely meant as one, as 1 and 01.
    void note_spellings() const;

private:
    Source& source_;
    Growth growth_;
    std::vector<Field> fields_;
    std::vector<char> is_repeated_;
    std::size_t numbers_ = 0;
    /// A label is a number, or as short as a and v1 are. Any other name is a word.
    std::size_t repeated_labels_ = 0, repeated_words_ = 0;
    /// For short numbers, which need no hashing: one more than the name's number, or 0.
    std::vector<std::uint32_t> by_value_;
    std::unordered_map<std::string_view, std::uint32_t> by_text_;
};

/// Notes two names that may be one in Unicode's eyes, as é is with e and a combining accent.
void note_compositions(std::span<const std::string_view> names, Source& source);

}  // namespace smith::detail
