// Rows of names: the facets of a complex, or the edges of a graph.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <unordered_map>

#include "io/objects/document.hpp"
#include "io/objects/fields.hpp"

namespace smith::detail {

/// What lists that share a line with only spaces between them are, as in "(0, 0) (0, 1)".
enum class Neighbours { rows, names };

/// Calls on_row for each nonempty row of the source's text: one a line, or in nested lists.
void read_name_rows(Source& source, FieldReader& reader, Neighbours neighbours,
                    const std::function<void(std::span<const Field>)>& on_row);

/// Numbers names from 0 as they appear. They must outlive the table.
class NameTable {
public:
    explicit NameTable(Source& source) : source_(source), growth_(source) {}

    std::uint32_t number(const Field& field);
    [[nodiscard]] const std::vector<std::string_view>& names() const { return names_; }
    /// Notes what is likely a slip: 1 beside 01, or a first row that has the only names that are no numbers.
    void review(std::size_t names_in_first_row) const;

private:
    Source& source_;
    Growth growth_;
    std::vector<std::string_view> names_;
    /// For short numbers, which need no hashing: one more than the name's number, or 0.
    std::vector<std::uint32_t> by_value_;
    std::unordered_map<std::string_view, std::uint32_t> by_text_;
};

}  // namespace smith::detail
