#pragma once

#include "smith/polynomial_form.hpp"

namespace smith::detail {

/// As read_matrix, but entries may be fractions.
RationalMatrix read_rational_matrix(const std::string& path, const ReadOptions& reading, const Options& options);

}  // namespace smith::detail
