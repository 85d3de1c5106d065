// Sparse matrices with short entries, as the kernels read them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "backend/words.hpp"
#include "sparse/block.hpp"

namespace smith::detail {

struct Compressed {
    /// An entry is exact as a float, and a sum of their sizes leaves room for a digit in a double.
    static constexpr double largest_entry = 0x1p24;
    static constexpr double largest_norm = 0x1p26;

    std::size_t cols = 0;
    Indices starts{0};
    std::vector<std::uint32_t> indices{};
    std::vector<float> values{};

    /// The stored entries, by columns within each row. Empty if one is too large, or the sizes in a line add up to more
    /// than largest_norm.
    static std::optional<Compressed> of(const Block& block, Pace pace);

    [[nodiscard]] std::size_t rows() const { return starts.size() - 1; }
    [[nodiscard]] std::size_t terms() const { return indices.size(); }
    [[nodiscard]] std::size_t length(std::size_t i) const { return starts[i + 1] - starts[i]; }
    [[nodiscard]] double bytes() const { return static_cast<double>(8 * (terms() + rows())); }
    [[nodiscard]] SparseRows range(std::size_t begin, std::size_t end) const {
        return {starts.data(), indices.data(), values.data(), begin, end};
    }

    /// Calls visit(column, value).
    template <class Visit>
    void for_each_in_row(std::size_t i, const Visit& visit) const {
        for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) visit(std::size_t{indices[k]}, double{values[k]});
    }

    void add(std::size_t col, double value) {
        indices.push_back(static_cast<std::uint32_t>(col));
        values.push_back(static_cast<float>(value));
    }
    void end_row() { starts.push_back(terms()); }

    /// Its rows are sorted.
    [[nodiscard]] Compressed transposed(Pace pace) const;
    /// These rows and columns, in these orders.
    [[nodiscard]] Compressed block(const Indices& row_list, const Indices& col_list, Pace pace) const;
    /// For sorted rows.
    [[nodiscard]] bool is_symmetric(Pace pace) const;
    /// The rows [begin, end) of the product, exactly.
    [[nodiscard]] Matrix times(const Matrix& columns, std::size_t begin, std::size_t end, Context& context) const;

    friend bool operator==(const Compressed&, const Compressed&) = default;
};

}  // namespace smith::detail
