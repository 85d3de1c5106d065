#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "certify/evidence.hpp"
#include "lifting/solver.hpp"
#include "runtime/checkpoint/archive.hpp"

namespace smith::detail {

/// Finds det A / d exactly for a proved divisor d > 0, from a bound on det A and its residues modulo primes:
/// once the product of the primes passes 2 bound / d, the quotient is its symmetric residue.
class Cofactor {
public:
    /// Starts with the residue that the solver has. The matrix and its evidence must outlive this.
    Cofactor(const Solver& solver, Evidence& evidence, Context& context);

    [[nodiscard]] const Integer& bound() const { return bound_.value; }
    /// The 2-norm of A^-1 is at most 2 to this power.
    [[nodiscard]] slong inverse_bits(const Integer& determinant) const;

    /// det A / d, if the residues so far determine it.
    [[nodiscard]] std::optional<Integer> known(const Integer& d) const;
    /// How many bits of primes are still needed for that.
    [[nodiscard]] std::size_t missing_bits(const Integer& d) const;
    /// Whether the residues so far allow det A = d or -d. A hint, not a proof.
    [[nodiscard]] bool may_be_unit(const Integer& d) const;

    /// Lowers the bound, as a rule to just above |det A|.
    void condition(const Integer& d);
    /// For one that was proved elsewhere.
    void set_bound(DeterminantBound bound) { bound_ = std::move(bound); }
    /// Eliminates modulo enough new primes for known(d).
    void close_gap(const Integer& d);

private:
    struct Residue {
        std::size_t prime;
        Integer determinant;

        void describe(Archive& archive) { archive(prime, determinant); }
    };

    /// det A is a multiple of d, and not 0.
    [[nodiscard]] bool is_settled_by_sign(const Integer& d) const { return evidence_.sign() != 0 && bound() < 2 * d; }
    std::size_t next_prime();
    void find_residues(std::span<Residue> residues);

    const Operator& a_;
    Evidence& evidence_;
    DeterminantBound bound_;
    Context& context_;
    std::vector<Residue> residues_;
    Integer modulus_;
    std::size_t last_prime_ = 0;
};

/// det A, given its absolute value.
Integer with_sign_of_determinant(const Integer& size, const Solver& solver);

}  // namespace smith::detail
