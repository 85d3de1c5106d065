#include "smith/homology.hpp"

#include "objects/kinds.hpp"
#include "objects/unit_maps.hpp"
#include "runtime/checkpoint/archive.hpp"

namespace smith {
namespace detail {
namespace {

void require_complex_of_kind(Maps boundaries, const HomologyKind& kind, Context& context) {
    require_kind(kind);
    require_chain_complex(boundaries, context);
    if (kind.reduced) require_augmentation(boundaries);
}

/// They get a context of their own, so that they are the same whatever has been computed before.
std::vector<HomologyBasis> bases_alone(Maps boundaries, const HomologyKind& kind, const Options& options) {
    Context context(options);
    std::vector<HomologyBasis> bases = bases_of_kind(boundaries, kind, {0, boundaries.size()}, context);
    for (HomologyBasis& basis : bases) basis.is_shaped_by_memory = context.has_lacked_room();
    return bases;
}

}  // namespace
}  // namespace detail

std::vector<AbelianGroup> homology(std::span<const SparseMatrix> boundaries, const Options& options) {
    return homology_groups(boundaries, {}, options);
}

std::vector<AbelianGroup> homology_groups(std::span<const SparseMatrix> boundaries, const HomologyKind& kind,
                                          const Options& options) {
    detail::Context context(options);
    detail::require_complex_of_kind(boundaries, kind, context);
    return detail::groups_of_kind(detail::homology_after_coreductions(boundaries, context), kind, context);
}

SparseMatrix HomologyBasis::coordinates(const SparseMatrix& chains) const {
    const Options options;
    detail::Context context(options);
    return detail::classes_of_cycles(*this, chains, context);
}

std::string HomologyBasis::fingerprint() const {
    return detail::hash_of(group.free_rank, group.torsion, modulus, cycles).text();
}

std::vector<HomologyBasis> homology_bases(std::span<const SparseMatrix> boundaries, const HomologyKind& kind,
                                          const Options& options) {
    {
        detail::Context context(options);
        detail::require_complex_of_kind(boundaries, kind, context);
    }
    return detail::bases_alone(boundaries, kind, options);
}

InducedMaps induced_maps(std::span<const SparseMatrix> source, std::span<const SparseMatrix> target,
                         std::span<const SparseMatrix> chain_map, const HomologyKind& kind, const Options& options) {
    const bool is_self_map = source.data() == target.data() && source.size() == target.size();
    {
        detail::Context context(options);
        detail::require_complex_of_kind(source, kind, context);
        if (!is_self_map) detail::require_complex_of_kind(target, kind, context);
        detail::require_chain_map(source, target, chain_map, kind.reduced, context);
    }
    InducedMaps maps;
    maps.source = detail::bases_alone(source, kind, options);
    maps.target = is_self_map ? maps.source : detail::bases_alone(target, kind, options);
    detail::Context context(options);
    for (std::size_t k = 0; k < chain_map.size(); ++k) {
        maps.matrices.push_back(
            detail::induced_matrix(maps.source[k], maps.target[k], chain_map[k], kind.cohomology, context));
    }
    return maps;
}

}  // namespace smith
