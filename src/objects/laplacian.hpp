// The Laplacian of a graph, whose row v is what firing v takes from each vertex.
//
// Its rows sum to 0, so any one column can go without a change to the torsion. For an undirected graph the same holds
// for a row. A connected one then leaves a nonsingular matrix, which is the fastest kind.
#pragma once

#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/graph.hpp"

namespace smith::detail {

/// Without the sink, or else the first vertex of an undirected graph.
Matrix dense_laplacian(const SandpileGraph& graph);

/// The same graph without most of its isolated vertices, whose number may be beyond any memory.
SandpileGraph on_touched_vertices(SandpileGraph graph);

/// For each vertex of an undirected graph, the one of the largest degree in its component, as that takes the most
/// entries with it.
Indices roots_of_components(const SandpileGraph& graph);

/// Ascending: all but the sink of a directed graph, or those roots of an undirected one.
Indices firing_vertices(const SandpileGraph& graph, const Indices& roots);

/// On those vertices alone.
SparseMatrix sparse_laplacian(const SandpileGraph& graph, const Indices& vertices, const Context& context);

/// Of such a matrix, which is the number of strong components that no chip can leave.
std::size_t laplacian_nullity(const SparseMatrix& a, Context& context);

}  // namespace smith::detail
