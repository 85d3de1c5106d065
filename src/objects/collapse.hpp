// Shrinking large facets without listing a face.
#pragma once

#include "objects/faces.hpp"

namespace smith::detail {

struct Collapse {
    /// Of a subcomplex.
    Sets facets;
    /// The image of each vertex under a simplicial map onto it, which is a homotopy equivalence and keeps its vertices.
    std::vector<std::uint32_t> retraction;
};

/// Whether the functions below look at these facets at all.
bool is_worth_shrinking(const Sets& facets, const Context& context);

/// Empty if nothing goes. It works for no longer than listing the faces in the window would.
std::optional<Collapse> strong_collapse(const Sets& facets, Window window, Context& context);

/// A complex whose reduced homology in degree k is that of another in degree k + suspensions.
struct Desuspension {
    Sets facets;
    std::size_t suspensions = 0;
};

/// It need not be a subcomplex, so it gives the groups alone. Where facets are large it may have far fewer faces.
Desuspension smallest_equivalent(Sets facets, Window window, Context& context);

}  // namespace smith::detail
