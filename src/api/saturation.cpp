#include "smith/saturation.hpp"

#include "drivers/saturation.hpp"

namespace smith {

BasicSaturation<AnyMatrix> saturate(MatrixView matrix, const Options& options) {
    detail::Context context(options);
    return detail::compute_saturation(matrix, context);
}

}  // namespace smith
