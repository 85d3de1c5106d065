#include "base/headroom.hpp"

#include <fcntl.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>

#include "base/fmpz.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

/// What loops may allocate between two looks, however little the call holds.
constexpr double least_margin = 8e6;
/// A step without a poll may also copy some of what the call holds.
constexpr double margin_per_byte_held = 0.5;
constexpr std::size_t least_checked_bytes = std::size_t{1} << 15;
constexpr std::chrono::microseconds look_interval{500};

std::atomic<bool> is_headroom_waived = false;

struct Usage {
    /// The cap less all that is mapped. SIZE_MAX if there is no cap, or no /proc to tell.
    std::size_t unmapped = SIZE_MAX;
    /// Unlike what is mapped, it leaves out the unused parts of stacks and of the BLAS's buffers.
    std::size_t resident = 0;
};

Usage current_usage() {
    const std::size_t cap = is_headroom_waived ? SIZE_MAX : address_space_limit();
    const ProcessMemory memory = cap == SIZE_MAX ? ProcessMemory() : process_memory();
    if (memory.mapped == 0) return {};
    return {cap - std::min(cap, memory.mapped), memory.resident};
}

/// What earlier work has freed but left mapped. Slow, so it is only asked before a refusal.
double reusable_bytes() {
    _fmpz_cleanup_mpz_content();
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
    malloc_trim(0);
    return static_cast<double>(mallinfo2().fordblks) / 2;  // the rest may be in scraps, or kept for other threads
#else
    return 0;
#endif
}

void require_free(double bytes, std::string_view what) {
    const std::size_t unmapped = current_usage().unmapped;
    if (unmapped == SIZE_MAX || bytes <= static_cast<double>(unmapped)) return;
    const double reusable = reusable_bytes();
    const double free = reusable + static_cast<double>(current_usage().unmapped);
    if (bytes > free) throw_out_of_address_space(bytes, free, what);
}

}  // namespace

void Headroom::require(double bytes, std::string_view what) const {
    if (bytes < least_checked_bytes || bytes + least_margin <= static_cast<double>(last_free_)) return;
    require_free(bytes + least_margin, what);
}

bool Headroom::watch() {
    if (last_free_ == SIZE_MAX) return false;
    const auto now = std::chrono::steady_clock::now();
    if (now < next_look_) return true;
    next_look_ = now + look_interval;
    const Usage usage = current_usage();
    if (last_free_ == 0) resident_at_start_ = usage.resident;
    last_free_ = std::max<std::size_t>(usage.unmapped, 1);
    const std::size_t held = usage.resident - std::min(usage.resident, resident_at_start_);
    const double margin = least_margin + margin_per_byte_held * static_cast<double>(held);
    if (margin > static_cast<double>(usage.unmapped)) require_free(margin, "the next step");
    return usage.unmapped != SIZE_MAX;
}

void Headroom::waive() { is_headroom_waived = true; }

void make_room_for_integer(std::size_t bytes) {
    constexpr std::size_t overhead = 64;
    thread_local std::size_t unseen = 0;
    unseen += bytes + overhead;
    if (unseen < least_checked_bytes) return;
    require_free(least_margin + static_cast<double>(bytes), "copying the entries");
    unseen = 0;
}

}  // namespace smith::detail
