// How much memory there is, and refusing work before it is allocated.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace smith::detail {

/// The least of physical memory, the cgroup's limit and the address-space limit, in bytes.
std::size_t machine_memory();
/// As `ulimit -v` sets it; SIZE_MAX if there is none.
std::size_t address_space_limit();
/// Whether an nth helping block of this size, counted from 1, can be mapped and still leave the work room.
/// Under `ulimit -v`, the blocks that pass take about a third of the free address space at most.
bool can_spare_address_space(std::size_t nth, std::size_t bytes);

struct ProcessMemory {
    std::size_t mapped = 0;
    std::size_t resident = 0;
};

/// In bytes; both are 0 where there is no /proc to tell.
ProcessMemory process_memory();

/// "3.2 GB"
std::string size_text(double bytes);
/// A limit of 0 stands for machine_memory(). Sizes are doubles so that no estimate can overflow.
bool fits_memory(double bytes, std::size_t limit);
/// ResourceError: "<what> needs 3.2 GB of memory, but the limit is 1.0 GB".
[[noreturn]] void throw_out_of_memory(double bytes, std::size_t limit, std::string_view what);
/// ResourceError: "<what> needs 3.2 GB of memory, but the limit on the address space leaves 1.0 GB".
[[noreturn]] void throw_out_of_address_space(double bytes, double free, std::string_view what);

/// A hint after blocks of about this size were freed: the allocator may keep them, and add the next ones on top.
void return_freed_memory(double bytes);

/// A hint for untouched memory: page faults on 4 kB pages cost more than a pass over the data.
void prefer_huge_pages(void* start, std::size_t bytes);

}  // namespace smith::detail
