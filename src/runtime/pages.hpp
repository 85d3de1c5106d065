// Fresh memory costs more to map than to write, so large arrays are mapped on all threads before one fills them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "runtime/context.hpp"
#include "system/memory.hpp"

namespace smith::detail {

/// Whether a block that all threads fill is better off in huge pages. One thread clears such a page while the others
/// that need it wait, so there should be one for every two threads.
inline bool suits_huge_pages(std::size_t bytes, const Context& context) {
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    return bytes / huge_page >= static_cast<std::size_t>(context.threads() - 1) / 2;
}

/// A hint that this memory is about to be written. It changes no byte.
void map_pages(void* start, std::size_t bytes);

/// Makes an empty vector that long. for_each(count, nanoseconds, body) runs a parallel loop, and poll() comes between
/// the pieces that are filled.
template <class Item, class ForEach, class Poll>
void resize_in_pieces(std::vector<Item>& items, std::size_t size, const ForEach& for_each, const Poll& poll) {
    constexpr std::size_t piece = (std::size_t{2} << 20) / sizeof(Item);
    constexpr double nanoseconds_per_piece = 5e5;
    if (size <= piece) return items.resize(size);
    items.reserve(size);
    prefer_huge_pages(items.data(), size * sizeof(Item));
    for_each((size + piece - 1) / piece, nanoseconds_per_piece, [&](std::size_t k) {
        map_pages(items.data() + k * piece, std::min(piece, size - k * piece) * sizeof(Item));
    });
    while (items.size() < size) {
        items.resize(std::min(size, items.size() + piece));
        poll();
    }
}

}  // namespace smith::detail
