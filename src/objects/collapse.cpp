// Three steps keep the homotopy type without listing a face. A facet that lies in another can go. A vertex can go if
// some other lies in all its facets, as its link is then a cone: a strong collapse. And by the nerve theorem, vertices
// and facets may change roles. The second step is the first one with the roles changed.
//
// A fourth only shifts the groups. If all that is not in the star of a vertex v lies in that of w, and so does the link
// of v, the complex is two cones that meet in that link: its suspension.
#include "objects/collapse.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "arith/pace.hpp"
#include "cost/model.hpp"

namespace smith::detail {
namespace {

bool holds(std::span<const std::uint32_t> set, std::span<const std::uint32_t> members, double& budget) {
    return std::ranges::all_of(members, [&](std::uint32_t member) {
        --budget;
        return std::ranges::binary_search(set, member);
    });
}

/// For each set, a maximal one that holds it, or itself once the budget of comparisons is spent. The largest come
/// first, and a set is compared with those alone that have stayed.
std::vector<std::uint32_t> maximal_holders(const Sets& sets, double& budget, Context& context) {
    std::vector<std::uint32_t> holder(sets.size());
    std::iota(holder.begin(), holder.end(), 0);
    std::vector<std::uint32_t> order = holder;
    std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t i) { return sets[i].size(); });
    std::vector<std::vector<std::uint32_t>> kept_with(sets.range());
    Pace pace(context);
    for (const std::uint32_t i : order) {
        const std::span<const std::uint32_t> set = sets[i];
        if (set.empty() || budget <= 0) break;
        const auto& rivals = kept_with[std::ranges::min(set, {}, [&](std::uint32_t m) { return kept_with[m].size(); })];
        const auto found = std::ranges::find_if(rivals, [&](std::uint32_t j) { return holds(sets[j], set, budget); });
        pace.count(set.size() + rivals.size());
        if (found != rivals.end()) {
            holder[i] = *found;
        } else {
            for (const std::uint32_t member : set) kept_with[member].push_back(i);
        }
    }
    return holder;
}

/// Of each set that keeps(set) accepts, the members that keeps_member accepts.
Sets filtered(const Sets& sets, const auto& keeps, const auto& keeps_member) {
    Sets kept;
    std::vector<std::uint32_t> members;
    for (std::uint32_t i = 0; i < sets.size(); ++i) {
        if (!keeps(i)) continue;
        members.clear();
        std::ranges::copy_if(sets[i], std::back_inserter(members), keeps_member);
        kept.add(members);
    }
    return kept;
}

constexpr auto keep_all = [](std::uint32_t /*index*/) { return true; };

/// Takes vertices and facets away one by one, and looks again only at those that have lost a member. A long thin shape
/// gives way at its ends alone, so passes over all of it would be quadratic.
class Unravelling {
public:
    explicit Unravelling(const Sets& facets) : vertices_(facets.transposed()), facets_(facets) {}

    void run(Collapse& result, double& budget, Context& context) {
        Pace pace(context);
        while (budget > 0 && !(vertices_.changed.empty() && facets_.changed.empty())) {
            drop_changed(vertices_, facets_, budget, pace);
            drop_changed(facets_, vertices_, budget, pace);
        }
        std::vector<std::uint32_t>& heirs = vertices_.heirs;
        std::ranges::reverse(vertices_.dropped);
        for (const std::uint32_t vertex : vertices_.dropped) heirs[vertex] = heirs[heirs[vertex]];
        for (std::uint32_t& image : result.retraction) image = image < heirs.size() ? heirs[image] : image;
        result.facets = filtered(
            facets_.sets, [&](std::uint32_t i) { return facets_.has(i); },
            [&](std::uint32_t v) { return vertices_.has(v); });
    }

private:
    /// The facets with their vertices, or the vertices with their facets.
    struct Family {
        explicit Family(Sets all) : sets(std::move(all)), is_changed(sets.size(), true) {
            for (std::uint32_t i = 0; i < sets.size(); ++i) {
                heirs.push_back(i);
                sizes.push_back(static_cast<std::uint32_t>(sets[i].size()));
            }
            changed = heirs;
        }
        [[nodiscard]] bool has(std::uint32_t i) const { return heirs[i] == i; }

        Sets sets;
        std::vector<bool> is_changed;
        /// For each set, itself or one that held it when it went; and how many members it has left.
        std::vector<std::uint32_t> heirs, sizes;
        std::vector<std::uint32_t> changed, dropped;
    };

    void drop_changed(Family& own, Family& other, double& budget, Pace& pace) {
        for (const std::uint32_t i : std::exchange(own.changed, {})) {
            own.is_changed[i] = false;
            if (own.sizes[i] == 0 || budget <= 0) continue;
            members_.clear();
            std::ranges::copy_if(own.sets[i], std::back_inserter(members_), [&](auto m) { return other.has(m); });
            const auto rivals = other.sets[std::ranges::min(members_, {}, [&](auto m) { return other.sizes[m]; })];
            pace.count(own.sets[i].size() + rivals.size());
            budget -= real(own.sets[i].size() + rivals.size());
            const auto heir = std::ranges::find_if(rivals, [&](std::uint32_t j) {
                return j != i && own.has(j) && own.sizes[j] >= own.sizes[i] && holds(own.sets[j], members_, budget);
            });
            if (heir == rivals.end()) continue;
            own.heirs[i] = *heir;
            own.sizes[i] = 0;
            own.dropped.push_back(i);
            for (const std::uint32_t member : members_) {
                --other.sizes[member];
                if (!other.is_changed[member]) other.changed.push_back(member);
                other.is_changed[member] = true;
            }
        }
    }

    Family vertices_, facets_;
    std::vector<std::uint32_t> members_;
};

/// The link of the vertex that most facets have, if that is not empty and the complex is its suspension.
std::optional<Sets> suspended_link(const Sets& facets, Context& context) {
    context.poll();
    const Sets stars = facets.transposed();
    const auto star_size = [&](std::uint32_t vertex) { return stars[vertex].size(); };
    const std::uint32_t v = std::ranges::max(facets.members(), {}, star_size);
    const auto has = [&](std::uint32_t i, std::uint32_t vertex) {
        return std::ranges::binary_search(facets[i], vertex);
    };
    const auto is_other = [&](std::uint32_t vertex) { return vertex != v; };
    const auto is_in_star = [&](std::uint32_t i) { return has(i, v); };
    const Sets rest = filtered(facets, std::not_fn(is_in_star), keep_all);
    if (rest.size() == 0) return std::nullopt;
    const Sets stars_in_rest = rest.transposed();
    const std::uint32_t w = std::ranges::max(rest[0], {}, [&](std::uint32_t x) { return stars_in_rest[x].size(); });
    if (stars_in_rest[w].size() != rest.size()) return std::nullopt;
    const auto lacks_w = [&](std::uint32_t i) { return has(i, v) && !has(i, w); };
    const Sets link_of_w = filtered(rest, keep_all, [&](std::uint32_t vertex) { return vertex != w; });
    if (first_non_face(filtered(facets, lacks_w, is_other), link_of_w, context)) return std::nullopt;
    Sets link = filtered(facets, is_in_star, is_other);
    return link.size() == 0 ? std::nullopt : std::optional(std::move(link));
}

}  // namespace

bool is_worth_shrinking(const Sets& facets, const Context& context) {
    // A facet of fewer vertices has too few faces to pay for the search.
    constexpr std::size_t least_width = 8;
    constexpr double bytes_per_member = 32;
    return facets.widest() >= least_width &&
           context.has_room_for(real(facets.members().size() + facets.range()) * bytes_per_member);
}

std::optional<Collapse> strong_collapse(const Sets& facets, Window window, Context& context) {
    if (!is_worth_shrinking(facets, context)) return std::nullopt;
    const Phase phase(context, "collapsing");
    // The search may take a part of the time that the faces would, and some seconds if those are out of reach.
    constexpr double most_comparisons = 2e8;
    double budget = std::min(face_bound(facets, window) / 2, most_comparisons);
    Collapse result{facets, std::vector<std::uint32_t>(facets.range())};
    std::vector<std::uint32_t>& images = result.retraction;
    std::iota(images.begin(), images.end(), 0);
    // Passes over everything, for as long as each takes away a good part.
    for (std::size_t members = SIZE_MAX; result.facets.members().size() < members - members / 4 && budget > 0;) {
        members = result.facets.members().size();
        // Vertices come first: they are few, and there is little to gain unless one of them goes.
        const std::vector<std::uint32_t> heirs = maximal_holders(result.facets.transposed(), budget, context);
        for (std::uint32_t& image : images) image = image < heirs.size() ? heirs[image] : image;
        const Sets thinner = filtered(result.facets, keep_all, [&](std::uint32_t v) { return heirs[v] == v; });
        double share = thinner.members().size() < members ? budget : budget / 8;
        budget -= share;
        const std::vector<std::uint32_t> holders = maximal_holders(thinner, share, context);
        result.facets = filtered(
            thinner, [&](std::uint32_t i) { return holders[i] == i; }, keep_all);
        budget += share;
    }
    if (result.facets.members().size() == facets.members().size()) return std::nullopt;
    Unravelling(result.facets).run(result, budget, context);
    return result;
}

Desuspension smallest_equivalent(Sets facets, Window window, Context& context) {
    Desuspension result{std::move(facets)};
    while (is_worth_shrinking(result.facets, context)) {
        if (std::optional<Collapse> collapse = strong_collapse(result.facets, window, context))
            result.facets = std::move(collapse->facets);
        const Phase phase(context, "collapsing");
        const std::size_t suspensions = result.suspensions;
        while (is_worth_shrinking(result.facets, context)) {
            std::optional<Sets> link = suspended_link(result.facets, context);
            if (!link) break;
            result = {*std::move(link), result.suspensions + 1};
        }
        if (result.suspensions != suspensions) continue;
        Sets nerve = filtered(result.facets.transposed(), keep_all, keep_all);
        if (face_bound(nerve, window) < face_bound(result.facets, window)) result.facets = std::move(nerve);
        break;
    }
    return result;
}

}  // namespace smith::detail
