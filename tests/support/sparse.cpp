#include "support/sparse.hpp"

#include "base/fmpz.hpp"

namespace smith::testing {

using detail::Tuning;
using Entries = std::vector<SparseMatrix::Entry>;

std::vector<Tuning> every_sparse_route() {
    Tuning rounds;
    rounds.sparse_least_area = 0;
    rounds.routes[detail::Route::sparse_elimination] = detail::Choice::always;
    rounds.sparse_round_density = rounds.sparse_array_density = 2;
    rounds.sparse_patience = 1e9;
    rounds.reduced_side = rounds.untrimmed_lines = rounds.short_generator_terms = rounds.dense_chain_orders = 0;
    rounds.spare_vectors = 2;
    rounds.bounded_sparse_order = rounds.unguessed_columns = 0;
    rounds.routes[detail::Route::sweep] = detail::Choice::never;
    Tuning array = rounds;
    array.sparse_array_density = 0;
    array.parallel_nanoseconds = 200;
    array.dense_chain_orders = array.bounded_sparse_order = SIZE_MAX;
    Tuning panels = array;
    panels.least_panel_rows = 2;
    panels.thin_array = 1;
    panels.sparse_round_density = 0.5;
    panels.routes[detail::Route::sweep] = detail::Choice::always;
    Tuning impatient = rounds;
    impatient.sparse_patience = 0;
    impatient.sparse_round_density = 0;
    impatient.routes[detail::Route::sweep] = detail::Choice::always;
    return {Tuning{}, rounds, array, panels, impatient};
}

Matrix scrambled(Matrix a, Random& random, std::size_t steps, const Integer& multiplier) {
    for (int side = 0; side < 2; ++side, a = a.transposed()) {
        for (std::size_t step = 0; step < steps; ++step) {
            const std::size_t i = random.below(a.rows());
            const std::size_t k = random.below(a.rows());
            if (i == k) continue;
            const Integer factor = multiplier * random.between(-1, 1);
            for (std::size_t j = 0; j < a.cols(); ++j) {
                a(i, j) += factor * a(k, j);
                std::swap(a(i, j), a(k, j));
            }
        }
    }
    return a;
}

SparseMatrix cycle_laplacian(std::size_t n) {
    Entries entries;
    for (std::size_t i = 0; i < n; ++i)
        entries.insert(entries.end(), {{i, i, 2}, {i, (i + 1) % n, -1}, {(i + 1) % n, i, -1}});
    return {n, n, std::move(entries)};
}

SparseMatrix weighted_tree(Random& random, std::size_t n) {
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 1; i < n; ++i) {
        const std::size_t j = i - 1 - random.below(std::min<std::size_t>(i, 3));
        const Integer weight = random.between(1, 12);
        entries.insert(entries.end(), {{i, i, weight}, {j, j, weight}, {i, j, -weight}, {j, i, -weight}});
    }
    return {n, n, std::move(entries)};
}

SparseMatrix grid_laplacian(std::size_t k) {
    Entries entries;
    for (std::size_t i = 0; i < k * k; ++i) {
        entries.push_back({i, i, 4});
        if (i % k != 0) entries.insert(entries.end(), {{i, i - 1, -1}, {i - 1, i, -1}});
        if (i >= k) entries.insert(entries.end(), {{i, i - k, -1}, {i - k, i, -1}});
    }
    return {k * k, k * k, std::move(entries)};
}

std::vector<Matrix> sparse_samples(std::size_t count) {
    const Integer word = detail::power(2, 62);
    const std::vector<std::vector<Integer>> palettes{{1, -1},
                                                     {1, -1, 2, 3},
                                                     {2, -2, 4, 6},
                                                     {2, 3, -5},
                                                     {6, 10, -15},
                                                     {1, 32767, -46341, (1 << 30) - 1, -(1 << 30), 2147483647},
                                                     {1, -1, word - 1, -word, word / 2, word * word}};
    Random random(1);
    std::vector<Matrix> samples;
    for (std::size_t trial = 0; trial < count; ++trial) {
        const std::vector<Integer>& palette = palettes[trial % palettes.size()];
        const std::size_t rows = 1 + random.below(9);
        Matrix& a = samples.emplace_back(rows, trial % 3 == 0 ? 1 + random.below(9) : rows);
        const std::size_t spacing = 2 + random.below(3);
        for (Integer& entry : a.entries()) {
            if (random.below(spacing) == 0) entry = palette[random.below(palette.size())];
        }
    }
    return samples;
}

}  // namespace smith::testing
