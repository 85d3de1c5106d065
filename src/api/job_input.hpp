// Input that is known only once its checkpoint is open, as that from a pipe is. The first run claims the folder for
// it, and a run with other input is refused. Without a checkpoint these do nothing.
#pragma once

#include <span>
#include <string_view>

#include "smith/smith.hpp"
#include "smith/topology.hpp"

namespace smith::detail {

/// `part` is a word in lower case that tells the complexes of one job apart.
void claim_input(std::string_view part, const SimplicialComplex& complex, const Options& options);
void claim_input(std::string_view part, const CubicalComplex& cubes, const Options& options);
void claim_input(std::string_view part, const BoundaryMaps& maps, const CellsByDegree& cells, const Options& options);
void claim_input(std::span<const SandpileGraph> graphs, const Options& options);
void claim_input(std::span<const GroupPresentation> presentations, const Options& options);
void claim_input(std::span<const AnyMatrix> matrices, const Options& options);
void claim_input(const MatrixStack& stack, const Options& options);

}  // namespace smith::detail
