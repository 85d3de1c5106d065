#include "objects/sandpile.hpp"

#include <algorithm>
#include <map>

#include "abelian/residues.hpp"
#include "abelian/storage.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "drivers/basis.hpp"
#include "drivers/form.hpp"
#include "drivers/invariants.hpp"
#include "objects/laplacian.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// Up to this many vertices a graph takes milliseconds, and gains more from a thread of its own than from sharing all.
constexpr std::size_t most_vertices_on_one_thread = 200;
/// Up to this many the matrix is made dense at once.
constexpr std::size_t most_dense_vertices = 32;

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

/// The torsion factors of a finite group modulo m times itself.
std::vector<Integer> orders_over(const Ring& ring, std::vector<Integer> orders) {
    if (ring.is_integers()) return orders;
    for (Integer& order : orders) order = gcd(order, ring.modulus());
    std::erase(orders, 1);
    return orders;
}

SparseMatrix reduced_laplacian(const SandpileGraph& graph, const Context& context) {
    return sparse_laplacian(graph, firing_vertices(graph, graph.directed ? Indices() : roots_of_components(graph)),
                            context);
}

AbelianGroup sandpile_of(const SandpileGraph& graph, const Ring& ring, Context& context) {
    if (graph.vertices <= most_dense_vertices)
        return {0, orders_over(ring, compute_smith_form(dense_laplacian(graph), context).torsion)};
    const bool is_mostly_isolated = graph.vertices > 2 * graph.edges.size() + 1;
    const SparseMatrix a =
        is_mostly_isolated ? reduced_laplacian(on_touched_vertices(graph), context) : reduced_laplacian(graph, context);
    SmithForm form = compute_form_over(ring, a, context);
    if (ring.is_integers()) return {0, std::move(form.torsion)};
    // Modulo m the free summands look like finite ones.
    if (graph.directed) form.rank += laplacian_nullity(a, context);
    return cokernel_of(std::move(form), ring, Side::rows, context);
}

/// Over Z, unless there is a modulus and no free summand that it would hide.
AnyBasis basis_of_laplacian(const SparseMatrix& a, bool is_directed, const Ring& ring, Context& context) {
    if (!ring.is_integers() && (!is_directed || laplacian_nullity(a, context) == 0))
        return basis_modulo(any_transposed(a, context), ring, CoordinateMap::wanted, context);
    return compute_basis(a, Summands::all, true, context);
}

/// Makes the chips on each component sum to 0, but for that of the sink.
void balance_at_roots(Vectors& generators, const Indices& roots, std::optional<std::size_t> sink) {
    for (Vector& chips : generators) {
        std::map<std::size_t, Integer> sums;
        for (const Term& term : chips) sums[roots[term.col]] += term.value;
        for (const auto& [root, sum] : sums) {
            if (root != sink && !is_zero(sum)) chips.push_back({root, -sum});
        }
    }
}

/// The vertices of each component without the sink.
Vectors components_of(const Indices& roots, std::optional<std::size_t> sink) {
    Vectors components(roots.size());
    for (std::size_t v = 0; v < roots.size(); ++v) {
        if (roots[v] != sink) components[roots[v]].push_back({v, 1});
    }
    std::erase_if(components, [](const Vector& component) { return component.empty(); });
    return components;
}

}  // namespace

SandpileBasis compute_sandpile_basis(const SandpileGraph& graph, const Ring& ring, Context& context) {
    require_graph(graph, 0, 1);
    const std::size_t n = graph.vertices;
    const Reservation held = context.reserve(static_cast<double>(n) * 4 * sizeof(Vector), "the list of vertices");
    Indices roots = graph.directed ? Indices() : roots_of_components(graph);
    if (!graph.directed && graph.sink) std::ranges::replace(roots, std::size_t{roots[*graph.sink]}, *graph.sink);
    const Indices vertices = firing_vertices(graph, roots);
    const AnyBasis basis =
        basis_of_laplacian(sparse_laplacian(graph, vertices, context), graph.directed, ring, context);

    std::vector<Integer> orders = orders_over(ring, basis.group.torsion);
    const std::size_t finite = basis.group.torsion.size();
    const Indices summands = index_range(finite - orders.size(), finite);
    const Vectors all_coordinates = renumbered(unpacked_rows(basis.coordinate_map, context), vertices);
    Vectors coordinates = selected(all_coordinates, summands);
    reduce_first(coordinates, orders, context);
    Vectors generators = renumbered(selected(unpacked_rows(basis.generators, context), summands), vertices);
    if (!graph.directed) balance_at_roots(generators, roots, graph.sink);
    Vectors conserved = graph.directed ? selected(all_coordinates, index_range(finite, all_coordinates.size()))
                                       : components_of(roots, graph.sink);
    return {{0, std::move(orders)},
            matrix_of_rows(std::move(generators), n, context),
            matrix_of_rows(std::move(coordinates), n, context),
            matrix_of_rows(std::move(conserved), n, context)};
}

std::vector<AbelianGroup> compute_sandpile_groups(std::span<const SandpileGraph> graphs, const Ring& ring,
                                                  Context& context) {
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
        for (std::size_t i = begin; i < end; ++i) groups[small[i]] = sandpile_of(graphs[small[i]], ring, own);
    });
    for (const std::size_t i : large) {
        context.poll();
        groups[i] = sandpile_of(graphs[i], ring, context);
    }
    return groups;
}

}  // namespace smith::detail
