#pragma once

#include <cstddef>

#include "core/context.hpp"

namespace smith::detail {

/// Whether a block that all threads fill is better off in huge pages. One thread clears such a page while the others
/// that need it wait, so there should be one for every two threads.
inline bool suits_huge_pages(std::size_t bytes, const Context& context) {
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    return bytes / huge_page >= static_cast<std::size_t>(context.threads() - 1) / 2;
}

}  // namespace smith::detail
