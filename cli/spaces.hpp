// The files of the homology command, as spaces.
#pragma once

#include "session.hpp"
#include "smith/topology.hpp"

namespace smith::cli {

/// That of FILE with the first --relative, or that of --target with the second.
Space read_space(Session& session, bool is_target);
SpaceMap read_space_map(Session& session, const Space& source, const Space& target);
/// Those of its vertices, if it has any.
std::span<const std::string> names_in(const Space& space);

}  // namespace smith::cli
