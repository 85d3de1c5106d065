// Eliminating an unknown joins the cliques that hold it, so the graph never grows. As Amestoy, Davis and Duff (SIAM J.
// Matrix Anal. Appl. 17, 1996) do, a degree is bounded from above by the sizes of cliques, and unknowns with the same
// cliques count as one. Those that meet nearly all others come last.
#include "coreless/minimum_degree.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>

namespace smith::detail {
namespace {

class MinimumDegree {
public:
    MinimumDegree(const Compressed& cliques, Context& context)
        : pace_(context), unknowns_(cliques.cols), is_ordered_(cliques.cols) {
        Indices degrees(cliques.cols);
        for (std::size_t i = 0; i < cliques.rows(); ++i)
            cliques.for_each_in_row(i, [&](std::size_t j, double) { degrees[j] += cliques.length(i) - 1; });
        const auto crowded = static_cast<std::size_t>(40 * std::sqrt(cliques.cols)) + 16;
        for (std::size_t i = 0; i < cliques.rows(); ++i) {
            pace_.count(cliques.length(i));
            Clique& clique = cliques_.emplace_back();
            cliques.for_each_in_row(i, [&](std::size_t j, double) {
                if (degrees[j] > crowded) return;
                clique.members.push_back(static_cast<Index>(j));
                unknowns_[j].cliques.push_back(static_cast<Index>(i));
            });
            clique.weight = clique.members.size();
        }
        for (std::size_t j = 0; j < unknowns_.size(); ++j) {
            if (degrees[j] > crowded) continue;
            Unknown& x = unknowns_[j];
            x.weight = 1;
            x.last = static_cast<Index>(j);
            for (const Index c : x.cliques) x.degree += cliques_[c].weight - 1;
            queue_.emplace(x.degree, j);
            ++left_;
        }
    }

    GroupedOrder run() && {
        while (!queue_.empty()) {
            const auto [degree, pivot] = queue_.top();
            queue_.pop();
            if (unknowns_[pivot].weight != 0 && unknowns_[pivot].degree == degree) eliminate(static_cast<Index>(pivot));
        }
        for (std::size_t j = 0; j < unknowns_.size(); ++j) {
            if (is_ordered_[j] == 0) result_.order.push_back(j);
        }
        if (result_.ends.empty() || result_.ends.back() != unknowns_.size()) result_.ends.push_back(unknowns_.size());
        return std::move(result_);
    }

private:
    using Index = std::uint32_t;
    static constexpr Index none = UINT32_MAX;

    struct Unknown {
        std::vector<Index> cliques;
        /// How many it stands for; 0 once it is gone, or another stands for it.
        std::size_t weight = 0;
        std::size_t degree = 0;
        std::size_t turn = 0;
        /// The list of those that it stands for.
        Index next = none, last = none;
    };

    struct Clique {
        /// Empty once it lies in another.
        std::vector<Index> members;
        std::size_t weight = 0;
        /// In this turn, the weight outside the newest clique.
        std::size_t turn = 0, outside = 0;
    };

    void take(Index j) {
        left_ -= std::exchange(unknowns_[j].weight, 0);
        unknowns_[j].cliques = {};
        for (; j != none; j = unknowns_[j].next) {
            result_.order.push_back(j);
            is_ordered_[j] = 1;
        }
    }

    void eliminate(Index pivot) {
        std::vector<Index> members = join_cliques_of(pivot);
        take(pivot);
        for (const Index j : members) {
            pace_.count(unknowns_[j].cliques.size());
            for (const Index c : unknowns_[j].cliques) {
                Clique& clique = cliques_[c];
                if (std::exchange(clique.turn, turn_) != turn_) clique.outside = clique.weight;
                clique.outside -= std::min(clique.outside, unknowns_[j].weight);
            }
        }
        // Each with the sum of the numbers of its cliques, which is the same for twins.
        std::vector<std::pair<std::size_t, Index>> keyed;
        for (const Index j : members) {
            const std::size_t key = drop_covered_cliques(unknowns_[j]);
            if (unknowns_[j].cliques.empty()) {
                take(j);
            } else {
                keyed.emplace_back(key, j);
            }
        }
        result_.ends.push_back(result_.order.size());
        merge_twins(keyed);
        std::erase_if(members, [&](Index j) { return unknowns_[j].weight == 0; });
        add_clique(std::move(members));
    }

    std::vector<Index> join_cliques_of(Index pivot) {
        unknowns_[pivot].turn = ++turn_;
        std::vector<Index> members;
        for (const Index c : unknowns_[pivot].cliques) {
            for (const Index j : std::exchange(cliques_[c].members, {})) {
                if (unknowns_[j].weight != 0 && std::exchange(unknowns_[j].turn, turn_) != turn_) members.push_back(j);
            }
        }
        return members;
    }

    std::size_t drop_covered_cliques(Unknown& x) {
        std::size_t key = 0;
        std::erase_if(x.cliques, [&](Index c) {
            if (cliques_[c].outside == 0) cliques_[c].members = {};
            key += cliques_[c].members.empty() ? 0 : c;
            return cliques_[c].members.empty();
        });
        return key;
    }

    /// The lists of cliques are sorted, as each new one has the largest number.
    void merge_twins(std::vector<std::pair<std::size_t, Index>>& keyed) {
        std::ranges::sort(keyed);
        for (std::size_t first = 0, k = 1; k < keyed.size(); ++k) {
            Unknown& x = unknowns_[keyed[first].second];
            Unknown& twin = unknowns_[keyed[k].second];
            if (keyed[k].first != keyed[first].first || x.cliques != twin.cliques) {
                first = k;
                continue;
            }
            x.weight += std::exchange(twin.weight, 0);
            twin.cliques = {};
            unknowns_[std::exchange(x.last, twin.last)].next = keyed[k].second;
        }
    }

    void add_clique(std::vector<Index> members) {
        std::size_t weight = 0;
        for (const Index j : members) weight += unknowns_[j].weight;
        for (const Index j : members) {
            Unknown& x = unknowns_[j];
            std::size_t outside = 0;
            for (const Index c : x.cliques) outside += cliques_[c].outside;
            x.degree = std::min(left_, weight + std::min(outside, x.degree)) - x.weight;
            x.cliques.push_back(static_cast<Index>(cliques_.size()));
            queue_.emplace(x.degree, j);
        }
        cliques_.push_back({std::move(members), weight});
        // What is left is nearly one clique.
        if (2 * weight > left_ && weight > 64) queue_ = {};
    }

    using Offer = std::pair<std::size_t, std::size_t>;

    Pace pace_;
    std::vector<Unknown> unknowns_;
    std::vector<Clique> cliques_;
    Mask is_ordered_;
    /// Degrees and unknowns, some of them out of date.
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> queue_;
    std::size_t left_ = 0;
    std::size_t turn_ = 0;
    GroupedOrder result_;
};

}  // namespace

GroupedOrder minimum_degree_order(const Compressed& cliques, Context& context) {
    const Phase phase(context, "ordering");
    return MinimumDegree(cliques, context).run();
}

}  // namespace smith::detail
