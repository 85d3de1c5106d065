// The columns of A are part of a basis exactly when its rows span Z^cols. Each det(R A) is a multiple of the index of
// the lattice that they span, so it is enough that they span modulo the gcd of a few such determinants.
#include <algorithm>
#include <tuple>

#include "backend/parallel.hpp"
#include "verify/exact.hpp"
#include "verify/prime_field.hpp"

namespace smith::detail::exact {
namespace {

/// A row with 1 or -1 as its only entry goes, and takes its column along. That is most of a triangular basis of a
/// kernel.
Matrix without_unit_rows(const Matrix& a, Steps& steps) {
    Indices rows, gone;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        const auto is_nonzero = [&](const Integer& x) { return !is_zero(steps.pace(x)); };
        const auto row = a.row(i);
        const auto first = std::ranges::find_if(row, is_nonzero);
        if (first != row.end() && fmpz_is_pm1(raw(*first)) != 0 && std::none_of(first + 1, row.end(), is_nonzero)) {
            gone.push_back(static_cast<std::size_t>(first - row.begin()));
        } else {
            rows.push_back(i);
        }
    }
    return block_of(a, rows, other_indices(gone, a.cols()), steps);
}

/// Eliminates on entries 1 and -1 in nearly zero columns, which keeps the invariant factors above 1. A multiplier
/// that is almost triangular shrinks to nothing, where its determinant would take hundreds of primes.
Matrix without_unit_pivots(Matrix a, Steps& steps) {
    constexpr std::size_t most_entries = 32;
    Indices rows = index_range(0, a.rows());
    Indices cols = index_range(0, a.cols());
    Indices counts(a.cols());
    const auto tally = [&](std::size_t i, bool is_added) {
        for (const std::size_t j : cols) {
            if (!is_zero(steps.pace(a(i, j)))) counts[j] = is_added ? counts[j] + 1 : counts[j] - 1;
        }
    };
    for (const std::size_t i : rows) tally(i, true);
    while (true) {
        steps.context.poll();
        std::size_t fewest = most_entries + 1;
        std::size_t row = 0;
        std::size_t col = 0;
        for (const std::size_t j : cols) {
            if (counts[j] >= fewest) continue;
            const auto unit =
                std::find_if(rows.begin(), rows.end(), [&](auto i) { return fmpz_is_pm1(raw(steps.pace(a(i, j)))); });
            if (unit != rows.end()) std::tie(fewest, row, col) = std::tuple(counts[j], *unit, j);
        }
        if (fewest > most_entries) return block_of(a, rows, cols, steps);
        std::erase(rows, row);
        std::erase(cols, col);
        tally(row, false);
        for (const std::size_t i : rows) {
            if (is_zero(a(i, col))) continue;
            const Integer factor = a(i, col) * a(row, col);
            tally(i, false);
            for (const std::size_t j : cols) {
                sub_product(a(i, j), factor, a(row, j));
                steps.pace(a(i, j));
            }
            tally(i, true);
        }
    }
}

/// From column j on, makes row i start with 0 and row j with the gcd, by a unimodular change of the two.
void move_gcd_to_diagonal(Matrix& a, std::size_t j, std::size_t i, const Integer& m, Steps& steps) {
    const Bezout bezout_pair = bezout(a(j, j), a(i, j));
    const Integer upper = exact_quotient(a(j, j), bezout_pair.gcd);
    const Integer lower = exact_quotient(a(i, j), bezout_pair.gcd);
    for (std::size_t k = j; k < a.cols(); ++k) {
        Integer combined = mod(bezout_pair.s * a(j, k) + bezout_pair.t * a(i, k), m);
        a(i, k) = mod(upper * a(i, k) - lower * a(j, k), steps.pace(m));
        a(j, k) = std::move(combined);
    }
}

/// Whether the rows of a span (Z/m)^cols, for m > 1.
bool rows_span_mod(Matrix a, const Integer& m, Steps& steps) {
    constexpr double products_per_entry = 3;  // one, and a remainder
    const double entry_cost = products_per_entry * product_cost(fmpz_size(raw(m)), fmpz_size(raw(m)));
    for (Integer& x : a.entries()) x = mod(steps.pace(x), m);
    for (std::size_t j = 0; j < a.cols(); ++j) {
        for (std::size_t i = j + 1; gcd(a(j, j), steps.pace(m)) != 1; ++i) {
            while (i < a.rows() && is_zero(a(i, j))) ++i;
            if (i == a.rows()) return false;
            move_gcd_to_diagonal(a, j, i, m, steps);
        }
        const Integer inverse = inverse_mod(a(j, j), m);
        for (Integer& x : a.row(j).subspan(j)) x = mod(x * inverse, steps.pace(m));
        const std::size_t width = a.cols() - j - 1;
        parallel_for(steps.context, (a.rows() - j - 1) * width, entry_cost, [&](std::size_t place) {
            const std::size_t i = j + 1 + place / width;
            const std::size_t k = j + 1 + place % width;
            sub_product(a(i, k), a(i, j), a(j, k));
            reduce(a(i, k), m);
        });
    }
    return true;
}

/// For a square matrix. A unimodular one is ill conditioned, so its determinant is far below any bound that is cheap to
/// prove, and takes many primes. Often a single direction is to blame. A random column b in place j then mends that,
/// and by Cramer's rule multiplies the determinant by entry j of a^-1 b.
bool is_unimodular(Matrix a, Steps& steps) {
    constexpr std::size_t least_order = 64;
    constexpr std::size_t least_primes = 16;
    if (a.rows() < least_order || minor_bits(a, steps) < least_primes * prime_bits) return determinant_is(a, 1, steps);
    const Matrix b = random_columns(a.rows(), 1, steps);
    const std::optional<Matrix> x = left_quotient(a, b, steps);
    if (!x) return false;
    const auto longest = std::ranges::max_element(x->entries(), {}, [](const Integer& y) { return bit_length(y); });
    if (is_zero(*longest)) return determinant_is(a, 1, steps);
    for (std::size_t i = 0; i < a.rows(); ++i) a(i, static_cast<std::size_t>(longest - x->entries().begin())) = b(i, 0);
    return determinant_is(a, abs(*longest), steps);
}

}  // namespace

bool is_primitive(const Matrix& whole, Steps& steps) {
    Matrix a = without_unit_pivots(without_unit_rows(whole, steps), steps);
    if (a.rows() <= a.cols()) return a.rows() == a.cols() && is_unimodular(std::move(a), steps);
    if (a.cols() == 0) return true;
    // Rows that span do so modulo every prime. With full rank, few draws are singular.
    if (!has_full_column_rank_mod(a, prime_after(0), steps)) return false;
    constexpr int usual_draws = 3;
    constexpr int largest_weight = 3;
    Integer multiple;
    for (int draws = 0; multiple != 1 && (draws < usual_draws || is_zero(multiple)); ++draws) {
        Matrix mixer(a.cols(), a.rows());
        for (Integer& x : mixer.entries())
            steps.pace(x = steps.context.random().between(-largest_weight, largest_weight));
        multiple = gcd(multiple, determinant_of(times(mixer, a, steps), steps));
    }
    return multiple == 1 || rows_span_mod(std::move(a), multiple, steps);
}

}  // namespace smith::detail::exact
