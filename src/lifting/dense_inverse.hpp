// Lifting by digits with a dense matrix and its stored inverse.
#pragma once

#include "arith/operand.hpp"
#include "lifting/inverse_modulo.hpp"

namespace smith::detail {

/// The held rows of the inverse are the leading block of the grid.
template <class Word>
std::shared_ptr<const InverseModulo<Word>> dense_inverse(std::shared_ptr<const Operand> a, std::size_t prime,
                                                         Integer determinant, Grid<Word> inverse, Context& context);

}  // namespace smith::detail
