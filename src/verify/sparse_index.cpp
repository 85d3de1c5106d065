// The index in Z^cols of the lattice that the rows of A span is |det A| for a square A, and is 1 exactly when the
// columns are part of a basis. An entry alone in its column is a factor of it, and so is the index of each connected
// part. Rounds of elimination shrink the parts until they are dense, and the dense checks take those.
#include <algorithm>

#include "verify/cholesky.hpp"
#include "verify/exact.hpp"
#include "verify/sparse_steps.hpp"

namespace smith::detail::exact {
namespace {

/// The rows and columns that are left once entries alone in theirs are taken out, one after another.
class Peeling {
public:
    Peeling(const SparseMatrix& a, Steps& steps) {
        const RowLists rows(a, steps);
        const ColumnLists cols(a, steps);
        for (std::size_t i = 0; i < a.rows(); ++i) row_counts_.push_back(rows[i].size());
        for (std::size_t j = 0; j < a.cols(); ++j) col_counts_.push_back(cols[j].size());
        std::vector<const Entry*> alone;
        const auto look_at_row = [&](std::size_t i) {
            if (row_counts_[i] != 1) return;
            const Entry& x = *std::ranges::find_if(rows[i], [&](const Entry& y) { return keeps(y); });
            // With spare rows, others may make up for this entry.
            if (a.rows() == a.cols() || fmpz_is_pm1(raw(x.value)) != 0) alone.push_back(&x);
        };
        const auto look_at_column = [&](std::size_t j) {
            if (col_counts_[j] != 1) return;
            alone.push_back(*std::ranges::find_if(cols[j], [&](const Entry* y) { return keeps(*y); }));
        };
        for (std::size_t i = 0; i < a.rows(); ++i) look_at_row(i);
        for (std::size_t j = 0; j < a.cols(); ++j) look_at_column(j);
        while (!alone.empty()) {
            const Entry& pivot = *alone.back();
            alone.pop_back();
            if (!keeps(pivot)) continue;
            pivots.push_back(&pivot);
            row_counts_[pivot.row] = col_counts_[pivot.col] = gone;
            for (const Entry& x : rows[pivot.row]) {
                steps.pace();
                if (keeps_column(x.col) && --col_counts_[x.col] != 0) look_at_column(x.col);
            }
            for (const Entry* x : cols[pivot.col]) {
                steps.pace();
                if (row_counts_[x->row] != gone && --row_counts_[x->row] != 0) look_at_row(x->row);
            }
        }
    }

    [[nodiscard]] bool keeps_column(std::size_t j) const { return col_counts_[j] != gone; }
    [[nodiscard]] bool keeps(const Entry& x) const { return row_counts_[x.row] != gone && keeps_column(x.col); }

    std::vector<const Entry*> pivots;

private:
    static constexpr std::size_t gone = SIZE_MAX;

    Indices row_counts_, col_counts_;
};

/// For each column that is kept, the first one that a chain of rows links it to.
Indices first_linked_columns(const SparseMatrix& a, const Peeling& peeling, Steps& steps) {
    Indices links = index_range(0, a.cols());
    const auto first = [&](std::size_t j) {
        while (links[j] != j) j = links[j] = links[links[j]];
        return j;
    };
    const Entry* last = nullptr;
    for (const Entry& x : a.entries()) {
        steps.pace();
        if (!peeling.keeps(x)) continue;
        if (last != nullptr && last->row == x.row) {
            const std::size_t j = first(last->col);
            const std::size_t k = first(x.col);
            links[std::max(j, k)] = std::min(j, k);
        }
        last = &x;
    }
    for (std::size_t j = 0; j < a.cols(); ++j) links[j] = first(j);
    return links;
}

/// The diagonal blocks of what is kept, without its zero rows. A zero column is a part with no rows.
std::vector<SparseMatrix> connected_parts(const SparseMatrix& a, const Peeling& peeling, Steps& steps) {
    struct Part {
        std::size_t rows = 0, cols = 0;
        std::vector<Entry> entries;
    };
    const Indices firsts = first_linked_columns(a, peeling, steps);
    std::vector<Part> parts;
    Indices owners(a.cols());
    Indices places(a.cols());
    for (std::size_t j = 0; j < a.cols(); ++j) {
        if (!peeling.keeps_column(j)) continue;
        owners[j] = firsts[j] == j ? parts.size() : owners[firsts[j]];
        if (firsts[j] == j) parts.emplace_back();
        places[j] = parts[owners[j]].cols++;
    }
    std::size_t last_row = a.rows();
    for (const Entry& x : a.entries()) {
        steps.pace();
        if (!peeling.keeps(x)) continue;
        Part& part = parts[owners[x.col]];
        if (std::exchange(last_row, x.row) != x.row) ++part.rows;
        part.entries.push_back({part.rows - 1, places[x.col], steps.pace(x.value)});
    }
    std::vector<SparseMatrix> result;
    result.reserve(parts.size());
    for (Part& part : parts) result.emplace_back(part.rows, part.cols, std::move(part.entries));
    return result;
}

/// A shorter determinant takes only a few primes.
constexpr std::size_t least_bounded_bits = 128;

/// Whether the index is a positive number that is known to divide it. Only a square matrix may claim more than 1.
class IndexCheck {
public:
    IndexCheck(Integer claim, Steps& steps) : unexplained_(std::move(claim)), steps_(steps) {}

    bool holds_for(const SparseMatrix& a) {
        if (!split(a)) return false;
        if (is_shown_by_bounds()) return true;
        while (!open_.empty()) {
            SparseMatrix part = std::move(open_.back());
            open_.pop_back();
            if (const std::optional<SparseMatrix> next = after_round(part)) {
                part = {};
                if (!split(*next)) return false;
            } else {
                finished_.push_back(std::move(part));
            }
        }
        // Confirming a determinant is cheaper than finding it, so the largest part comes last.
        std::ranges::stable_sort(finished_, {}, &SparseMatrix::cols);
        for (const SparseMatrix& part : finished_) {
            const Matrix block = dense_copy_of(part, steps_);
            if (unexplained_ == 1) {
                if (!is_primitive(block, steps_)) return false;
            } else if (&part == &finished_.back()) {
                return determinant_is(block, unexplained_, steps_);
            } else if (!explain(determinant_of(block, steps_))) {
                return false;
            }
        }
        return unexplained_ == 1;
    }

private:
    /// A multiple of the claim that is neither zero nor twice as large is the claim. Elimination would leave such parts
    /// with long entries.
    bool is_shown_by_bounds() {
        if (bit_length(unexplained_) < least_bounded_bits) return false;
        double bits = 0;
        for (const SparseMatrix& part : open_) {
            const std::optional<double> more =
                part.rows() == part.cols() ? nonzero_determinant_bits(part, steps_) : std::nullopt;
            if (!more) return false;
            bits += *more;
        }
        // The logarithms are right to far less than the margin.
        return bits < approximate_log2(unexplained_) + 0.9;
    }

    /// False if the claim has no room for this factor of the index.
    bool explain(const Integer& factor) {
        if (fmpz_is_pm1(raw(factor)) != 0) return true;
        if (is_zero(factor) || !divides(factor, unexplained_)) return false;
        unexplained_ = abs(exact_quotient(steps_.pace(unexplained_), factor));
        return true;
    }

    /// Takes out the entries that are alone and opens the parts of the rest. False if that refutes the claim.
    bool split(const SparseMatrix& a) {
        const Peeling peeling(a, steps_);
        if (!std::ranges::all_of(peeling.pivots, [&](const Entry* x) { return explain(x->value); })) return false;
        for (SparseMatrix& part : connected_parts(a, peeling, steps_)) {
            if (part.rows() < part.cols()) return false;
            open_.push_back(std::move(part));
        }
        return true;
    }

    /// Empty if the part is for the dense checks. Rounds end, as each leaves fewer columns or a shorter shortest one.
    std::optional<SparseMatrix> after_round(const SparseMatrix& part) {
        constexpr std::size_t dense_if_one_in = 3;
        constexpr std::size_t slow_if_one_pivot_in = 64;
        if (dense_if_one_in * part.entries().size() / part.cols() >= part.rows()) return {};
        const auto is_slow = [&](const SparseMatrix& rest) {
            return (part.cols() - rest.cols()) * slow_if_one_pivot_in < part.cols();
        };
        // Small rounds find the cancellations that a large one would bury. Once they fill, one large round is better.
        SparseMatrix rest = without_unit_block(part, PivotBlock::diagonal, steps_);
        if (is_slow(rest) || rest.entries().size() > part.entries().size()) {
            rest = without_unit_block(part, PivotBlock::triangular, steps_);
        }
        if (is_slow(rest)) {
            if (std::optional<SparseMatrix> shorter = with_shorter_columns(rest, steps_)) return shorter;
        }
        if (rest.cols() == part.cols()) return {};
        return rest;
    }

    Integer unexplained_;
    std::vector<SparseMatrix> open_, finished_;
    Steps& steps_;
};

}  // namespace

bool is_primitive(const SparseMatrix& a, Steps& steps) { return IndexCheck(1, steps).holds_for(a); }

bool determinant_is(const SparseMatrix& a, const Integer& divisor, Steps& steps) {
    return IndexCheck(divisor, steps).holds_for(a);
}

}  // namespace smith::detail::exact
