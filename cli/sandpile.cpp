// A group for each graph of a file. In JSON too, each has a line.
#include <sstream>

#include "api/job_input.hpp"
#include "base/shape.hpp"
#include "chains.hpp"
#include "commands.hpp"
#include "runtime/context.hpp"

namespace smith::cli {
namespace {

SparseMatrix read_chips(const Session& session, const LabelledGraph& graph) {
    const std::size_t n = graph.graph.vertices;
    detail::Context(session.options()).require_memory(static_cast<double>(n) * 3 * sizeof(std::string), "the names");
    std::vector<std::string> names;
    for (std::size_t v = 0; v < n; ++v) names.push_back(graph.name(v));
    const std::string& path = session.value("--coordinates");
    constexpr const char* notation = "; chips are a sum of the graph's vertices, as 2[a] - [b]";
    std::vector<SimplicialChain> chains;
    try {
        chains = read_chains(path, names, object_reading(session), session.options());
    } catch (const InputError& error) {
        throw InputError(std::string(error.what()) + notation);
    }
    std::vector<SparseMatrix::Entry> entries;
    for (std::size_t i = 0; i < chains.size(); ++i) {
        for (const auto& [chips, vertices] : chains[i]) {
            if (vertices.size() != 1) {
                throw InputError(path + ": configuration " + std::to_string(i + 1) +
                                 " has several vertices in one bracket" + notation);
            }
            entries.push_back({i, vertices[0], chips});
        }
    }
    return {chains.size(), n, std::move(entries)};
}

void print_sandpile_json(std::ostream& out, const LabelledGraph& graph, const SandpileBasis& basis,
                         bool shows_generators, const std::optional<Matrix>& classes) {
    JsonObject object(out);
    describe_group(object, basis.group);
    if (shows_generators) {
        write_json_array(object.key("generators"), detail::index_range(0, basis.generators.rows()), [&](std::size_t i) {
            print_chain_in_json(out, entries_of_row(basis.generators, i),
                                [&](std::size_t v) { out << '[' << json_string(graph.name(v)) << ']'; });
        });
    }
    if (classes) {
        write_json_array(object.key("coordinates"), detail::index_range(0, classes->rows()),
                         [&](std::size_t i) { write_json_integers(out, classes->row(i)); });
    }
    object.close();
    out << '\n';
}

void answer_with_basis(Session& session, const LabelledGraph& graph, const std::optional<SparseMatrix>& chips) {
    const SandpileBasis basis = sandpile_basis(graph.graph, session.ring(), session.options());
    std::optional<Matrix> classes;
    if (chips) classes = session.dense(basis.coordinates(*chips));
    const std::size_t summands = basis.generators.rows();
    std::ostream& out = session.out();
    if (session.has("--json")) return print_sandpile_json(out, graph, basis, session.has("--generators"), classes);
    print_group_line(out, basis.group, false);
    for (std::size_t i = 0; session.has("--generators") && i < summands; ++i) {
        print_chain(out << "  " << summand_name(basis.group, i) << ':', entries_of_row(basis.generators, i),
                    [&](std::size_t v) { out << '[' << vertex_in_chain(graph.name(v)) << ']'; });
        out << '\n';
    }
    for (std::size_t i = 0; classes && i < classes->rows(); ++i) {
        out << "class:" << (summands == 0 ? " 0" : "");
        for (const Integer& coordinate : classes->row(i)) out << ' ' << coordinate;
        out << '\n';
    }
}

void answer_with_bases(Session& session, const GraphReading& reading, const Options& reader_options) {
    std::optional<LabelledGraph> only;
    bool is_first_graph = true;
    const auto answer = [&](std::span<LabelledGraph> graphs) {
        for (LabelledGraph& graph : graphs) {
            if (std::exchange(is_first_graph, false)) detail::claim_input({&graph.graph, 1}, session.options());
            if (only) throw InputError("--coordinates is for one graph, and the file has several; --pick chooses one");
            if (session.has("--coordinates")) {
                only = std::move(graph);
            } else {
                answer_with_basis(session, graph, std::nullopt);
            }
        }
    };
    read_labelled_graphs(session.value("FILE"), answer, reading, reader_options);
    if (only) answer_with_basis(session, *only, read_chips(session, *only));
}

Status run_sandpile(Session& session) {
    GraphReading reading{.directed = session.has("--directed"), .file = object_reading(session, 0)};
    if (session.has("--sink")) reading.sink = session.value("--sink");
    if (session.has("--format") && session.value("--format") != "auto") {
        reading.file.format = format_from_name(session.value("--format"));
    }
    if (session.has("--coordinates") && session.value("--coordinates") == "-" && session.value("FILE") == "-")
        throw InputError("only one file can be standard input");
    session.open_output();
    // The reader's own phase would count the time of the answers again.
    Options unwatched = session.options();
    unwatched.stats = nullptr;
    if (session.has("--generators") || session.has("--coordinates")) {
        answer_with_bases(session, reading, unwatched);
        return Status::done;
    }
    const bool is_json = session.has("--json");
    const Ring ring = session.ring();
    bool is_first_batch = true;
    const auto answer = [&](std::span<SandpileGraph> graphs) {
        if (std::exchange(is_first_batch, false)) detail::claim_input(graphs, session.options());
        // A batch is written in one piece, so that a later fault leaves whole lines.
        std::ostringstream lines;
        for (const AbelianGroup& group : sandpile_groups(graphs, ring, session.options())) {
            print_group_line(lines, group, is_json);
        }
        session.out() << lines.str();
    };
    read_graphs(session.value("FILE"), answer, reading, unwatched);
    return Status::done;
}

}  // namespace

Command sandpile_command() {
    return {"sandpile",
            "The sandpile group of each graph",
            {{Parameter::operand, "FILE",
              "Edges, neighbours, graph6, DIMACS, GraphML, GML, DOT or Matrix Market;\n"
              "with --format, an adjacency matrix"},
             {Parameter::flag, "--directed", "Each edge goes from its first vertex to its second"},
             {Parameter::option, "--sink", "Leave out the row and the column of this vertex", "V"},
             {Parameter::flag, "--generators", "Give chips that generate each cyclic summand"},
             {Parameter::option, "--coordinates", "Give the class of the chips on each line, written as 2[a] - [b]",
              "FILE"},
             {Parameter::option, "--modulus", "The group modulo M times itself", "M"},
             parameter::output},
            run_sandpile};
}

}  // namespace smith::cli
