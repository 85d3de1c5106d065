#pragma once

#include <cstddef>

namespace smith::detail {

/// Calls body(0), ..., body(Count - 1) with no loop. GCC 12 passes over a pragma, and then keeps the sums in memory.
template <std::size_t Count, class Body>
[[gnu::always_inline]] static inline void unrolled(const Body& body) {
    if constexpr (Count != 0) {
        unrolled<Count - 1>(body);
        body(Count - 1);
    }
}

}  // namespace smith::detail
