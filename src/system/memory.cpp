#include "system/memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "smith/error.hpp"
#include "system/cgroup.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace smith::detail {

std::string size_text(double bytes) {
    constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB"};
    std::size_t unit = 0;
    for (; bytes >= 1000 && unit + 1 < units.size(); ++unit) bytes /= 1000;
    std::array<char, 32> text{};
    (void)std::snprintf(text.data(), text.size(), "%.3g %s", bytes, units[unit]);
    return text.data();
}

std::size_t machine_memory() {
    const auto physical =
        static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    return std::min({physical, address_space_limit(), cgroup_limits().bytes});
}

std::size_t address_space_limit() {
    rlimit limit{};
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : SIZE_MAX;
}

ProcessMemory process_memory() {
    const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (file < 0) return {};
    std::array<char, 64> text{};
    const ssize_t length = read(file, text.data(), text.size() - 1);
    close(file);
    if (length <= 0) return {};
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    char* rest = nullptr;
    const std::size_t mapped = std::strtoul(text.data(), &rest, 10) * page;
    return {mapped, std::strtoul(rest, nullptr, 10) * page};
}

bool can_spare_address_space(std::size_t nth, std::size_t bytes) {
    // A trial meets every kind of limit: on address space, on data, and on the memory that the system commits.
    // Emulators take time for each page of it, so it grows with nth only where address space is rationed.
    const std::size_t size = 2 * bytes * (address_space_limit() == SIZE_MAX ? 1 : nth);
    void* trial = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, size) == 0;  // NOLINT(performance-no-int-to-ptr)
}

bool fits_memory(double bytes, std::size_t limit) {
    constexpr double on_every_machine = 16e6;  // spares small calls the reading of /proc
    if (limit != 0) return bytes <= static_cast<double>(limit);
    return bytes <= on_every_machine || bytes <= static_cast<double>(machine_memory());
}

void throw_out_of_memory(double bytes, std::size_t limit, std::string_view what) {
    throw ResourceError(std::string(what) + " needs " + size_text(bytes) + " of memory, but the limit is " +
                        size_text(static_cast<double>(limit != 0 ? limit : machine_memory())));
}

void throw_out_of_address_space(double bytes, double free, std::string_view what) {
    throw ResourceError(std::string(what) + " needs " + size_text(bytes) +
                        " of memory, but the limit on the address space leaves " + size_text(free));
}

void return_freed_memory([[maybe_unused]] double bytes) {
#ifdef __GLIBC__
    if (constexpr double worthwhile = 16e6; bytes > worthwhile) malloc_trim(0);
#endif
}

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page = 4096;
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    if (bytes < huge_page) return;
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % page;
    madvise(static_cast<char*>(start) + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace smith::detail
