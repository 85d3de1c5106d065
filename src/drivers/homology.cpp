// H_k = Z^(c_k - rank D_k - rank D_(k+1)) + the torsion of D_(k+1), where c_k counts the k-cells.
#include "drivers/homology.hpp"

#include "drivers/invariants.hpp"

namespace smith::detail {

std::vector<AbelianGroup> compute_homology(std::span<const SparseMatrix> boundaries, Context& context) {
    std::vector<AbelianGroup> groups{{boundaries.front().rows(), {}}};
    Indices dependent;
    std::vector<Reservation> held;
    for (const SparseMatrix& map : boundaries) held.push_back(context.hold(stored_bytes(map)));
    for (const SparseMatrix& map : boundaries) {
        // The route counts the map that it works on.
        Reservation& own = held[groups.size() - 1] = {};
        // The boundaries lie among the cycles.
        SmithForm form = boundary_smith_form(map, groups.back().free_rank, dependent, context);
        own = context.hold(stored_bytes(map));
        groups.back().free_rank -= form.rank;
        groups.back().torsion = std::move(form.torsion);
        groups.push_back({map.cols() - form.rank, {}});
    }
    return groups;
}

}  // namespace smith::detail
