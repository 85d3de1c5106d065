// GMP and FLINT end the process when an allocation fails, and no exception may pass through them. So under a cap on
// the address space a call gives up while there is still room for whatever it allocates before it looks again.
#pragma once

#include <chrono>
#include <cstddef>
#include <string_view>

namespace smith::detail {

/// Watches one call. Asking for the cap takes as long as a tiny call does, so that waits until it is needed.
class Headroom {
public:
    /// Throws ResourceError, naming `what`, unless this many more bytes would leave the least margin.
    void require(double bytes, std::string_view what) const;
    /// Throws ResourceError if the margin is gone. Cheap enough for every poll. False if there is no cap to watch.
    bool watch();

    /// For a program that ends in good order when an allocation fails, and so may use all of its address space.
    static void waive();

private:
    /// What watch() last found free: 0 before it has looked, and SIZE_MAX if there is no cap.
    std::size_t last_free_ = 0;
    std::size_t resident_at_start_ = 0;
    std::chrono::steady_clock::time_point next_look_;
};

/// To be called before a long integer of this size is copied in from a caller. Throws ResourceError if the cap is near.
void make_room_for_integer(std::size_t bytes);

}  // namespace smith::detail
