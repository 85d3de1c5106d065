#include "smith/saturation.hpp"

#include "drivers/saturation.hpp"
#include "runtime/storage.hpp"

namespace smith {

Saturation saturate(MatrixView matrix, const Options& options) {
    Matrix room;
    const Matrix& a = detail::as_dense(matrix, room, options);
    detail::Context context(options);
    return detail::compute_saturation(a, context);
}

}  // namespace smith
