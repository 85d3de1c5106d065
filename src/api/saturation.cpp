#include "smith/saturation.hpp"

#include "core/storage.hpp"
#include "rings/saturation.hpp"

namespace smith {

Saturation saturate(MatrixView matrix, const Options& options) {
    Matrix room;
    const Matrix& a = detail::as_dense(matrix, room, options);
    detail::Context context(options);
    return detail::compute_saturation(a, context);
}

}  // namespace smith
