// H_k = Z^(c_k - rank D_k - rank D_(k+1)) + the torsion of D_(k+1), where c_k counts the k-cells.
#include "invariants/homology.hpp"

#include "invariants/invariants.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {

std::vector<AbelianGroup> compute_homology(std::span<const SparseMatrix> boundaries, Context& context) {
    std::vector<AbelianGroup> groups{{boundaries.front().rows(), {}}};
    Indices dependent;
    double bytes = 0;
    for (const SparseMatrix& map : boundaries) bytes += bytes_of(map, context);
    for (const SparseMatrix& map : boundaries) {
        SmithForm form = boundary_smith_form(map, dependent, context, bytes - bytes_of(map, context));
        groups.back().free_rank -= form.rank;
        groups.back().torsion = std::move(form.torsion);
        groups.push_back({map.cols() - form.rank, {}});
    }
    return groups;
}

}  // namespace smith::detail
