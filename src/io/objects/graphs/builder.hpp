// What the readers of graphs with named vertices share.
#pragma once

#include <optional>
#include <string>

#include "io/objects/names.hpp"
#include "smith/graph.hpp"

namespace smith::detail {

class GraphBuilder {
public:
    GraphBuilder(Source& source, const GraphReading& reading);

    /// The file says in these words whether its edges go one way. Fails if that contradicts --directed.
    void state_direction(bool is_directed, std::string_view words, const char* at);
    [[nodiscard]] bool has_stated_direction() const { return has_stated_direction_; }

    std::uint32_t vertex(const Field& field) { return names.number(field); }
    /// For a format that marks its vertices, where any text can name one.
    std::uint32_t marked_vertex(std::string_view name, const char* at);
    /// A second name, which the sink is looked up by first.
    void label(std::uint32_t vertex, std::string_view text);

    void add_edge(std::size_t from, std::size_t to, Integer multiplicity = 1);
    /// Takes a weight as the edge's multiplicity, and notes another attribute that could be meant as one.
    void heed_attribute(std::string_view key, std::string_view value, const char* at, Integer& multiplicity);
    /// The edges so far are lists of neighbours, in which an undirected edge may stand once or at both its ends.
    void join_neighbour_lists();
    /// An edge that the list has twice, if there is one.
    [[nodiscard]] std::optional<std::string> repeated_edge() const;

    /// The vertices go by their labels, unless that would give two of them one name.
    LabelledGraph finish();

    NameTable names;
    SandpileGraph graph;

private:
    [[nodiscard]] std::vector<std::string> vertex_names();

    Source& source_;
    const GraphReading& reading_;
    Growth growth_;
    bool has_stated_direction_ = false;
    std::optional<std::uint32_t> labelled_sink_;
    std::vector<std::pair<std::uint32_t, std::string>> labels_;
};

/// Whether an attribute or a column of this name holds multiplicities.
bool names_multiplicity(std::string_view key);
void note_if_zero(const Integer& multiplicity, const char* at, Source& source);
Integer read_multiplicity(std::string_view token, const char* at, Source& source);
/// A number, Sage's None, or the attributes that NetworkX writes.
Integer multiplicity_in(const Field& field, Source& source);

/// Whether each edge is listed once from either end, as flattened lists of neighbours have it.
bool is_mirrored(const SandpileGraph& graph);
void note_if_mirrored(const SandpileGraph& graph, Source& source);
/// Sets the sink of a graph whose file numbers the vertices from `first`. Returns the cause if it cannot.
std::string place_numbered_sink(SandpileGraph& graph, std::size_t first, const GraphReading& reading);

}  // namespace smith::detail
