// What the commands share that take an object other than one matrix.
#pragma once

#include <initializer_list>
#include <span>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "session.hpp"
#include "smith/form.hpp"

namespace smith::cli {

/// Sends notes to the session. The file takes the --pick in that place.
ReadOptions object_reading(const Session& session, std::optional<std::size_t> place = std::nullopt);
/// As messages call it.
std::string file_name(const std::string& path);
/// Throws InputError if one of them is given.
void refuse_options(const Session& session, std::initializer_list<const char*> keys, const std::string& reason);
/// Names the sandpile command if the rows might be the edges of a graph.
void note_if_edge_list(const Session& session, const AnyMatrix& a);
/// "Z/2" or "Z", with the finite summands first.
std::string summand_name(const AbelianGroup& group, std::size_t index);
std::span<const SparseMatrix::Entry> entries_of_row(const SparseMatrix& a, std::size_t row);

}  // namespace smith::cli
