#include "io/entries.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "io/limits.hpp"

namespace smith::detail {
namespace {

using Entry = SparseMatrix::Entry;

/// Stable. Where rows are no more than entries, they are dealt out first, and only a row in disorder is sorted.
void sort_by_place(std::vector<Entry>& entries, std::size_t rows) {
    const auto precedes = [](const Entry& a, const Entry& b) {
        return std::tie(a.row, a.col) < std::tie(b.row, b.col);
    };
    if (std::is_sorted(entries.begin(), entries.end(), precedes)) return;
    std::vector<std::size_t> ends{entries.size()};
    if (rows <= entries.size()) {
        ends.assign(rows + 1, 0);
        for (const Entry& entry : entries) ++ends[entry.row + 1];
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        std::vector<Entry> dealt(entries.size());
        for (Entry& entry : entries) dealt[ends[entry.row]++] = std::move(entry);
        entries = std::move(dealt);
    }
    Entry* first = entries.data();
    for (const std::size_t end : ends) {
        Entry* const last = entries.data() + end;
        if (!std::is_sorted(first, last, precedes)) std::stable_sort(first, last, precedes);
        first = last;
    }
}

}  // namespace

EntryList::EntryList(Source& source, std::optional<std::size_t> rows, std::optional<std::size_t> cols, std::size_t base)
    : source_(source),
      base_(base),
      rows_(rows.value_or(0)),
      cols_(cols.value_or(0)),
      most_rows_(rows.value_or(limits::dimension)),
      most_cols_(cols.value_or(limits::dimension)) {}

void EntryList::add(const Integer& row, const Integer& col, Integer value, const char* at) {
    if (most_rows_ == 0 || most_cols_ == 0) source_.fail(at, "an index is out of range: the matrix is empty");
    const std::size_t i = source_.bounded(row, base_, most_rows_ - 1 + base_, "the row index", at) - base_;
    const std::size_t j = source_.bounded(col, base_, most_cols_ - 1 + base_, "the column index", at) - base_;
    rows_ = std::max(rows_, i + 1);
    cols_ = std::max(cols_, j + 1);
    if (entries_.size() == entries_.capacity()) source_.require_memory(2 * entries_.size(), sizeof(Entry));
    entries_.push_back({i, j, std::move(value)});
}

SparseMatrix EntryList::finish(Repeats repeats) {
    const auto coincide = [](const Entry& a, const Entry& b) { return a.row == b.row && a.col == b.col; };
    if (repeats == Repeats::last_wins) std::reverse(entries_.begin(), entries_.end());
    sort_by_place(entries_, rows_);
    if (repeats != Repeats::add_with_note) {
        entries_.erase(std::unique(entries_.begin(), entries_.end(), coincide), entries_.end());
    } else if (const auto twice = std::adjacent_find(entries_.begin(), entries_.end(), coincide);
               twice != entries_.end()) {
        source_.note("repeats", nullptr,
                     "added up duplicate entries, the first at row " + std::to_string(twice->row + base_) +
                         ", column " + std::to_string(twice->col + base_));
    }
    return {rows_, cols_, std::move(entries_)};
}

}  // namespace smith::detail
