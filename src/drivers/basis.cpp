#include "drivers/basis.hpp"

#include "lattice/lattice.hpp"
#include "logged/bases.hpp"
#include "plan/routed.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {

AnyBasis compute_basis(const Input& input, Summands wanted, bool is_sparse, Context& context) {
    is_sparse |= is_thin(input.rows(), input.cols(), Answer::column_basis);
    const auto delivered = [&](auto basis) {
        return AnyBasis{std::move(basis.group), stored(std::move(basis.generators), is_sparse, context),
                        stored(std::move(basis.coordinate_map), is_sparse, context)};
    };
    const Routed a(input, Answer::column_basis, context);
    if (a.is_sparse()) return delivered(logged_basis(a.sparse(), wanted, context));
    CokernelBasis basis = compute_cokernel_basis(a.dense(), context);
    if (wanted == Summands::all) return delivered(std::move(basis));
    const Indices finite = index_range(0, basis.group.torsion.size());
    return delivered(
        CokernelBasis{basis.group, select_rows(basis.generators, finite), select_rows(basis.coordinate_map, finite)});
}

}  // namespace smith::detail
