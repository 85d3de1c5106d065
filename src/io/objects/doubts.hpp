// What the readers would say of facets or edges that a program holds already. Nothing is refused: a cause for which a
// file would be is one more doubt.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "smith/graph.hpp"
#include "smith/simplicial.hpp"

namespace smith::detail {

std::vector<std::string> doubts_about_facets(const SimplicialComplex& complex, const Options& options);
/// `widths` has 3 for each edge that was given with a multiplicity, and otherwise 2.
std::vector<std::string> doubts_about_edges(const SandpileGraph& graph, std::span<const std::string> names,
                                            std::vector<std::uint8_t> widths, const Options& options);

}  // namespace smith::detail
