// The Hermite form, and over Z/m the Howell form. The order of the columns is fixed, so a pivot must lead its row. Rows
// that lead with units in distinct columns are set aside, and their columns cleared from the other rows, while the
// planner finds that this pays. The dense code takes the rest. A vector of the span that starts with zeros needs no
// leader from those columns, so the rest brings Howell's property to the whole. One back substitution then reduces the
// leaders, which have stayed sparse.
#include <algorithm>
#include <set>
#include <string>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "invariants/direct_sum.hpp"
#include "logged/decomposition.hpp"
#include "logged/logged.hpp"
#include "plan/storage.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// Every row here has its terms in the order of the columns, and none that is zero in the ring.
class NormalForm {
public:
    NormalForm(std::size_t cols, const Scalars& ring, Context& context) : cols_(cols), ring_(ring), context_(context) {}

    [[nodiscard]] Vectors run(Vectors rows) const {
        Vectors leaders;
        // Each turn leaves fewer columns.
        for (Vectors more; !(more = take_leaders(rows)).empty();) {
            if (!rows.empty()) rows = spanning_rows(substitute(more, rows, cols_));
            context_.record_step(
                [&] { return "sparse elimination: " + std::to_string(more.size()) + " leading units"; });
            append(leaders, std::move(more));
        }
        Vectors others;
        for (Vector& row : dense_forms(std::move(rows)))
            (row[0].value == 1 ? leaders : others).push_back(std::move(row));
        sort_rows(others);
        Vectors form = reduced_leaders(std::move(leaders));
        reduce_above(form, others);
        append(form, std::move(others));
        sort_rows(form);
        return form;
    }

private:
    static std::size_t first_column(const Vector& row) { return row[0].col; }
    static void sort_rows(Vectors& rows) { std::ranges::sort(rows, {}, first_column); }
    static void drop_empty(Vectors& rows) {
        std::erase_if(rows, [](const Vector& row) { return row.empty(); });
    }

    /// The columns in which some row has a term.
    [[nodiscard]] Mask live_columns(const Vectors& rows) const {
        Mask is_live(cols_);
        Pace pace(context_);
        for (const Vector& row : rows) {
            pace.count(row.size());
            for (const Term& term : row) is_live[term.col] = 1;
        }
        return is_live;
    }

    [[nodiscard]] Filling filling(const Vectors& rows) const {
        Filling result{rows.size(), static_cast<std::size_t>(std::ranges::count(live_columns(rows), 1))};
        for (const Vector& row : rows) result.nonzeros += row.size();
        return result;
    }

    /// Removes a short row that leads with a unit in each column, and scales that to 1. Takes none unless it pays.
    Vectors take_leaders(Vectors& rows) const {
        drop_empty(rows);
        // The inverse of any other unit than 1 and -1 is as long as the modulus.
        const auto demerit = [](const Vector& row) { return std::pair(!is_unit(row[0].value), row.size()); };
        Indices chosen(cols_, no_index);
        Pace pace(context_);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            pace.count();
            std::size_t& rival = chosen[first_column(rows[i])];
            if ((rival == no_index || demerit(rows[i]) < demerit(rows[rival])) &&
                gcd(rows[i][0].value, ring_.modulus()) == 1)
                rival = i;
        }
        std::erase(chosen, no_index);
        if (!suits_clearing(filling(rows), chosen.size(), ring_.ring(), context_)) return {};
        Vectors leaders;
        for (const std::size_t i : chosen) {
            pace.count(rows[i].size());
            if (const Integer unit = ring_.associate(rows[i][0].value).unit; unit != 1) {
                for (Term& term : rows[i]) term.value = ring_.shortest(term.value * unit);
            }
            leaders.push_back(std::exchange(rows[i], {}));
        }
        drop_empty(rows);
        return leaders;
    }

    /// Solves the equations of the sorted leaders for their first unknowns, and puts the solutions into the rows. Gives
    /// each unknown, and then each row, in terms of the free unknowns; but only from the line `first_kept` on.
    [[nodiscard]] Vectors substitute(const Vectors& leaders, const Vectors& rows, std::size_t first_kept) const {
        const Phase phase(context_, "sweep");
        // The log runs backwards: the last leader first, and then the rows, as more lines.
        const auto equation = [&](std::size_t k) {
            if (k < rows.size()) return Equation{cols_ + k, rows[k]};
            return Equation{first_column(leaders[k - rows.size()]), leaders[k - rows.size()], true};
        };
        const Log log = Log::substitution(rows.size() + leaders.size(), equation, context_);
        const Reservation held = context_.hold(2 * real(log.bytes()));  // with the rows that it copies
        Mask is_free = live_columns(rows);
        // A leader has no term in the column of an earlier one.
        for (const Vector& leader : leaders) {
            for (const Term& term : leader) is_free[term.col] = 1;
            is_free[first_column(leader)] = 0;
        }
        Indices free;
        for (std::size_t j = 0; j < cols_; ++j) {
            if (is_free[j] != 0) free.push_back(j);
        }
        const Replay task{.lines = cols_ + rows.size(), .first_kept = first_kept};
        Pace pace(context_);
        Vectors values =
            transposed(ring_.product(log, unit_vectors(free), task, context_), task.lines - first_kept, pace);
        for (Vector& line : values) {
            pace.count(line.size());
            for (Term& term : line) term.col = free[term.col];
        }
        return values;
    }

    /// With zeros in each other's first columns.
    [[nodiscard]] Vectors reduced_leaders(Vectors leaders) const {
        sort_rows(leaders);
        Vectors values = substitute(leaders, {}, 0);
        Pace pace(context_);
        for (Vector& leader : leaders) {
            const std::size_t j = first_column(leader);
            leader = std::move(values[j]);
            pace.count(leader.size() + 1);
            for (Term& term : leader) fmpz_neg(raw(term.value), raw(term.value));
            leader.insert(leader.begin(), {j, 1});
        }
        return leaders;
    }

    /// Fewer rows with the same span, if they outnumber the columns: those of R^T A, which is the pivots and cores
    /// times C^-1. Many may lead in the same column, so that clearing would not find them redundant.
    [[nodiscard]] Vectors spanning_rows(Vectors rows) const {
        drop_empty(rows);
        if (!suits_thinning(filling(rows), ring_.ring(), context_)) return rows;
        const SparseMatrix a = matrix_of_rows(std::exchange(rows, {}), cols_, context_);
        const Decomposition parts = decompose(a, ring_, {.columns = Log()}, context_);
        for (const Pivot& pivot : parts.pivots) rows.push_back({{pivot.col, pivot.value}});
        for (const Core& core : parts.cores) append(rows, rows_of(core.entries, core.cols, context_));
        rows = parts.replay_columns(std::move(rows), {Product::row_by_inverse}, context_);
        return rows_of(matrix_of_rows(std::move(rows), cols_, context_), context_);
    }

    /// The rows of the forms of the connected components.
    [[nodiscard]] Vectors dense_forms(Vectors rows) const {
        Block whole = make_block(matrix_of_rows(spanning_rows(std::move(rows)), cols_, context_), {}, context_);
        if (whole.terms.empty()) return {};
        std::vector<Block> blocks = split_components(whole, context_);
        if (blocks.empty()) blocks.push_back(std::move(whole));
        Vectors form;
        for (Block& block : blocks) {
            const Divided core = release_entries(block, context_);
            append(form, rows_of(ring_.normal_form(core.own(), context_), block.col_labels, context_));
        }
        drop_empty(form);
        return form;
    }

    /// Brings the entries of the rows above the pivots of the sorted `basis` into their range.
    void reduce_above(Vectors& rows, const Vectors& basis) const {
        if (basis.empty()) return;
        const Phase phase(context_, "Hermite basis");
        Indices owners(cols_, no_index);
        double terms = 0;
        for (std::size_t k = 0; k < basis.size(); ++k) {
            owners[first_column(basis[k])] = k;
            terms += real(basis[k].size());
        }
        MemoryGauge gauge(context_, "the normal form");
        // Rows share a sum in groups, as setting one up costs a step for each column.
        const std::size_t group = cols_ / 1024 + 1;
        const double nanoseconds = rate::integer_call * terms * real(group);
        parallel_ranges(context_, ceil_div(rows.size(), group), nanoseconds, [&](std::size_t first, std::size_t last) {
            const std::size_t begin = first * group;
            const std::size_t end = std::min(last * group, rows.size());
            RowSum sum(cols_);
            MemoryGauge::Share memory(gauge);
            for (Vector& row : std::span(rows).subspan(begin, end - begin)) {
                if (row.size() > 1) reduce_row(row, basis, owners, sum);
                memory.add(bytes_of(row));
            }
            memory.settle();
        });
    }

    /// Visits only the pivots that the row meets. `owners` names the row of the basis that leads in each column.
    void reduce_row(Vector& row, const Vectors& basis, const Indices& owners, RowSum& sum) const {
        std::set<std::size_t> ahead;
        const auto add = [&](Terms added, const Integer& factor) {
            sum.add(added, factor);
            for (const Term& term : added.subspan(1)) {
                if (owners[term.col] != no_index) ahead.insert(ahead.end(), owners[term.col]);
            }
        };
        Integer quotient;
        for (add(row, 1); !ahead.empty(); ahead.erase(ahead.begin())) {
            const Vector& other = basis[*ahead.begin()];
            fmpz_fdiv_q(raw(quotient), raw(ring_.canonical(sum[first_column(other)])), raw(other[0].value));
            if (!is_zero(quotient)) add(other, -quotient);
        }
        sort_terms(row = sum.take());
    }

    std::size_t cols_;
    const Scalars& ring_;
    Context& context_;
};

}  // namespace

SparseMatrix logged_normal_form(const SparseMatrix& a, const Scalars& ring, Context& context) {
    const Phase phase(context, "sparse elimination");
    context.require_memory(2 * sizeof(Vector) * (real(a.rows()) + real(a.cols())), "the normal form");
    context.record_proof("exact elimination");
    // A content would leave no units. The form of g A modulo m is g times that of A modulo m / g.
    Integer g = ring.modulus();
    for (const auto& entry : a.entries()) join_content(g, entry.value);
    Vectors rows;
    if (g != ring.modulus()) {
        const auto quotient =
            scalars_of(ring.is_domain() ? ring.ring() : Ring::modulo(exact_quotient(ring.modulus(), g)));
        rows = rows_of(a, context);
        Pace(context).each(rows.size(), a.entries().size(), [&](std::size_t i) {
            for (Term& term : rows[i]) term.value = quotient->shortest(exact_quotient(term.value, g));
            std::erase_if(rows[i], [](const Term& term) { return is_zero(term.value); });
        });
        rows = NormalForm(a.cols(), *quotient, context).run(std::move(rows));
    }
    for (std::size_t i = 0; i < rows.size() && g != 1; ++i) {
        for (Term& term : rows[i]) term.value *= g;
    }
    // A Howell form may have more rows than the matrix, so it has no zero rows.
    if (ring.is_domain()) rows.resize(a.rows());
    return matrix_of_rows(ring.canonical(std::move(rows), context), a.cols(), context);
}

}  // namespace smith::detail
