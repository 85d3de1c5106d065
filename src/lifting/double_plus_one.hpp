// Double-plus-one lifting (Pauderis and Storjohann, ISSAC 2012).
#pragma once

#include <cstddef>
#include <memory>

#include "arith/operand.hpp"
#include "arith/rns.hpp"

namespace smith::detail {

/// The residue R with A C = I - X_k R for an integer matrix C that is never formed. After k steps
/// X_k = X^(2^(k+1) - 1), and always |R| < 0.6001 n |A|.
class HighOrderResidue {
public:
    enum class OnBadPrime { skip, give_up };

    /// Null if a prime divides det A and is not to be skipped. To skip, A must be nonsingular.
    static std::unique_ptr<HighOrderResidue> start(const Operand& a, OnBadPrime policy, Context& context);

    HighOrderResidue(const Operand& a, const std::vector<std::size_t>& x_primes, RnsMatrix inverse, Context& context);

    void step();

    [[nodiscard]] bool is_zero() const;
    [[nodiscard]] Matrix residue() const;
    /// X
    [[nodiscard]] const Integer& base() const { return x_.product(); }
    /// X_k = X^exponent()
    [[nodiscard]] std::size_t exponent() const { return exponent_; }
    /// Whether X^power > 2^bits.
    [[nodiscard]] bool exceeds(std::size_t power, std::size_t bits) const;

private:
    /// R = (R - A M) / X
    void correct(const RnsMatrix& m);

    Context& context_;
    std::size_t n_;
    /// R lives in a second basis Y, where dividing by X is a multiplication.
    RnsBasis x_, y_;
    RnsConversion x_to_y_, y_to_x_;
    RnsMatrix inverse_in_x_, a_in_y_, residue_in_y_;
    std::size_t exponent_ = 1;
};

/// A count of bits that no minor of A of order n - 1 reaches: Hadamard's bound.
std::size_t cofactor_bits(const Operand& a);

}  // namespace smith::detail
