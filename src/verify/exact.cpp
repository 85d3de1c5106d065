// Determinants are proved by residues: if d | det A and det A = d modulo primes whose product passes
// bound / d + 1, then det A = d. The bound is Hadamard's, for A or for L A with L triangular.
#include "verify/exact.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <tuple>

#include "core/flint_matrix.hpp"
#include "core/parallel.hpp"
#include "core/shape.hpp"
// After core/fmpz.hpp, which includes GMP first.
#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

namespace smith::detail::exact {
namespace {

constexpr std::size_t prime_bits = 58;

/// Columns of like length, so that a few long ones do not slow the rest. A group takes a fraction of a second.
std::vector<Indices> column_groups(const Matrix& b, std::size_t most) {
    std::vector<std::size_t> bits(b.cols());
    for (std::size_t i = 0; i < b.rows(); ++i) {
        for (std::size_t j = 0; j < b.cols(); ++j) bits[j] = std::max(bits[j], bit_length(b(i, j)));
    }
    std::map<std::size_t, Indices> open;
    std::vector<Indices> groups;
    for (std::size_t j = 0; j < b.cols(); ++j) {
        Indices& group = open[std::bit_ceil(bits[j] / 32 + 1)];
        group.push_back(j);
        if (group.size() == most) groups.push_back(std::exchange(group, {}));
    }
    for (auto& entry : open) {
        if (!entry.second.empty()) groups.push_back(std::move(entry.second));
    }
    return groups;
}

void place(Matrix& target, const Indices& rows, const Indices& cols, Matrix block) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t j = 0; j < cols.size(); ++j) target(rows[i], cols[j]) = std::move(block(i, j));
    }
}

/// The product of the squared lengths of the rows.
Integer squared_hadamard_bound(const Matrix& a) {
    Integer bound = 1;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        Integer square;
        for (const Integer& x : a.row(i)) add_product(square, x, x);
        bound *= square;
    }
    return bound;
}

/// A lower triangular L with 2^scale on its diagonal that makes the rows of L A nearly orthogonal, if A is well
/// conditioned. It comes from Gram-Schmidt in floating point, and nothing depends on its accuracy.
Matrix orthogonaliser(const Matrix& a, int scale, Context& context) {
    const std::size_t n = a.rows();
    std::vector<std::vector<double>> rows(n, std::vector<double>(2 * n));  // [L A | L]
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j) rows[i][j] = fmpz_get_d(raw(a(i, j)));
        rows[i][n + i] = std::ldexp(1, scale);
    }
    const auto inner = [&](std::size_t i, std::size_t k) {
        return std::inner_product(rows[i].data(), rows[i].data() + n, rows[k].data(), 0.0);
    };
    Matrix l(n, n);
    for (std::size_t k = 0; k < n; ++k) {
        const double square = inner(k, k);
        parallel_for(context, n - k - 1, 2.0 * static_cast<double>(n), [&](std::size_t offset) {
            const std::size_t i = k + 1 + offset;
            const double factor = inner(i, k) / square;
            for (std::size_t j = 0; j <= n + k; ++j) rows[i][j] -= factor * rows[k][j];
        });
        for (std::size_t j = 0; j <= k; ++j) {
            if (std::abs(rows[k][n + j]) < 0x1p60) l(k, j) = std::llround(rows[k][n + j]);
        }
        l(k, k) = std::int64_t{1} << scale;
    }
    return l;
}

Integer squared_determinant_bound(const Matrix& a, bool is_well_conditioned, Context& context) {
    Integer bound = std::min(squared_hadamard_bound(a), squared_hadamard_bound(a.transposed()));
    if (!is_well_conditioned || max_bit_length(a.entries()) > 400) return bound;
    constexpr int scale = 30;
    Integer tight = squared_hadamard_bound(times(orthogonaliser(a, scale, context), a, context));
    fmpz_cdiv_q_2exp(raw(tight), raw(tight), a.rows() * 2 * scale);
    return std::min(bound, tight);
}

ulong determinant_mod(const Matrix& a, ulong p) {
    nmod_mat_t image;
    nmod_mat_init(image, static_cast<slong>(a.rows()), static_cast<slong>(a.rows()), p);
    fmpz_mat_get_nmod_mat(image, FlintView(a).get());
    const ulong determinant = nmod_mat_det(image);
    nmod_mat_clear(image);
    return determinant;
}

/// Eliminates on entries 1 and -1 in nearly zero columns, which keeps the invariant factors above 1. A multiplier
/// that is almost triangular shrinks to nothing, where its determinant would take hundreds of primes.
Matrix without_unit_pivots(Matrix a, Context& context) {
    constexpr std::size_t most_entries = 32;
    Indices rows = index_range(0, a.rows());
    Indices cols = index_range(0, a.cols());
    Indices counts(a.cols());
    const auto tally = [&](std::size_t i, bool is_added) {
        for (const std::size_t j : cols) {
            if (!is_zero(a(i, j))) counts[j] = is_added ? counts[j] + 1 : counts[j] - 1;
        }
    };
    for (const std::size_t i : rows) tally(i, true);
    while (true) {
        context.poll();
        std::size_t fewest = most_entries + 1;
        std::size_t row = 0;
        std::size_t col = 0;
        for (const std::size_t j : cols) {
            if (counts[j] >= fewest) continue;
            const auto unit = std::find_if(rows.begin(), rows.end(), [&](auto i) { return fmpz_is_pm1(raw(a(i, j))); });
            if (unit != rows.end()) std::tie(fewest, row, col) = std::tuple(counts[j], *unit, j);
        }
        if (fewest > most_entries) return submatrix(a, rows, cols);
        std::erase(rows, row);
        std::erase(cols, col);
        tally(row, false);
        for (const std::size_t i : rows) {
            if (is_zero(a(i, col))) continue;
            const Integer factor = a(i, col) * a(row, col);
            tally(i, false);
            for (const std::size_t j : cols) sub_product(a(i, j), factor, a(row, j));
            tally(i, true);
        }
    }
}

}  // namespace

Matrix times(const Matrix& a, const Matrix& b, Context& context) {
    Matrix result(a.rows(), b.cols());
    if (a.cols() == 0) return result;
    const Indices inner = index_range(0, a.cols());
    const std::vector<Indices> row_groups = column_groups(a.transposed(), 256);
    const std::vector<Indices> col_groups = column_groups(b, 256);
    const double cost = static_cast<double>(a.entries().size()) * static_cast<double>(b.cols());
    parallel_for(context, row_groups.size() * col_groups.size(), cost, [&](std::size_t index) {
        const Indices& rows = row_groups[index / col_groups.size()];
        const Indices& cols = col_groups[index % col_groups.size()];
        FlintMatrix block(rows.size(), cols.size());
        fmpz_mat_mul(block.get(), FlintView(submatrix(a, rows, inner)).get(),
                     FlintView(submatrix(b, inner, cols)).get());
        place(result, rows, cols, block.take());
    });
    return result;
}

std::optional<Matrix> left_quotient(const Matrix& a, const Matrix& b, Context& context) {
    Matrix result(a.rows(), b.cols());
    if (a.rows() == 0) return result;
    const Indices rows = index_range(0, a.rows());
    for (const Indices& cols : column_groups(b, b.cols())) {
        context.poll();
        FlintMatrix solution(rows.size(), cols.size());
        Integer denominator;
        const Matrix part = submatrix(b, rows, cols);
        if (fmpz_mat_solve(solution.get(), raw(denominator), FlintView(a).get(), FlintView(part).get()) == 0) return {};
        Matrix block = solution.take();
        for (Integer& x : block.entries()) {
            if (!divides(denominator, x)) return {};
            x = exact_quotient(x, denominator);
        }
        place(result, rows, cols, std::move(block));
    }
    return result;
}

bool determinant_is(const Matrix& a, const Integer& divisor, Context& context) {
    if (a.rows() == 0) return divisor == 1;
    const Integer squared_gap = squared_determinant_bound(a, divisor != 1, context) / (divisor * divisor);
    std::vector<ulong> primes;
    for (ulong p = ulong{1} << prime_bits; primes.size() * prime_bits < bit_length(squared_gap) / 2 + 2;) {
        p = n_nextprime(p, 1);
        if (fmpz_fdiv_ui(raw(divisor), p) != 0) primes.push_back(p);
    }
    const auto sign_mod = [&](ulong p) {
        const ulong determinant = determinant_mod(a, p);
        const ulong expected = fmpz_fdiv_ui(raw(divisor), p);
        return (determinant == expected ? 1 : 0) - (determinant == p - expected ? 1 : 0);
    };
    std::vector<int> signs(primes.size(), sign_mod(primes[0]));
    if (signs[0] == 0) return false;
    parallel_for(context, primes.size() - 1, std::pow(static_cast<double>(a.rows()), 3),
                 [&](std::size_t i) { signs[i + 1] = sign_mod(primes[i + 1]); });
    return std::equal(signs.begin() + 1, signs.end(), signs.begin());
}

bool is_primitive(const Matrix& whole, Context& context) {
    const Matrix a = without_unit_pivots(whole, context);
    if (a.rows() <= a.cols()) return a.rows() == a.cols() && determinant_is(a, 1, context);
    if (a.cols() == 0) return true;
    // Each det(R A) is a multiple of the index of the row lattice, so the lattice can be found modulo their gcd.
    Integer multiple;
    for (int draws = 0; multiple != 1 && (draws < 3 || is_zero(multiple)); ++draws) {
        Matrix mixer(a.cols(), a.rows());
        for (Integer& x : mixer.entries()) x = context.random().between(-3, 3);
        Integer determinant;
        fmpz_mat_det(raw(determinant), FlintView(times(mixer, a, context)).get());
        multiple = gcd(multiple, determinant);
        if (is_zero(multiple) && fmpz_mat_rank(FlintView(a).get()) < static_cast<slong>(a.cols())) return false;
        context.poll();
    }
    if (multiple == 1) return true;
    FlintMatrix lattice(a);
    fmpz_mat_hnf_modular_eldiv(lattice.get(), raw(multiple));
    const Matrix basis = lattice.take();
    for (std::size_t j = 0; j < a.cols(); ++j) {
        if (basis(j, j) != 1) return false;
    }
    return true;
}

std::string chain_failure(const std::vector<Integer>& s) {
    for (std::size_t i = 0; i < s.size(); ++i) {
        const std::string entry = "entry " + std::to_string(i + 1) + " of S";
        if (sign(s[i]) < 0) return entry + " is negative";
        if (i > 0 && !is_zero(s[i]) && (is_zero(s[i - 1]) || !divides(s[i - 1], s[i]))) {
            return entry + " is not a multiple of the one before";
        }
    }
    return {};
}

std::string shape_failure(const std::string& name, const Matrix& a, std::size_t rows, std::size_t cols) {
    if (a.rows() == rows && a.cols() == cols) return {};
    return name + " is " + shape_text(a) + ", not " + std::to_string(rows) + " x " + std::to_string(cols);
}

}  // namespace smith::detail::exact
