#pragma once

#include "objects/faces.hpp"

namespace smith::detail {

/// The facets of a complex with the same homotopy type. Where facets are large it may have far fewer faces.
Sets collapsed(Sets facets, Context& context);

}  // namespace smith::detail
