// A Smith form over K[x] by the quotients of its neighbouring factors, which are short however often a factor repeats.
#pragma once

#include <cstddef>
#include <vector>

#include "polynomial/domains.hpp"

namespace smith::detail {

struct FactorChain {
    /// The factors from number `first` on, counted from 0, are this monic polynomial times what they were.
    struct Step {
        std::size_t first = 0;
        Polynomial quotient;
    };

    std::size_t rank = 0;
    std::vector<Step> steps;
    /// For a nonsingular matrix, the leading coefficient of its determinant.
    Polynomial leading = 1;

    /// The factors that are neither units nor 0, as canonical elements.
    [[nodiscard]] std::vector<Polynomial> torsion(const PolynomialDomain& domain) const {
        std::vector<Polynomial> factors;
        Polynomial factor;
        for (std::size_t k = 0; k < steps.size(); ++k) {
            factor = k == 0 ? steps[k].quotient : domain.product(factor, steps[k].quotient);
            if (domain.is_laurent()) factor = domain.canonical(factor);
            const std::size_t end = k + 1 == steps.size() ? rank : steps[k + 1].first;
            if (domain.size(factor) != 0) factors.insert(factors.end(), end - steps[k].first, factor);
        }
        return factors;
    }

    /// `leading` times all the factors.
    [[nodiscard]] Polynomial product(const PolynomialDomain& domain) const {
        Polynomial result = leading;
        for (const Step& step : steps) result = domain.product(result, domain.power(step.quotient, rank - step.first));
        return result;
    }
};

}  // namespace smith::detail
