#include "io/matrix/entries.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <tuple>

#include "backend/parallel.hpp"
#include "io/source/digits.hpp"
#include "io/source/limits.hpp"
#include "runtime/pages.hpp"

namespace smith::detail {
namespace {

using Entry = SparseMatrix::Entry;

/// Whole lines of the text, and the entries that they are to give.
struct LineRun {
    std::string_view text;
    std::size_t first = 0;
    std::size_t lines = 0;
    std::size_t taken = 0;
};

std::vector<LineRun> runs_of_lines(std::string_view text, Context& context) {
    constexpr std::size_t run_bytes = 1 << 16;
    std::vector<LineRun> runs;
    while (!text.empty()) {
        const std::size_t length = std::min(text.find('\n', run_bytes), text.size() - 1) + 1;
        runs.push_back({text.substr(0, length)});
        text.remove_prefix(length);
    }
    parallel_for(context, runs.size(), run_bytes / 2.0, [&](std::size_t k) {
        runs[k].lines = static_cast<std::size_t>(std::count(runs[k].text.begin(), runs[k].text.end(), '\n'));
    });
    for (std::size_t k = 1; k < runs.size(); ++k) runs[k].first = runs[k - 1].first + runs[k - 1].lines;
    return runs;
}

std::vector<Entry> zero_entries(std::size_t count, Context& context) {
    std::vector<Entry> entries;
    resize_in_pieces(
        entries, count,
        [&](std::size_t pieces, double nanoseconds, const auto& body) {
            parallel_for(context, pieces, nanoseconds, body);
        },
        [&] { context.poll(); });
    return entries;
}

bool comes_before(const Entry& a, const Entry& b) { return std::tie(a.row, a.col) < std::tie(b.row, b.col); }

bool has_rising_places(const std::vector<Entry>& entries, Context& context) {
    std::atomic<bool> rises = true;
    parallel_ranges(context, entries.size(), 2, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = std::max<std::size_t>(begin, 1); k < end && rises; ++k) {
            if (!comes_before(entries[k - 1], entries[k])) rises = false;
        }
    });
    return rises;
}

/// Stable. Where rows are no more than entries, they are dealt out first, and only a row in disorder is sorted.
void sort_by_place(std::vector<Entry>& entries, std::size_t rows, Source& source) {
    std::size_t steps = 0;
    const auto pace = [&] {
        if (constexpr std::size_t between_polls = 1 << 14; ++steps % between_polls == 0) source.context.poll();
    };
    const auto precedes = [&](const Entry& a, const Entry& b) {
        pace();
        return comes_before(a, b);
    };
    if (std::is_sorted(entries.begin(), entries.end(), precedes)) return;
    source.require_memory(2 * entries.size(), sizeof(Entry));
    std::vector<std::size_t> ends{entries.size()};
    if (rows <= entries.size()) {
        ends.assign(rows + 1, 0);
        for (const Entry& entry : entries) {
            ++ends[entry.row + 1];
            pace();
        }
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        std::vector<Entry> dealt = zero_entries(entries.size(), source.context);
        for (Entry& entry : entries) {
            dealt[ends[entry.row]++] = std::move(entry);
            pace();
        }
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

/// Leaves the text as it is if the line is not clean.
bool EntryList::take_clean_line(std::string_view& text, bool has_values, Entry& entry) const {
    std::string_view rest = text;
    const auto skip_blanks = [&] { return !take_while(rest, [](char c) { return c == ' ' || c == '\t'; }).empty(); };
    std::int64_t row = 0;
    std::int64_t col = 0;
    std::int64_t value = 1;
    skip_blanks();
    if (!take_short_integer(rest, row) || !skip_blanks() || !take_short_integer(rest, col)) return false;
    if (has_values && (!skip_blanks() || !take_short_integer(rest, value))) return false;
    skip_blanks();
    // An index below the base wraps round to a huge one.
    const std::size_t i = static_cast<std::size_t>(row) - base_;
    const std::size_t j = static_cast<std::size_t>(col) - base_;
    if (i >= rows_ || j >= cols_ || !(take_prefix(rest, "\n") || take_prefix(rest, "\r\n"))) return false;
    entry = {i, j, value};
    text = rest;
    return true;
}

std::size_t EntryList::take_clean_lines(std::string_view& text, bool has_values, std::size_t most) {
    Entry probe;
    if (std::string_view first = text; !take_clean_line(first, has_values, probe)) return 0;
    Context& context = source_.context;
    std::vector<LineRun> runs = runs_of_lines(text, context);
    const std::size_t count = std::min(most, runs.back().first + runs.back().lines);
    // The lines may be anything, so it is too soon to refuse them. One more may end without a line feed.
    if (!context.fits(static_cast<double>(text.size() + (count + 1) * sizeof(Entry)))) return 0;
    source_.require_memory(count + 1, sizeof(Entry));
    entries_ = zero_entries(count + 1, context);
    // A few runs at a time, to report progress and to stop soon after a line that is not clean.
    constexpr std::size_t runs_at_once = 512;
    std::size_t taken = 0;
    for (std::size_t done = 0; done < runs.size(); done += runs_at_once) {
        const std::span batch = std::span(runs).subspan(done, std::min(runs_at_once, runs.size() - done));
        context.poll(static_cast<double>(done) / static_cast<double>(runs.size()));
        parallel_for(context, batch.size(), 2 * static_cast<double>(batch[0].text.size()), [&](std::size_t k) {
            LineRun run = batch[k];
            while (run.first + run.taken < count &&
                   take_clean_line(run.text, has_values, entries_[run.first + run.taken]))
                ++run.taken;
            batch[k] = run;
        });
        for (const LineRun& run : batch) {
            taken += run.taken;
            text = {run.text.data(), end_of(text)};
            if (run.text.empty()) continue;
            entries_.resize(taken);
            return taken;
        }
    }
    entries_.resize(taken);
    return taken;
}

SparseMatrix EntryList::finish(Repeats repeats) {
    if (has_rising_places(entries_, source_.context)) return {rows_, cols_, std::move(entries_)};
    const auto coincide = [](const Entry& a, const Entry& b) { return a.row == b.row && a.col == b.col; };
    if (repeats == Repeats::last_wins) std::reverse(entries_.begin(), entries_.end());
    sort_by_place(entries_, rows_, source_);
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
