#include <gtest/gtest.h>

#include "smith/error.hpp"
#include "smith/graph.hpp"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

/// From the definition, by FLINT.
AbelianGroup oracle_sandpile(const SandpileGraph& graph) {
    Matrix laplacian(graph.vertices, graph.vertices);
    const auto add_arc = [&](std::size_t from, std::size_t to, const Integer& multiplicity) {
        if (from != graph.sink) laplacian(from, from) += multiplicity;
        if (from != graph.sink && to != graph.sink) laplacian(from, to) -= multiplicity;
    };
    for (const auto& [from, to, multiplicity] : graph.edges) {
        add_arc(from, to, multiplicity);
        if (!graph.directed) add_arc(to, from, multiplicity);
    }
    std::vector<Integer> torsion = oracle_diagonal(laplacian);
    std::erase_if(torsion, [](const Integer& factor) { return factor < 2; });
    return {0, torsion};
}

TEST(Sandpile, RandomGraphsAgreeWithFlint) {
    Random random(1);
    std::vector<SandpileGraph> graphs{{}};
    for (int trial = 0; trial < 240; ++trial) {
        // Some have enough vertices for the sparse matrix, and some so few edges that most vertices are isolated.
        const int n = trial % 5 == 0 ? 36 : 1 + trial % 9;
        const auto vertex = [&] { return static_cast<std::size_t>(random.between(0, n - 1)); };
        SandpileGraph& graph =
            graphs.emplace_back(SandpileGraph{.vertices = static_cast<std::size_t>(n), .directed = trial % 2 == 1});
        if (trial % 4 >= 2) graph.sink = vertex();
        for (auto edges = random.between(0, n + 8); edges > 0; --edges) {
            graph.edges.push_back({vertex(), vertex(), random.between(0, 3)});
        }
        if (trial % 7 == 0) graph.edges.push_back({vertex(), vertex(), Integer("36000000000000000000000")});
    }
    const std::vector<AbelianGroup> groups = sandpile_groups(graphs);
    for (std::size_t i = 0; i < graphs.size(); ++i) {
        EXPECT_EQ(groups[i], oracle_sandpile(graphs[i])) << i;
        EXPECT_EQ(groups[i], sandpile_group(graphs[i]));
    }
}

TEST(Sandpile, KnownFamiliesOnAllThreads) {
    std::vector<SandpileGraph> graphs;
    std::vector<AbelianGroup> expected;
    for (const std::size_t n : {3, 20, 33, 60, 90, 210}) {
        SandpileGraph complete{n};
        SandpileGraph cycle{n};
        for (std::size_t i = 0; i < n; ++i) {
            cycle.edges.push_back({i, (i + 1) % n});
            for (std::size_t j = 0; j < i; ++j) complete.edges.push_back({i, j});
        }
        graphs.insert(graphs.end(), {complete, cycle});
        expected.insert(expected.end(), {{0, std::vector<Integer>(n - 2, n)}, {0, {n}}});
    }
    EXPECT_EQ(sandpile_groups(graphs, {.threads = 3}), expected);
}

TEST(Sandpile, BadGraphsAreRefused) {
    EXPECT_THROW(sandpile_group({2, {{0, 2}}}), InputError);
    EXPECT_THROW(sandpile_group({2, {{0, 1, -1}}}), InputError);
    EXPECT_THROW(sandpile_group({.vertices = 2, .sink = 2}), InputError);
    EXPECT_THROW(sandpile_group({2, {{0, 1}}}, {.should_stop = [] { return true; }}), Interrupted);
}

}  // namespace
}  // namespace smith::testing
