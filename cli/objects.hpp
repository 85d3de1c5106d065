// The commands that take an object other than one matrix.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "session.hpp"
#include "smith/form.hpp"

namespace smith::cli {

std::vector<Command> with_object_commands(std::vector<Command> commands);

/// Sends notes to the session. The file takes the --pick in that place.
ReadOptions object_reading(const Session& session, std::optional<std::size_t> place = std::nullopt);
/// Throws InputError if one of them is given.
void refuse_options(const Session& session, std::initializer_list<const char*> keys, const std::string& reason);
/// Names the sandpile command if the rows might be the edges of a graph.
void note_if_edge_list(const Session& session, const AnyMatrix& a);
/// "Z/2" or "Z", with the finite summands first.
std::string summand_name(const AbelianGroup& group, std::size_t index);
std::span<const SparseMatrix::Entry> entries_of_row(const SparseMatrix& a, std::size_t row);

// homology.cpp
Status run_homology(Session& session);

// groups.cpp
Status run_sandpile(Session& session);
Status run_abelianize(Session& session);

}  // namespace smith::cli
