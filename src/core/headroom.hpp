// GMP and FLINT end the process when an allocation fails, and no exception may pass through them. So under a cap on
// the address space a call gives up while there is still room for whatever it allocates before it looks again.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace smith::detail {

/// Watches one call, from its start. Without a cap it does nothing.
class Headroom {
public:
    Headroom();

    [[nodiscard]] bool is_capped() const { return free_at_start_ != SIZE_MAX; }
    /// Throws ResourceError, naming `what`, unless work that holds this many bytes in all will leave the margin.
    void require(double bytes, std::string_view what) const;
    /// Throws ResourceError if the margin is gone. Cheap enough for every poll.
    void watch();

    /// For a program that ends in good order when an allocation fails, and so may use all of its address space.
    static void waive();

private:
    std::size_t free_at_start_ = SIZE_MAX;
    std::size_t resident_at_start_ = 0;
    std::chrono::steady_clock::time_point next_look_;
};

/// To be called before a long integer of this size is copied in from a caller. Throws ResourceError if the cap is near.
void make_room_for_integer(std::size_t bytes);

}  // namespace smith::detail
