// One reader for each format of graphs. Each takes the decoded text of the source.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/objects/graphs/builder.hpp"
#include "io/source/pick.hpp"

namespace smith::detail {

using NamedGraphs = std::vector<Named<LabelledGraph>>;

/// Edges, one on each line or in nested lists. The builder must be empty.
void read_edge_rows(std::string_view text, GraphBuilder& builder, FieldReader& reader, Source& source);
/// Heeds what the comments of an edge list say of its direction and kind.
void heed_graph_comments(const GraphBuilder& builder, Source& source);
/// The comment just above the first row, without its mark.
std::string_view comment_above_rows(std::string_view text);

/// Lines of "1: 2 3", as the House of Graphs and nauty write them.
bool is_colon_lists(std::string_view text);
NamedGraphs read_colon_lists(Source& source, const GraphReading& reading);
/// {0: [1, 2], ...}, or with a dictionary of multiplicities or attributes for each vertex.
void read_neighbour_dictionary(std::span<const KeyedText> members, GraphBuilder& builder, FieldReader& reader,
                               Source& source);
/// List i holds the neighbours of vertex first + i.
void read_neighbour_lists(std::string_view text, std::size_t first, GraphBuilder& builder, FieldReader& reader,
                          Source& source);

/// Edge lists, dictionaries, JSON and strings of graph6: alone, in a program's text or in a session.
NamedGraphs read_listed_graphs(Document& document, const GraphReading& reading);

bool is_graphml(std::string_view text);
NamedGraphs read_graphml(Source& source, const GraphReading& reading);
bool is_gml(std::string_view text);
NamedGraphs read_gml(Source& source, const GraphReading& reading);
bool is_dot(std::string_view text);
NamedGraphs read_dot(Source& source, const GraphReading& reading);

bool is_dimacs(std::string_view text);
NamedGraphs read_dimacs(Source& source, const GraphReading& reading);
LabelledGraph graph_of_adjacency(const AnyMatrix& adjacency, const Source& source, const GraphReading& reading);

/// Also for sparse6 and digraph6. The text may be the start of a file alone, and need not be decoded.
bool is_graph6(std::string_view text);
bool is_graph6_line(std::string_view line);
SandpileGraph graph_of_graph6(const Field& string, bool is_directed, const Source& source, const GraphReading& reading);
/// The graphs on whole lines, which follow `lines_before` others. Adds the lines to that count.
std::vector<SandpileGraph> read_graph6_lines(std::string_view text, std::size_t& lines_before, const Source& source,
                                             const GraphReading& reading);

}  // namespace smith::detail
