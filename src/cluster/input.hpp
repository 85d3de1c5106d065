#pragma once

#include <string>
#include <variant>

#include "api/divided.hpp"
#include "smith/io.hpp"

namespace smith::detail {

/// A matrix that every rank has, or one that is divided or narrow.
using AnyInput = std::variant<AnyMatrix, Divided>;

/// As read_matrix, but a large matrix in the plain format or .npy goes straight into narrow words, and to its ranks.
AnyInput read_input(const std::string& path, const ReadOptions& reading, const Options& options);

/// compute(a), for the Matrix, SparseMatrix or Divided that the input is.
template <class Compute>
auto visit_input(const Compute& compute, const AnyInput& input) {
    const auto* divided = std::get_if<Divided>(&input);
    return divided != nullptr ? compute(*divided) : std::visit(compute, std::get<AnyMatrix>(input));
}

}  // namespace smith::detail
