#include "groups/factor.hpp"
#include "groups/lattice_oracle.hpp"
#include "smith/cokernel.hpp"
#include "smith/error.hpp"
#include "smith/intersection.hpp"

namespace smith::testing {
namespace {

/// Units, free summands, shared and private primes, and moduli past a word.
Integer drawn_order(Random& random) {
    const Integer long_prime("170141183460469231731687303715884105727");
    const std::vector<Integer> orders{
        0, 0, 1, 2, 2, 3, 4, 6, 8, 9, 12, 30, 35, 64, 6 * long_prime, detail::power(2, 70)};
    return orders[random.below(orders.size())];
}

std::vector<Integer> drawn_orders(Random& random, std::size_t count, bool is_finite = false) {
    std::vector<Integer> orders;
    while (orders.size() < count) {
        if (Integer order = drawn_order(random); order != 0 || !is_finite) orders.push_back(order);
    }
    return orders;
}

Matrix diagonal_of(const std::vector<Integer>& orders) {
    Matrix a(orders.size(), orders.size());
    for (std::size_t i = 0; i < orders.size(); ++i) a(i, i) = orders[i];
    return a;
}

/// With zeros, contents and repeated rows, which make subgroups proper.
Matrix drawn_elements(Random& random, std::size_t rows, std::size_t cols) {
    Matrix a = random_matrix(random, rows, cols, 4);
    for (std::size_t i = 0; i < rows; ++i) {
        const bool is_repeated = i != 0 && random.below(4) == 0;
        const Integer content = 1 + random.below(4);
        for (std::size_t j = 0; j < cols; ++j)
            a(i, j) = content * (is_repeated ? a(i - 1, j) : random.below(3) == 0 ? 0 : a(i, j));
    }
    return a;
}

/// Some of them are combinations of the generators.
Matrix drawn_targets(Random& random, const Matrix& generators) {
    return stacked(random_matrix(random, 2, generators.rows(), 3) * generators,
                   stacked(drawn_elements(random, 2, generators.cols()), Matrix(1, generators.cols())));
}

/// All in rows.
struct DrawnMap {
    Matrix source, target, f;
};

DrawnMap drawn_map(Random& random, std::size_t m, std::size_t n, bool is_finite) {
    const std::vector<Integer> from = drawn_orders(random, m, is_finite), to = drawn_orders(random, n, is_finite);
    Matrix f = drawn_elements(random, m, n);
    for (std::size_t j = 0; j < m; ++j) {
        for (std::size_t i = 0; i < n && from[j] != 0; ++i) f(j, i) *= to[i] / detail::gcd(to[i], from[j]);
    }
    DrawnMap map{diagonal_of(from), diagonal_of(to), f};
    if (n != 0) {
        const Matrix q = random_unimodular(random, n);
        map = {map.source, map.target * q, map.f * q};
    }
    for (std::size_t j = 1; j < m; ++j) {
        for (std::size_t k = 0; k < m; ++k) map.source(k, j) += map.source(k, j - 1);
        for (std::size_t i = 0; i < n; ++i) map.f(j - 1, i) -= map.f(j, i);
    }
    return map;
}

void expect_map(const DrawnMap& map, Random& random, Side side, bool is_sparse) {
    const auto given = [&](const Matrix& a) {
        const Matrix turned = side == Side::rows ? a : a.transposed();
        return is_sparse ? AnyMatrix(SparseMatrix(turned)) : turned;
    };
    const std::size_t m = map.f.rows(), n = map.f.cols();
    const Matrix kernel =
        lattice_of(stacked(beside(map.f, Matrix::identity(m)), beside(map.target, Matrix(map.target.rows(), m))), n);
    const Matrix image = lattice_of(stacked(map.f, map.target));
    for (const bool generators : {false, true}) {
        const Homomorphism found = homomorphism(given(map.source), given(map.target), given(map.f), {side, generators});
        expect_subquotient(found.kernel, kernel, lattice_of(map.source), generators);
        expect_subquotient(found.image, image, lattice_of(map.target), generators);
        expect_subquotient(found.cokernel, Matrix::identity(n), image, generators);
    }
    const Matrix targets = drawn_targets(random, map.f);
    expect_solutions(preimages(given(map.source), given(map.target), given(map.f), targets, side), map.f,
                     lattice_of(map.target), targets);
}

TEST(Abelian, MapsAgreeWithLattices) {
    Random random(1);
    for (std::size_t trial = 0; trial < 300 && !HasFailure(); ++trial) {
        SCOPED_TRACE(trial);
        expect_map(drawn_map(random, random.below(7), random.below(7), trial % 3 == 0), random,
                   trial % 2 == 0 ? Side::rows : Side::columns, trial % 5 == 0);
    }
}

TEST(Abelian, ManyGeneratorsInFewSummands) {
    Random random(2);
    const Matrix target = diagonal_of({0, 12, 0});
    Matrix f = drawn_elements(random, 120, 3);
    for (Integer& entry : f.entries()) entry *= 2;
    expect_map({Matrix(0, 120), target, f}, random, Side::rows, false);
}

TEST(Abelian, SparseMapsStaySparse) {
    constexpr std::size_t n = 3000;
    std::vector<SparseMatrix::Entry> orders, f;
    for (std::size_t i = 0; i < n; ++i) {
        orders.push_back({i, i, 6});
        f.push_back({i, i, i % 2 == 0 ? 2 : 1});
    }
    const Homomorphism found = homomorphism(SparseMatrix(n, 0, {}), SparseMatrix(n, n, orders), SparseMatrix(n, n, f),
                                            {.generators = true}, {.max_memory = 20'000'000});
    EXPECT_EQ(found.image.group.to_string(), "(Z/3)^1500 + (Z/6)^1500");
    EXPECT_EQ(found.cokernel.group.to_string(), "(Z/2)^1500");
    EXPECT_EQ(found.kernel.group.to_string(), "Z^3000");
    EXPECT_EQ(cokernel(found.kernel.generators), found.image.group);
    for (const auto& entry : found.kernel.generators.entries())
        EXPECT_EQ(entry.value % (entry.col % 2 == 0 ? 3 : 6), 0);
}

TEST(Abelian, SubgroupsAgreeWithLattices) {
    Random random(3);
    for (std::size_t trial = 0; trial < 200 && !HasFailure(); ++trial) {
        SCOPED_TRACE(trial);
        const std::size_t n = random.below(6);
        const Matrix a = drawn_map(random, 0, n, trial % 3 == 0).target;
        const Matrix h = drawn_elements(random, random.below(6), n), k = drawn_elements(random, random.below(4), n);
        const Matrix zero = lattice_of(a), first = lattice_of(stacked(h, a)), second = lattice_of(stacked(k, a));
        const auto order = [](const AbelianGroup& group) {
            return group.free_rank == 0 ? detail::product(group.torsion) : 0;
        };
        const bool generators = trial % 4 != 0;
        const Subgroup one = subgroup(a, h, {Side::rows, generators});
        expect_subquotient(one.subgroup, first, zero, generators);
        expect_subquotient(one.quotient, Matrix::identity(n), first, generators);
        EXPECT_EQ(one.index, order(one.quotient.group));
        const SubgroupPair pair = subgroup_pair(a.transposed(), h, k, {.generators = generators});
        expect_subquotient(pair.sum, lattice_of(stacked(first, second)), zero, generators);
        expect_subquotient(pair.intersection, common_lattice(first, second), zero, generators);
        expect_subquotient(pair.quotient, first, common_lattice(first, second), generators);
        EXPECT_EQ(pair.index, order(pair.quotient.group));
        const Matrix targets = drawn_targets(random, h);
        expect_solutions(membership(a, h, targets, Side::rows), h, zero, targets);
        const std::vector<Integer> orders = element_orders(a, targets, Side::rows);
        for (std::size_t i = 0; i < targets.rows(); ++i)
            EXPECT_EQ(orders[i],
                      order(quotient_of_lattices(lattice_of(stacked(detail::select_rows(targets, {i}), a)), zero)));
    }
}

TEST(Abelian, EachSideIsSolvedOnItsOwn) {
    Random random(4);
    for (std::size_t trial = 0; trial < 200 && !HasFailure(); ++trial) {
        SCOPED_TRACE(trial);
        const std::size_t equations = trial % 7 == 0 ? 14 : random.below(6);
        const Matrix a = drawn_elements(random, random.below(6), equations), b = drawn_targets(random, a);
        std::vector<Integer> moduli = drawn_orders(random, trial % 3 == 0 ? 0 : equations);
        if (trial % 3 == 1 && equations != 0) moduli.assign(equations, drawn_order(random));
        const Matrix lower = moduli.empty() ? Matrix(0, equations) : lattice_of(diagonal_of(moduli));
        expect_solutions(solve_each(a, b, moduli, Side::rows), a, lower, b);
        Solutions columns = solve_each(SparseMatrix(a.transposed()), b.transposed(), moduli);
        columns.X = columns.X.transposed();
        expect_solutions(columns, a, lower, b);
    }
}

TEST(Abelian, ManySidesComeInBatches) {
    Random random(7);
    const Matrix a{{2, 0}, {1, 1}, {3, 3}}, b = random_matrix(random, 1200, 2, 9);
    expect_solutions(solve_each(a, b, {}, Side::rows), a, Matrix(0, 2), b);
}

/// Past the size that is always dense, and with short dependencies.
Matrix drawn_band(Random& random, std::size_t rows, std::size_t cols) {
    Matrix a(rows, cols);
    for (std::size_t i = 0; i < rows; ++i) {
        const std::size_t start = 3 * random.below(cols / 3);
        for (std::size_t j = start; j < start + 3; ++j) a(i, j) = Integer(random.below(5)) - 2;
    }
    return a;
}

TEST(Abelian, SparseSystemsAndLattices) {
    Random random(5);
    const Matrix a = drawn_band(random, 50, 69), b = drawn_band(random, 40, 69);
    expect_solutions(solve_each(SparseMatrix(a), b, {}, Side::rows), a, Matrix(0, 69), b);
    const Matrix common = common_lattice(a, b);
    EXPECT_GT(common.rows(), 5);
    EXPECT_EQ(to_dense(intersect(SparseMatrix(a), SparseMatrix(b))), common);
    // Lattices of coprime indices meet in the sum of each times the exponent of the other.
    const auto scalar = [](int x) { return diagonal_of(std::vector<Integer>(69, x)); };
    const Matrix full = stacked(a, scalar(3)), other = stacked(b, scalar(4));
    EXPECT_EQ(
        to_dense(intersect(SparseMatrix(full), SparseMatrix(other))),
        detail::select_rows(hermite_form(stacked(full * scalar(4), other * scalar(3))), detail::index_range(0, 69)));
    const Matrix dense = random_matrix(random, 3, 40, 3) * b;
    EXPECT_EQ(to_dense(intersect(SparseMatrix(a), dense)), common_lattice(a, dense));
}

TEST(Abelian, IntersectionsAgreeWithZassenhaus) {
    Random random(6);
    for (std::size_t trial = 0; trial < 200; ++trial) {
        const std::size_t n = random.below(6), rank = trial % 2 == 0 ? n : random.below(n + 1);
        const Matrix space = random_matrix(random, rank, n, 3);
        const Matrix a = drawn_elements(random, random.below(9), rank) * space;
        const Matrix b = drawn_elements(random, random.below(9), rank) * space;
        ASSERT_EQ(intersect(a, b), common_lattice(a, b)) << trial;
    }
}

TEST(Abelian, AFewRowsMeetALargeLattice) {
    Random random(7);
    constexpr std::size_t n = 290;
    for (const std::size_t rows : {0, 1, 3}) {
        for (const int last : {0, 1, 35}) {
            Matrix few = random_matrix(random, rows, n, 3), large(n, n);
            for (std::size_t i = 0; i + 1 < n; ++i) large(i, i) = last == 1 ? 1 : 1 + random.below(4);
            large(n - 1, n - 1) = last;
            large(3, 8) = 1;
            const Matrix expected = common_lattice(large, few);
            EXPECT_EQ(intersect(few, large), expected);
            EXPECT_EQ(intersect(large, few), expected);
        }
    }
}

template <class Work>
std::string refusal_of(const Work& work) {
    try {
        work();
    } catch (const InputError& error) {
        return error.what();
    }
    return "none";
}

TEST(Abelian, FaultsAreNamed) {
    const Matrix a{{4, 0, 2}, {0, 6, 3}}, one{{12}}, f{{3, 0}};
    EXPECT_EQ(refusal_of([&] { homomorphism(a, one, f); }),
              "the map is not well defined: the relation in column 3 of the source does not go to zero in the target");
    EXPECT_TRUE(refusal_of([&] { homomorphism(one, Matrix(1, 0), Matrix{{1}}); }).starts_with("the map is not well"));
    EXPECT_EQ(refusal_of([&] { homomorphism(a, one, f, {Side::rows}); }),
              "F is 1 x 2, but needs a row of 1 entries for each of the 3 generators of the source");
    EXPECT_EQ(refusal_of([&] { element_orders(one, f); }),
              "the elements are rows of 2 entries, but the group has 1 generator");
    EXPECT_THROW(subgroup_pair(a, f, one), InputError);
    EXPECT_THROW(intersect(a, f), InputError);
    EXPECT_EQ(refusal_of([&] {
                  solve_each(a, a, std::vector<Integer>{2, -3});
              }),
              "the modulus of equation 2 is negative");
    EXPECT_THROW(solve_each(a, a, std::vector<Integer>{2}), InputError);
}

TEST(Abelian, PrimesOfLongOrders) {
    detail::Context context(default_options);
    const std::vector<Integer> primes{
        2, 1009, 65537, 1000003, 2147483647, 1000000000039, Integer("170141183460469231731687303715884105727")};
    EXPECT_EQ(distinct_primes(detail::product(primes) * primes[4] * primes[6], context), primes);
    EXPECT_EQ(distinct_primes(detail::power(primes[6], 6), context), std::vector{primes[6]});
    EXPECT_TRUE(distinct_primes(1, context).empty());
}

}  // namespace
}  // namespace smith::testing
