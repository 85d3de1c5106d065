#include "objects.hpp"

#include <algorithm>

#include "lookalikes.hpp"
#include "smith/error.hpp"

namespace smith::cli {

ReadOptions object_reading(const Session& session, std::optional<std::size_t> place) {
    ReadOptions reading;
    if (place && session.has("--pick") && *place < session.values("--pick").size())
        reading.pick = session.values("--pick")[*place];
    if (reading.pick == "") reading.pick.reset();
    reading.on_note = [&session](const std::string& text) { session.note(text); };
    return reading;
}

std::string file_name(const std::string& path) { return path == "-" ? "standard input" : path; }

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
