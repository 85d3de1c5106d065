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
    std::optional<RunningRow> sum;
    std::vector<Entry> entries;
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
    // The cost of a row is not known ahead, so threads take rows for a set time, and then the memory is checked.
    using Clock = std::chrono::steady_clock;
    constexpr double shifts_per_step = 8;
    constexpr std::size_t least_rows_per_thread = 16;
    const std::chrono::duration<double, std::nano> shift(steps.nanoseconds / shifts_per_step);
    std::vector<RowWorkshop> workshops(
        std::min(ceil_div(rows, least_rows_per_thread), static_cast<std::size_t>(steps.context.threads())));
    steps.context.require_memory(
        static_cast<double>(workshops.size()) * static_cast<double>(width) * (sizeof(Integer) + 1), sparse_check);
    std::atomic<std::size_t> next = 0;
    const auto work_one_shift = [&](std::size_t t) {
        RowWorkshop& workshop = workshops[t];
        if (!workshop.sum) workshop.sum.emplace(width);
        const Clock::time_point start = Clock::now();
        for (std::size_t i = 0; (i = next++) < rows;) {
            make(i, *workshop.sum, workshop.entries);
            if (Clock::now() - start > shift) break;
        }
    };
    std::vector<Entry> entries;
    std::size_t limbs = 0;
    while (next < rows) {
        parallel_for(steps.context, workshops.size(), shift.count(), work_one_shift, IndexCosts::uneven);
        const std::ptrdiff_t earlier = std::ssize(entries);
        for (RowWorkshop& workshop : workshops) {
            for (const Entry& entry : workshop.entries) limbs += outer_limbs(entry.value);
            require_entries(entries.size() + workshop.entries.size(), limbs, steps);
            const auto added = entries.insert(entries.end(), std::make_move_iterator(workshop.entries.begin()),
                                              std::make_move_iterator(workshop.entries.end()));
            std::inplace_merge(entries.begin() + earlier, added, entries.end(),
                               [](const Entry& x, const Entry& y) { return x.row < y.row; });
            workshop.entries.clear();
        }
        steps.context.poll();
    }
    return entries;
}

}  // namespace smith::detail::exact
