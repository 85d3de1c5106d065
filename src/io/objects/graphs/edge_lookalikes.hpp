// Rows of up to three numbers are always a list of edges to look at, but may be meant as something else.
#pragma once

#include <cstdint>
#include <vector>

#include "io/objects/graphs/builder.hpp"

namespace smith::detail {

/// What the edges do not show of the rows that they came from.
struct EdgeRows {
    /// The number of fields in each row. A row of one has a loop in the graph, which changes no group.
    std::vector<std::uint8_t> widths;
    const char* first_at = nullptr;
    bool has_arrows = false;
    bool is_table = false;
    /// The first row has quotes around its first field alone, as R puts them around the names of rows.
    bool quotes_first_column = false;
    /// A heading names two columns, above rows of three.
    bool has_short_heading = false;
};

/// Fails where the rows fit lists of neighbours, numbered rows or graph6 too well to be edges, and notes a doubt.
void review_edge_rows(const EdgeRows& rows, const GraphBuilder& builder, Source& source);

}  // namespace smith::detail
