// The questions that take a matrix which no rank holds whole. They have the names of the public functions, so that
// generic code finds either, and each is defined beside its namesake. The options are those of run_together.
#pragma once

#include <optional>

#include "arith/divided.hpp"
#include "smith/form.hpp"
#include "smith/massager.hpp"
#include "smith/solve.hpp"

namespace smith::detail {

SmithForm smith_form(const Divided& a, const Options& options);
std::size_t rank(const Divided& a, const Options& options);
Integer determinant(const Divided& a, const Options& options);
bool is_unimodular(const Divided& a, const Options& options);
Massager massager(const Divided& a, const Options& options);
std::optional<RationalMatrix> solve(const Divided& a, const Matrix& b, const Options& options);

}  // namespace smith::detail
