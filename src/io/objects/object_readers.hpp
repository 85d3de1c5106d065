// The readers behind the public functions. Each takes the decoded text of the source.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/source.hpp"
#include "smith/graph.hpp"
#include "smith/simplicial.hpp"

namespace smith::detail {

using VertexNames = std::span<const std::string>;

std::vector<SimplicialChain> read_chain_lines(Source& source, VertexNames names);
std::vector<std::uint32_t> read_vertex_pairs(Source& source, VertexNames source_names, VertexNames target_names);

SandpileGraph read_edge_list(Source& source, const GraphReading& reading);

bool is_dimacs(std::string_view text);
std::vector<SandpileGraph> read_dimacs(Source& source, const GraphReading& reading);

SandpileGraph graph_of_adjacency(const AnyMatrix& adjacency, const Source& source, const GraphReading& reading);

/// Sets the sink of a graph whose file numbers the vertices from `first`. Returns the cause if it cannot.
std::string place_numbered_sink(SandpileGraph& graph, std::size_t first, const GraphReading& reading);

/// Also for sparse6 and digraph6. The text may be the start of a file alone, and need not be decoded.
bool is_graph6(std::string_view text);
/// The graphs on whole lines, which follow `lines_before` others. Adds the lines to that count.
std::vector<SandpileGraph> read_graph6_lines(std::string_view text, std::size_t& lines_before, const Source& source,
                                             const GraphReading& reading);

}  // namespace smith::detail
