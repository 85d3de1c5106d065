#include "base/grid.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

#include "system/memory.hpp"

namespace smith::detail {

ZeroedBytes::ZeroedBytes(std::size_t size, Use use) {
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    // The allocator would touch, and later keep, the part that is never used.
    const bool mapped = size >= (use == Use::whole ? huge_page / 2 : huge_page / 8);
    const std::size_t alignment = mapped && use == Use::whole ? huge_page : 64;
    std::size_t space = round_up(size, alignment) + alignment;
    void* block =
        mapped ? mmap(nullptr, space, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) : std::malloc(space);
    if (block == nullptr || block == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
    block_ = {block, Release{mapped ? space : 0}};
    data_ = std::align(alignment, size, block, space);
    if (mapped) {
        // A short remainder is quicker to fault in by small pages than a huge one is to clear.
        if (use == Use::whole) prefer_huge_pages(data_, (size + huge_page * 7 / 8) / huge_page * huge_page);
    } else {
        // Not calloc: a fresh page that is read before it is written faults twice, and interrupts the other threads.
        std::memset(data_, 0, size);
    }
}

void ZeroedBytes::Release::operator()(void* block) const {
    if (mapped_size != 0) {
        munmap(block, mapped_size);
    } else {
        std::free(block);
    }
}

}  // namespace smith::detail
