// Elimination one pivot at a time, over a domain as direct/diagonalise.hpp describes it. A pivot divides its row and
// its column, and the cheapest by Markowitz's count comes first. Each costs only what it touches, so this suits chains
// of pivots, for each of which a round would pass over the whole matrix.
#pragma once

#include <algorithm>
#include <optional>
#include <queue>

#include "sparse/reduce.hpp"

namespace smith::detail {

/// Which pivots are taken.
struct PivotLimits {
    /// The entries in the shorter and in the longer of its two lines.
    std::size_t shorter_line = SIZE_MAX, longer_line = SIZE_MAX;
    /// The domain's size of the quotient of any of them by the pivot.
    std::size_t quotient = SIZE_MAX;
    /// No more are taken once the matrix has so many nonzeros.
    std::size_t terms = SIZE_MAX;
};

template <class Domain>
class SingleEliminator {
public:
    using Element = typename Domain::Element;
    using Row = BasicVector<Element>;

    struct Step {
        BasicPivot<Element> pivot;
        /// The other entries of its row and of its column, divided by it.
        Row in_row{}, in_column{};
    };

    SingleEliminator(BasicVectors<Element> rows, std::size_t cols, const Domain& domain, PivotLimits limits, Pace pace)
        : rows_(std::move(rows)),
          domain_(domain),
          limits_(limits),
          pace_(pace),
          row_counts_(rows_.size()),
          col_counts_(cols),
          keys_(rows_.size(), no_index),
          rows_in_column_(cols) {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            pace_.count(rows_[i].size());
            std::ranges::sort(rows_[i], {}, &BasicTerm<Element>::col);
            for (const auto& term : rows_[i]) count_new(i, term.col);
            offer(i);
        }
    }

    /// Takes a pivot, if one is left.
    std::optional<Step> next() {
        while (!queue_.empty() && terms_ <= limits_.terms) {
            const auto [key, i] = queue_.top();
            queue_.pop();
            if (keys_[i] != key) continue;
            keys_[i] = no_index;
            if (std::optional<Step> step = find_pivot(i, key)) {
                eliminate(*step);
                return step;
            }
        }
        return std::nullopt;
    }

    /// The rows of the pivots are empty.
    BasicVectors<Element> rest() && {
        for (Row& row : rows_) drop_zeros(row);
        return std::move(rows_);
    }

private:
    static void drop_zeros(Row& row) {
        std::erase_if(row, [](const auto& term) { return is_nought(term.value); });
    }
    static auto place_in(Row& row, std::size_t j) {
        return std::ranges::lower_bound(row, j, {}, &BasicTerm<Element>::col);
    }

    void count_new(std::size_t i, std::size_t j) {
        ++row_counts_[i], ++col_counts_[j], ++terms_;
        rows_in_column_[j].push_back(i);
    }
    void count_gone(std::size_t i, std::size_t j) { --row_counts_[i], --col_counts_[j], --terms_; }

    void enqueue(std::size_t i, std::size_t key) {
        if (std::exchange(keys_[i], key) != key) queue_.emplace(key, i);
    }
    /// Under the least cost that it is likely to have, so that a long row is seldom read.
    void offer(std::size_t i) {
        if (row_counts_[i] != 0 && row_counts_[i] <= limits_.longer_line) enqueue(i, row_counts_[i] - 1);
    }

    const Indices& live_rows_in(std::size_t j) {
        Indices& rows = rows_in_column_[j];
        if (rows.size() == col_counts_[j]) return rows;
        pace_.count(rows.size());
        std::ranges::sort(rows);
        rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
        std::erase_if(rows, [&](std::size_t i) {
            const auto place = place_in(rows_[i], j);
            return place == rows_[i].end() || place->col != j || is_nought(place->value);
        });
        return rows;
    }

    bool add_quotient(Row& quotients, std::size_t line, Element x, const Element& pivot) const {
        Element quotient = domain_.quotient(x, pivot);
        domain_.subtract_product(x, quotient, pivot);
        if (!is_nought(x) || domain_.size(quotient) > limits_.quotient) return false;
        quotients.push_back({line, std::move(quotient)});
        return true;
    }

    std::optional<Step> step_at(std::size_t i, const BasicTerm<Element>& pivot) {
        Step step{{i, pivot.col, pivot.value}};
        const auto divides_in_column = [&](std::size_t k) {
            return k == i || add_quotient(step.in_column, k, place_in(rows_[k], pivot.col)->value, pivot.value);
        };
        const auto divides_in_row = [&](const auto& term) {
            return &term == &pivot || add_quotient(step.in_row, term.col, term.value, pivot.value);
        };
        const bool is_pivot = std::ranges::all_of(live_rows_in(pivot.col), divides_in_column) &&
                              std::ranges::all_of(rows_[i], divides_in_row);
        pace_.count(step.in_row.size() + step.in_column.size());
        return is_pivot ? std::optional(std::move(step)) : std::nullopt;
    }

    /// One that costs no more than the key. If there may be a dearer one, the row waits again.
    std::optional<Step> find_pivot(std::size_t i, std::size_t key) {
        Row& row = rows_[i];
        pace_.count(row.size());
        drop_zeros(row);
        std::size_t least_size = SIZE_MAX;
        for (const auto& term : row) least_size = std::min<std::size_t>(least_size, domain_.size(term.value));
        std::vector<std::pair<std::size_t, std::size_t>> candidates;
        for (std::size_t k = 0; k < row.size(); ++k) {
            const std::size_t height = col_counts_[row[k].col];
            if (std::min(height, row.size()) <= limits_.shorter_line &&
                std::max(height, row.size()) <= limits_.longer_line && domain_.size(row[k].value) == least_size)
                candidates.emplace_back((row.size() - 1) * (height - 1), k);
        }
        // Trying all of a long row would take quadratic time.
        constexpr std::ptrdiff_t most_tried = 8;
        const auto end = candidates.begin() + std::min(std::ssize(candidates), most_tried);
        std::partial_sort(candidates.begin(), end, candidates.end());
        for (const auto& [cost, k] : std::span(candidates.begin(), end)) {
            if (cost > key) {
                enqueue(i, cost);
                break;
            }
            if (std::optional<Step> step = step_at(i, row[k])) return step;
        }
        return std::nullopt;
    }

    /// Entries that become zero keep their places for a while.
    void subtract(std::size_t i, const Element& quotient, const Row& pivot_row) {
        Row& row = rows_[i];
        const std::size_t known = row.size();
        pace_.count(pivot_row.size());
        for (const auto& [j, value] : pivot_row) {
            const std::span old(row.data(), known);
            const auto place = std::ranges::lower_bound(old, j, {}, &BasicTerm<Element>::col);
            Element& entry = place != old.end() && place->col == j ? place->value
                                                                   : row.emplace_back(BasicTerm<Element>{j, {}}).value;
            const bool was_zero = is_nought(entry);
            domain_.subtract_product(entry, quotient, value);
            if (was_zero && !is_nought(entry)) count_new(i, j);
            if (!was_zero && is_nought(entry)) count_gone(i, j);
        }
        const auto precedes = [](const auto& a, const auto& b) { return a.col < b.col; };
        if (row.size() != known)
            std::inplace_merge(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(known), row.end(), precedes);
        if (row.size() > 2 * row_counts_[i]) drop_zeros(row);
        offer(i);
    }

    void eliminate(const Step& step) {
        const Row pivot_row = std::exchange(rows_[step.pivot.row], {});
        for (const auto& term : pivot_row) count_gone(step.pivot.row, term.col);
        for (const auto& [i, quotient] : step.in_column) subtract(i, quotient, pivot_row);
        // A short column that has changed may have a pivot now.
        constexpr std::size_t short_column = 4;
        for (const auto& term : pivot_row) {
            if (col_counts_[term.col] > short_column) continue;
            for (const std::size_t i : live_rows_in(term.col)) offer(i);
        }
    }

    using Offer = std::pair<std::size_t, std::size_t>;

    /// Sorted by columns.
    BasicVectors<Element> rows_;
    const Domain& domain_;
    PivotLimits limits_;
    Pace pace_;
    /// Of the nonzeros.
    Indices row_counts_, col_counts_;
    std::size_t terms_ = 0;
    /// That of each row's offer; those in the queue under other keys are out of date.
    Indices keys_;
    /// With some that have no entry there any more.
    std::vector<Indices> rows_in_column_;
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> queue_;
};

}  // namespace smith::detail
