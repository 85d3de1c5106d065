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
    /// `known` is the determinant, if it has been found before.
    DenseEvidence(const Operand& a, Context& context, std::optional<Integer> known = std::nullopt)
        : a_(a), context_(context), known_(std::move(known)) {}

    /// Entries that grew in elimination make a core ill conditioned, so a bound from before that is worth a few of its
    /// own.
    DeterminantBound bound() override {
        if (known_) return with_crude_inverse(abs(*known_), a_.rows(), a_.bits());
        constexpr double worth = 4;
        const double own = real(a_.rows()) * real(a_.rows()) * real(a_.rows()) * rate::double_product * 2 / 3;
        std::optional<DeterminantBound> outer = outer_bound(worth * own);
        return outer ? *std::move(outer) : determinant_bound(a_, context_);
    }

    [[nodiscard]] bool offers(Route /*route*/, const Integer& /*modulus*/) const override { return true; }

    [[nodiscard]] Integer determinant_modulo(std::size_t prime) const override {
        return eliminate_modulo(a_, prime, context_).determinant;
    }

    Basis kernel_modulo(const Integer& m, bool with_vectors) override {
        return detail::kernel_modulo(a_, m, with_vectors, context_);
    }

    DeterminantBound tighter_bound(const DeterminantBound& known, const Integer& d) override {
        const std::size_t gap = bit_length(known.value) - bit_length(d);
        std::optional<DeterminantBound> outer = outer_bound(Model(a_.sizes(), context_).conditioning(gap).nanoseconds);
        return outer && outer->value < known.value ? *std::move(outer) : conditioned_bound(a_, known, d, context_);
    }

    std::optional<ProvedExponent> exponent(const InverseGuess& guess) override {
        return exponent_by_inverse(a_, guess, context_);
    }

private:
    std::optional<DeterminantBound> outer_bound(double budget) {
        const OuterBound* outer = has_outer_bound_ ? nullptr : a_.entries().outer_bound();
        if (outer == nullptr) return std::nullopt;
        const bool is_forced = context_.tuning.routes[Route::integer_core] == Choice::always;
        std::optional<Integer> value = (*outer)(is_forced ? INFINITY : budget, context_);
        has_outer_bound_ = value.has_value();
        return value ? std::optional(with_crude_inverse(*std::move(value), a_.rows(), a_.bits())) : std::nullopt;
    }

    const Operand& a_;
    Context& context_;
    std::optional<Integer> known_;
    bool has_outer_bound_ = false;
};

}  // namespace smith::detail
