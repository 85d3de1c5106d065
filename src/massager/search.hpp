// The default method's search for the group G of a nonsingular matrix: what has been found, and the steps that find
// more.
#pragma once

#include <optional>

#include "certify/cofactor.hpp"
#include "groups/chain.hpp"
#include "groups/outcome.hpp"
#include "massager/deflation.hpp"

namespace smith::detail {

class Search {
public:
    /// Bounds the determinant. The solver must have no solutions, and gets some. The arguments must outlive the search.
    Search(Solver& solver, Evidence& evidence, Wanted wanted, Context& context);

    /// Solves for that many more random vectors, and projects all the solutions.
    void add_batch(std::size_t size, bool starts_deflation);
    /// Finds the kernel of A modulo m, in place of what was known at its primes.
    void add_tail(const Integer& m);
    /// Tightens the bound on the determinant.
    void condition();
    /// Proves the largest factor by the whole inverse, and finds the others modulo that. It may fail, and then does
    /// nothing.
    void invert();
    /// Takes determinants modulo enough primes to know det A.
    void add_primes();

    /// Whether what was wanted is proved.
    [[nodiscard]] bool is_complete() const;
    /// Once it is.
    Outcome finish() &&;

    // For the planner, from the first batch on.

    [[nodiscard]] const Solver& solver() const { return solver_; }
    [[nodiscard]] const Evidence& evidence() const { return evidence_; }
    [[nodiscard]] const Projection& head() const { return *head_; }
    [[nodiscard]] const Cofactor& cofactor() const { return cofactor_; }
    [[nodiscard]] bool is_conditioned() const { return is_conditioned_; }
    [[nodiscard]] bool has_inverted() const { return has_inverted_; }
    /// The part of an exponent at the primes whose tail is not known in full.
    [[nodiscard]] Integer uneliminated(const Integer& exponent) const;
    /// The product of the factors found.
    [[nodiscard]] const Integer& d() const { return d_; }
    /// det A / d, if that is known.
    [[nodiscard]] const std::optional<Integer>& missing() const { return missing_; }
    /// A number with the primes at which more is likely to be found, each to the power that it is likely to have in the
    /// factors still wanted; 1 if there are none. It has a prime or a power that no tail has had.
    [[nodiscard]] Integer tail_modulus() const;

private:
    void take_stock();

    Solver& solver_;
    Evidence& evidence_;
    Wanted wanted_;
    Context& context_;
    Cofactor cofactor_;
    std::optional<Projection> head_;
    std::optional<Deflation> deflation_;
    /// The kernel modulo `eliminated_`.
    Basis tail_;
    Integer eliminated_ = 1;
    Chain factors_;
    Integer d_ = 1;
    std::optional<Integer> missing_;
    bool is_conditioned_ = false;
    bool has_inverted_ = false;
};

}  // namespace smith::detail
