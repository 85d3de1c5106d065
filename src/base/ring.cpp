#include "smith/ring.hpp"

#include "smith/error.hpp"

namespace smith {

Ring Ring::modulo(Integer m) {
    if (m < 2) throw InputError("the modulus must be at least 2");
    return {Checked(), std::move(m)};
}

}  // namespace smith
