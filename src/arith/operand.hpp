// A dense matrix, prepared once for all the passes that the modular routes make over it.
#pragma once

#include <cstddef>
#include <optional>

#include "arith/divided.hpp"
#include "arith/operator.hpp"
#include "arith/ring.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// A matrix read once: the size of its entries and, if they fit, the shorts that all later passes use.
class Operand final : public Operator {
public:
    Operand(Divided a, Context& context);

    [[nodiscard]] const Divided& entries() const { return entries_; }
    [[nodiscard]] const Division& division() const override { return entries_.division(); }
    [[nodiscard]] bool is_divided() const { return entries_.is_divided(); }
    /// For the routes that need all rows on each rank.
    [[nodiscard]] Operand undivided(Context& context) const { return {entries_.undivided(context), context}; }
    /// For those that need all of them as Integers.
    [[nodiscard]] Divided whole(Context& context) const { return entries_.undivided(context).widened(context); }

    [[nodiscard]] std::size_t rows() const override { return entries_.rows(); }
    [[nodiscard]] std::size_t cols() const override { return entries_.cols(); }
    [[nodiscard]] std::size_t bits() const override { return bits_; }
    [[nodiscard]] bool fits_shorts() const { return bits_ < 16; }
    /// The held rows. Only if fits_shorts().
    [[nodiscard]] View<const Short> shorts() const { return entries_.shorts().value(); }
    /// The largest size of an entry. Only if fits_shorts().
    [[nodiscard]] double largest_short() const { return largest_short_; }

    /// The length of the longest entry in each column, or with the transposed layout in each row. Empty if
    /// fits_shorts().
    [[nodiscard]] const Indices& line_bits(Layout layout) const {
        return layout == Layout::plain ? column_bits_ : row_bits_;
    }
    using Operator::sizes;
    [[nodiscard]] Sizes sizes(Layout layout) const override;
    [[nodiscard]] Matrix times(const Matrix& columns, Context& context) const override;
    [[nodiscard]] const Operand* dense() const override { return this; }

    void describe(Archive& archive) const override;

    /// Of the held rows.
    template <class Word>
    [[nodiscard]] Grid<Word> residues(const Zmod<Word>& ring) const;

private:
    Divided entries_;
    std::size_t bits_ = 0;
    Indices row_bits_, column_bits_;
    std::uint32_t largest_short_ = 0;
    mutable std::optional<Hash> hash_;
};

}  // namespace smith::detail
