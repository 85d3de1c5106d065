#include "smith/graph.hpp"

#include "abelian/elements.hpp"
#include "objects/sandpile.hpp"
#include "smith/error.hpp"

namespace smith {

AbelianGroup sandpile_group(const SandpileGraph& graph, const Options& options) {
    return sandpile_group(graph, Ring::integers(), options);
}

AbelianGroup sandpile_group(const SandpileGraph& graph, const Ring& ring, const Options& options) {
    return std::move(sandpile_groups({&graph, 1}, ring, options).front());
}

std::vector<AbelianGroup> sandpile_groups(std::span<const SandpileGraph> graphs, const Options& options) {
    return sandpile_groups(graphs, Ring::integers(), options);
}

std::vector<AbelianGroup> sandpile_groups(std::span<const SandpileGraph> graphs, const Ring& ring,
                                          const Options& options) {
    detail::Context context(options);
    return detail::compute_sandpile_groups(graphs, ring, context);
}

SandpileBasis sandpile_basis(const SandpileGraph& graph, const Ring& ring, const Options& options) {
    detail::Context context(options);
    return detail::compute_sandpile_basis(graph, ring, context);
}

SparseMatrix SandpileBasis::coordinates(const SparseMatrix& chips) const {
    const Options options;
    detail::Context context(options);
    const SparseMatrix sums = to_sparse(coordinates_of_rows(chips, conserved, {}, context));
    if (!sums.entries().empty()) {
        const SparseMatrix::Entry& fault = sums.entries().front();
        throw InputError("configuration " + std::to_string(fault.row + 1) +
                         " has no class: a sum of its chips that no firing changes is " + fault.value.to_string() +
                         ", not 0; a sink takes up the chips that can reach it");
    }
    return to_sparse(coordinates_of_rows(chips, coordinate_map, group.torsion, context));
}

}  // namespace smith
