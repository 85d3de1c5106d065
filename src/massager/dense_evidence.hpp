// A dense matrix has all the evidence.
#pragma once

#include "arith/elimination.hpp"
#include "certify/conditioning.hpp"
#include "certify/evidence.hpp"
#include "massager/tail.hpp"

namespace smith::detail {

class DenseEvidence final : public Evidence {
public:
    /// The arguments must outlive this.
    DenseEvidence(const Operand& a, Context& context) : a_(a), context_(context) {}

    DeterminantBound bound() override { return determinant_bound(a_, context_); }

    [[nodiscard]] bool offers(Route /*route*/, const Integer& /*modulus*/) const override { return true; }

    [[nodiscard]] Integer determinant_modulo(std::size_t prime) const override {
        return eliminate_modulo(a_, prime, context_).determinant;
    }

    Basis kernel_modulo(const Integer& m, bool with_vectors) override {
        return detail::kernel_modulo(a_, m, with_vectors, context_);
    }

    DeterminantBound tighter_bound(const DeterminantBound& known, const Integer& d) override {
        return conditioned_bound(a_, known, d, context_);
    }

    std::optional<ProvedExponent> exponent(const InverseGuess& guess) override {
        return exponent_by_inverse(a_, guess, context_);
    }

private:
    const Operand& a_;
    Context& context_;
};

}  // namespace smith::detail
