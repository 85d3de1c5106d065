// Maps between homology groups. Each question is settled, and at HomologyDetail::coordinates.
#pragma once

#include "runtime/context.hpp"
#include "smith/topology.hpp"

namespace smith::detail {

/// The two questions differ in their degrees alone.
SpaceMaps maps_of_spaces(const Space& source, const HomologyQuestion& of_source, const Space& target,
                         const HomologyQuestion& of_target, const SpaceMap& map, Context& context);

ExactSequence sequence_of_pair(const Space& pair, const HomologyQuestion& question, Context& context);

}  // namespace smith::detail
