#include "runtime/ranks/division.hpp"

#include <cstdint>
#include <map>

namespace smith::detail {
namespace {

/// Calls body(first, last) on parts of [0, count), so short that lines of that length need only small buffers.
template <class Body>
void in_parts(std::size_t count, std::size_t length, const Body& body) {
    constexpr std::size_t entries_at_once = std::size_t{1} << 19;
    const std::size_t size = std::max<std::size_t>(1, entries_at_once / (length + 1));
    for (std::size_t first = 0; first < count; first += size) body(first, std::min(first + size, count));
}

template <class T>
void put_entries(Message& message, const T* row, const Indices& cols) {
    for (std::size_t first = 0, last = 1; first < cols.size(); first = last++) {
        while (last < cols.size() && cols[last] == cols[last - 1] + 1) ++last;
        message.put(row + cols[first], last - first);
    }
}

}  // namespace

template <class Body>
void Division::for_each_band(const Body& body) const {
    for (std::size_t first = 0, last = 0; first < count_; first = last) {
        last = std::min(count_, round_up(first_ + first + 1, band_) - first_);
        body(first, last);
    }
}

template <class T>
void Division::gather_rows(View<const T> own, const Indices& rows, View<T> all) const {
    in_parts(rows.size(), own.cols(), [&](std::size_t first, std::size_t last) {
        Message message;
        for (std::size_t i = first; i < last; ++i) {
            if (holds(rows[i])) message.put(own.row(place(rows[i])), own.cols());
        }
        std::vector<Received> parts = ranks_->gather(message);
        for (std::size_t i = first; i < last; ++i) parts[holder(rows[i])].take(all.row(i), own.cols());
    });
}

template <class T>
void Division::gather_columns(View<const T> own, View<T> all) const {
    in_parts(own.rows(), count_ / 8, [&](std::size_t top, std::size_t bottom) {
        Message message;
        for (std::size_t i = top; i < bottom; ++i) message.put(own.row(i), own.cols());
        std::vector<Received> parts = ranks_->gather(message);
        for (std::size_t i = top; i < bottom; ++i) {
            for_each_band(
                [&](std::size_t first, std::size_t last) { parts[holder(first)].take(&all(i, first), last - first); });
        }
    });
}

template <class T>
void Division::deal_rows(View<const T> own, const Indices& rows, const Indices& cols, View<T> target) const {
    const Division dealt = of(rows.size());
    in_parts(rows.size(), cols.size() / holders(), [&](std::size_t first, std::size_t last) {
        std::vector<Message> messages(holders());
        for (std::size_t i = first; i < last; ++i) {
            if (holds(rows[i])) put_entries(messages[dealt.holder(i)], own.row(place(rows[i])), cols);
        }
        std::vector<Received> parts = ranks_->exchange(std::move(messages));
        for (std::size_t i = first; i < last; ++i) {
            if (dealt.holds(i)) parts[holder(rows[i])].take(target.row(dealt.place(i)), cols.size());
        }
    });
}

template <class T>
void Division::deal_columns(View<const T> own, const Indices& rows, const Indices& cols, View<T> target) const {
    const Division dealt = of(cols.size());
    std::vector<Indices> shares(holders());
    for (std::size_t j = 0; j < cols.size(); ++j) shares[dealt.holder(j)].push_back(cols[j]);
    in_parts(rows.size(), cols.size() / holders(), [&](std::size_t first, std::size_t last) {
        std::vector<Message> messages(holders());
        for (std::size_t i = first; i < last; ++i) {
            for (std::size_t r = 0; holds(rows[i]) && r < holders(); ++r)
                put_entries(messages[r], own.row(place(rows[i])), shares[r]);
        }
        std::vector<Received> parts = ranks_->exchange(std::move(messages));
        for (std::size_t i = first; i < last; ++i) parts[holder(rows[i])].take(target.row(i), target.cols());
    });
}

template <class T>
void Division::swap_rows(View<T> own, const Swaps& swaps) const {
    if (!is_divided()) {
        for (const auto& [i, j] : swaps) {
            if (i != j) std::swap_ranges(own.row(i), own.row(i) + own.cols(), own.row(j));
        }
        return;
    }
    std::map<std::size_t, std::size_t> sources;
    for (const auto& [i, j] : swaps)
        std::swap(sources.try_emplace(i, i).first->second, sources.try_emplace(j, j).first->second);
    std::erase_if(sources, [](const auto& move) { return move.first == move.second; });
    if (sources.empty()) return;
    in_parts(own.cols(), sources.size() / holders(), [&](std::size_t left, std::size_t right) {
        std::vector<Message> messages(holders());
        for (const auto& [to, source] : sources) {
            if (holds(source)) messages[holder(to)].put(&own(place(source), left), right - left);
        }
        std::vector<Received> parts = ranks_->exchange(std::move(messages));
        for (const auto& [to, source] : sources) {
            if (holds(to)) parts[holder(source)].take(&own(place(to), left), right - left);
        }
    });
}

void Division::require_same(std::span<const Integer> values) const {
    if (!is_divided()) return;
    Message own;
    own.put(values.data(), values.size());
    const Message nothing;
    if (!std::ranges::equal(ranks_->gather(ranks_->is_first() ? own : nothing).front().rest(), own.bytes()))
        throw_out_of_step();
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type
#define SMITH_TRANSFERS_OF(T)                                                                           \
    template void Division::gather_rows(View<const T>, const Indices&, View<T>) const;                  \
    template void Division::gather_columns(View<const T>, View<T>) const;                               \
    template void Division::deal_rows(View<const T>, const Indices&, const Indices&, View<T>) const;    \
    template void Division::deal_columns(View<const T>, const Indices&, const Indices&, View<T>) const; \
    template void Division::swap_rows(View<T>, const Swaps&) const;
// NOLINTEND(bugprone-macro-parentheses)
SMITH_TRANSFERS_OF(std::int16_t)
SMITH_TRANSFERS_OF(std::int32_t)
SMITH_TRANSFERS_OF(std::int64_t)
SMITH_TRANSFERS_OF(double)
SMITH_TRANSFERS_OF(Integer)
#undef SMITH_TRANSFERS_OF

}  // namespace smith::detail
