#include "objects.hpp"

#include <algorithm>

#include "lookalikes.hpp"
#include "smith/error.hpp"

namespace smith::cli {

std::vector<Command> with_object_commands(std::vector<Command> commands) {
    constexpr Parameter output{Parameter::option, "-o,--output", "Write the answer to this file", "FILE"};
    commands.push_back(
        {"homology",
         "The homology of a chain complex, or of a simplicial complex",
         {{Parameter::operands, "FILE", "The maps D1 D2 ...; each column of Dk is the boundary of a k-cell"},
          {Parameter::flag, "--facets", "FILE lists the facets of a simplicial complex"},
          {Parameter::flag, "--rows", "Each row is the boundary of a cell"},
          {Parameter::flag, "--cohomology", "Cohomology, with cocycles in place of cycles"},
          {Parameter::flag, "--reduced", "The reduced groups"},
          {Parameter::option, "--modulus", "Coefficients in Z/M", "M"},
          {Parameter::flag, "--cycles", "Give a cycle for each cyclic summand"},
          {Parameter::option, "--coordinates",
           "Give the class of each cycle in this file: a row of a matrix,\n"
           "or for facets a line such as [a, b] - [a, c] + [b, c]",
           "FILE"},
          {Parameter::option, "--degree", "The degree of those rows, where their length leaves it open", "K"},
          {Parameter::repeatable, "--map",
           "Give the maps that this one induces: for facets pairs of vertices,\n"
           "and otherwise F0, F1, ..., with --map before each",
           "FILE"},
          {Parameter::repeatable, "--target",
           "The complex that the map goes to, as FILE, with --target before\n"
           "each of its files (default: the same complex)",
           "FILE"},
          output},
         run_homology});
    commands.push_back({"sandpile",
                        "The sandpile group of each graph",
                        {{Parameter::operand, "FILE",
                          "Edges, neighbours, graph6, DIMACS, GraphML, GML, DOT or Matrix Market;\n"
                          "with --format, an adjacency matrix"},
                         {Parameter::flag, "--directed", "Each edge goes from its first vertex to its second"},
                         {Parameter::option, "--sink", "Leave out the row and the column of this vertex", "V"},
                         output},
                        run_sandpile});
    commands.push_back({"abelianize",
                        "The abelianisation of each presentation",
                        {{Parameter::operand, "FILE", "As < a, b | a^2, (a*b)^3 = b >, or relations as 6x + 4y = 0"},
                         {Parameter::flag, "--generators", "Give a generator of each cyclic summand"},
                         output},
                        run_abelianize});
    return commands;
}

ReadOptions object_reading(const Session& session, std::optional<std::size_t> place) {
    ReadOptions reading;
    if (place && session.has("--pick") && *place < session.values("--pick").size())
        reading.pick = session.values("--pick")[*place];
    if (reading.pick == "") reading.pick.reset();
    reading.on_note = [&session](const std::string& text) { session.note(text); };
    return reading;
}

void refuse_options(const Session& session, std::initializer_list<const char*> keys, const std::string& reason) {
    for (const char* key : keys) {
        if (session.has(key)) throw InputError(key + (" " + reason));
    }
}

void note_if_edge_list(const Session& session, const AnyMatrix& a) {
    if (!looks_like_edges(a)) return;
    session.note("read the file as a matrix; if it lists the edges of a graph, 'smith sandpile' gives its group");
}

std::string summand_name(const AbelianGroup& group, std::size_t index) {
    return index < group.torsion.size() ? "Z/" + group.torsion[index].to_string() : "Z";
}

std::span<const SparseMatrix::Entry> entries_of_row(const SparseMatrix& a, std::size_t row) {
    const auto all = a.entries();
    const auto first = std::partition_point(all.begin(), all.end(), [&](auto& entry) { return entry.row < row; });
    return {first, std::partition_point(first, all.end(), [&](auto& entry) { return entry.row == row; })};
}

}  // namespace smith::cli
