// Every dense route gives on several ranks what it gives on one, down to the random numbers that it has drawn.
#include <gtest/gtest.h>

#include <sstream>

#include "arith/elimination.hpp"
#include "arith/entries.hpp"
#include "backend/cholesky.hpp"
#include "certify/determinant_bound.hpp"
#include "cluster/together.hpp"
#include "invariants/dense.hpp"
#include "support/matrices.hpp"
#include "support/ranks.hpp"
#include "support/settings.hpp"

namespace smith::testing {
namespace {

using namespace detail;
using Ask = std::function<std::string(Setting&)>;

std::string answer(Setting& setting, const Ask& ask) {
    setting.context.tuning.least_divided_entries = 0;
    std::string text = ask(setting);
    for (const std::string& step : setting.stats.steps) text.append("\n").append(step);
    return text + "\n" + std::to_string(setting.context.random().next());
}

void expect_same_on_ranks(std::uint64_t seed, std::size_t count, const Ask& ask) {
    Setting alone(seed);
    const std::string expected = answer(alone, ask);
    on_ranks(count, [&](Transport& transport) {
        Ranks ranks(transport);
        ranks.run([&] {
            Setting setting(seed);
            setting.options.ranks = &ranks;
            setting.options.threads = ranks.index() == 1 ? 3 : 1;
            const std::string found = answer(setting, ask);
            EXPECT_TRUE(found == expected) << "seed " << seed << " on " << count << " ranks";
            EXPECT_GT(ranks.traffic().transfers, 0);
        });
    });
}

std::string text_of(std::vector<Integer> values, std::initializer_list<Matrix> matrices = {}) {
    std::ostringstream out;
    const std::size_t count = values.size();
    out << Matrix(1, count, std::move(values));
    for (const Matrix& matrix : matrices) out << matrix;
    return out.str();
}

std::string form_of(const Matrix& a, Setting& setting) {
    return text_of(dense_smith_form(a, setting.context).diagonal());
}

std::string massager_of(const Matrix& a, Setting& setting) {
    const Massager m = dense_massager(a, setting.context);
    return text_of(m.S, {m.M, m.U, m.T});
}

std::string solution_of(const Matrix& a, const Matrix& b, Setting& setting) {
    const std::optional<RationalMatrix> x = dense_solve(a, b, setting.context);
    return x ? text_of({x->denominator}, {x->numerator}) : "none";
}

std::size_t ranks_for(std::uint64_t seed) { return 2 + seed / 2 % 4; }

TEST(Divided, EliminationHasTheSamePivotsInEveryRing) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        Random random(seed);
        const std::size_t rows = 100 + random.below(120);
        const std::size_t cols = seed < 2 ? rows : 90 + random.below(120);
        Matrix a = random_matrix(random, rows, cols, 8);
        // Rows without a unit are set aside, from every panel.
        for (std::size_t i = 0; seed >= 2 && i < rows; i += 1 + random.below(5)) {
            for (Integer& entry : a.row(i)) entry *= 6;
        }
        const Integer m = std::array<Integer, 4>{360, 6 * power(2, 18), power(6, 20), power(6, 30)}[seed % 4];
        expect_same_on_ranks(seed, ranks_for(seed), [&](Setting& setting) {
            const Operand operand(Divided(a).dealt(setting.context), setting.context);
            const Division& division = operand.division();
            return with_ring(m, setting.context, [&](const auto& ring) {
                auto residues = operand.residues(ring);
                const Pivots pivots = eliminate(residues.view(), division, ring);
                const Division rest = division.from(pivots.count);
                Matrix complement(rest.held(), cols - pivots.count);
                for (std::size_t k = 0; k < complement.entries().size(); ++k) {
                    complement.entries()[k] = ring.to_integer(residues(
                        division.place(pivots.count) + k / complement.cols(), pivots.count + k % complement.cols()));
                }
                return text_of({pivots.rows.begin(), pivots.rows.end()}, {gather_rows(complement, rest)}) +
                       text_of({pivots.cols.begin(), pivots.cols.end()}) + pivots.block_determinant.to_string();
            });
        });
    }
}

TEST(Divided, TheBoundIsTheSameToTheLastBit) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Random random(seed);
        const std::size_t n = std::array{600, 385, 193, 790}[seed];
        const Matrix a = random_matrix(random, n, n, seed == 2 ? 70 : 9);
        expect_same_on_ranks(seed, 2 + seed, [&](Setting& setting) {
            return determinant_bound(Operand(Divided(a).dealt(setting.context), setting.context), setting.context)
                .value.to_string();
        });
    }
}

TEST(Divided, EachWayToFinishGivesTheSameMassager) {
    const std::array routes{Route::batch,       Route::deflated_batch, Route::tail,
                            Route::more_primes, Route::conditioning,   Route::inverse};
    for (std::uint64_t seed = 0; seed < 4 * routes.size(); ++seed) {
        Random random(seed);
        const std::size_t n = 36 + random.below(30);
        const Matrix a = planted_matrix(random, n, n, random_chain(random, n, 14, seed % 3 == 0 ? 1000 : 6));
        const Route route = routes[seed / 4];
        std::atomic<std::size_t> taken = 0;
        expect_same_on_ranks(seed, 2 + seed % 3, [&](Setting& setting) {
            setting.forbid_direct_routes();
            setting.force(route);
            setting.force(seed % 4 == 3 ? Route::residue_lifting : Route::digit_lifting);
            std::string text = massager_of(a, setting);
            taken += setting.count(route);
            return text + dense_determinant(a, setting.context).to_string();
        });
        if (route == Route::tail || route == Route::more_primes) {
            EXPECT_GT(taken, 0) << seed;
        }
    }
}

TEST(Divided, BlocksOfSolutionsAndCertainReconstruction) {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        Random random(seed);
        const Matrix a = seed % 4 < 2 ? vandermonde_matrix(53) : random_matrix(random, 40, 40, 40 * seed);
        const Matrix b = random_matrix(random, a.rows(), 3, 20 * seed + 2);
        expect_same_on_ranks(seed, ranks_for(seed), [&](Setting& setting) {
            setting.forbid_direct_routes();
            setting.force(seed == 7 ? Route::residue_lifting : Route::digit_lifting);
            setting.context.tuning.first_batch = 6;
            setting.context.tuning.block_vectors = 3;
            setting.context.tuning.kept_digits = 20 * seed;
            if (seed % 2 != 0) setting.options.threads = 6;  // enough to lift ahead
            if (seed >= 4) setting.context.tuning.most_guessed_digits = 0;
            std::string text = massager_of(a, setting);
            return text + solution_of(a, b, setting);
        });
    }
}

TEST(Divided, SingularAndRectangularMatrices) {
    const std::array routes{Route::whole_elimination, Route::border_denominators, Route::compression};
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        Random random(seed);
        const std::size_t rows = 30 + random.below(45);
        const std::size_t cols = seed % 5 == 0 ? rows : 30 + random.below(45);
        const std::size_t rank = seed % 7 == 0 ? 3 : std::min(rows, cols) - seed % 4 * 4;
        const std::vector<Integer> factors = random_chain(random, rank, 3, 30);
        const Matrix a = times(planted_matrix(random, rows, cols, factors), 1 + seed % 6 / 5);
        const Matrix b = seed % 3 == 0 ? random_matrix(random, rows, 1, 4) : a * random_matrix(random, cols, 2, 4);
        expect_same_on_ranks(seed, ranks_for(seed), [&](Setting& setting) {
            setting.forbid_direct_routes();
            setting.force(routes[seed % 3]);
            setting.force(seed % 8 < 4 ? Route::pairing : Route::border_solutions);
            setting.force(seed % 11 == 10 ? Route::residue_lifting : Route::digit_lifting);
            if (seed % 4 == 1) setting.context.tuning.thin_border = 0;
            if (seed % 4 == 2) setting.context.tuning.paired_generators = 2;
            if (seed % 5 < 2) setting.context.tuning.border_band = 7;
            const RankBlock block = full_rank_block(a, setting.context);
            EXPECT_EQ(block.rank(), rank);
            std::string text = text_of({block.rows.begin(), block.rows.end()}) + form_of(a, setting);
            return text + solution_of(a, b, setting);
        });
    }
}

TEST(Divided, RoutesThatNeedAWholeCopy) {
    Random random(1);
    std::vector<Integer> factors(40, 1);
    for (std::size_t k = 0; k < 30; ++k) factors[10 + k] = power(3, 2 * k + 1);
    const Matrix a = planted_matrix(random, 40, 40, factors);
    for (const Route route : {Route::tail, Route::fraction_free}) {
        expect_same_on_ranks(0, 3, [&](Setting& setting) {
            setting.force(route);
            return massager_of(a, setting);
        });
    }
}

}  // namespace
}  // namespace smith::testing
