// Ranks that are threads of one process, so that the divided routes are tested without MPI.
#pragma once

#include <cstddef>
#include <functional>

#include "runtime/ranks/ranks.hpp"

namespace smith::testing {

/// Calls body(transport) on that many threads, and waits for them. An exception that leaves one fails the test.
/// The first rank calls on_meeting() before each roll call. No transfer may pass `most_bytes`.
void on_ranks(std::size_t count, const std::function<void(detail::Transport&)>& body,
              const std::function<void()>& on_meeting = nullptr, std::size_t most_bytes = INT32_MAX);

}  // namespace smith::testing
