#include "smith/lattices.hpp"

#include "rings/lattices.hpp"

namespace smith {

SparseMatrix sparse_kernel(const SparseMatrix& a, const Options& options) {
    detail::Context context(options);
    return detail::compute_sparse_kernel(a, context);
}

Saturation saturate(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return detail::compute_saturation(a, context);
}

}  // namespace smith
