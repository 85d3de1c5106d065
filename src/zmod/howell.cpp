// Column by column, with the open rows spanning the vectors of the span that are zero before the column. If h is the
// gcd of m and the column, invertible steps give one open row the entry h. That row joins the form and reduces all
// others. Its place among the open rows goes to m / h times itself, which is zero in the column: that is Howell's
// property.
//
// The columns must go in order and the pivots need not be units, which backend/eliminator.hpp cannot offer. But as a
// rule it finds units in nearly all of the leading columns, and far faster. Only what follows those is then left.
#include "arith/copies.hpp"
#include "arith/elimination.hpp"
#include "zmod/delayed.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

template <class Word>
class HowellElimination {
public:
    /// The rows from `open_rows` on are in the form already, and lead with 1 in earlier columns.
    HowellElimination(Grid<Word> a, std::size_t open_rows, const Zmod<Word>& ring)
        : ring_(ring), m_(ring.modulus()), cols_(a.cols()), open_end_(open_rows), rows_(std::move(a), ring) {}

    Matrix run() && {
        Context& context = ring_.context();
        for (std::size_t j = 0; j < cols_ && rows_.begin() != open_end_; ++j) {
            context.poll(real(j) / real(cols_));
            clear_column(j);
        }
        const View<const Word> form = rows_.settle().row_range(open_end_, rows_.end());
        Matrix result(form.rows(), cols_);
        parallel_for(context, form.rows(), rate::scalar_update * real(cols_), [&](std::size_t i) {
            for (std::size_t j = 0; j < cols_; ++j) reduce(result(i, j) = ring_.to_integer(form(i, j)), m_);
        });
        return result;
    }

private:
    using Line = std::vector<Word>;

    struct PivotRow {
        std::size_t index = 0;
        /// The gcd of m and the entry.
        Integer h;
        Line entries{};
    };

    void clear_column(std::size_t j) {
        Line column = rows_.column(j);
        PivotRow pivot = combine_open_rows(column, j);
        if (pivot.h == m_) return;
        scale(pivot.entries, normalising_unit(ring_.to_integer(pivot.entries[j]), pivot.h, m_));
        for (std::size_t i = rows_.begin(); pivot.h != 1 && i < column.size(); ++i) {
            column[i] = ring_.from_integer(mod(ring_.to_integer(column[i]), m_) / pivot.h);
        }
        rows_.subtract_multiples(column, pivot.entries, j);
        rows_.append_row(pivot.entries);
        scale(pivot.entries, exact_quotient(m_, pivot.h));
        if (std::ranges::all_of(pivot.entries, [](const Word& x) { return x == 0; })) {
            rows_.retire_row(pivot.index);
        } else {
            rows_.set_row(pivot.index, pivot.entries);
        }
    }

    /// One open row plus multiples of others. Each change makes h a proper divisor of itself, so there are few.
    [[nodiscard]] PivotRow combine_open_rows(const Line& column, std::size_t j) const {
        PivotRow pivot{0, m_};
        for (std::size_t i = rows_.begin(); i < open_end_ && pivot.h != 1; ++i) {
            if (column[i] == 0) continue;
            const Integer entry = ring_.to_integer(column[i]);
            if (divides(pivot.h, entry)) continue;
            pivot.h = gcd(pivot.h, entry);
            Line row = rows_.row(i, j);
            if (gcd(entry, m_) == pivot.h) {
                pivot.index = i;
                pivot.entries = std::move(row);
            } else {
                const Word factor = ring_.from_integer(stabiliser(ring_.to_integer(pivot.entries[j]), pivot.h, m_));
                ring_.combine(pivot.entries.data(), row.data(), cols_, 1, factor);
            }
        }
        return pivot;
    }

    void scale(Line& row, const Integer& factor) const {
        ring_.combine(row.data(), row.data(), cols_, 0, ring_.from_integer(factor));
    }

    const Zmod<Word>& ring_;
    const Integer& m_;
    std::size_t cols_;
    /// The rows of the form follow the open ones.
    std::size_t open_end_;
    DelayedRows<Word> rows_;
};

/// Whether the first columns have units enough for all of them to be pivots.
template <class Word>
bool leads_with_units(const Grid<Word>& a, const Zmod<Word>& ring) {
    const std::size_t count = std::min(a.rows(), a.cols()) / 8;
    if (count < ring.context().tuning.least_leading_units) return false;
    Grid<Word> columns(count, a.rows());
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < count; ++j) columns(j, i) = a(i, j);
    }
    return eliminate(columns.view(), ring).count == count;
}

template <class Word>
Matrix howell_after_units(Grid<Word> a, const Zmod<Word>& ring) {
    const Pivots pivots = eliminate(a.view(), ring);
    const std::size_t k = pivots.count;
    const std::size_t n = a.cols();
    // Row f is the kernel vector of the pivots' rows for the f-th other column, and so minus their entries there.
    Grid<Word> x(n - k, n);
    for (std::size_t f = 0; f < n - k; ++f) x(f, k + f) = 1;
    substitute_pivots<Word>(x.view(), a.view(), Division(a.rows()), pivots, ring);
    const std::size_t lead = k == n ? n : std::ranges::min(std::span(pivots.cols).subspan(k));
    const std::size_t open_rows = a.rows() - lead;
    Grid<Word> rest(a.rows(), n - lead);
    std::size_t next = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        Word* row = rest.row(i < k && pivots.cols[i] < lead ? open_rows + pivots.cols[i] : next++);
        if (i < k && pivots.cols[i] >= lead) row[pivots.cols[i] - lead] = 1;
        for (std::size_t f = 0; f < n - k; ++f)
            row[pivots.cols[k + f] - lead] = i < k ? ring.negative(x(f, i)) : a(i, k + f);
    }
    a = {};
    Matrix tail = HowellElimination(std::move(rest), open_rows, ring).run();
    Matrix form = zero_matrix(tail.rows(), n, ring.context());
    for (std::size_t i = 0; i < form.rows(); ++i) {
        if (i < lead) form(i, i) = 1;
        std::ranges::move(tail.row(i), form.row(i).subspan(lead).begin());
    }
    return form;
}

}  // namespace

Matrix dense_howell_form(const Matrix& a, const Integer& m, Context& context) {
    begin_modular_work(4 * real(a.entries().size()), m, "the Howell form", context);
    const Phase phase(context, "elimination");
    return with_ring(m, context, [&](const auto& ring) {
        auto residues = Operand(a, context).residues(ring);
        if (leads_with_units(residues, ring)) return howell_after_units(std::move(residues), ring);
        return HowellElimination(std::move(residues), a.rows(), ring).run();
    });
}

}  // namespace smith::detail
