// The solver that lifts one word at a time, modulo powers of one prime.
#pragma once

#include "lifting/inverse_modulo.hpp"
#include "lifting/solver.hpp"

namespace smith::detail {

template <class Word>
std::unique_ptr<Solver> make_digit_solver(std::shared_ptr<const InverseModulo<Word>> inverse, Context& context);

}  // namespace smith::detail
