// Each command translates its arguments, calls the library and prints the answer.
#pragma once

#include <vector>

#include "arguments.hpp"
#include "objects.hpp"
#include "session.hpp"
#include "smith/smith.hpp"

namespace smith::cli {

const std::vector<Command>& commands();

// Each is in the file of its name, but for det, rank and unimodular in numbers.cpp.
Command form_command();
Command massager_command();
Command transform_command();
Command verify_command();
Command hermite_command();
Command cokernel_command();
Command kernel_command();
Command saturate_command();
Command det_command();
Command rank_command();
Command unimodular_command();
Command solve_command();
Command generate_command();
Command homology_command();
/// Those of groups.cpp, sandpile.cpp and subgroups.cpp.
std::vector<Command> group_commands();
Command sandpile_command();
Command map_command();
Command subgroup_command();
Command intersect_command();

/// Those that several commands take.
namespace parameter {
inline constexpr Parameter file{Parameter::operand, "FILE", "The matrix A, or - for standard input"};
inline constexpr Parameter to{Parameter::option, "--to",
                              "Write matrices as plain (default), mtx, sms, csv, json, pari, gap,\n"
                              "magma, maple, mathematica or sage",
                              "NAME", "plain mtx sms csv json pari gap magma maple mathematica sage"};
inline constexpr Parameter output{Parameter::option, "-o,--output", "Write the answer to this file", "FILE"};
inline constexpr Parameter folder{Parameter::option, "-o,--output", "Write a file for each matrix into this folder",
                                  "DIR"};
inline constexpr Parameter modulus{Parameter::option, "--modulus", "Work over Z/M, for any M of at least 2", "M"};
inline constexpr Parameter each{
    Parameter::flag, "--each", "FILE holds many matrices, one a line or between empty lines;\nanswer each on one line"};
}  // namespace parameter

void describe_group(JsonObject& object, const AbelianGroup& group);
/// The group alone on a line, in JSON too.
void print_group_line(std::ostream& out, const AbelianGroup& group, bool is_json);
/// A line for each row of X: its entries, or "none". With a key and --json, a list of such rows and nulls.
Status print_solutions(Session& session, const Solutions& solutions, const char* key = nullptr);

/// compute(a, options) for the matrix of FILE, in the storage that it came in.
template <class Compute>
auto from_file(Session& session, Compute compute) {
    session.open_output();
    const AnyMatrix any = session.read(session.value("FILE"));
    note_if_edge_list(session, any);
    return std::visit([&](const auto& a) { return compute(a, session.options()); }, any);
}

/// The same where several ranks may divide it.
template <class Compute>
auto from_divided_file(Session& session, Compute compute) {
    session.open_output();
    const detail::AnyInput input = session.read_input(session.value("FILE"));
    if (const auto* whole = std::get_if<AnyMatrix>(&input)) note_if_edge_list(session, *whole);
    return detail::visit_input([&](const auto& a) { return compute(a, session.options()); }, input);
}

inline Side side_of(const Session& session) { return session.has("--rows") ? Side::rows : Side::columns; }

}  // namespace smith::cli
