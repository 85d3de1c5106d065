#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace smith {

class Checkpoint;
namespace detail {
class Ranks;
}

enum class Method {
    automatic,  ///< The fastest route for the input.
    bls,        ///< The three phases of Birmpilis, Labahn and Storjohann, as published.
};

struct Progress {
    std::string_view phase;
    /// The part of this phase that is done, from 0 to 1; negative if unknown.
    double phase_fraction = -1;
    /// The part of log |det| that the factors found so far account for; negative if unknown.
    double determinant_fraction = -1;
};

/// How an answer was reached. The wording is for people and may change between releases.
struct Stats {
    struct Phase {
        std::string name;
        double seconds = 0;
    };
    std::vector<Phase> phases;
    std::size_t batches = 0;
    std::size_t restarts = 0;
    std::string kernel;
    std::string proof;
    /// What the planner chose, in order.
    std::vector<std::string> steps;
};

/// No option changes an invariant: they steer time, memory and reporting.
struct Options {
    Method method = Method::automatic;
    /// 0 takes OpenMP's default.
    int threads = 0;
    /// The same seed gives the same result on any number of threads.
    std::uint64_t seed = 0;
    /// In bytes; 0 takes what the machine or its cgroup has. Work past it throws ResourceError.
    std::size_t max_memory = 0;
    /// Called on the caller's thread, a few times a second at most. What it throws passes through.
    std::function<void(const Progress&)> on_progress = nullptr;
    /// Polled on the caller's thread; true makes the call throw Interrupted.
    std::function<bool()> should_stop = nullptr;
    /// If set, the call adds to it.
    Stats* stats = nullptr;
    /// If set, the call saves its progress there, and skips what an earlier one saved: see checkpoint.hpp.
    Checkpoint* checkpoint = nullptr;
    /// Set by mpi::together alone.
    detail::Ranks* ranks = nullptr;
};

}  // namespace smith
