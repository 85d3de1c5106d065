// A dense matrix, prepared once for all the passes that the modular routes make over it.
#pragma once

#include <cstddef>
#include <optional>

#include "arith/divided.hpp"
#include "arith/ring.hpp"
#include "cost/model.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "smith/error.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// A matrix read once: the size of its entries and, if they fit, a copy in shorts that all later passes use.
class Operand {
public:
    Operand(Divided a, Context& context);
    Operand(const Operand&) = delete;
    Operand& operator=(const Operand&) = delete;

    [[nodiscard]] const Divided& entries() const { return entries_; }
    [[nodiscard]] const Matrix& own() const { return entries_.own(); }
    [[nodiscard]] const Division& division() const { return entries_.division(); }
    [[nodiscard]] bool is_divided() const { return entries_.is_divided(); }
    /// For the routes that need all rows on each rank.
    [[nodiscard]] Operand undivided(Context& context) const { return {entries_.undivided(context), context}; }
    /// Only unless is_divided().
    [[nodiscard]] const Matrix& matrix() const {
        if (is_divided()) throw Error("internal error: a route needs all rows of a divided matrix");
        return own();
    }

    [[nodiscard]] std::size_t rows() const { return entries_.rows(); }
    [[nodiscard]] std::size_t cols() const { return entries_.cols(); }
    /// Every entry is below 2^bits in size.
    [[nodiscard]] std::size_t bits() const { return bits_; }
    [[nodiscard]] bool fits_shorts() const { return bits_ < 16; }
    /// The held rows. Only if fits_shorts().
    [[nodiscard]] View<const Short> shorts() const { return shorts_.view(); }
    /// The largest size of an entry. Only if fits_shorts().
    [[nodiscard]] double largest_short() const { return largest_short_; }

    /// The length of the longest entry in each column, or with the transposed layout in each row. Empty if
    /// fits_shorts().
    [[nodiscard]] const Indices& line_bits(Layout layout) const {
        return layout == Layout::plain ? column_bits_ : row_bits_;
    }
    /// What the cost model needs to know of the matrix, or of its transpose.
    [[nodiscard]] Sizes sizes(Layout layout = Layout::plain) const;

    /// For the key of a record: a hash of the entries.
    void describe(Archive& archive) const;

    /// Of the held rows.
    template <class Word>
    [[nodiscard]] Grid<Word> residues(const Zmod<Word>& ring) const;

private:
    Divided entries_;
    std::size_t bits_ = 0;
    Indices row_bits_, column_bits_;
    Short largest_short_ = 0;
    Grid<Short> shorts_;
    mutable std::optional<Hash> hash_;
};

}  // namespace smith::detail
