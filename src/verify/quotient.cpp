// Solving A X = B by p-adic lifting: with R = B at first, D = A^-1 R mod p is the next digit of X, and R becomes
// (R - A D) / p. The digits are symmetric, so those of an integer end, and R is then zero. By Cramer's rule the
// numerators of X are minors of [A | B], which bounds how many digits an integer can have.
#include <bit>

#include "verify/exact.hpp"
#include "verify/prime_field.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpq.h>

namespace smith::detail::exact {
namespace {

/// Modulo the first prime that allows it. Empty once the primes that divide det a multiply to more than its bound.
std::optional<PrimeMatrix> inverse_mod_any_prime(const Matrix& a, Steps& steps) {
    const std::size_t bits = minor_bits(a, steps);
    ulong p = 0;
    for (std::size_t tried = 0; tried * prime_bits <= bits; ++tried) {
        p = prime_after(p);
        if (std::optional<PrimeMatrix> inverse = prime_inverse(a, p, steps)) return inverse;
    }
    return {};
}

/// The bound for a minor of [a | b] with one column of b. No column of a is zero, so leaving one out cannot raise it.
std::size_t numerator_bits(const Matrix& a, const Matrix& b, Steps& steps) {
    return minor_bits(a, steps) + longest_limbs(b, steps) * FLINT_BITS + std::bit_width(b.rows());
}

/// The next digit of each entry of the solution; updates the residual.
Matrix lift_once(const Matrix& a, const PrimeMatrix& inverse, Matrix& residual, Steps& steps) {
    Matrix digits = symmetric_product(inverse, residual, steps);
    const Matrix reached = times(a, digits, steps);
    for (std::size_t k = 0; k < residual.entries().size(); ++k) {
        Integer& x = residual.entries()[k];
        steps.pace(x -= reached.entries()[k]);
        fmpz_divexact_ui(raw(x), raw(x), inverse.prime());
    }
    return digits;
}

Indices nonzero_columns(const Matrix& a, Steps& steps) {
    Indices cols;
    for (std::size_t j = 0; j < a.cols(); ++j) {
        std::size_t i = 0;
        while (i < a.rows() && is_zero(steps.pace(a(i, j)))) ++i;
        if (i < a.rows()) cols.push_back(j);
    }
    return cols;
}

std::optional<Matrix> integral_solution(const Matrix& a, const PrimeMatrix& inverse, const Matrix& b, Steps& steps) {
    // A column fails only at the bound. If many go on for this part of the way, a few mixtures of them go ahead.
    constexpr std::size_t patience = 16;
    constexpr std::size_t trials = 4;
    const std::size_t most_digits = numerator_bits(a, b, steps) / prime_bits + 2;
    Matrix solution(a.rows(), b.cols());
    Matrix residual = copy_of(b, steps);
    Indices open = index_range(0, b.cols());  // the columns whose digits go on
    Integer weight = 1;
    for (std::size_t count = 0; count < most_digits && !open.empty(); ++count, weight *= inverse.prime()) {
        if (count == most_digits / patience && open.size() > 2 * trials) {
            const Matrix mixtures = times(residual, random_columns(open.size(), trials, steps), steps);
            if (!integral_solution(a, inverse, mixtures, steps)) return {};
        }
        const Matrix digits = lift_once(a, inverse, residual, steps);
        for (std::size_t i = 0; i < a.rows(); ++i) {
            for (std::size_t j = 0; j < open.size(); ++j) {
                add_product(solution(i, open[j]), digits(i, j), steps.pace(weight));
            }
        }
        const Indices kept = nonzero_columns(residual, steps);
        if (kept.size() == open.size()) continue;
        residual = block_of(residual, index_range(0, a.rows()), kept, steps);
        for (std::size_t j = 0; j < kept.size(); ++j) open[j] = open[kept[j]];
        open.resize(kept.size());
    }
    if (!open.empty()) return {};
    return solution;
}

}  // namespace

Matrix random_columns(std::size_t rows, std::size_t cols, Steps& steps) {
    constexpr int largest_entry = 1000;
    Matrix result(rows, cols);
    for (Integer& x : result.entries()) x = steps.context.random().between(-largest_entry, largest_entry);
    return result;
}

std::optional<Matrix> left_quotient(const Matrix& a, const Matrix& b, Steps& steps) {
    if (a.rows() == 0 || b.cols() == 0) return Matrix(a.rows(), b.cols());
    const std::optional<PrimeMatrix> inverse = inverse_mod_any_prime(a, steps);
    if (!inverse) return {};
    return integral_solution(a, *inverse, b, steps);
}

Integer determinant_divisor(const Matrix& a, Steps& steps) {
    Matrix residual = random_columns(a.rows(), 1, steps);
    // Past twice the square of the bound on its two parts, one fraction alone fits the digits.
    const std::size_t bits = 2 * numerator_bits(a, residual, steps) + 2;
    // FLINT finds the fraction in one step, at the cost of some tens of products.
    constexpr double products_per_fraction = 30;
    if (products_per_fraction * product_cost(bits / FLINT_BITS, bits / FLINT_BITS) > Steps::usual_nanoseconds) return 1;
    const std::optional<PrimeMatrix> inverse = prime_inverse(a, prime_after(0), steps);
    if (!inverse) return 1;
    Integer first_entry;
    Integer modulus = 1;
    for (; bit_length(modulus) <= bits; modulus *= inverse->prime()) {
        add_product(first_entry, lift_once(a, *inverse, residual, steps)(0, 0), modulus);
    }
    reduce(first_entry, modulus);
    Integer numerator;
    Integer denominator;
    const int found = _fmpq_reconstruct_fmpz(raw(numerator), raw(denominator), raw(first_entry), raw(modulus));
    return found != 0 ? denominator : 1;
}

}  // namespace smith::detail::exact
