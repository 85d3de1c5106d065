// George's nested dissection: a level of a search from a remote vertex separates those before it from those after it,
// and comes after both.
#include "coreless/dissection.hpp"

#include <algorithm>
#include <cmath>

namespace smith::detail {
namespace {

class Dissection {
public:
    Dissection(const Compressed& cliques, Context& context)
        : cliques_(cliques),
          memberships_(cliques.transposed(context)),
          pace_(context),
          vertex_search_(cliques.cols),
          clique_search_(cliques.rows()),
          is_placed_(cliques.cols) {}

    GroupedOrder run() && {
        // The groups are found from the last to the first. Each turn places a vertex.
        Indices sizes;
        for (std::size_t v = 0; v < cliques_.cols; ++v) {
            while (is_placed_[v] == 0) sizes.push_back(place_separator_of(v));
        }
        std::ranges::reverse(result_.order);
        for (std::size_t end = 0; !sizes.empty(); sizes.pop_back()) result_.ends.push_back(end += sizes.back());
        return std::move(result_);
    }

private:
    /// Lists what is connected to v without passing a separator, by levels.
    void search_from(std::size_t v) {
        vertex_search_[v] = ++searches_;
        found_ = {v};
        level_starts_.clear();
        for (std::size_t next = 0, level_end = 0; next < found_.size(); ++next) {
            if (next == level_end) level_starts_.push_back(std::exchange(level_end, found_.size()));
            memberships_.for_each_in_row(found_[next], [&](std::size_t c, double) {
                if (std::exchange(clique_search_[c], searches_) == searches_) return;
                pace_.count(cliques_.length(c));
                cliques_.for_each_in_row(c, [&](std::size_t w, double) {
                    if (is_placed_[w] == 0 && std::exchange(vertex_search_[w], searches_) != searches_)
                        found_.push_back(w);
                });
            });
        }
        level_starts_.push_back(found_.size());
    }

    std::size_t place_separator_of(std::size_t v) {
        constexpr std::size_t most_undivided = 24;
        search_from(v);
        std::size_t begin = 0;
        std::size_t end = found_.size();
        if (found_.size() > most_undivided) {
            search_from(found_.back());
            // The shortest for the size of the smaller side. No side may be so small that the depth would be linear.
            double least = INFINITY;
            for (std::size_t k = 1; k + 1 < level_starts_.size(); ++k) {
                const std::size_t side = std::min(level_starts_[k], found_.size() - level_starts_[k + 1]);
                const double demerit =
                    static_cast<double>(level_starts_[k + 1] - level_starts_[k]) / static_cast<double>(side + 1);
                if (8 * side < found_.size() || demerit >= least) continue;
                least = demerit;
                begin = level_starts_[k];
                end = level_starts_[k + 1];
            }
        }
        for (const std::size_t w : std::span(found_).subspan(begin, end - begin)) {
            is_placed_[w] = 1;
            result_.order.push_back(w);
        }
        return end - begin;
    }

    const Compressed& cliques_;
    Compressed memberships_;
    Pace pace_;
    /// The last search that met each.
    Indices vertex_search_, clique_search_;
    std::size_t searches_ = 0;
    Mask is_placed_;
    Indices found_, level_starts_;
    GroupedOrder result_;
};

}  // namespace

GroupedOrder dissection_order(const Compressed& cliques, Context& context) {
    const Phase phase(context, "ordering");
    return Dissection(cliques, context).run();
}

}  // namespace smith::detail
