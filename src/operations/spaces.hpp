// The requests on complexes, for a language that holds them in the library's own types already.
#pragma once

#include "operations/request.hpp"
#include "smith/topology.hpp"

namespace smith::detail {

struct GivenSpaces {
    Space source;
    /// For induced_maps. Without a target the map goes to the source.
    std::optional<Space> target = std::nullopt;
    SpaceMap map = {};
};

/// The parts that the request gives, each matrix in the storage that suits it. These stand for the inputs that would
/// spell the complexes, their subcomplexes and the map.
Reply reply_for_spaces(std::string_view operation, Request& request, const GivenSpaces& given);

}  // namespace smith::detail
