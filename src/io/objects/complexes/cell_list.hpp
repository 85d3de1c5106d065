// The subcomplex of a chain complex, as a file.
#pragma once

#include "smith/topology.hpp"

namespace smith::detail {

/// Each row has a degree, which is at most `top`, and the number from 1 of a cell.
CellsByDegree read_cell_list(const std::string& path, std::size_t top, const ReadOptions& reading,
                             const Options& options);

}  // namespace smith::detail
