// The rows of the Laplacian sum to 0, so any one column can go without a change to the torsion. For an undirected graph
// the same holds for a row. A connected one then leaves a nonsingular matrix, which is the fastest kind.
#include "objects/sandpile.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "drivers/invariants.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// Up to this many vertices a graph takes milliseconds, and gains more from a thread of its own than from sharing all.
constexpr std::size_t most_vertices_on_one_thread = 200;
/// Up to this many the matrix is made dense at once.
constexpr std::size_t most_dense_vertices = 32;
constexpr std::size_t left_out = SIZE_MAX;

/// Returns whether all the multiplicities are words.
bool require_graph(const SandpileGraph& graph, std::size_t index, std::size_t count) {
    const auto fail = [&](const std::string& cause) {
        throw InputError((count == 1 ? "" : "graph " + std::to_string(index + 1) + ": ") + cause);
    };
    const auto require_vertex = [&](std::size_t vertex) {
        if (vertex < graph.vertices) return;
        fail("there is no vertex " + std::to_string(vertex) + " among " + std::to_string(graph.vertices) +
             ", which count from 0");
    };
    if (graph.sink) require_vertex(*graph.sink);
    bool has_words = true;
    for (const SandpileGraph::Edge& edge : graph.edges) {
        require_vertex(std::max(edge.from, edge.to));
        if (edge.multiplicity < 0) fail("an edge has the negative multiplicity " + edge.multiplicity.to_string());
        has_words = has_words && is_small(edge.multiplicity);
    }
    return has_words;
}

/// Calls add(row, col, value, is_negated) for the terms of the Laplacian, where vertex v has the index place(v).
template <class Place, class Add>
void for_each_laplacian_term(const SandpileGraph& graph, Place place, Add add) {
    const auto add_arc = [&](std::size_t from, std::size_t to, const Integer& multiplicity) {
        if (from == left_out) return;
        add(from, from, multiplicity, false);
        if (to != left_out) add(from, to, multiplicity, true);
    };
    for (const SandpileGraph::Edge& edge : graph.edges) {
        if (edge.from == edge.to) continue;
        add_arc(place(edge.from), place(edge.to), edge.multiplicity);
        if (!graph.directed) add_arc(place(edge.to), place(edge.from), edge.multiplicity);
    }
}

Matrix dense_laplacian(const SandpileGraph& graph) {
    const std::size_t sink = graph.sink.value_or(graph.directed ? graph.vertices : 0);
    const std::size_t n = graph.vertices - (sink < graph.vertices ? 1 : 0);
    Matrix a(n, n);
    for_each_laplacian_term(
        graph, [&](std::size_t v) { return v == sink ? left_out : v - (v > sink ? 1 : 0); },
        [&](std::size_t i, std::size_t j, const Integer& value, bool is_negated) {
            (is_negated ? fmpz_sub : fmpz_add)(raw(a(i, j)), raw(a(i, j)), raw(value));
        });
    return a;
}

/// The same graph without most of its isolated vertices, whose number may be beyond any memory.
SandpileGraph on_touched_vertices(SandpileGraph graph) {
    Indices touched;
    if (graph.sink) touched.push_back(*graph.sink);
    for (const SandpileGraph::Edge& edge : graph.edges) touched.insert(touched.end(), {edge.from, edge.to});
    std::ranges::sort(touched);
    const auto renumber = [&](std::size_t& v) {
        v = static_cast<std::size_t>(std::ranges::lower_bound(touched, v) - touched.begin());
    };
    if (graph.sink) renumber(*graph.sink);
    for (SandpileGraph::Edge& edge : graph.edges) {
        renumber(edge.from);
        renumber(edge.to);
    }
    graph.vertices = touched.size();
    return graph;
}

/// One vertex of the largest degree in each component of an undirected graph, as that takes the most entries with it.
std::vector<bool> roots_of_components(const SandpileGraph& graph) {
    Indices degree(graph.vertices);
    for (const SandpileGraph::Edge& edge : graph.edges) {
        ++degree[edge.from];
        ++degree[edge.to];
    }
    Indices parent = index_range(0, graph.vertices);
    const auto root = [&](std::size_t v) {
        while (parent[v] != v) v = parent[v] = parent[parent[v]];
        return v;
    };
    for (const SandpileGraph::Edge& edge : graph.edges) {
        if (is_zero(edge.multiplicity)) continue;
        std::size_t a = root(edge.from);
        std::size_t b = root(edge.to);
        if (degree[a] < degree[b]) std::swap(a, b);
        parent[b] = a;
    }
    std::vector<bool> is_root(graph.vertices);
    for (std::size_t v = 0; v < graph.vertices; ++v) is_root[v] = parent[v] == v;
    return is_root;
}

SparseMatrix sparse_laplacian(const SandpileGraph& graph) {
    std::vector<bool> is_sink = graph.directed ? std::vector<bool>(graph.vertices) : roots_of_components(graph);
    if (graph.directed && graph.sink) is_sink[*graph.sink] = true;
    Indices place(graph.vertices);
    std::size_t n = 0;
    for (std::size_t v = 0; v < graph.vertices; ++v) place[v] = is_sink[v] ? left_out : n++;
    std::vector<Integer> degrees(n);
    std::vector<SparseMatrix::Entry> entries;
    for_each_laplacian_term(
        graph, [&](std::size_t v) { return place[v]; },
        [&](std::size_t i, std::size_t j, const Integer& value, bool is_negated) {
            if (is_negated) {
                entries.push_back({i, j, -value});
            } else {
                degrees[i] += value;
            }
        });
    for (std::size_t i = 0; i < n; ++i) entries.push_back({i, i, std::move(degrees[i])});
    return {n, n, std::move(entries)};
}

AbelianGroup sandpile_of(const SandpileGraph& graph, Context& context) {
    if (graph.vertices <= most_dense_vertices) return {0, compute_smith_form(dense_laplacian(graph), context).torsion};
    constexpr double bytes_per_edge = 3 * sizeof(SparseMatrix::Entry);
    context.require_memory(static_cast<double>(graph.edges.size()) * bytes_per_edge, "the Laplacian");
    const bool is_mostly_isolated = graph.vertices > 2 * graph.edges.size() + 1;
    const SparseMatrix a = is_mostly_isolated ? sparse_laplacian(on_touched_vertices(graph)) : sparse_laplacian(graph);
    return {0, compute_smith_form(a, context).torsion};
}

}  // namespace

std::vector<AbelianGroup> compute_sandpile_groups(std::span<const SandpileGraph> graphs, Context& context) {
    std::vector<AbelianGroup> groups(graphs.size());
    Indices small;
    Indices large;
    double cubes = 0;
    for (std::size_t i = 0; i < graphs.size(); ++i) {
        const std::size_t n = graphs[i].vertices;
        const bool has_words = require_graph(graphs[i], i, graphs.size());
        const bool is_quick = graphs.size() > 1 && has_words && n <= most_vertices_on_one_thread;
        (is_quick ? small : large).push_back(i);
        if (is_quick) cubes += static_cast<double>(n * n * n);
    }
    const Options& shared = context.options();
    const Options alone{.method = shared.method, .threads = 1, .seed = shared.seed, .max_memory = shared.max_memory};
    const double nanoseconds = 500 + 3 * cubes / static_cast<double>(small.size() + 1);
    parallel_ranges(context, small.size(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        Context own(alone);
        for (std::size_t i = begin; i < end; ++i) groups[small[i]] = sandpile_of(graphs[small[i]], own);
    });
    for (const std::size_t i : large) {
        context.poll();
        groups[i] = sandpile_of(graphs[i], context);
    }
    return groups;
}

}  // namespace smith::detail
