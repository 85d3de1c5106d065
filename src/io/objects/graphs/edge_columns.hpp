// The heading of a table of edges.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "io/objects/fields.hpp"

namespace smith::detail {

enum class EdgeColumn {
    from,
    to,
    multiplicity,
    /// Gephi's "Directed" or "Undirected".
    direction,
    /// The number, key or label of an edge.
    label,
    unknown,
};

/// What each column holds, if the row is a heading.
std::optional<std::vector<EdgeColumn>> edge_columns(std::span<const Field> row);

}  // namespace smith::detail
