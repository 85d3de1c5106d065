// The part of a sparse matrix that is still to be eliminated.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "base/fmpz.hpp"
#include "base/narrow.hpp"
#include "base/shape.hpp"
#include "runtime/ranks/division.hpp"
#include "smith/matrix.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {

/// How the stored entries of a block relate to the input.
struct Frame {
    /// The true entries are this multiple of the stored ones.
    Integer scale = 1;
    bool is_transposed = false;
    /// Whether columns of the input were combined, other than to clear a pivot's row.
    bool has_mixed_columns = false;
};

struct Block;

/// The square block that elimination has made a core of. Its determinant is that of the core times `factor`.
struct Origin {
    std::shared_ptr<const Block> block;
    Integer factor;
};

/// Compressed rows. Between steps no row or column is empty, so that memory follows the nonzeros.
struct Block {
    Frame frame;
    /// Where each row and column was in the input.
    Indices row_labels, col_labels;
    Indices starts{0};
    std::vector<Term> terms;
    /// A large core that the array leaves full stays in its top left corner, with no terms, and no step takes it.
    /// Its words have 32 bits.
    std::shared_ptr<const NarrowMatrix> array{};
    /// For a large square core, whose determinant is easier to bound there.
    std::optional<Origin> origin{};
    /// From count_in_ledger() on.
    Reservation held{};

    [[nodiscard]] std::size_t rows() const { return row_labels.size(); }
    [[nodiscard]] std::size_t cols() const { return col_labels.size(); }
    [[nodiscard]] double area() const { return static_cast<double>(rows()) * static_cast<double>(cols()); }
    [[nodiscard]] const Grid<std::int32_t>& words() const { return std::get<Grid<std::int32_t>>(*array); }
    [[nodiscard]] Terms row(std::size_t i) const { return {terms.data() + starts[i], starts[i + 1] - starts[i]}; }

    /// The rows and columns of the input that it stands in.
    [[nodiscard]] const Indices& input_rows() const { return frame.is_transposed ? col_labels : row_labels; }
    [[nodiscard]] const Indices& input_cols() const { return frame.is_transposed ? row_labels : col_labels; }

    /// No rows yet, and the frame and columns of this block.
    [[nodiscard]] Block without_rows() const { return {frame, {}, col_labels, {0}, {}}; }
    /// Makes a row of the terms added since the last one, unless there are none.
    void end_row(std::size_t label) {
        if (terms.size() == starts.back()) return;
        starts.push_back(terms.size());
        row_labels.push_back(label);
    }
    /// Gives a block with no rows those of these labels and sizes, but for the empty ones. On any thread,
    /// fill(k, terms) writes the terms of the k-th.
    void fill_rows(const Indices& labels, const Indices& sizes, Pace pace,
                   const std::function<void(std::size_t, std::span<Term>)>& fill);
    /// Returns which were kept.
    Mask drop_empty_columns(Pace pace);
};

struct Extent {
    /// The most entry_bits.
    std::size_t bits = 0;
    double bytes = 0;
    /// The entries that do not fit a limb.
    std::size_t large_count = 0;
};
Extent measure(const Block& block, Pace pace);

/// The same, and from now on the block counts.
inline Extent count_in_ledger(Block& block, Context& context) {
    const Extent extent = measure(block, context);
    block.held = context.hold(extent.bytes);
    return extent;
}

/// Replaces d >= 0 by gcd(d, x).
inline void join_content(Integer& d, const Integer& x) {
    if (*raw(d) == 1) return;
    if (is_unit(x)) {
        d = 1;
    } else {
        fmpz_gcd(raw(d), raw(d), raw(x));
    }
}
/// The gcd of the values.
Integer content(Terms terms);
/// Moves the gcd of all entries into the scale.
void divide_out_content(Block& block, Pace pace);

/// The sparse matrix as a block, without the rows listed in `omitted`.
Block make_block(const SparseMatrix& a, Indices omitted, Pace pace = {});
/// Leaves out the rows marked in `dropped`, if it is given, and the columns that they leave empty.
Block transposed(const Block& block, Pace pace, const Mask& dropped = {});
/// The connected components of the graph that joins each row to its columns; none if there is only one.
std::vector<Block> split_components(const Block& block, Pace pace = {});
/// The stored entries, with the rows and columns of the input as rows and columns.
Matrix dense_entries(const Block& block, Pace pace = {});
/// The held rows of that.
Matrix dense_entries(const Block& block, Pace pace, const Division& rows);

}  // namespace smith::detail
