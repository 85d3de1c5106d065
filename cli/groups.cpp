// The commands that give a group for each object of a file. In JSON too, each has a line.
#include <sstream>

#include "api/job_input.hpp"
#include "commands.hpp"
#include "objects.hpp"
#include "smith/graph.hpp"
#include "smith/presentation.hpp"

namespace smith::cli {
namespace {

void print_group_line(std::ostream& out, const AbelianGroup& group, bool is_json) {
    if (is_json) {
        JsonObject object(out);
        describe_group(object, group);
        object.close();
    } else {
        out << group.to_string();
    }
    out << '\n';
}

void print_generators(std::ostream& out, const GroupPresentation& presentation, const SparseBasis& basis,
                      bool is_json) {
    const std::vector<std::string> words = presentation.spell(basis.generators);
    if (!is_json) {
        out << basis.group.to_string() << '\n';
        for (std::size_t i = 0; i < words.size(); ++i) {
            out << "  " << summand_name(basis.group, i) << ": " << printable(words[i]) << '\n';
        }
        return;
    }
    JsonObject object(out);
    describe_group(object, basis.group);
    write_json_array(object.key("generators"), words, [&](const std::string& word) { out << json_string(word); });
    std::size_t row = 0;
    write_json_array(object.key("terms"), words, [&](const std::string&) {
        write_json_array(out, entries_of_row(basis.generators, row++), [&](const SparseMatrix::Entry& entry) {
            out << "[\"" << entry.value << "\", " << json_string(presentation.generators[entry.col]) << ']';
        });
    });
    object.close();
    out << '\n';
}

Status run_sandpile(Session& session) {
    GraphReading reading{.directed = session.has("--directed"), .file = object_reading(session, 0)};
    if (session.has("--sink")) reading.sink = session.value("--sink");
    if (session.has("--format") && session.value("--format") != "auto") {
        reading.file.format = format_from_name(session.value("--format"));
    }
    session.open_output();
    const bool is_json = session.has("--json");
    bool is_first_batch = true;
    const auto answer = [&](std::span<SandpileGraph> graphs) {
        if (std::exchange(is_first_batch, false)) detail::claim_input(graphs, session.options());
        // A batch is written in one piece, so that a later fault leaves whole lines.
        std::ostringstream lines;
        for (const AbelianGroup& group : sandpile_groups(graphs, session.options())) {
            print_group_line(lines, group, is_json);
        }
        session.out() << lines.str();
    };
    // The reader's own phase would count the time of the answers again.
    Options unwatched = session.options();
    unwatched.stats = nullptr;
    read_graphs(session.value("FILE"), answer, reading, unwatched);
    return Status::done;
}

Status run_abelianize(Session& session) {
    refuse_options(session, {"--format"}, "is for matrices, and abelianize reads none");
    session.open_output();
    const std::vector<GroupPresentation> presentations =
        read_presentations(session.value("FILE"), object_reading(session, 0), session.options());
    detail::claim_input(presentations, session.options());
    for (const GroupPresentation& presentation : presentations) {
        if (session.has("--generators")) {
            const SparseBasis basis = abelianization_basis(presentation, session.options());
            print_generators(session.out(), presentation, basis, session.has("--json"));
        } else {
            const AbelianGroup group = abelianization(presentation, session.options());
            print_group_line(session.out(), group, session.has("--json"));
        }
    }
    return Status::done;
}

Command sandpile_command() {
    return {"sandpile",
            "The sandpile group of each graph",
            {{Parameter::operand, "FILE",
              "Edges, neighbours, graph6, DIMACS, GraphML, GML, DOT or Matrix Market;\n"
              "with --format, an adjacency matrix"},
             {Parameter::flag, "--directed", "Each edge goes from its first vertex to its second"},
             {Parameter::option, "--sink", "Leave out the row and the column of this vertex", "V"},
             parameter::output},
            run_sandpile};
}

Command abelianize_command() {
    return {"abelianize",
            "The abelianisation of each presentation",
            {{Parameter::operand, "FILE", "As < a, b | a^2, (a*b)^3 = b >, or relations as 6x + 4y = 0"},
             {Parameter::flag, "--generators", "Give a generator of each cyclic summand"},
             parameter::output},
            run_abelianize};
}

}  // namespace

std::vector<Command> group_commands() { return {sandpile_command(), abelianize_command()}; }

}  // namespace smith::cli
