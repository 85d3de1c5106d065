// The answers that come through the logs, with each step of sparse elimination forced, against their defining
// identities and the dense route.
#include "support/sparse.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/fmpz.hpp"
#include "drivers/saturation.hpp"
#include "invariants/dense.hpp"
#include "lattice/lattice.hpp"
#include "logged/bases.hpp"
#include "logged/logged.hpp"
#include "smith/smith.hpp"

namespace smith::testing {
namespace {

using detail::Context;

/// Random ones, planted ones of low rank and far from square, diagonals and grids.
std::vector<Matrix> logged_samples() {
    std::vector<Matrix> samples = sparse_samples(84);
    const std::vector<Integer> multipliers{1, 1, 2, 1000, detail::power(3, 25)};
    Random random(5);
    for (std::size_t trial = 0; trial < 25; ++trial) {
        Matrix a(2 + random.below(24), 2 + random.below(24));
        const std::size_t planted_rank = 1 + random.below(std::min(a.rows(), a.cols()));
        for (std::size_t i = 0; i < planted_rank; ++i)
            a(i, i) = trial % 2 == 0 || i % 3 == 0 ? random.between(1, 12) : 1;
        samples.push_back(
            scrambled(a, random, trial % 4 * (a.rows() + a.cols()), multipliers[trial % multipliers.size()]));
    }
    samples.push_back(grid_laplacian(5).dense());
    samples.push_back(cycle_laplacian(17).dense());
    samples.push_back(weighted_tree(random, 19).dense());
    samples.emplace_back(4, 6);
    return samples;
}

template <class Check>
void on_every_logged_route(Check check) {
    for (const Matrix& a : logged_samples()) {
        SCOPED_TRACE(::testing::Message() << a);
        for (const detail::Tuning& tuning : every_sparse_route()) {
            Context context(default_options);
            context.tuning = tuning;
            check(a, context);
        }
        if (::testing::Test::HasFailure()) return;
    }
}

/// Whether the rows of `vectors` have the coordinates `expected`.
bool has_coordinates(const SparseBasis& basis, const Matrix& vectors, const Matrix& expected) {
    return basis.coordinates(SparseMatrix(vectors)).dense() == expected;
}

TEST(SparseLattice, BasesAreIsomorphisms) {
    on_every_logged_route([](const Matrix& a, Context& context) {
        const SparseBasis basis = logged_basis(SparseMatrix(a), Summands::all, context);
        const std::size_t count = basis.generators.rows();
        EXPECT_EQ(basis.group, cokernel(a, Side::rows));
        ASSERT_EQ(count, basis.group.free_rank + basis.group.torsion.size());
        EXPECT_TRUE(has_coordinates(basis, a, Matrix(a.rows(), count)));
        EXPECT_TRUE(has_coordinates(basis, basis.generators.dense(), Matrix::identity(count)));
        const SparseBasis finite = logged_basis(SparseMatrix(a), Summands::torsion, context);
        const Matrix generators = finite.generators.dense();
        EXPECT_EQ(finite.group, basis.group);
        EXPECT_TRUE(has_coordinates(finite, generators, Matrix::identity(basis.group.torsion.size())));
        const Matrix free =
            detail::select_rows(basis.coordinate_map.dense(), detail::index_range(generators.rows(), count));
        EXPECT_EQ(free * generators.transposed(), Matrix(free.rows(), generators.rows()));
    });
}

TEST(SparseLattice, KernelsAreSaturated) {
    on_every_logged_route([](const Matrix& a, Context& context) {
        const Matrix kernel = logged_kernel(SparseMatrix(a), detail::integer_scalars(), context).generators.dense();
        EXPECT_EQ(a * kernel, Matrix(a.rows(), a.cols() - rank(a)));
        EXPECT_EQ(smith_form(kernel), (SmithForm{a.cols(), kernel.cols(), kernel.cols(), {}}));
    });
}

TEST(SparseLattice, MultipliersPassTheDenseVerifier) {
    unsigned turn = 0;
    on_every_logged_route([&](const Matrix& a, Context& context) {
        const unsigned mask = 1 + turn++ % 16 % 15;
        for (const Multipliers wanted :
             {Multipliers{.V = true, .Uinv = true},
              Multipliers{(mask & 1) != 0, (mask & 2) != 0, (mask & 4) != 0, (mask & 8) != 0}}) {
            context.tuning.bounded_sparse_order = 0;
            const SparseTransform t =
                logged_transform(SparseMatrix(a), detail::integer_scalars(), wanted, context).value();
            const auto dense = [](const std::optional<SparseMatrix>& x, bool is_wanted) {
                EXPECT_EQ(x.has_value(), is_wanted);
                return x ? std::optional(x->dense()) : std::nullopt;
            };
            const Transform whole{t.S, dense(t.U, wanted.U), dense(t.V, wanted.V), dense(t.Uinv, wanted.Uinv),
                                  dense(t.Vinv, wanted.Vinv)};
            EXPECT_EQ(verify(a, whole).failure, "") << mask;
        }
    });
}

TEST(SparseLattice, HermiteFormsAndMassagersAgreeWithTheDenseRoute) {
    on_every_logged_route([](const Matrix& a, Context& context) {
        EXPECT_EQ(logged_normal_form(SparseMatrix(a), detail::integer_scalars(), context).dense(), hermite_form(a));
        if (a.rows() != a.cols()) return;
        if (rank(a) == a.rows()) {
            expect_massager_of(a, logged_massager(SparseMatrix(a), context));
        } else {
            EXPECT_THROW(logged_massager(SparseMatrix(a), context), SingularMatrix);
        }
    });
}

TEST(SparseLattice, SaturationsAgreeWithTheDenseRoute) {
    on_every_logged_route([](const Matrix& a, Context& context) {
        auto [basis, index] = compute_saturation(a, context);
        EXPECT_EQ((Saturation{to_dense(std::move(basis)), index}), saturate(a));
    });
}

TEST(SparseLattice, HermiteMultipliersAreUnimodular) {
    on_every_logged_route([](const Matrix& a, Context& context) {
        const Matrix h = hermite_form(a);
        const Matrix u =
            logged_normal_multiplier(SparseMatrix(a), SparseMatrix(h), detail::integer_scalars(), context).dense();
        EXPECT_EQ(u * a, h);
        EXPECT_EQ(detail::abs(oracle_determinant(u)), 1);
    });
}

TEST(SparseLattice, SolvesOrProvesThatItCannot) {
    Random random(6);
    on_every_logged_route([&](const Matrix& a, Context& context) {
        Matrix b = a * random_matrix(random, a.cols(), 2, 3);
        b(random.below(b.rows()), 1) += random.below(2);
        const auto x = logged_rational_solution(SparseMatrix(a), b, context);
        ASSERT_EQ(x.has_value(), solve(a, b).has_value());
        if (x) {
            EXPECT_EQ(a * x->numerator, (b * Matrix{{x->denominator, 0}, {0, x->denominator}}));
            EXPECT_EQ(detail::shared_content(x->denominator, x->numerator.entries()), 1);
        }
        const IntegerSolution found = logged_solution(SparseMatrix(a), detail::integer_scalars(), b, context);
        ASSERT_NE(found.X.has_value(), found.obstruction.has_value());
        if (found.X) {
            EXPECT_EQ(a * *found.X, b);
        } else if (const auto& y = found.obstruction) {
            EXPECT_EQ(detail::shared_content(y->denominator, (y->numerator * a).entries()), y->denominator);
            EXPECT_NE(detail::shared_content(y->denominator, (y->numerator * b).entries()), y->denominator);
        }
    });
}

TEST(SparseLattice, CyclesGenerateTheHomologyOfPlantedComplexes) {
    Random random(7);
    on_every_logged_route([&](const Matrix& a, Context& context) {
        const Matrix kernel = integer_kernel(a);
        const std::vector<SparseMatrix> maps{
            SparseMatrix(a), SparseMatrix(kernel * random_matrix(random, kernel.cols(), random.below(6), 3))};
        const std::vector<SparseBasis> bases = compute_homology_bases(maps, context);
        const std::vector<AbelianGroup> groups = homology(maps);
        for (std::size_t k = 0; k < groups.size(); ++k) {
            const Matrix cycles = bases[k].generators.dense();
            EXPECT_EQ(bases[k].group, groups[k]);
            EXPECT_TRUE(
                has_coordinates(bases[k], cycles, Matrix::identity(groups[k].free_rank + groups[k].torsion.size())));
            if (k > 0) {
                EXPECT_EQ(maps[k - 1].dense() * cycles.transposed(), Matrix(maps[k - 1].rows(), cycles.rows()));
            }
            if (k < maps.size()) {
                EXPECT_TRUE(
                    has_coordinates(bases[k], maps[k].transposed().dense(), Matrix(maps[k].cols(), cycles.rows())));
            }
        }
    });
}

TEST(SparseLattice, MemoryFollowsTheResult) {
    constexpr std::size_t n = 20000;
    const Options options{.max_memory = 50'000'000};
    const SparseMatrix cycle = cycle_laplacian(n);
    const SparseBasis basis = sparse_cokernel_basis(cycle, Side::columns, Summands::torsion, options);
    EXPECT_EQ(basis.group, (AbelianGroup{1, {n}}));
    EXPECT_LE(basis.generators.entries().size(), 2U);
    EXPECT_EQ(sparse_integer_kernel(cycle, options).entries().size(), n);
    const SparseTransform t = sparse_transform(cycle, {.V = true, .Uinv = true}, options);
    EXPECT_LE(t.V.value_or(cycle).entries().size() + t.Uinv.value_or(cycle).entries().size(), 8 * n);
    EXPECT_THROW(sparse_transform(cycle, {.U = true, .V = true}, options), ResourceError);
}

TEST(SparseLattice, TheDenseFunctionsTakeTheSameRoute) {
    const SparseMatrix grid = grid_laplacian(9);
    const Matrix a = grid.dense();
    const Matrix b = Matrix::identity(a.rows());
    EXPECT_EQ(cokernel_basis(a).generators, sparse_cokernel_basis(grid).generators.dense());
    EXPECT_EQ(transform(a).V, sparse_transform(grid).V.value_or(grid).dense());
    EXPECT_EQ(hermite_form(a, Side::columns), sparse_hermite_form(grid, Side::columns).dense());
    EXPECT_EQ(hermite_form(a), hermite_transform(a).H);
    EXPECT_EQ(massager(a), sparse_massager(grid));
    EXPECT_EQ(solve(a, b), sparse_solve(grid, b));
    EXPECT_EQ(solve_integer(a, a).X, b);
    EXPECT_EQ(transform(b).U, b);
}

TEST(SparseLattice, GivesTheSameOnAnyNumberOfThreads) {
    const SparseMatrix grid = grid_laplacian(40);
    const auto basis = [&](int threads) {
        return sparse_cokernel_basis(grid, Side::rows, Summands::all, {.threads = threads});
    };
    EXPECT_EQ(basis(1), basis(3));
}

}  // namespace
}  // namespace smith::testing
