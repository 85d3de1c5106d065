#pragma once

#include <chrono>

#include "smith/options.hpp"
#include "values.hpp"

namespace smith::python {

/// One library call from Python: its options, its progress callback, its statistics and its answer to Ctrl-C.
class Call {
public:
    /// Takes the keyword arguments. Raises TypeError on an unknown one.
    explicit Call(const nb::dict& keywords);
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;

    /// Runs work(options) without the GIL.
    template <class Work>
    auto run(Work work) {
        auto result = [&] {
            const nb::gil_scoped_release unlocked;
            return work(options_);
        }();
        if (options_.stats != nullptr) deliver_stats();
        return result;
    }

private:
    using Clock = std::chrono::steady_clock;

    void set_option(std::string_view name, nb::handle value);
    bool watch_signals();
    void report(const Progress& progress) const;
    void deliver_stats() const;

    Options options_;
    nb::object progress_;
    Stats stats_;
    nb::object stats_target_;
    Clock::time_point next_signal_check_;
};

}  // namespace smith::python
