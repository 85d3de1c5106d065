// Bareiss's elimination on [A I], and then back substitution. Every division is exact.
#include "lifting/inverse.hpp"

#include <algorithm>
#include <cmath>

#include "core/fmpz.hpp"
#include "core/parallel.hpp"

namespace smith::detail {
namespace {

double product_nanoseconds(const Integer& x) { return 30 + 3 * std::pow(static_cast<double>(fmpz_size(raw(x))), 1.6); }

/// Makes `a` upper triangular, with the same operations on b. False if a pivot is missing.
bool triangularise(Matrix& a, Matrix& b, Context& context) {
    const std::size_t n = a.rows();
    for (std::size_t k = 0; k < n; ++k) {
        std::size_t pivot = k;
        while (pivot < n && is_zero(a(pivot, k))) ++pivot;
        if (pivot == n) return false;
        if (pivot != k) {
            std::ranges::swap_ranges(a.row(k), a.row(pivot));
            std::ranges::swap_ranges(b.row(k), b.row(pivot));
        }
        const double nanoseconds = 3 * static_cast<double>(n) * product_nanoseconds(a(k, k));
        parallel_for(context, n - k - 1, nanoseconds, [&](std::size_t offset) {
            const std::size_t i = k + 1 + offset;
            const auto update = [&](Matrix& m, std::size_t j) {
                m(i, j) *= a(k, k);
                sub_product(m(i, j), a(i, k), m(k, j));
                if (k != 0) fmpz_divexact(raw(m(i, j)), raw(m(i, j)), raw(a(k - 1, k - 1)));
            };
            for (std::size_t j = k + 1; j < n; ++j) update(a, j);
            for (std::size_t j = 0; j < n; ++j) update(b, j);
        });
    }
    return true;
}

}  // namespace

std::optional<ScaledInverse> scaled_inverse(Matrix a, Context& context) {
    const std::size_t n = a.rows();
    Matrix x = Matrix::identity(n);
    if (!triangularise(a, x, context)) return std::nullopt;
    const Integer& determinant = a(n - 1, n - 1);
    const double nanoseconds = product_nanoseconds(determinant);
    parallel_for(context, n, static_cast<double>(n * n) * nanoseconds / 4, [&](std::size_t j) {
        for (std::size_t i = n - 1; i-- > 0;) {
            x(i, j) *= determinant;
            for (std::size_t k = i + 1; k < n; ++k) sub_product(x(i, j), a(i, k), x(k, j));
            fmpz_divexact(raw(x(i, j)), raw(x(i, j)), raw(a(i, i)));
        }
    });
    const Integer content = sign(determinant) * shared_content(abs(determinant), x.entries());
    parallel_for(context, n * n, content == 1 || content == -1 ? 0 : nanoseconds / 2, [&](std::size_t index) {
        Integer& entry = x.entries()[index];
        fmpz_divexact(raw(entry), raw(entry), raw(content));
    });
    return ScaledInverse{std::move(x), exact_quotient(determinant, content)};
}

}  // namespace smith::detail
