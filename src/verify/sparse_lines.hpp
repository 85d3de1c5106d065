// Reading a sparse matrix by rows or by columns, and making one row by row.
#pragma once

#include <functional>
#include <queue>

#include "verify/steps.hpp"

namespace smith::detail::exact {

using Entry = SparseMatrix::Entry;

/// Throws ResourceError unless so many entries fit, with so many limbs in the long ones.
void require_entries(std::size_t count, std::size_t limbs, const Steps& steps);
/// The limbs that x holds outside its own word.
inline std::size_t outer_limbs(const Integer& x) { return is_small(x) ? 0 : fmpz_size(raw(x)); }

/// The entries of each row of a matrix, which must outlive this.
class RowLists {
public:
    RowLists(const SparseMatrix& a, Steps& steps);
    std::span<const Entry> operator[](std::size_t i) const {
        return entries_.subspan(starts_[i], starts_[i + 1] - starts_[i]);
    }

private:
    std::span<const Entry> entries_;
    Indices starts_;
};

/// The same for columns, each from the top down.
class ColumnLists {
public:
    ColumnLists(const SparseMatrix& a, Steps& steps);
    std::span<const Entry* const> operator[](std::size_t j) const {
        return std::span(entries_).subspan(starts_[j], starts_[j + 1] - starts_[j]);
    }

private:
    Indices starts_;
    std::vector<const Entry*> entries_;
};

/// A row that terms are added to, and that is taken apart from the left.
class RunningRow {
public:
    explicit RunningRow(std::size_t width) : values_(width), is_listed_(width) {}

    /// Adds x y in column j.
    void add(std::size_t j, const Integer& x, const Integer& y) {
        if (std::exchange(is_listed_[j], 1) == 0) listed_.push(j);
        add_product(values_[j], x, y);
    }
    [[nodiscard]] bool empty() const { return listed_.empty(); }
    /// Removes the first column that a term was added to. Its sum may be zero.
    std::pair<std::size_t, Integer> take_first() {
        const std::size_t j = listed_.top();
        listed_.pop();
        is_listed_[j] = 0;
        return {j, std::move(values_[j])};
    }

private:
    std::vector<Integer> values_;
    std::vector<std::uint8_t> is_listed_;
    std::priority_queue<std::size_t, Indices, std::greater<>> listed_;
};

/// A row that is being made.
struct RowInWork {
    std::size_t row = 0;
    /// The steps so far.
    std::size_t steps = 0;
    /// Empty at the start, and to be left so.
    RunningRow sum;
    /// From left to right.
    std::vector<Entry> entries{};
};

/// Takes one short step, such as adding a multiple of one row. Returns false instead if the row is complete.
using RowMaker = std::function<bool(RowInWork&)>;

/// The entries of so many rows, made on all threads with running rows of this width.
std::vector<Entry> make_rows(std::size_t rows, std::size_t width, const RowMaker& make, Steps& steps);

}  // namespace smith::detail::exact
