// How the lines of a matrix are dealt to the ranks, and the transfers that follow from that. A single process is the
// case with one holder, where nothing moves.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "base/grid.hpp"
#include "base/hash.hpp"
#include "runtime/ranks/ranks.hpp"

namespace smith::detail {

using Swaps = std::vector<std::pair<std::size_t, std::size_t>>;

/// Deals `count` lines in bands, round and round, so that each rank has its share of any range. A rank stores the lines
/// that it holds one after another; such a matrix is called `own`.
class Division {
public:
    /// Without ranks, or with one, this process holds every line.
    explicit Division(std::size_t count = 0, Ranks* ranks = nullptr, std::size_t band = usual_band)
        : ranks_(ranks != nullptr && ranks->count() > 1 ? ranks : nullptr), count_(count), band_(band) {}

    [[nodiscard]] bool is_divided() const { return ranks_ != nullptr; }
    [[nodiscard]] std::size_t holders() const { return is_divided() ? ranks_->count() : 1; }
    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::size_t held() const { return place(count_); }
    [[nodiscard]] bool holds(std::size_t i) const { return !is_divided() || holder(i) == index(); }
    /// How many held lines come before line i: where it is stored, if it is held.
    [[nodiscard]] std::size_t place(std::size_t i) const {
        return is_divided() ? held_below(first_ + i) - held_below(first_) : i;
    }
    /// The line that is stored at that place.
    [[nodiscard]] std::size_t line(std::size_t place) const {
        if (!is_divided()) return place;
        const std::size_t k = place + held_below(first_);
        return (k / band_ * holders() + index()) * band_ + k % band_ - first_;
    }
    [[nodiscard]] Indices lines() const {
        Indices result(held());
        for (std::size_t k = 0; k < result.size(); ++k) result[k] = line(k);
        return result;
    }

    /// The lines from `first` on, which keep their holders.
    [[nodiscard]] Division from(std::size_t first) const {
        Division rest = *this;
        rest.first_ += first;
        rest.count_ -= first;
        return rest;
    }
    /// Another number of lines, dealt to the same ranks.
    [[nodiscard]] Division of(std::size_t count, std::size_t band = usual_band) const {
        return Division(count, ranks_, band);
    }

    /// Each line as that many.
    [[nodiscard]] Division widened(std::size_t factor) const {
        Division wide(count_ * factor, ranks_, band_ * factor);
        wide.first_ = first_ * factor;
        return wide;
    }

    // The transfers, which all ranks make together. T is a word or an Integer.

    /// The rows [top, bottom): in place for a single holder, and otherwise gathered into `room`.
    template <class T>
    View<T> row_range(View<T> own, std::size_t top, std::size_t bottom, Grid<std::remove_const_t<T>>& room) const {
        using Stored = std::remove_const_t<T>;
        if (!is_divided()) return own.row_range(top, bottom);
        if (room.rows() < bottom - top || room.cols() < own.cols()) room = Grid<Stored>(bottom - top, own.cols());
        const View<Stored> all = room.view().block(0, 0, bottom - top, own.cols());
        gather_rows<Stored>(own, index_range(top, bottom), all);
        return all;
    }
    /// One pair after another.
    template <class T>
    void swap_rows(View<T> own, const Swaps& swaps) const;

    /// Replaces each value by operation(... operation(that of rank 0, that of rank 1) ...).
    template <class T, class Operation>
    void join(std::span<T> values, Operation operation) const;
    template <class T, class Operation>
    [[nodiscard]] T joined(T value, Operation operation) const {
        join(std::span(&value, 1), operation);
        return value;
    }
    [[nodiscard]] bool all_agree(bool holds_here) const {
        return joined<char>(holds_here ? 1 : 0, std::ranges::min) != 0;
    }
    /// Each rank computes small things for itself, some of them in floating point. A proof that combines the work of
    /// several ranks first checks that they start from the same numbers.
    void require_same(std::span<const Integer> values) const;
    void require_same(Hash hash) const { require_same(std::vector<Integer>{hash.low, hash.high}); }

    // These are only for lines that are divided. A single holder has quicker ways.

    /// Gives every rank the listed rows.
    template <class T>
    void gather_rows(View<const T> own, const Indices& rows, View<T> all) const;
    /// Where the lines are columns, gives every rank all of them.
    template <class T>
    void gather_columns(View<const T> own, View<T> all) const;
    /// Deals the block at these rows and columns anew by its rows, as of(rows.size()) does.
    template <class T>
    void deal_rows(View<const T> own, const Indices& rows, const Indices& cols, View<T> target) const;
    /// The same by its columns: the target has all of the rows.
    template <class T>
    void deal_columns(View<const T> own, const Indices& rows, const Indices& cols, View<T> target) const;

private:
    /// Short enough to balance a small matrix, and long enough to copy quickly.
    static constexpr std::size_t usual_band = 16;

    [[nodiscard]] std::size_t index() const { return is_divided() ? ranks_->index() : 0; }
    [[nodiscard]] std::size_t holder(std::size_t i) const { return (first_ + i) / band_ % holders(); }
    [[nodiscard]] std::size_t held_below(std::size_t i) const {
        const std::size_t round = band_ * holders();
        return i / round * band_ + std::clamp(i % round, index() * band_, (index() + 1) * band_) - index() * band_;
    }

    /// Calls body(first, last) on the bands.
    template <class Body>
    void for_each_band(const Body& body) const;

    Ranks* ranks_;
    std::size_t count_;
    std::size_t band_;
    /// How many lines were dealt before line 0.
    std::size_t first_ = 0;
};

template <class T, class Operation>
void Division::join(std::span<T> values, Operation operation) const {
    if (!is_divided()) return;
    const auto fold = [&](std::vector<Received> parts, std::span<T> result) {
        std::vector<T> other(result.size());
        parts.front().take(result.data(), result.size());
        for (Received& part : std::span(parts).subspan(1)) {
            part.take(other.data(), other.size());
            for (std::size_t k = 0; k < result.size(); ++k) result[k] = operation(result[k], other[k]);
        }
    };
    Message own;
    // Few values go to every rank. Of many, each rank joins a slice.
    if (values.size() <= holders() || (std::is_trivial_v<T> && values.size() * holders() <= 1 << 16)) {
        own.put(values.data(), values.size());
        return fold(ranks_->gather(own), values);
    }
    const auto slice = [&](std::size_t r) {
        const std::size_t first = values.size() * r / holders();
        return values.subspan(first, values.size() * (r + 1) / holders() - first);
    };
    std::vector<Message> slices(holders());
    for (std::size_t r = 0; r < holders(); ++r) slices[r].put(slice(r).data(), slice(r).size());
    fold(ranks_->exchange(std::move(slices)), slice(index()));
    own.put(slice(index()).data(), slice(index()).size());
    std::vector<Received> parts = ranks_->gather(own);
    for (std::size_t r = 0; r < holders(); ++r) parts[r].take(slice(r).data(), slice(r).size());
}

/// Vectors of words whose entries are divided among the ranks, with a copy of all of them on request.
template <class Word>
class DividedVectors {
public:
    DividedVectors(std::size_t count, const Division& entries)
        : entries_(entries), own_(count, entries.held()), all_(entries.is_divided() ? count : 0, entries.count()) {}

    [[nodiscard]] View<Word> own() { return own_.view(); }
    [[nodiscard]] View<const Word> gather() {
        if (!entries_.is_divided()) return own_.view();
        entries_.gather_columns<Word>(own_.view(), all_.view());
        return all_.view();
    }

private:
    Division entries_;
    Grid<Word> own_, all_;
};

}  // namespace smith::detail
