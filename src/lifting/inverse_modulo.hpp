// All that lifting by digits needs of a matrix: solutions modulo a prime p, and exact products.
#pragma once

#include <memory>

#include "arith/operator.hpp"
#include "backend/parallel.hpp"
#include "lifting/radix.hpp"

namespace smith::detail {

/// The two halves of a step, for vectors that are rows. Each gathers what it needs from the other ranks, and calls
/// then(begin, end) on any thread as soon as those held entries of every result are there.
template <class Word>
class LiftingStep {
public:
    virtual ~LiftingStep() = default;

    /// digits = -A^-1 residues modulo p
    virtual void solve(DividedVectors<Word>& residues, View<Word> digits, RangeFunction then) const = 0;
    /// sums += A digits. For long entries the sums are planes, of which the t-th counts p^t times. The lowest must
    /// have had the residues that gave these digits.
    virtual void add_product(DividedVectors<Word>& digits, View<double> sums, RangeFunction then) const = 0;

    [[nodiscard]] virtual StepCost cost() const = 0;
    [[nodiscard]] virtual std::size_t planes() const = 0;
    /// How far apart they start.
    [[nodiscard]] virtual std::size_t plane_stride() const = 0;
};

/// What a solver shares with that of the transpose.
template <class Word>
class InverseModulo {
public:
    InverseModulo(std::size_t prime, Integer determinant) : radix_(prime), determinant_(std::move(determinant)) {}
    virtual ~InverseModulo() = default;

    [[nodiscard]] const Radix& radix() const { return radix_; }
    /// det A modulo p
    [[nodiscard]] const Integer& determinant() const { return determinant_; }
    [[nodiscard]] virtual const Operator& matrix() const = 0;
    /// For A, or for its transpose. This must outlive the result.
    [[nodiscard]] virtual std::unique_ptr<LiftingStep<Word>> prepare(Layout layout, Context& context) const = 0;

private:
    Radix radix_;
    Integer determinant_;
};

}  // namespace smith::detail
