// Passes over many integers, on all threads.
#pragma once

#include <cstddef>
#include <span>

#include "base/grid.hpp"
#include "runtime/context.hpp"
#include "smith/integer.hpp"

namespace smith::detail {

/// As in base/fmpz.hpp.
std::size_t max_bit_length(std::span<const Integer> values, Context& context);
Integer shared_content(Integer g, std::span<const Integer> values, Context& context);

/// Of words of 16 or 32 bits.
template <class Word>
std::uint32_t largest_size(View<const Word> a, Context& context);

}  // namespace smith::detail
