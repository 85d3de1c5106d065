// The checks of a result that come before any product.
#include "verify/exact.hpp"

namespace smith::detail::exact {

std::string chain_failure(const std::vector<Integer>& s, Steps& steps) {
    for (std::size_t i = 0; i < s.size(); ++i) {
        const std::string entry = "entry " + std::to_string(i + 1) + " of S";
        if (sign(steps.pace(s[i])) < 0) return entry + " is negative";
        if (i > 0 && !is_zero(s[i]) && (is_zero(s[i - 1]) || !divides(s[i - 1], s[i]))) {
            return entry + " is not a multiple of the one before";
        }
    }
    return {};
}

}  // namespace smith::detail::exact
