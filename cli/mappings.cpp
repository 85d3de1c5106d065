#include "process.hpp"

#if defined(__linux__) && defined(__LP64__) && defined(SMITH_WATCHES_MAPPINGS)
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

// OpenBLAS retries a mapping for ever when a limit on address space refuses it, even before main() starts.
// This definition takes the place of the C library's for it.
extern "C" __attribute__((visibility("default"))) void* mmap(void* address, size_t length, int protection, int flags,
                                                             int file, off_t offset) noexcept {
    const long result = syscall(SYS_mmap, address, length, long{protection}, long{flags}, long{file}, offset);
    constexpr int only_tried = MAP_HUGETLB | MAP_NORESERVE;  // whoever asks for these has another way
    if (result == -1 && errno == ENOMEM && (flags & only_tried) == 0) smith::cli::exit_out_of_memory();
    return reinterpret_cast<void*>(result);  // NOLINT(performance-no-int-to-ptr): the system call returns an address
}
#endif
