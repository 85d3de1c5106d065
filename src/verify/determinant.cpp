// Determinants are proved by residues: if d | det A and det A = d modulo primes whose product passes
// bound / d + 1, then det A = d. The bound is Hadamard's, for A or for L A with L triangular.
#include <algorithm>
#include <cmath>

#include "backend/parallel.hpp"
#include "verify/exact.hpp"
#include "verify/prime_field.hpp"

namespace smith::detail::exact {
namespace {

/// A number b for which the lengths of the rows, or of the columns, multiply to less than 2^b.
std::size_t hadamard_bits(const Matrix& a, bool of_rows, Steps& steps) {
    std::vector<Integer> squares(of_rows ? a.rows() : a.cols());
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols(); ++j) add_product(squares[of_rows ? i : j], steps.pace(a(i, j)), a(i, j));
    }
    // The product is at most leading 2^dropped. Rounding up keeps it short.
    Integer leading = 1;
    std::size_t dropped = 0;
    for (const Integer& square : squares) {
        leading *= steps.pace(square);
        const std::size_t excess = std::max<std::size_t>(bit_length(leading), FLINT_BITS) - FLINT_BITS;
        fmpz_cdiv_q_2exp(raw(leading), raw(leading), excess);
        dropped += excess;
    }
    return ceil_div(bit_length(leading) + dropped, 2);
}

/// A lower triangular L with 2^scale on its diagonal that makes the rows of L A nearly orthogonal, if A is well
/// conditioned. It comes from Gram-Schmidt in floating point, and nothing depends on its accuracy.
Matrix orthogonaliser(const Matrix& a, int scale, Steps& steps) {
    const std::size_t n = a.rows();
    std::vector<std::vector<double>> rows(n);  // [L A | L]
    for (std::size_t i = 0; i < n; ++i) {
        rows[i].resize(2 * n);
        for (std::size_t j = 0; j < n; ++j) rows[i][j] = fmpz_get_d(raw(steps.pace(a(i, j))));
        rows[i][n + i] = std::ldexp(1, scale);
    }
    const auto inner = [&](std::size_t i, std::size_t k) {
        return std::inner_product(rows[i].data(), rows[i].data() + n, rows[k].data(), 0.0);
    };
    constexpr double largest_entry = 0x1p120;
    Matrix l(n, n);
    for (std::size_t k = 0; k < n; ++k) {
        const double square = inner(k, k);
        parallel_for(steps.context, n - k - 1, 2.0 * static_cast<double>(n), [&](std::size_t offset) {
            const std::size_t i = k + 1 + offset;
            const double factor = inner(i, k) / square;
            for (std::size_t j = 0; j <= n + k; ++j) rows[i][j] -= factor * rows[k][j];
        });
        for (std::size_t j = 0; j <= k; ++j) {
            if (std::abs(rows[k][n + j]) < largest_entry) fmpz_set_d(raw(l(k, j)), rows[k][n + j]);
        }
        l(k, k) = std::int64_t{1} << scale;
    }
    return l;
}

/// A number b with |det a| < 2^b. A divisor above 1 is taken as a sign that a tight bound is within reach.
std::size_t determinant_bits(const Matrix& a, const Integer& divisor, Steps& steps) {
    constexpr std::size_t most_limbs = 7;  // their squares fit a double
    constexpr int scale = 40;
    constexpr std::size_t bits_worth_a_pass = 16 * prime_bits;
    std::size_t bits = std::min(hadamard_bits(a, true, steps), hadamard_bits(a, false, steps));
    // Doubles resolve only part of a bad conditioning, so there may be several passes. Each but the last lowers b.
    std::optional<Matrix> product;
    for (std::size_t pass = 1; divisor != 1; ++pass) {
        const Matrix& rows = product ? *product : a;
        if (longest_limbs(rows, steps) > most_limbs) break;
        product = times(orthogonaliser(rows, scale, steps), rows, steps);
        const std::size_t scaled = hadamard_bits(*product, true, steps);
        const std::size_t before = bits;
        bits = std::min(bits, scaled - std::min(scaled, a.rows() * scale * pass));
        if (before < bits + bits_worth_a_pass || bits < bit_length(divisor) + bits_worth_a_pass) break;
    }
    return bits;
}

/// Primes that do not divide the divisor, and whose product passes 4 |det a| / divisor and 4.
std::vector<ulong> primes_for_cofactor(const Matrix& a, const Integer& divisor, Steps& steps) {
    const std::size_t bits = determinant_bits(a, divisor, steps);
    const std::size_t cofactor_bits = bits - std::min(bits, bit_length(divisor) - 1);
    std::vector<ulong> primes;
    for (ulong p = 0; primes.size() * prime_bits < cofactor_bits + 2;) {
        steps.context.poll();
        p = prime_after(p);
        if (fmpz_fdiv_ui(raw(divisor), p) != 0) primes.push_back(p);
    }
    return primes;
}

}  // namespace

std::size_t minor_bits(const Matrix& a, Steps& steps) { return hadamard_bits(a, false, steps); }

bool determinant_is(const Matrix& a, const Integer& divisor, Steps& steps) {
    if (a.rows() == 0) return divisor == 1;
    const std::vector<ulong> primes = primes_for_cofactor(a, divisor, steps);
    const auto sign_mod = [&](ulong p, ulong determinant) {
        const ulong expected = fmpz_fdiv_ui(raw(steps.pace(divisor)), p);
        return (determinant == expected ? 1 : 0) - (determinant == p - expected ? 1 : 0);
    };
    // A wrong claim nearly always fails at the first prime.
    const int sign = sign_mod(primes[0], determinants_mod(a, std::span(primes).first(1), steps)[0]);
    if (sign == 0) return false;
    const std::vector<ulong> rest = determinants_mod(a, std::span(primes).subspan(1), steps);
    return std::equal(rest.begin(), rest.end(), primes.begin() + 1,
                      [&](ulong determinant, ulong p) { return sign_mod(p, determinant) == sign; });
}

Integer determinant_of(const Matrix& a, Steps& steps) {
    const Integer divisor = determinant_divisor(a, steps);
    const std::vector<ulong> primes = primes_for_cofactor(a, divisor, steps);
    const std::vector<ulong> determinants = determinants_mod(a, primes, steps);
    // Each prime adds a multiple of the earlier ones' product, which leaves the earlier residues alone.
    Integer cofactor;
    Integer modulus = 1;
    for (std::size_t i = 0; i < primes.size(); ++i) {
        const Integer p = primes[i];
        const Integer d = mod(steps.pace(divisor), p);
        const Integer missing = determinants[i] - mod(cofactor, p) * d;
        add_product(cofactor, modulus, mod(missing * inverse_mod(mod(mod(modulus, p) * d, p), p), p));
        steps.pace(modulus *= p);
    }
    return symmetric_mod(cofactor, modulus) * divisor;
}

}  // namespace smith::detail::exact
