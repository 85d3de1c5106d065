#include "verify/sparse_lines.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <optional>

#include "backend/parallel.hpp"

namespace smith::detail::exact {
namespace {

constexpr std::string_view sparse_check = "checking the sparse result";

/// Where each line would start if the entries were ordered by this index, and where the last would end.
Indices line_starts(const SparseMatrix& a, std::size_t lines, std::size_t Entry::*index, Steps& steps) {
    steps.context.require_memory(static_cast<double>(lines) * sizeof(std::size_t), sparse_check);
    Indices starts(lines + 1);
    for (const Entry& entry : a.entries()) {
        ++starts[entry.*index + 1];
        steps.pace();
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    return starts;
}

/// What one thread works with. Neighbours share no cache line.
struct alignas(128) RowWorkshop {
    std::optional<RowInWork> work;
    bool is_busy = false;
    /// Of the rows that it has completed.
    std::size_t entries = 0, limbs = 0;
};

}  // namespace

void require_entries(std::size_t count, std::size_t limbs, const Steps& steps) {
    steps.context.require_memory(static_cast<double>(count * sizeof(Entry) + limbs * sizeof(ulong)), sparse_check);
}

RowLists::RowLists(const SparseMatrix& a, Steps& steps)
    : entries_(a.entries()), starts_(line_starts(a, a.rows(), &Entry::row, steps)) {}

ColumnLists::ColumnLists(const SparseMatrix& a, Steps& steps)
    : starts_(line_starts(a, a.cols(), &Entry::col, steps)), entries_(a.entries().size()) {
    Indices next = starts_;
    for (const Entry& entry : a.entries()) {
        entries_[next[entry.col]++] = &entry;
        steps.pace();
    }
}

std::vector<Entry> make_rows(std::size_t rows, std::size_t width, const RowMaker& make, Steps& steps) {
    // The cost of a row is not known ahead, so threads work for a set time, and then the memory is checked.
    using Clock = std::chrono::steady_clock;
    constexpr double shifts_per_step = 8;
    constexpr std::size_t least_rows_per_thread = 16;
    constexpr std::size_t steps_per_look_at_clock = 32;
    const std::chrono::duration<double, std::nano> shift(steps.nanoseconds / shifts_per_step);
    std::vector<RowWorkshop> workshops(
        std::min(ceil_div(rows, least_rows_per_thread), static_cast<std::size_t>(steps.context.threads())));
    steps.context.require_memory(
        static_cast<double>(workshops.size()) * static_cast<double>(width) * (sizeof(Integer) + 1), sparse_check);
    std::atomic<std::size_t> next = 0;
    std::vector<std::vector<Entry>> made(rows);
    const auto work_one_shift = [&](std::size_t t) {
        RowWorkshop& workshop = workshops[t];
        RowInWork& work = workshop.work ? *workshop.work : workshop.work.emplace(RowInWork{0, 0, RunningRow(width)});
        const Clock::time_point start = Clock::now();
        for (std::size_t turn = 1; turn % steps_per_look_at_clock != 0 || Clock::now() - start <= shift; ++turn) {
            if (!workshop.is_busy && (work.row = next++) >= rows) return;
            workshop.is_busy = make(work);
            work.steps = workshop.is_busy ? work.steps + 1 : 0;
            if (workshop.is_busy) continue;
            workshop.entries += work.entries.size();
            for (const Entry& entry : work.entries) workshop.limbs += outer_limbs(entry.value);
            made[work.row].assign(std::make_move_iterator(work.entries.begin()),
                                  std::make_move_iterator(work.entries.end()));
            work.entries.clear();
        }
    };
    std::size_t count = 0;
    while (next < rows || std::ranges::any_of(workshops, &RowWorkshop::is_busy)) {
        parallel_for(steps.context, workshops.size(), shift.count(), work_one_shift, IndexCosts::uneven);
        count = 0;
        std::size_t limbs = 0;
        for (const RowWorkshop& workshop : workshops) {
            count += workshop.entries;
            limbs += workshop.limbs;
        }
        require_entries(2 * count, limbs, steps);  // the rows, and then their list
        steps.context.poll(static_cast<double>(std::min<std::size_t>(next, rows)) / static_cast<double>(rows));
    }
    std::vector<Entry> entries;
    entries.reserve(count);
    for (std::vector<Entry>& row : made) {
        for (Entry& entry : std::exchange(row, {})) {
            steps.pace();
            entries.push_back(std::move(entry));
        }
    }
    return entries;
}

}  // namespace smith::detail::exact
