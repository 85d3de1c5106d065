// Three steps keep the homotopy type without listing a face. A facet that lies in another can go. A vertex can go if
// some other lies in all its facets, as its link is then a cone: a strong collapse. And by the nerve theorem, vertices
// and facets may change roles. The second step is the first one with the roles changed.
#include "objects/collapse.hpp"

#include <algorithm>
#include <cmath>

namespace smith::detail {
namespace {

/// At least the number of faces, or else more than any memory holds.
double face_bound(const Sets& facets) {
    constexpr std::size_t largest_exponent = 200;
    double bound = 0;
    for (std::size_t i = 0; i < facets.size(); ++i) {
        bound += std::ldexp(1, static_cast<int>(std::min(facets[i].size(), largest_exponent)));
    }
    return bound;
}

/// Leaves out sets that lie in another, for as long as the budget of comparisons lasts.
Sets maximal_sets(const Sets& sets, double& budget, Context& context) {
    const Sets holders = sets.transposed();
    std::vector<bool> is_dropped(sets.size());
    Sets kept;
    for (std::size_t i = 0; i < sets.size(); ++i) {
        const std::span<const std::uint32_t> set = sets[i];
        if (set.empty()) continue;
        const auto holds_set = [&](std::uint32_t j) {
            if (j == i || is_dropped[j]) return false;
            return std::ranges::all_of(set, [&](std::uint32_t member) {
                --budget;
                return std::ranges::binary_search(sets[j], member);
            });
        };
        if (budget > 0) {
            context.poll();
            const auto rarest = std::ranges::min(set, {}, [&](std::uint32_t member) { return holders[member].size(); });
            is_dropped[i] = std::ranges::any_of(holders[rarest], holds_set);
        }
        if (!is_dropped[i]) kept.add(set);
    }
    return kept;
}

}  // namespace

Sets collapsed(Sets facets, Context& context) {
    // A facet of fewer vertices has too few faces to pay for the search.
    constexpr std::size_t least_width = 8;
    constexpr double bytes_per_member = 32;
    const auto size = static_cast<double>(facets.members().size() + facets.range());
    if (facets.widest() < least_width || !context.fits(size * bytes_per_member)) {
        return facets;
    }
    const Phase phase(context, "collapsing");
    // The search may take a part of the time that the faces would, and some seconds if those are out of reach.
    constexpr double most_comparisons = 2e8;
    double budget = std::min(face_bound(facets) / 2, most_comparisons);
    while (true) {
        const std::size_t members = facets.members().size();
        // Vertices come first: they are few, and there is little to gain unless one of them goes.
        Sets nerve = maximal_sets(facets.transposed(), budget, context);
        const bool has_shrunk = nerve.members().size() < members;
        double share = has_shrunk ? budget : budget / 8;
        budget -= share;
        facets = maximal_sets(nerve.transposed(), share, context);
        budget += share - static_cast<double>(members);
        if (facets.members().size() < members && budget > 0) continue;
        return face_bound(nerve) < face_bound(facets) ? nerve : facets;
    }
}

}  // namespace smith::detail
