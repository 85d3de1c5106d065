// Predicts the time of a call on more cores than the machine has.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "backend/loop_runner.hpp"

namespace smith::detail {

/// Times the pieces of its thread's loops.
/// Dealing those times out as the team would gives a loop's time on as many cores; all else is serial.
/// Memory bandwidth, shared caches and locks are left out.
class Rehearsal final : public LoopRunner {
public:
    /// In seconds.
    struct Times {
        double work = 0;
        double serial = 0;
        double predicted = 0;
        std::size_t loops = 0;
    };
    using Table = std::map<std::string, Times, std::less<>>;

    /// What the caller spends on each worker of a loop, in seconds: handing over and collecting, waking one that
    /// sleeps, and starting a new one. The last two begin to work after a delay.
    static constexpr double offer_seconds = 0.4e-6;
    static constexpr double wake_seconds = 5e-6;
    static constexpr double start_seconds = 40e-6;
    static constexpr double wake_delay = 50e-6;

    /// The processor time of the calling thread, which other programs hardly disturb.
    static double thread_seconds();

    explicit Rehearsal(std::function<double()> clock = thread_seconds);

    /// Counts the time since the last loop or mark as a serial part of `phase`.
    void mark(std::string_view phase);
    void limit_threads(std::size_t threads) override { limit_ = threads; }
    void run_loop(std::string_view phase, LoopSite site, std::size_t pieces, std::size_t team,
                  const std::function<void(std::size_t)>& run_piece) override;
    /// Share 1 is an errand, and counts only for as long as it outlasts share 0 with its loops.
    void run_beside(std::string_view phase, LoopSite site, const std::function<void(std::size_t)>& run_share) override;

    [[nodiscard]] const Times& total() const { return total_; }
    [[nodiscard]] const Table& phases() const { return phases_; }
    /// For each loop, and for the serial code between two loops.
    [[nodiscard]] const Table& places() const { return places_; }

private:
    double lap();
    double schedule(const std::vector<double>& pieces, std::size_t team);
    void charge(std::string_view phase, const Times& times);

    std::function<double()> clock_;
    double reading_seconds_ = 0;
    double last_reading_ = 0;
    std::size_t limit_ = SIZE_MAX;
    /// For each worker that has been started, the predicted time at which it last had work.
    std::vector<double> idle_since_;
    std::string last_place_ = "the start";
    double serial_since_loop_ = 0;
    Times total_;
    Table phases_;
    Table places_;
};

}  // namespace smith::detail
