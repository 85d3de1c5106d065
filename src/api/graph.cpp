#include "smith/graph.hpp"

#include "objects/sandpile.hpp"

namespace smith {

AbelianGroup sandpile_group(const SandpileGraph& graph, const Options& options) {
    return std::move(sandpile_groups({&graph, 1}, options).front());
}

std::vector<AbelianGroup> sandpile_groups(std::span<const SandpileGraph> graphs, const Options& options) {
    detail::Context context(options);
    return detail::compute_sandpile_groups(graphs, context);
}

}  // namespace smith
