// The loop of a long task. It loads, polls, reports and saves, so that the task itself only says what a step is.
#pragma once

#include <functional>
#include <type_traits>
#include <utility>

#include "runtime/checkpoint/checkpoint.hpp"

namespace smith::detail {

class Steps {
public:
    using State = std::function<void(Archive&)>;

    /// Loads the state, if the record has one. Among ranks, asking whether a save is due is a transfer, so a task with
    /// short steps asks only after every few.
    Steps(Context& context, Record record, State state, std::size_t between_saves = 1)
        : context_(context),
          record_(record),
          state_(std::move(state)),
          between_saves_(between_saves),
          is_resumed_(record_.load(state_)) {}

    [[nodiscard]] bool is_resumed() const { return is_resumed_; }
    /// Whether anything may be saved.
    [[nodiscard]] bool is_recorded() const { return record_.is_active(); }

    /// The step may return the share of the task that is done.
    template <class Step>
    void take(const Step& step) {
        if constexpr (std::is_void_v<decltype(step())>) {
            step();
            context_.poll();
        } else {
            context_.poll(step());
        }
        ++taken_;
    }

    /// It may be called again, for a task that goes further.
    template <class IsDone, class Step>
    void run(const IsDone& is_done, const Step& step) {
        while (!is_done()) {
            if (taken_ != 0 && taken_ % between_saves_ == 0 && record_.is_due()) {
                record_.save(state_);
                if (after_saving) after_saving();
            }
            take(step);
        }
    }

    /// Saves the end, unless the work since the last save is quick to repeat.
    void finish() {
        if (taken_ != 0 && record_.finish(state_) && after_saving) after_saving();
    }

    std::function<void()> after_saving;

private:
    Context& context_;
    Record record_;
    State state_;
    std::size_t between_saves_;
    std::size_t taken_ = 0;
    bool is_resumed_;
};

/// A task from its start, or its record, to its end.
template <class IsDone, class Step>
void run_steps(Context& context, Record record, Steps::State state, const IsDone& is_done, const Step& step) {
    Steps steps(context, record, std::move(state));
    steps.run(is_done, step);
    steps.finish();
}

/// A task of one step.
template <class Compute>
auto load_or_compute(Context& context, Record record, const Compute& compute) {
    decltype(compute()) result;
    Steps steps(context, record, [&](Archive& archive) { archive(result); });
    if (!steps.is_resumed()) steps.take([&] { result = compute(); });
    steps.finish();
    return result;
}

}  // namespace smith::detail
