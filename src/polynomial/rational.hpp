// Forms over Q[x] from those modulo enough primes. docs/polynomials.md proves how many are enough.
#pragma once

#include <functional>
#include <optional>

#include "polynomial/chain.hpp"
#include "runtime/context.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

/// Hadamard's bounds on the minors of a matrix over Z[x].
class MinorBounds {
public:
    explicit MinorBounds(const PolynomialMatrix& a);
    /// Those of denominator x I - numerator.
    explicit MinorBounds(const RationalMatrix& a);

    /// On the unit circle, no minor of at most this order passes 2^bits. So neither do its coefficients.
    [[nodiscard]] std::size_t bits(std::size_t order) const;
    [[nodiscard]] std::size_t degree(std::size_t order) const;

private:
    /// Each list descends.
    struct Lines {
        /// The sums of the squares of the entries' 1-norms.
        std::vector<Integer> squares;
        std::vector<std::size_t> degrees;

        void add(std::size_t line, const Integer& norm, std::size_t degree);
        void sort();
    };

    Lines rows_, cols_;
};

/// A matrix over Z[x], as its forms modulo primes.
struct ModularImages {
    std::size_t rows = 0, cols = 0;
    MinorBounds bounds;
    /// Empty for a prime that is of no use, of which there are only finitely many. It runs inside a parallel loop.
    std::function<std::optional<FactorChain>(const Integer& p)> image;
    /// The rough cost of one image, in operations on words.
    double operations = 0;
    /// The primes lie below this; 0 takes the fastest.
    std::uint64_t prime_bound = 0;
    /// Both or neither: another proof, of a candidate that reduces to the image modulo p, for before the bound is met.
    std::function<bool(const FactorChain& image)> is_worth_confirming = nullptr;
    std::function<bool(const FactorChain& candidate, const Integer& p)> confirms = nullptr;
};

FactorChain chain_over_rationals(const ModularImages& a, Context& context);
std::size_t rank_over_rationals(const ModularImages& a, Context& context);
/// Of a square matrix.
Polynomial determinant_over_rationals(const ModularImages& a, Context& context);

}  // namespace smith::detail
