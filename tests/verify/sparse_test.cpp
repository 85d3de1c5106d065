#include <gtest/gtest.h>

#include <array>

#include "lattice/samples.hpp"
#include "smith/error.hpp"
#include "smith/form.hpp"
#include "smith/verify.hpp"
#include "sparse/row_sum.hpp"
#include "verify/sparse_steps.hpp"
#include "verify/subsets.hpp"
#include "verify/verdicts.hpp"

namespace smith::testing {
namespace {

SparseMatrix sparse_product(const SparseMatrix& a, const SparseMatrix& b) {
    detail::Context context(default_options);
    return matrix_of_rows(combinations(detail::rows_of(a), detail::rows_of(b), b.cols(), context), b.cols(), context);
}

namespace exact = detail::exact;
using Entries = std::vector<SparseMatrix::Entry>;

SparseTransform as_sparse(const Transform& t) {
    const auto sparse = [](const std::optional<Matrix>& x) {
        return x ? std::optional(SparseMatrix(*x)) : std::nullopt;
    };
    return {t.S, sparse(t.U), sparse(t.V), sparse(t.Uinv), sparse(t.Vinv)};
}

/// A diagonal, and so many entries at random places, all drawn from `values` with either sign.
SparseMatrix scattered(Random& random, std::size_t rows, std::size_t cols, std::size_t count,
                       const std::vector<int>& values) {
    const auto draw = [&] { return values[random.below(values.size())] * (random.below(2) == 0 ? 1 : -1); };
    Entries entries;
    for (std::size_t i = 0; i < rows; ++i) entries.push_back({i, i % cols, draw()});
    while (count-- > 0) entries.push_back({random.below(rows), random.below(cols), draw()});
    return {rows, cols, std::move(entries)};
}

SparseMatrix diagonal_matrix(std::size_t rows, std::size_t cols, const std::vector<Integer>& diagonal) {
    Entries entries;
    for (std::size_t i = 0; i < diagonal.size(); ++i) entries.push_back({i, i, diagonal[i]});
    return {rows, cols, std::move(entries)};
}

struct InversePair {
    SparseMatrix matrix, inverse;
};

/// A product of layers, each of which changes random pairs of lines by the block (p q; r s) of determinant 1.
InversePair layered(Random& random, std::size_t n, int layers, std::array<int, 4> block) {
    const auto [p, q, r, s] = block;
    const SparseMatrix identity = diagonal_matrix(n, n, std::vector<Integer>(n, 1));
    InversePair result{identity, identity};
    while (layers-- > 0) {
        detail::Indices order = detail::index_range(0, n);
        for (std::size_t k = n; k > 1; --k) std::swap(order[k - 1], order[random.below(k)]);
        Entries forth;
        Entries back;
        for (std::size_t k = 1; k < n; k += 2) {
            const std::size_t i = order[k - 1];
            const std::size_t j = order[k];
            forth.insert(forth.end(), {{i, i, p}, {i, j, q}, {j, i, r}, {j, j, s}});
            back.insert(back.end(), {{i, i, s}, {i, j, -q}, {j, i, -r}, {j, j, p}});
        }
        result = {sparse_product(result.matrix, {n, n, forth}), sparse_product({n, n, back}, result.inverse)};
    }
    return result;
}

struct Factorisation {
    SparseMatrix a;
    SparseTransform t;
};

/// For even sizes. S ends in 2, 6 and then zeros.
Factorisation planted_factorisation(std::size_t rows, std::size_t cols, std::size_t rank, std::array<int, 4> block) {
    Random random(rows + cols);
    const InversePair u = layered(random, rows, 2, block);
    const InversePair v = layered(random, cols, 2, block);
    std::vector<Integer> s(rank - 2, 1);
    s.insert(s.end(), {2, 6});
    s.resize(std::min(rows, cols));
    return {sparse_product(sparse_product(u.inverse, diagonal_matrix(rows, cols, s)), v.inverse),
            {s, u.matrix, v.matrix, u.inverse, v.inverse}};
}

TEST(SparseVerify, ProductsInShiftsOfAnyLength) {
    Random random(1);
    const SparseMatrix a = scattered(random, 150, 70, 300, {1, 2});
    const SparseMatrix b(scattered(random, 70, 90, 200, {1}).dense() * scattered(random, 90, 90, 0, {1 << 30}).dense());
    const Matrix c = random_matrix(random, 70, 3, 100);
    for (const double nanoseconds : {1.0, 3e5, exact::Steps::usual_nanoseconds}) {
        const Options options{.threads = 3};
        detail::Context context(options);
        context.tuning.parallel_nanoseconds = 0;
        exact::Steps steps(context, nanoseconds);
        EXPECT_EQ(exact::times(a, b, steps).dense(), a.dense() * b.dense());
        EXPECT_EQ(exact::times(a, c, steps), a.dense() * c);
        EXPECT_EQ(exact::transpose_of(a, steps), a.transposed());
    }
}

/// Few entries leave singletons and several parts; with no units the rounds are Euclid's.
TEST(SparseVerify, EliminationFindsTheDeterminant) {
    Random random(2);
    detail::Context context(default_options);
    exact::Steps steps(context);
    const std::vector<std::vector<int>> palettes{{1}, {1, 1, 2, 3}, {2, 3, 5}, {2, 4, 6}};
    for (std::size_t trial = 0; trial < 400; ++trial) {
        const std::size_t n = 1 + random.below(50);
        const SparseMatrix a = scattered(random, n, n, random.below(4 * n), palettes[trial % 4]);
        const Integer expected = detail::abs(oracle_determinant(a.dense()));
        EXPECT_EQ(exact::is_primitive(a, steps), expected == 1) << a.dense();
        for (const Integer& claim : {expected, expected / 2, expected / 3, Integer(1), Integer(6)}) {
            if (claim == 0 || expected % claim != 0) continue;
            EXPECT_EQ(exact::determinant_is(a, claim, steps), claim == expected) << a.dense();
        }
    }
}

TEST(SparseVerify, EliminationTellsPrimitiveColumns) {
    Random random(3);
    detail::Context context(default_options);
    exact::Steps steps(context);
    int primitive = 0;
    for (std::size_t trial = 0; trial < 300; ++trial) {
        const std::size_t cols = 1 + random.below(30);
        const std::size_t rows = std::max<std::size_t>(cols + random.below(2 * cols), 2) - 1;
        const SparseMatrix a = scattered(random, rows, cols, random.below(3 * rows), {trial % 2 == 0 ? 1 : 5, 2, 3});
        const bool expected = smith_form(a.dense()).diagonal() == std::vector<Integer>(cols, 1);
        EXPECT_EQ(exact::is_primitive(a, steps), expected) << a.dense();
        primitive += expected ? 1 : 0;
    }
    EXPECT_GT(primitive, 50);
    EXPECT_LT(primitive, 250);
}

TEST(SparseVerify, ADenseRestWithNoUnitGoesToTheDenseCheck) {
    Random random(4);
    detail::Context context(default_options);
    exact::Steps steps(context);
    const SparseMatrix a = scattered(random, 150, 150, 6500, {2, 4});
    ASSERT_FALSE(exact::with_shorter_columns(a, steps));
    const Integer expected = detail::abs(oracle_determinant(a.dense()));
    EXPECT_TRUE(exact::determinant_is(a, expected, steps));
    EXPECT_FALSE(exact::determinant_is(a, expected / 2, steps));
}

/// One change of each kind. Some of them leave the claim true.
std::vector<Transform> tamperings(const Transform& good, Random& random) {
    std::vector<Transform> changed;
    for (const int factor : {0, -1, 2}) {
        if (!good.S.empty()) changed.emplace_back(good).S[random.below(good.S.size())] *= factor;
    }
    changed.emplace_back(good).S.emplace_back(0);
    for (const auto member : {&Transform::U, &Transform::V, &Transform::Uinv, &Transform::Vinv}) {
        if (!(good.*member)) continue;
        const std::size_t n = (good.*member)->rows();
        const auto another = [&]() -> Matrix& { return *(changed.emplace_back(good).*member); };
        another() = Matrix(n, n + 1);
        if (n == 0) continue;
        const std::size_t i = random.below(n);
        another()(i, random.below(n)) += 1;
        for (Integer& x : another().row(n - 1)) x *= 3;
        for (Integer& x : another().row(i)) x = 0;
        Matrix& scaled = another();
        for (std::size_t k = 0; k < n; ++k) scaled(k, n - 1) *= 2;
    }
    return changed;
}

TEST(SparseVerify, JudgesTransformsAsTheDenseCheckDoes) {
    Random random(5);
    std::vector<Matrix> samples = sample_matrices(5, 16, 7);
    samples.push_back(scattered(random, 16, 16, 16, {1, 2}).dense());
    samples.push_back(scattered(random, 18, 13, 10, {1, 2}).dense());
    std::array<int, 2> verdicts{};
    for (const Matrix& a : samples) {
        const SparseMatrix sparse(a);
        const Transform whole = transform(a, {true, true, true, true});
        EXPECT_FALSE(sparse_verify(sparse, as_sparse(subset_of(whole, 0))).passed());
        for (unsigned bits = 1; bits < 16; ++bits) {
            const Transform good = subset_of(whole, bits);
            EXPECT_EQ(sparse_verify(sparse, as_sparse(good)).failure, "") << a << bits;
            for (const Transform& t : tamperings(good, random)) {
                const bool expected = verify(a, t).passed();
                EXPECT_EQ(sparse_verify(sparse, as_sparse(t)).passed(), expected) << a << bits;
                ++verdicts[expected ? 1 : 0];
            }
        }
    }
    EXPECT_GT(verdicts[0], 3000);
    EXPECT_GT(verdicts[1], 100);
}

TEST(SparseVerify, RejectsProductsThatHoldWithAMultiplierThatIsNotUnimodular) {
    const SparseMatrix a = diagonal_matrix(2, 2, {2, 4});
    const SparseMatrix one = diagonal_matrix(2, 2, {1, 1});
    const SparseMatrix doubling = diagonal_matrix(2, 2, {1, 2});
    EXPECT_EQ(sparse_verify(a, {{2, 8}, {}, doubling, one, {}}).failure, "V is not unimodular");
    EXPECT_EQ(sparse_verify(a, {{2, 8}, doubling, {}, {}, one}).failure, "U is not unimodular");
    EXPECT_EQ(sparse_verify(a, {{2, 2}, {}, one, doubling, {}}).failure, "Uinv is not unimodular");
    EXPECT_EQ(sparse_verify(a, {{2, 2}, {}, {}, one, doubling}).failure, "Vinv is not unimodular");
    EXPECT_EQ(sparse_verify(a, {{2, 2}, {}, one, {}, {}}).failure, "A V is not S times a unimodular matrix");
}

TEST(SparseVerify, JudgesMassagersAsTheDenseCheckDoes) {
    Random random(6);
    std::vector<Matrix> samples = sample_matrices(6, 40, 8);
    for (int i = 0; i < 20; ++i) samples.push_back(scattered(random, 30, 30, 50, {1 + i % 2 * 4, 2, 3}).dense());
    for (const Matrix& a : samples) {
        const SparseMatrix sparse(a);
        const auto expect_same = [&](const Massager& m) {
            EXPECT_EQ(exact::massager_verdict(sparse, m, {}).failure, verify(a, m).failure) << a;
        };
        expect_same(massager(Matrix::identity(a.rows())));
        if (a.rows() != a.cols() || oracle_determinant(a) == 0) continue;
        const Massager good = massager(a);
        EXPECT_EQ(exact::massager_verdict(sparse, good, {}).failure, "") << a;
        EXPECT_EQ(exact::massager_verdict(sparse, good.padded(), {}).failure, "") << a;
        if (good.S.empty()) continue;
        for (const auto member : {&Massager::M, &Massager::U, &Massager::T}) {
            Massager bad = good;
            (bad.*member).entries()[random.below((bad.*member).entries().size())] += 1;
            expect_same(bad);
        }
        Massager lacking = good;
        lacking.S.front() = 1;
        EXPECT_EQ(exact::massager_verdict(sparse, lacking, {}).failure, "det S is not |det A|") << a;
    }
}

/// One dense matrix of this order would take 200 MB.
TEST(SparseVerify, LargeMatricesStaySparse) {
    const Options options{.max_memory = 50'000'000};
    for (const std::array<int, 4> block : {std::array{1, 1, 1, 2}, std::array{2, 3, 3, 5}}) {
        auto [a, t] = planted_factorisation(5'000, 5'100, 4'500, block);
        for (const unsigned bits : {1, 2, 3, 6, 9, 12, 15}) {
            EXPECT_EQ(sparse_verify(a, subset_of(t, bits), options).failure, "") << bits;
        }
        EXPECT_THROW(sparse_verify(a, subset_of(t, 4), options), ResourceError);
        EXPECT_THROW(sparse_verify(a, t, {.max_memory = 100'000}), ResourceError);
        EXPECT_THROW(sparse_verify(a, t, {.should_stop = [] { return true; }}), Interrupted);
        std::vector<Integer> scales(a.cols(), 1);
        scales.back() = 3;
        t.V = sparse_product(*t.V, diagonal_matrix(a.cols(), a.cols(), scales));
        EXPECT_EQ(sparse_verify(a, subset_of(t, 6), options).failure, "V is not unimodular");
    }
}

/// The matrix with 2 on its diagonal and -1 beside it has the group Z/(n + 1), which (1, 2, ..., n) generates.
TEST(SparseVerify, TheMassagerOfALongPath) {
    const std::size_t n = 100'000;
    Entries entries;
    Massager m{{n + 1}, Matrix(n, 1), Matrix(1, n), Matrix{{1}}};
    m.U(0, 0) = -1;
    for (std::size_t i = 0; i < n; ++i) {
        m.M(i, 0) = i + 1;
        entries.push_back({i, i, 2});
        if (i > 0) entries.insert(entries.end(), {{i, i - 1, -1}, {i - 1, i, -1}});
    }
    const SparseMatrix a(n, n, std::move(entries));
    EXPECT_EQ(sparse_verify(a, m).failure, "");
    m.S[0] /= 11;
    EXPECT_EQ(sparse_verify(a, m).failure, "det S is not |det A|");
}

}  // namespace
}  // namespace smith::testing
