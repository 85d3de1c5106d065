// Elements and bases of finite subgroups of (Q/Z)^n, such as G = A^-1 Z^n / Z^n.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/fmpz.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

struct SparseTerm {
    std::size_t index = 0;
    Integer value;
};
using SparseVector = std::vector<SparseTerm>;

/// The element vector / order. Each has its own denominator, so that one of small order needs no long numbers.
struct Generator {
    Integer order = 1;
    /// In [0, order). Empty where only the order matters.
    std::vector<Integer> vector{};
    /// In a basis: witness . vector = 1, and witness . v = 0 for each later generator v, modulo the order of v.
    SparseVector witness{};
    /// Where asked for: its coefficients in terms of the elements from which the basis was found.
    std::vector<Integer> combination{};
};

/// Independent generators, from the largest order down. Each order is above 1 and divides the one before.
using Basis = std::vector<Generator>;

/// witness . vector, not reduced.
inline Integer dot(const SparseVector& witness, std::span<const Integer> vector) {
    Integer sum;
    for (const SparseTerm& term : witness) add_product(sum, term.value, vector[term.index]);
    return sum;
}

}  // namespace smith::detail
