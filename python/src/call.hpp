#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "gil.hpp"
#include "runtime/checkpoint/archive.hpp"
#include "smith/checkpoint.hpp"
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

    /// Describes the input, by which a checkpoint of other work is refused. It runs without the GIL.
    using Input = std::function<void(detail::Archive&)>;

    /// For reading and writing, which must not claim the folder of the work that follows.
    Call& without_checkpoint() {
        checkpoint_folder_.reset();
        return *this;
    }

    /// Runs work(options) without the GIL.
    template <class Work>
    auto run(Work work, const Input& input = nullptr) {
        auto result = [&] {
            WithoutGil unlocked;
            unlocked_ = &unlocked;
            const std::unique_ptr<Checkpoint> checkpoint = open_checkpoint(input);
            options_.checkpoint = checkpoint.get();
            return work(options_);
        }();
        if (options_.stats != nullptr) deliver_stats();
        return result;
    }

private:
    using Clock = std::chrono::steady_clock;

    void set_option(std::string_view name, nb::handle value);
    [[nodiscard]] std::unique_ptr<Checkpoint> open_checkpoint(const Input& input) const;
    bool watch_signals();
    void report(const Progress& progress) const;
    void deliver_stats() const;

    Options options_;
    /// Only while the work runs.
    WithoutGil* unlocked_ = nullptr;
    std::optional<std::string> checkpoint_folder_;
    double checkpoint_interval_ = Checkpoint::default_interval;
    nb::object progress_;
    Stats stats_;
    nb::object stats_target_;
    Clock::time_point next_signal_check_;
};

}  // namespace smith::python
