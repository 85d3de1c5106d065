// One question for each of many matrices.
#pragma once

#include <cstddef>
#include <functional>

#include "runtime/context.hpp"
#include "smith/each.hpp"

namespace smith::detail {

/// Calls answer(index, matrix, context) for each. Small matrices go to the threads, each of which has its own context.
/// The others go one after the other, with the context of the call.
void for_each_matrix(const MatrixStack& stack, Context& context,
                     const std::function<void(std::size_t, const Matrix&, Context&)>& answer);
void for_each_matrix(std::span<const AnyMatrix> matrices, Context& context,
                     const std::function<void(std::size_t, const AnyMatrix&, Context&)>& answer);

}  // namespace smith::detail
