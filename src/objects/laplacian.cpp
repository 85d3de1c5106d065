#include "objects/laplacian.hpp"

#include <algorithm>

#include "abelian/storage.hpp"

namespace smith::detail {
namespace {

/// Calls add(row, col, value, is_negated) for the terms of the Laplacian, where vertex v has the index place(v).
template <class Place, class Add>
void for_each_laplacian_term(const SandpileGraph& graph, Place place, Add add) {
    const auto add_arc = [&](std::size_t from, std::size_t to, const Integer& multiplicity) {
        if (from == no_index) return;
        add(from, from, multiplicity, false);
        if (to != no_index) add(from, to, multiplicity, true);
    };
    for (const SandpileGraph::Edge& edge : graph.edges) {
        if (edge.from == edge.to) continue;
        add_arc(place(edge.from), place(edge.to), edge.multiplicity);
        if (!graph.directed) add_arc(place(edge.to), place(edge.from), edge.multiplicity);
    }
}

}  // namespace

Matrix dense_laplacian(const SandpileGraph& graph) {
    const std::size_t sink = graph.sink.value_or(graph.directed ? graph.vertices : 0);
    const std::size_t n = graph.vertices - (sink < graph.vertices ? 1 : 0);
    Matrix a(n, n);
    for_each_laplacian_term(
        graph, [&](std::size_t v) { return v == sink ? no_index : v - (v > sink ? 1 : 0); },
        [&](std::size_t i, std::size_t j, const Integer& value, bool is_negated) {
            (is_negated ? fmpz_sub : fmpz_add)(raw(a(i, j)), raw(a(i, j)), raw(value));
        });
    return a;
}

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

Indices roots_of_components(const SandpileGraph& graph) {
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
    for (std::size_t v = 0; v < graph.vertices; ++v) parent[v] = root(v);
    return parent;
}

Indices firing_vertices(const SandpileGraph& graph, const Indices& roots) {
    Indices vertices = index_range(0, graph.vertices);
    std::erase_if(vertices, [&](std::size_t v) { return graph.directed ? graph.sink == v : roots[v] == v; });
    return vertices;
}

SparseMatrix sparse_laplacian(const SandpileGraph& graph, const Indices& vertices, const Context& context) {
    constexpr double bytes_per_edge = 3 * sizeof(SparseMatrix::Entry);
    context.require_memory(static_cast<double>(graph.edges.size()) * bytes_per_edge, "the Laplacian");
    const std::size_t n = vertices.size();
    const Indices place = positions_in(vertices, graph.vertices);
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

std::size_t laplacian_nullity(const SparseMatrix& a, Context& context) {
    const Vectors senders = columns_of(a, context);
    std::vector<Integer> losses(a.rows());
    for (const auto& entry : a.entries()) losses[entry.row] += entry.value;
    // Takes those of the vertices that reach neither the sink nor one that was taken before.
    const auto unreaching = [&](const Indices& vertices) {
        Mask is_marked(a.rows());
        const auto mark_all_that_reach = [&](std::size_t vertex) {
            if (std::exchange(is_marked[vertex], 1) != 0) return false;
            for (Indices stack{vertex}; !stack.empty();) {
                const std::size_t v = stack.back();
                stack.pop_back();
                for (const Term& term : senders[v]) {
                    if (std::exchange(is_marked[term.col], 1) == 0) stack.push_back(term.col);
                }
            }
            return true;
        };
        for (std::size_t v = 0; v < a.rows(); ++v) {
            if (!is_zero(losses[v])) mark_all_that_reach(v);
        }
        Indices taken;
        for (const std::size_t v : vertices) {
            if (mark_all_that_reach(v)) taken.push_back(v);
        }
        context.poll();
        return taken;
    };
    // Each closed component has one vertex of the first pass, and the others of that pass reach a later one.
    Indices first = unreaching(index_range(0, a.rows()));
    std::ranges::reverse(first);
    return unreaching(first).size();
}

}  // namespace smith::detail
