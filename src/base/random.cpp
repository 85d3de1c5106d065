#include "base/random.hpp"

#include <vector>

#include "base/fmpz.hpp"

namespace smith::detail {

Integer Random::integer_below(const Integer& bound) {
    std::vector<ulong> limbs(fmpz_size(raw(bound)) + 1);
    for (ulong& limb : limbs) limb = next();
    Integer result;
    fmpz_set_ui_array(raw(result), limbs.data(), static_cast<slong>(limbs.size()));
    return mod(result, bound);
}

}  // namespace smith::detail
