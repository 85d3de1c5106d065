// The deterministic unimodularity test, and the paper's proof that a massager is maximal.
#pragma once

#include <optional>

#include "arith/operand.hpp"
#include "smith/massager.hpp"

namespace smith::detail {

/// Whether the square matrix has determinant 1 or -1, by double-plus-one lifting.
bool passes_unimodularity_test(const Operand& a, Context& context);

/// B = [A, A M S^-1; U, (T + U M) S^-1], of order n + k: the paper's matrix without its identity block.
/// det B = det A / det S. Empty if B is not integral, that is, if the tuple is no massager of A.
std::optional<Matrix> massaged_matrix(const Matrix& a, const Massager& massager, Context& context);

/// Whether B is integral and unimodular.
bool is_maximal(const Matrix& a, const Massager& massager, Context& context);

}  // namespace smith::detail
