#pragma once

#include <functional>
#include <vector>

#include "base/fmpz.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// Column j of a compact V stays below a factor times n ||A|| s_j. Then that of A V S^-1 is below the factor times
/// n^2 ||A||^2.
class SizeBound {
public:
    /// `entries` are those of A, which has n rows, or its nonzeros.
    template <class Entries, class ValueOf>
    SizeBound(const Entries& entries, ValueOf value_of, std::size_t n, std::vector<Integer> s, const Context& context)
        : bounds_(std::move(s)) {
        Integer norm;
        for (const auto& entry : entries) {
            const Integer& x = std::invoke(value_of, entry);
            if (fmpz_cmpabs(raw(x), raw(norm)) > 0) norm = abs(x);
        }
        norm *= n * context.tuning.multiplier_bound;
        for (Integer& bound : bounds_) bound *= norm;
    }

    [[nodiscard]] bool admits(std::size_t j, const Integer& x) const {
        return fmpz_cmpabs(raw(x), raw(bounds_[j])) < 0;
    }

private:
    std::vector<Integer> bounds_;
};

}  // namespace smith::detail
