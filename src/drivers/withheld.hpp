// Answers for the rows that a sweep leaves, of which only a sample is ever stored.
#pragma once

#include <functional>

#include "coreless/compressed.hpp"
#include "groups/basis.hpp"
#include "groups/chain.hpp"
#include "smith/form.hpp"
#include "sparse/swept.hpp"

namespace smith::detail {

/// These rows, without the scale. Throws GaveWay if no array holds them, or if it does not fit.
ArrayBlock stored_rows(const SweptRows& swept, const Indices& rows, ZeroColumns zeros, Context& context);

/// The answers are those for the stored entries, and each step may throw GaveWay.
class WithheldRows {
public:
    /// Finds the rank, which has to reach the number of columns or the proved bound `most_rank`. The rows must outlive
    /// this.
    WithheldRows(const SweptRows& swept, std::size_t most_rank, Context& context);

    [[nodiscard]] std::size_t rank() const { return rank_; }
    /// `form_of` answers for some of the rows, whose rank is known.
    SmithForm form(const std::function<SmithForm(ArrayBlock)>& form_of) &&;

private:
    /// Adds up to so many of these ascending rows, evenly spread.
    void add_to_sample(const Indices& rows, std::size_t count);
    ArrayBlock sample();
    /// The orders of the kernel of all rows modulo a word.
    Chain kernel_orders(const Integer& m);
    /// Those that do not take all of the vectors to zero modulo m.
    [[nodiscard]] Indices rows_against(const Basis& vectors, const Integer& m) const;

    const SweptRows& swept_;
    Context& context_;
    /// The substitution. Its first unknowns are the columns, and each of its steps follows those that it adds up.
    Compressed steps_;
    /// The unknown that each row is.
    Indices row_steps_;
    Reservation held_;
    Indices sample_;
    ZeroColumns zeros_ = ZeroColumns::checked;
    std::size_t rank_ = 0;
};

}  // namespace smith::detail
