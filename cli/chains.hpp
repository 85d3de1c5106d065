// Sums of cells, written as the reader of chains takes them.
#pragma once

#include <string>

#include "json.hpp"

namespace smith::cli {

/// In quotes where the reader would need them.
inline std::string vertex_in_chain(const std::string& name) {
    const bool is_group = name.starts_with('(') && name.find(')') == name.size() - 1;
    const std::string_view marks = is_group ? " \t#[]{}" : " \t#[]{}(),;\"";
    const bool is_plain = !name.empty() && name.find_first_of(marks) == std::string::npos &&
                          name.find("..") == std::string::npos && name.front() != '\'' && printable(name) == name;
    return is_plain ? name : json_string(name);
}

/// As " [a] - 2[b]", where print_cell(column) writes a cell.
template <class PrintCell>
void print_chain(std::ostream& out, std::span<const SparseMatrix::Entry> terms, PrintCell print_cell) {
    for (const SparseMatrix::Entry& term : terms) {
        const bool is_negative = term.value < 0;
        out << (&term == terms.data() ? (is_negative ? " -" : " ") : (is_negative ? " - " : " + "));
        if (term.value != 1 && term.value != -1) out << (is_negative ? -term.value : term.value);
        print_cell(term.col);
    }
}

/// As a list of [coefficient, cell].
template <class PrintCell>
void print_chain_in_json(std::ostream& out, std::span<const SparseMatrix::Entry> terms, PrintCell print_cell) {
    write_json_array(out, terms, [&](const SparseMatrix::Entry& term) {
        out << "[\"" << term.value << "\", ";
        print_cell(term.col);
        out << ']';
    });
}

}  // namespace smith::cli
