#include "smith/saturation.hpp"

#include "rings/saturation.hpp"

namespace smith {

Saturation saturate(const Matrix& a, const Options& options) {
    detail::Context context(options);
    return detail::compute_saturation(a, context);
}

}  // namespace smith
