// H is the matrix if that is symmetric, or else its Gram matrix. A factor of H with its diagonal lowered shows that H
// is positive definite, and one with the diagonal raised then bounds det H.
#include "verify/cholesky.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "backend/parallel.hpp"
#include "verify/sparse_steps.hpp"

namespace smith::detail::exact {
namespace {

struct Neighbour {
    std::size_t index;
    double value;
};

/// Each row is sorted, and lacks its diagonal entry.
struct Symmetric {
    std::vector<std::vector<Neighbour>> rows;
    std::vector<double> diagonal;
};

/// Empty unless its entries are exact as doubles, and its diagonal is positive.
std::optional<Symmetric> in_doubles(const SparseMatrix& h, Steps& steps) {
    constexpr std::size_t most_bits = 50;
    Symmetric result{std::vector<std::vector<Neighbour>>(h.rows()), std::vector<double>(h.rows())};
    for (const auto& [i, j, value] : h.entries()) {
        if (bit_length(steps.pace(value)) > most_bits) return std::nullopt;
        const auto x = static_cast<double>(*raw(value));
        (i == j ? result.diagonal[i] : result.rows[i].emplace_back(Neighbour{j, 0}).value) = x;
    }
    return std::ranges::min(result.diagonal) > 0 ? std::optional(std::move(result)) : std::nullopt;
}

class Factoring {
public:
    /// The sign is that of the shift.
    Factoring(const Symmetric& h, double sign, Steps& steps)
        : given_(h.diagonal), h_(h), sign_(sign), updates_(given_.size()), steps_(steps) {}

    /// At least the logarithm of the product of the pivots, if all are positive.
    std::optional<double> bits() && {
        std::set<std::pair<std::size_t, std::size_t>> by_degree;
        for (std::size_t i = 0; i < given_.size(); ++i) by_degree.emplace(h_.rows[i].size(), i);
        constexpr std::size_t dense_if_one_in = 12;
        while (!by_degree.empty() && dense_if_one_in * by_degree.begin()->first < by_degree.size()) {
            const std::size_t pivot = by_degree.extract(by_degree.begin()).value().second;
            if (!eliminate(pivot, by_degree)) return std::nullopt;
        }
        Indices rest;
        for (const auto& [degree, i] : by_degree) rest.push_back(i);
        if (!eliminate_densely(rest)) return std::nullopt;
        // Each of the products has lost less than a relative 2^-52.
        return 2 * (static_cast<double>(exponent_) + std::log2(mantissa_)) + 1e-3 +
               1e-12 * static_cast<double>(given_.size());
    }

private:
    using Row = std::vector<double>;
    static constexpr std::size_t tile = 4;
    static constexpr std::size_t panel = 96;

    /// For a line of the factor with that many entries after the diagonal.
    [[nodiscard]] double shift(std::size_t i, std::size_t later) const {
        const auto length = static_cast<double>(updates_[i] + later + 1);
        return sign_ * 1.1 * (length + 3) * (length + 8) * 0x1p-53 * given_[i];
    }

    /// The root of a pivot, or 0 if that is not safely positive.
    double take_root(double pivot) {
        if (!(pivot > 0x1p-100)) return 0;
        const double root = std::sqrt(pivot);
        int exponent = 0;
        mantissa_ = std::frexp(mantissa_ * root, &exponent);
        exponent_ += exponent;
        return root;
    }

    bool eliminate(std::size_t pivot, std::set<std::pair<std::size_t, std::size_t>>& by_degree) {
        std::vector<Neighbour> line = std::exchange(h_.rows[pivot], {});
        const double root = take_root(h_.diagonal[pivot] + shift(pivot, line.size()));
        if (root == 0) return false;
        for (Neighbour& x : line) x.value /= root;
        std::vector<Neighbour> merged;
        for (const auto& [i, factor] : line) {
            std::vector<Neighbour>& row = h_.rows[i];
            by_degree.erase({row.size(), i});
            merged.clear();
            auto old = row.begin();
            const auto copy_before = [&](std::size_t end) {
                for (; old != row.end() && old->index < end; ++old) {
                    if (old->index != pivot) merged.push_back(*old);
                }
            };
            for (const Neighbour& x : line) {
                copy_before(x.index);
                const double known = old != row.end() && old->index == x.index ? (old++)->value : 0;
                if (x.index != i) merged.push_back({x.index, known - factor * x.value});
            }
            copy_before(SIZE_MAX);
            row = merged;
            h_.diagonal[i] -= factor * factor;
            ++updates_[i];
            by_degree.emplace(row.size(), i);
            steps_.pace();
        }
        if (line.size() > panel) steps_.context.poll();
        return true;
    }

    bool eliminate_densely(const Indices& rest) {
        const std::size_t n = rest.size();
        if (!steps_.context.fits(sizeof(double) * static_cast<double>(n) * static_cast<double>(n + 2 * panel) / 2))
            return false;
        Indices places(given_.size());
        for (std::size_t k = 0; k < n; ++k) places[rest[k]] = k;
        // The lower triangle, in whole tiles.
        std::vector<Row> lower(round_up(n, tile));
        for (std::size_t k = 0; k < lower.size(); ++k) {
            lower[k].resize(round_up(k + 1, tile));
            if (k >= n) continue;
            lower[k][k] = h_.diagonal[rest[k]] + shift(rest[k], n);
            for (const Neighbour& x : std::exchange(h_.rows[rest[k]], {})) {
                if (places[x.index] < k) lower[k][places[x.index]] = x.value;
            }
            steps_.context.poll();
        }
        for (std::size_t first = 0; first < n; first += panel) {
            const std::size_t end = std::min(first + panel, n);
            for (std::size_t k = first; k < end; ++k) {
                Row& row = lower[k];
                substitute(lower, row, first, k);
                row[k] = take_root(row[k] - std::inner_product(&row[first], &row[k], &row[first], 0.0));
                if (row[k] == 0) return false;
            }
            if (end < n) update_below(lower, first);
        }
        return true;
    }

    static void substitute(const std::vector<Row>& lower, Row& row, std::size_t first, std::size_t end) {
        for (std::size_t j = first; j < end; ++j)
            row[j] = (row[j] - std::inner_product(&row[first], &row[j], &lower[j][first], 0.0)) / lower[j][j];
    }

    void update_below(std::vector<Row>& lower, std::size_t first) {
        const std::size_t top = first + panel;
        const std::size_t tiles = (lower.size() - top) / tile;
        std::vector<std::array<std::array<double, tile>, panel>> packed(tiles);
        parallel_for(steps_.context, tiles, tile * panel * panel, [&](std::size_t t) {
            for (std::size_t i = 0; i < tile; ++i) {
                Row& row = lower[top + t * tile + i];
                substitute(lower, row, first, top);
                for (std::size_t k = 0; k < panel; ++k) packed[t][k][i] = row[first + k];
            }
        });
        const auto update_tiles = [&](std::size_t t) {
            for (std::size_t u = 0; u <= t; ++u) {
                std::array<std::array<double, tile>, tile> sums{};
                for (std::size_t k = 0; k < panel; ++k) {
                    for (std::size_t i = 0; i < tile; ++i) {
                        for (std::size_t j = 0; j < tile; ++j) sums[i][j] += packed[t][k][i] * packed[u][k][j];
                    }
                }
                for (std::size_t i = 0; i < tile; ++i) {
                    for (std::size_t j = 0; j < tile; ++j) lower[top + t * tile + i][top + u * tile + j] -= sums[i][j];
                }
            }
        };
        parallel_for(steps_.context, tiles, static_cast<double>(tiles * panel), update_tiles, IndexCosts::uneven);
    }

    const std::vector<double>& given_;
    Symmetric h_;
    double sign_;
    /// How many pivots have met each line.
    Indices updates_;
    Steps& steps_;
    /// The product of the roots.
    double mantissa_ = 1;
    std::int64_t exponent_ = 0;
};

std::optional<double> definite_bits(const SparseMatrix& h, Steps& steps) {
    const std::optional<Symmetric> exact = in_doubles(h, steps);
    if (!exact || !Factoring(*exact, -1, steps).bits()) return std::nullopt;
    return Factoring(*exact, 1, steps).bits();
}

double squared_row_lengths(const SparseMatrix& a, Steps& steps) {
    const RowLists rows(a, steps);
    double sum = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) sum += static_cast<double>(rows[i].size() * rows[i].size());
    return sum;
}

}  // namespace

std::optional<double> nonzero_determinant_bits(const SparseMatrix& a, Steps& steps) {
    constexpr std::size_t most_bits = 24;
    if (std::ranges::any_of(a.entries(), [](const Entry& x) { return bit_length(x.value) > most_bits; }))
        return std::nullopt;
    const SparseMatrix flipped = transpose_of(a, steps);
    if (const auto bits = are_equal(a, flipped, steps) ? definite_bits(a, steps) : std::nullopt) return bits;
    const double by_rows = squared_row_lengths(a, steps);
    const double by_columns = squared_row_lengths(flipped, steps);
    const auto n = static_cast<double>(a.rows());
    // The Gram matrix, and two copies in doubles.
    if (!steps.context.fits(3 * sizeof(Entry) * std::min({by_rows, by_columns, n * n}))) return std::nullopt;
    const auto bits = definite_bits(by_rows <= by_columns ? times(flipped, a, steps) : times(a, flipped, steps), steps);
    return bits ? std::optional(*bits / 2) : std::nullopt;
}

}  // namespace smith::detail::exact
