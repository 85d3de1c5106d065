#include "runtime/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

namespace smith::detail {

void map_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % page;
    if (bytes > skipped) madvise(static_cast<char*>(start) + skipped, bytes - skipped, MADV_POPULATE_WRITE);
#endif
}

}  // namespace smith::detail
