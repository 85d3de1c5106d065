// Each row of the product is summed in a hash table of its own size, so neither time nor memory depends on the shapes.
#include "objects/zero_product.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <numeric>
#include <type_traits>

#include "arith/pace.hpp"
#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"

namespace smith::detail {
namespace {

using Entries = std::span<const SparseMatrix::Entry>;

/// Finds the entries of a row: in a table, unless nearly all the rows are empty.
class RowFinder {
public:
    explicit RowFinder(const SparseMatrix& a) : entries_(a.entries()) {
        constexpr std::size_t most_rows_per_entry = 4;
        if (a.rows() > most_rows_per_entry * entries_.size()) return;
        starts_.resize(a.rows() + 1);
        for (const auto& entry : entries_) ++starts_[entry.row + 1];
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    }

    Entries operator()(std::size_t row) const {
        if (!starts_.empty()) return entries_.subspan(starts_[row], starts_[row + 1] - starts_[row]);
        const auto first = std::partition_point(entries_.begin(), entries_.end(), [&](auto& e) { return e.row < row; });
        return {first, std::partition_point(first, entries_.end(), [&](auto& e) { return e.row == row; })};
    }

private:
    Entries entries_;
    Indices starts_;
};

/// Sum is slong where no sum can overflow, and otherwise Integer.
template <class Sum>
class RowSums {
public:
    RowSums(const RowFinder& rows, std::size_t cols) : rows_(rows), cols_(cols) {}

    /// The first nonzero of the combination of the rows that `weights`, a row itself, gives.
    std::optional<SparseMatrix::Entry> first_nonzero(Entries weights) {
        std::size_t terms = 0;
        for (const auto& weight : weights) {
            const Entries row = rows_(weight.col);
            __builtin_prefetch(row.data());
            terms += row.size();
        }
        const std::size_t size = std::bit_ceil(2 * std::min(terms, cols_) + 2);
        slots_.assign(size, {});
        const int shift = std::countl_zero(size) + 1;
        for (const auto& weight : weights) {
            for (const auto& entry : rows_(weight.col)) {
                constexpr std::size_t golden_ratio = 0x9E3779B97F4A7C15;
                std::size_t at = entry.col * golden_ratio >> shift;
                while (slots_[at].col != entry.col && slots_[at].col != vacant) at = (at + 1) & (size - 1);
                slots_[at].col = entry.col;
                if constexpr (std::is_same_v<Sum, slong>) {
                    slots_[at].sum += *raw(weight.value) * *raw(entry.value);
                } else {
                    add_product(slots_[at].sum, weight.value, entry.value);
                }
            }
        }
        std::optional<SparseMatrix::Entry> first;
        for (const Slot& slot : slots_) {
            if (slot.sum != 0 && (!first || slot.col < first->col)) first = {weights[0].row, slot.col, slot.sum};
        }
        return first;
    }

private:
    static constexpr std::size_t vacant = SIZE_MAX;
    struct Slot {
        std::size_t col = vacant;
        Sum sum = 0;
    };

    const RowFinder& rows_;
    std::size_t cols_;
    std::vector<Slot> slots_;
};

template <class Sum>
std::optional<SparseMatrix::Entry> first_nonzero_by_rows(Entries a, const RowFinder& b, std::size_t cols, double terms,
                                                         Context& context) {
    const auto row_at = [&](std::size_t i) {
        std::size_t end = i;
        while (end < a.size() && a[end].row == a[i].row) ++end;
        return a.subspan(i, end - i);
    };
    constexpr double nanoseconds_per_term = 8;
    std::atomic<std::size_t> first = a.size();
    const double nanoseconds = nanoseconds_per_term * (1 + terms / static_cast<double>(a.size()));
    parallel_ranges(context, a.size(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        RowSums<Sum> sums(b, cols);
        for (std::size_t i = begin; i < std::min(end, first.load(std::memory_order_relaxed)); ++i) {
            if ((i > 0 && a[i - 1].row == a[i].row) || !sums.first_nonzero(row_at(i))) continue;
            for (std::size_t known = first; i < known;) first.compare_exchange_weak(known, i);
        }
    });
    return first == a.size() ? std::nullopt : RowSums<Sum>(b, cols).first_nonzero(row_at(first));
}

std::size_t longest_entry(const SparseMatrix& a, Pace pace) {
    std::size_t bits = 0;
    for (const auto& entry : a.entries()) {
        bits = std::max(bits, bit_length(entry.value));
        pace.count();
    }
    return bits;
}

/// A dense product takes a hundredth of the time for a term, but it also has to pass over the three matrices.
bool suits_dense_product(const SparseMatrix& a, const SparseMatrix& b, double terms, const Context& context) {
    const auto m = static_cast<double>(a.rows());
    const auto k = static_cast<double>(a.cols());
    const auto n = static_cast<double>(b.cols());
    const double area = m * k + k * n + m * n;
    return terms > 4 * area + m * k * n / 100 && context.fits(3 * area * sizeof(Integer));
}

}  // namespace

std::optional<SparseMatrix::Entry> first_nonzero_of_product(const SparseMatrix& a, const SparseMatrix& b,
                                                            Context& context) {
    if (a.entries().empty() || b.entries().empty()) return std::nullopt;
    const RowFinder rows(b);
    double terms = 0;
    Pace pace(context);
    for (const auto& entry : a.entries()) {
        terms += static_cast<double>(rows(entry.col).size());
        pace.count();
    }
    if (suits_dense_product(a, b, terms, context)) {
        const Matrix product = multiply(a.dense(), b.dense(), context);
        const auto found = std::ranges::find_if_not(product.entries(), is_zero);
        if (found == product.entries().end()) return std::nullopt;
        const auto place = static_cast<std::size_t>(found - product.entries().begin());
        return SparseMatrix::Entry{place / b.cols(), place % b.cols(), *found};
    }
    const bool fits_word = longest_entry(a, pace) + longest_entry(b, pace) + std::bit_width(a.entries().size()) <= 62;
    return fits_word ? first_nonzero_by_rows<slong>(a.entries(), rows, b.cols(), terms, context)
                     : first_nonzero_by_rows<Integer>(a.entries(), rows, b.cols(), terms, context);
}

}  // namespace smith::detail
