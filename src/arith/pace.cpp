#include "arith/pace.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "cost/operations.hpp"

namespace smith::detail {

void Pace::ranges(std::size_t size, std::size_t entries, RangeFunction body) const {
    if (size == 0) return;
    if (context_ == nullptr) return body(0, size);
    parallel_ranges(*context_, size, 2 * rate::scalar_update * (real(entries) / real(size) + 1), body);
}

Dealer::Dealer(std::size_t sources, std::size_t entries, std::size_t lines, Pace pace, const Pass& count)
    : sources_(sources), entries_(entries), lines_(lines), pace_(pace), starts_(lines + 1) {
    // A band has a counter for each line, so there are only as many as the threads and the polls need.
    constexpr std::size_t least_band = 1 << 13;
    constexpr std::size_t unpolled_band = 1 << 20;
    const std::size_t most = entries / (lines + least_band);
    counters_.resize(most <= 1 ? 1 : std::min(most, std::max(pace.threads(), entries / unpolled_band)));
    deal(count);
    pace.each(lines, lines * counters_.size(), [&](std::size_t line) {
        for (const Indices& counters : counters_) starts_[line + 1] += counters[line];
    });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    pace.each(lines, lines * counters_.size(), [&](std::size_t line) {
        std::size_t place = starts_[line];
        for (Indices& counters : counters_) {
            const std::size_t own = std::exchange(counters[line], place);
            place += own;
        }
    });
}

void Dealer::deal(const Pass& place) {
    const std::size_t bands = counters_.size();
    pace_.each(bands, 4 * entries_, [&](std::size_t band) {
        counters_[band].resize(lines_);
        place(sources_ * band / bands, sources_ * (band + 1) / bands, counters_[band]);
    });
}

void run_in_shifts(Context& context, std::size_t count, double nanoseconds,
                   const std::function<Resumable(std::size_t)>& begin) {
    // Some 25 ms by estimates that leave out the misses of the cache. Starting the threads again costs far less.
    const double length = 1250 * context.tuning.parallel_nanoseconds;
    const auto threads = static_cast<std::size_t>(context.threads());
    std::vector<Resumable> tasks(count);
    // Each turn takes at least one of these further.
    for (Indices open = index_range(0, count); !open.empty();) {
        std::atomic<std::size_t> under_way =
            static_cast<std::size_t>(std::ranges::count_if(tasks, [](const Resumable& task) { return bool(task); }));
        const auto work = [&](std::size_t k) {
            Resumable& task = tasks[open[k]];
            if (!task) {
                if (under_way >= threads) return;
                ++under_way;
                task = begin(open[k]);
            }
            if (Shift shift(length); !task(shift)) return;
            task = nullptr;
            open[k] = count;
            --under_way;
        };
        parallel_for(context, open.size(), nanoseconds, work, IndexCosts::uneven);
        std::erase(open, count);
        context.poll();
    }
}

}  // namespace smith::detail
