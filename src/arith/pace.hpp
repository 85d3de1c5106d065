// How passes over a large matrix share the threads and keep polling.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "backend/parallel.hpp"
#include "base/shape.hpp"
#include "runtime/pages.hpp"

namespace smith::detail {

/// The loops of a pass. Without a context they stay on the calling thread and never poll.
class Pace {
public:
    Pace() = default;
    Pace(Context& context) : context_(&context) {}  // NOLINT(google-explicit-constructor): stands in for the context

    /// For a serial loop: counts entries, and polls now and then.
    void count(std::size_t entries = 1) {
        if (constexpr std::size_t between_polls = 1 << 13; (entries_ += entries) < between_polls) return;
        entries_ = 0;
        if (context_ != nullptr) context_->poll();
    }

    /// As parallel_ranges, for a loop that meets so many entries in all.
    void ranges(std::size_t size, std::size_t entries, RangeFunction body) const;
    template <class Body>
    void each(std::size_t size, std::size_t entries, const Body& body) const {
        ranges(size, entries, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) body(i);
        });
    }

    /// So many zero items.
    template <class Item>
    [[nodiscard]] std::vector<Item> zeros(std::size_t size) const {
        if (context_ == nullptr) return std::vector<Item>(size);
        std::vector<Item> items;
        resize_in_pieces(
            items, size,
            [this](std::size_t pieces, double nanoseconds, const auto& body) {
                parallel_for(*context_, pieces, nanoseconds, body);
            },
            [this] { context_->poll(); });
        return items;
    }

    [[nodiscard]] std::size_t threads() const {
        return context_ == nullptr ? 1 : static_cast<std::size_t>(context_->threads());
    }

private:
    Context* context_ = nullptr;
    std::size_t entries_ = 0;
};

/// A stable counting sort of the entries of some sources into lines. Each band of sources has its own part of every
/// line, so the result does not depend on the bands.
class Dealer {
public:
    /// Visits the sources [begin, end), and for each of their entries increments the counter of its line.
    using Pass = std::function<void(std::size_t begin, std::size_t end, Indices& counters)>;

    Dealer(std::size_t sources, std::size_t entries, std::size_t lines, Pace pace, const Pass& count);

    /// Where each line starts, and where the last ends.
    [[nodiscard]] const Indices& starts() const { return starts_; }
    /// Once only. Now the counter of a line is the place of its next entry.
    void deal(const Pass& place);

private:
    std::size_t sources_, entries_, lines_;
    Pace pace_;
    std::vector<Indices> counters_;
    Indices starts_;
};

/// The work that a long task may do between two polls. It is counted, not timed.
class Shift {
public:
    explicit Shift(double nanoseconds) : left_(nanoseconds) {}
    /// Counts work that is done.
    bool is_over_after(double nanoseconds) { return (left_ -= nanoseconds) < 0; }

private:
    double left_;
};

/// Goes on where it stopped, and makes some progress. Returns true once it is done.
using Resumable = std::function<bool(Shift&)>;

/// Runs the tasks begin(0), ..., begin(count - 1), of about that cost each, on all threads. Only the calling thread
/// may poll, so they pause for it. Fewer than two for each thread are under way at once.
void run_in_shifts(Context& context, std::size_t count, double nanoseconds,
                   const std::function<Resumable(std::size_t)>& begin);

}  // namespace smith::detail
