#include "core/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <string>

#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// The tightest limit in `file` of the group and of its ancestors.
std::size_t cgroup_limit(const std::string& mount, std::string group, const char* file) {
    std::size_t limit = SIZE_MAX;
    while (true) {
        std::size_t value = 0;
        if (std::ifstream(mount + group + "/" + file) >> value) limit = std::min(limit, value);
        const std::size_t slash = group.rfind('/');
        if (slash == std::string::npos) return limit;
        group.resize(slash);
    }
}

std::size_t measure_machine_memory() {
    auto limit = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    rlimit address_space{};
    if (getrlimit(RLIMIT_AS, &address_space) == 0) limit = std::min<std::size_t>(limit, address_space.rlim_cur);
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        const std::string group = line.substr(line.rfind(':') + 1);
        if (line.starts_with("0::")) {
            limit = std::min(limit, cgroup_limit("/sys/fs/cgroup", group, "memory.max"));
        } else if (line.find(":memory:") != std::string::npos) {
            limit = std::min(limit, cgroup_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
        }
    }
    return limit;
}

std::string size_text(double bytes) {
    constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB"};
    std::size_t unit = 0;
    for (; bytes >= 1000 && unit + 1 < units.size(); ++unit) bytes /= 1000;
    std::array<char, 32> text{};
    (void)std::snprintf(text.data(), text.size(), "%.3g %s", bytes, units[unit]);
    return text.data();
}

}  // namespace

std::size_t machine_memory() {
    static const std::size_t bytes = measure_machine_memory();
    return bytes;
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
