// The sandpile groups of graphs. docs/objects.md describes the files.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "smith/form.hpp"
#include "smith/io.hpp"

namespace smith {

/// The vertices are 0, ..., vertices - 1. Repeated edges add up, and loops change nothing.
struct SandpileGraph {
    struct Edge {
        std::size_t from = 0;
        std::size_t to = 0;
        Integer multiplicity = 1;
        friend bool operator==(const Edge&, const Edge&) = default;
    };

    std::size_t vertices = 0;
    std::vector<Edge> edges = {};
    bool directed = false;
    std::optional<std::size_t> sink = std::nullopt;

    friend bool operator==(const SandpileGraph&, const SandpileGraph&) = default;
};

/// The torsion of the cokernel of the Laplacian: the out-degrees less the adjacency matrix, without the row and the
/// column of the sink if there is one. Throws InputError on a vertex out of range or a negative multiplicity.
SMITH_API AbelianGroup sandpile_group(const SandpileGraph& graph, const Options& options = {});
/// The same for each graph, on all threads.
SMITH_API std::vector<AbelianGroup> sandpile_groups(std::span<const SandpileGraph> graphs, const Options& options = {});

// Over Z/m: the sandpile group modulo m times itself. It costs one elimination.
SMITH_API AbelianGroup sandpile_group(const SandpileGraph& graph, const Ring& ring, const Options& options = {});
SMITH_API std::vector<AbelianGroup> sandpile_groups(std::span<const SandpileGraph> graphs, const Ring& ring,
                                                    const Options& options = {});

/// The sandpile group as classes of chips. Each matrix has a column for each vertex, and that of the sink is zero.
/// A vertex fires by sending a chip along each of its edges, which keeps the class.
struct SMITH_API SandpileBasis {
    AbelianGroup group;
    /// Row i has chips that generate summand i.
    SparseMatrix generators;
    /// Row i times the chips is their coordinate i, modulo its factor.
    SparseMatrix coordinate_map;
    /// A basis of the sums that no firing changes: for an undirected graph, the chips on each component that has no
    /// sink. Chips have a class exactly if all these sums are 0.
    SparseMatrix conserved;

    /// Row i of the result has the coordinates of row i of `chips`, each in [0, factor).
    /// Throws InputError unless there is a column for each vertex, and each row has a class.
    [[nodiscard]] SparseMatrix coordinates(const SparseMatrix& chips) const;

    friend bool operator==(const SandpileBasis&, const SandpileBasis&) = default;
};

/// It costs a basis of the cokernel.
SMITH_API SandpileBasis sandpile_basis(const SandpileGraph& graph, const Ring& ring = Ring::integers(),
                                       const Options& options = {});

struct GraphReading {
    /// Whether a listed edge, or an entry of an adjacency matrix, goes one way. digraph6 and DIMACS's arcs always do.
    bool directed = false;
    /// A vertex of every graph, as the file calls it. graph6 and its kin count from 0, DIMACS and matrices from 1.
    std::optional<std::string> sink = std::nullopt;
    /// With a format, the file is an adjacency matrix in that format.
    ReadOptions file = {};
};

/// Is given the next graphs of a file, which it may move from.
using GraphBatch = std::function<void(std::span<SandpileGraph>)>;

/// Reads a file, or standard input for "-". graph6, sparse6 and digraph6 are read as they come, in constant memory.
/// Throws InputError with the file, the line and the cause; earlier graphs may have been passed on by then.
SMITH_API void read_graphs(const std::string& path, const GraphBatch& on_batch, const GraphReading& reading = {},
                           const Options& options = {});
/// All the graphs in a file's contents.
SMITH_API std::vector<SandpileGraph> parse_graphs(std::string_view bytes, const GraphReading& reading = {},
                                                  const Options& options = {});

/// A graph with what its file calls the vertices.
struct LabelledGraph {
    SandpileGraph graph;
    /// All distinct. Empty if the file numbers the vertices, which it does from `first`.
    std::vector<std::string> names = {};
    std::size_t first = 0;

    [[nodiscard]] std::string name(std::size_t vertex) const {
        return names.empty() ? std::to_string(first + vertex) : names[vertex];
    }

    friend bool operator==(const LabelledGraph&, const LabelledGraph&) = default;
};

/// As the last two, with the names.
SMITH_API void read_labelled_graphs(const std::string& path,
                                    const std::function<void(std::span<LabelledGraph>)>& on_batch,
                                    const GraphReading& reading = {}, const Options& options = {});
SMITH_API std::vector<LabelledGraph> parse_labelled_graphs(std::string_view bytes, const GraphReading& reading = {},
                                                           const Options& options = {});

}  // namespace smith
