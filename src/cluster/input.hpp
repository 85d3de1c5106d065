#pragma once

#include <string>
#include <variant>

#include "api/divided.hpp"
#include "smith/io.hpp"

namespace smith::detail {

/// A matrix that every rank has, or one that they have divided.
using AnyInput = std::variant<AnyMatrix, Divided>;

/// As read_matrix, but several ranks divide a large matrix in the plain format or .npy while they read it.
AnyInput read_input(const std::string& path, const ReadOptions& reading, const Options& options);

/// compute(a), for the Matrix, SparseMatrix or Divided that the input is.
template <class Compute>
auto visit_input(const Compute& compute, const AnyInput& input) {
    const auto* divided = std::get_if<Divided>(&input);
    return divided != nullptr ? compute(*divided) : std::visit(compute, std::get<AnyMatrix>(input));
}

}  // namespace smith::detail
