// The rank, the determinant, the cokernel and the sandpile group over Z/m, and classes of chips.
#include "groups/lattice_oracle.hpp"
#include "smith/smith.hpp"

namespace smith::testing {
namespace {

const std::vector<Integer> some_moduli{2, 12, 64, 30030, 1000003, detail::power(6, 20), detail::power(10, 30)};

AbelianGroup modulo(const AbelianGroup& group, const Integer& m) {
    std::vector<Integer> orders;
    for (const Integer& order : group.torsion) orders.push_back(detail::gcd(order, m));
    std::erase(orders, 1);
    orders.insert(orders.end(), group.free_rank, m);
    return {0, orders};
}

/// A permutation with other entries than 1, and a few more.
Matrix scattered_matrix(Random& random, std::size_t n, std::size_t more) {
    Matrix a(n, n);
    detail::Indices places = detail::index_range(0, n);
    for (std::size_t i = 0; i < n; ++i) {
        std::swap(places[i], places[i + random.below(n - i)]);
        a(i, places[i]) = random.below(16) == 0 ? 2 + static_cast<int>(random.below(6)) : random.below(2) == 0 ? 1 : -1;
    }
    for (std::size_t k = 0; k < more; ++k) a(random.below(n), random.below(n)) += Integer(random.below(7)) - 3;
    return a;
}

void expect_dual_basis(const SparseBasis& basis, const Matrix& relations) {
    EXPECT_EQ(basis.coordinates(basis.generators).dense(), Matrix::identity(basis.group.torsion.size()));
    EXPECT_TRUE(basis.coordinates(SparseMatrix(relations)).entries().empty());
}

TEST(OverResidues, DeterminantsRanksAndCokernels) {
    Random random(1);
    for (std::size_t trial = 0; trial < 24; ++trial) {
        SCOPED_TRACE(trial);
        const std::size_t n = trial % 3 == 0 ? trial / 3 : 24;
        Matrix a = trial % 3 == 2 ? scattered_matrix(random, 150, 15 * trial) : random_matrix(random, n, n, 5);
        // Rows and columns without units, for contents and coprime parts.
        for (std::size_t i = 0; trial % 3 == 1 && i < n; ++i) {
            for (std::size_t j = 0; j < n; ++j) a(i, j) *= (i % 7 == trial % 7 ? 2 : 1) * (j % 9 == 0 ? 3 : 1);
        }
        const Integer det = oracle_determinant(a);
        const AbelianGroup group = cokernel(a, Side::rows);
        const AnyMatrix given = trial % 2 == 0 ? AnyMatrix(a) : SparseMatrix(a);
        for (const Integer& m : some_moduli) {
            const Ring ring = Ring::modulo(m);
            EXPECT_EQ(determinant(given, ring), detail::mod(det, m)) << m;
            EXPECT_EQ(cokernel(given, ring, Side::rows), modulo(group, m));
            const AnyBasis basis = cokernel_basis(given, ring, Side::rows);
            EXPECT_EQ(basis.group, modulo(group, m));
            expect_dual_basis({basis.group, to_sparse(basis.generators), to_sparse(basis.coordinate_map)}, a);
        }
        EXPECT_EQ(rank(given, Ring::modulo(3)), a.rows() - modulo(group, 3).torsion.size());
    }
}

TEST(OverResidues, ShapesAndComposites) {
    const Matrix a{{2, 0, 0}, {0, 3, 0}};
    EXPECT_EQ(cokernel(a, Ring::modulo(4), Side::rows).to_string(), "Z/2 + Z/4");
    EXPECT_EQ(cokernel_basis(a, Ring::modulo(4), Side::rows).group.to_string(), "Z/2 + Z/4");
    EXPECT_EQ(cokernel_basis(a, Ring::modulo(4)).group.to_string(), "Z/2");
    EXPECT_THROW(determinant(a, Ring::modulo(5)), InputError);
    EXPECT_THROW(rank(a, Ring::modulo(35)), InputError);
    // Too long for the test of primes, so the form must show it.
    EXPECT_THROW(rank(a, Ring::modulo(detail::power(2, 20'000))), InputError);
    EXPECT_THROW(cokernel(SparseMatrix(std::size_t{1} << 50, 1, {}), Ring::modulo(2)), ResourceError);
}

TEST(OverResidues, ALargeSparseBasisStaysSparse) {
    constexpr std::size_t n = 6000;
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 0; i < n; i += 2) entries.insert(entries.end(), {{i, i, 2}, {i, i + 1, 1}, {i + 1, i + 1, 3}});
    const SparseMatrix a(n, n, entries);
    const AnyBasis found = cokernel_basis(a, Ring::modulo(4), Side::rows, {.max_memory = 20'000'000});
    const SparseBasis basis{found.group, to_sparse(found.generators), to_sparse(found.coordinate_map)};
    EXPECT_EQ(basis.group.to_string(), "(Z/2)^3000");
    EXPECT_TRUE(basis.coordinates(a).entries().empty());
    const SparseMatrix pairing = basis.coordinates(basis.generators);
    EXPECT_EQ(pairing.entries().size(), n / 2);
    for (const auto& entry : pairing.entries()) EXPECT_EQ(entry.row, entry.col);
}

Matrix firings_of(const SandpileGraph& graph) {
    Matrix a(graph.vertices, graph.vertices);
    for (const auto& [from, to, count] : graph.edges) {
        for (const auto& [u, v] : {std::pair(from, to), std::pair(to, from)}) {
            if (u != graph.sink) {
                a(u, u) += count;
                a(u, v) -= count;
            }
            if (graph.directed) break;
        }
    }
    return a;
}

TEST(OverResidues, SandpilesAndTheirChips) {
    Random random(2);
    for (std::size_t trial = 0; trial < 80; ++trial) {
        SCOPED_TRACE(trial);
        const std::size_t n = trial < 40 ? 1 + trial / 4 : trial - 5;
        SandpileGraph graph{.vertices = n, .directed = trial % 2 == 1};
        for (std::size_t k = random.below(3 * n); k != 0; --k)
            graph.edges.push_back({random.below(n), random.below(n), random.below(4)});
        if (trial % 4 >= 2) graph.sink = random.below(n);
        const AbelianGroup group = sandpile_group(graph);
        const Matrix firings = firings_of(graph);
        for (const Integer& m : {Integer(0), Integer(12), detail::power(6, 30)}) {
            const Ring ring = m == 0 ? Ring::integers() : Ring::modulo(m);
            const SandpileBasis basis = sandpile_basis(graph, ring);
            EXPECT_EQ(basis.group, m == 0 ? group : modulo(group, m));
            EXPECT_EQ(sandpile_group(graph, ring), basis.group);
            EXPECT_EQ(basis.coordinates(basis.generators).dense(), Matrix::identity(basis.group.torsion.size()));
            EXPECT_TRUE(basis.coordinates(SparseMatrix(firings)).entries().empty());
            // With the sink's column, the firings and the conserved sums fill the space.
            Matrix sink(graph.sink ? 1 : 0, n);
            if (graph.sink) sink(0, *graph.sink) = 1;
            EXPECT_TRUE(basis.coordinates(SparseMatrix(sink)).entries().empty());
            EXPECT_EQ(rank(basis.conserved) + rank(stacked(firings, sink)), n);
            if (basis.conserved.rows() == 0) continue;
            EXPECT_THROW((void)basis.coordinates(basis.conserved), InputError);
        }
    }
}

TEST(OverResidues, VerticesKeepTheirNames) {
    const auto names = [](std::string_view text) {
        const LabelledGraph read = parse_labelled_graphs(text).at(0);
        EXPECT_EQ(read.graph, parse_graphs(text).at(0));
        return read.name(0) + " " + read.name(1);
    };
    EXPECT_EQ(names("north south\nsouth east\neast north"), "north south");
    EXPECT_EQ(names("Bw"), "0 1");
    EXPECT_EQ(names("p edge 2 1\ne 1 2"), "1 2");
    EXPECT_EQ(names("graph { 1 [label=x]; 2 [label=y]; 1 -- 2 }"), "x y");
    EXPECT_EQ(names("graph { 1 [label=x]; 2 [label=x]; 1 -- 2 }"), "1 2");
}

}  // namespace
}  // namespace smith::testing
