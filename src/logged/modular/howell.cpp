// The order of the columns is fixed, so a pivot must lead its row. Rows that lead with units in distinct columns are
// set aside, and their columns cleared from the other rows, while the planner finds that this pays. The dense code
// takes the rest. A vector of the span that starts with zeros needs no leader from those columns, so the rest brings
// Howell's property to the whole. One back substitution then reduces the leaders, which have stayed sparse.
#include <algorithm>
#include <set>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "invariants/direct_sum.hpp"
#include "logged/modular/modular.hpp"
#include "logged/modular/parts.hpp"
#include "plan/modulus.hpp"
#include "sparse/row_sum.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

/// Every row here has its terms in the order of the columns, and none that is zero modulo m.
class SparseHowell {
public:
    SparseHowell(std::size_t cols, const Integer& m, Context& context) : cols_(cols), m_(m), context_(context) {}

    Vectors run(Vectors rows) const {
        Vectors leaders;
        // Each turn leaves fewer columns.
        for (Vectors more; !(more = take_leaders(rows)).empty();) {
            rows = spanning_rows(cleared_rows(rows, more));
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

    static std::size_t count_terms(const Vectors& rows) {
        std::size_t terms = 0;
        for (const Vector& row : rows) terms += row.size();
        return terms;
    }

    /// The columns in which some row has a term.
    [[nodiscard]] Mask live_columns(const Vectors& rows) const {
        Mask is_live(cols_);
        for (const Vector& row : rows) {
            for (const Term& term : row) is_live[term.col] = 1;
        }
        return is_live;
    }

    [[nodiscard]] std::size_t count_live_columns(const Vectors& rows) const {
        return static_cast<std::size_t>(std::ranges::count(live_columns(rows), 1));
    }

    /// Removes a short row that leads with a unit in each column, and scales that to 1. Takes none unless it pays.
    Vectors take_leaders(Vectors& rows) const {
        std::erase_if(rows, [](const Vector& row) { return row.empty(); });
        // The inverse of any other unit than 1 and -1 is as long as m.
        const auto demerit = [](const Vector& row) { return std::pair(!is_unit(row[0].value), row.size()); };
        Indices chosen(cols_, no_index);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            context_.poll();
            std::size_t& rival = chosen[first_column(rows[i])];
            if ((rival == no_index || demerit(rows[i]) < demerit(rows[rival])) && gcd(rows[i][0].value, m_) == 1)
                rival = i;
        }
        std::erase(chosen, no_index);
        const std::size_t width = count_live_columns(rows);
        if (!suits_clearing_modulo(rows.size(), width, count_terms(rows), chosen.size(), m_, context_)) return {};
        Vectors leaders;
        for (const std::size_t i : chosen) {
            context_.poll();
            const Integer inverse = inverse_mod(rows[i][0].value, m_);
            for (Term& term : rows[i]) term.value = symmetric_mod(term.value * inverse, m_);
            leaders.push_back(std::exchange(rows[i], {}));
        }
        std::erase_if(rows, [](const Vector& row) { return row.empty(); });
        return leaders;
    }

    /// Solves the equations of the sorted leaders for their first unknowns, and puts the solutions into the rows. Gives
    /// each unknown, and then each row, in terms of the free unknowns; but only from the line `first_kept` on.
    [[nodiscard]] Vectors substitute(const Vectors& leaders, const Vectors& rows, std::size_t first_kept) const {
        // The log runs backwards.
        Log log;
        std::size_t lines = cols_;
        for (const Vector& row : rows) {
            for (const Term& term : row) log.add_term(term.col, term.value);
            log.end_step(Log::Kind::shear, lines++);
        }
        Mask is_free = live_columns(rows);
        // A leader has no term in the column of an earlier one.
        for (const Vector& leader : leaders) {
            context_.poll();
            for (const Term& term : Terms(leader).subspan(1)) {
                log.add_term(term.col, symmetric_mod(-term.value, m_));
                is_free[term.col] = 1;
            }
            log.end_step(Log::Kind::shear, first_column(leader));
            is_free[first_column(leader)] = 0;
        }
        Indices free;
        for (std::size_t j = 0; j < cols_; ++j) {
            if (is_free[j] != 0) free.push_back(j);
        }
        const Replay task{.lines = lines, .first_kept = first_kept};
        Vectors values = transposed(replay_modulo(log, unit_vectors(free), task, m_, context_), lines - first_kept);
        for (Vector& line : values) {
            for (Term& term : line) term.col = free[term.col];
        }
        return values;
    }

    [[nodiscard]] Vectors cleared_rows(const Vectors& rows, const Vectors& leaders) const {
        return rows.empty() ? rows : substitute(leaders, rows, cols_);
    }

    /// With zeros in each other's first columns.
    [[nodiscard]] Vectors reduced_leaders(Vectors leaders) const {
        sort_rows(leaders);
        Vectors values = substitute(leaders, {}, 0);
        for (Vector& leader : leaders) {
            context_.poll();
            const std::size_t j = first_column(leader);
            leader = std::move(values[j]);
            for (Term& term : leader) fmpz_neg(raw(term.value), raw(term.value));
            leader.insert(leader.begin(), {j, 1});
        }
        return leaders;
    }

    /// Fewer rows with the same span, if they outnumber the columns: those of R^T A, which is the pivots and cores
    /// times C^-1. Many may lead in the same column, so that clearing would not find them redundant.
    [[nodiscard]] Vectors spanning_rows(Vectors rows) const {
        std::erase_if(rows, [](const Vector& row) { return row.empty(); });
        const std::size_t width = count_live_columns(rows);
        if (rows.size() <= width ||
            !suits_sparse_elimination_modulo(rows.size(), width, count_terms(rows), m_, context_))
            return rows;
        const SparseMatrix a = matrix_of_rows(std::exchange(rows, {}), cols_, context_);
        const Decomposition parts = decompose_modulo(a, m_, {.columns = Log()}, context_);
        for (const Pivot& pivot : parts.pivots) rows.push_back({{pivot.col, pivot.value}});
        for (const Core& core : parts.cores) append(rows, rows_of(core.entries, core.cols));
        rows = replay_columns_modulo(parts, std::move(rows), Product::row_by_inverse, m_, context_);
        return rows_of(matrix_of_rows(std::move(rows), cols_, context_));
    }

    /// The rows of the forms of the connected components.
    [[nodiscard]] Vectors dense_forms(Vectors rows) const {
        Block whole = make_block(matrix_of_rows(spanning_rows(std::move(rows)), cols_, context_), {}, context_);
        if (whole.terms.empty()) return {};
        std::vector<Block> blocks = split_components(whole, context_);
        if (blocks.empty()) blocks.push_back(std::move(whole));
        Vectors form;
        for (Block& block : blocks) {
            begin_modular_work(4 * block.area(), m_, "the dense " + shape_text(block) + " core", context_);
            const Matrix core = release_entries(block, context_);
            append(form, rows_of(dense_howell_form(core, m_, context_), block.col_labels));
        }
        return form;
    }

    /// Brings the entries of the rows above the pivots of the sorted `basis` into their range.
    void reduce_above(Vectors& rows, const Vectors& basis) const {
        if (basis.empty()) return;
        Indices owners(cols_, no_index);
        double terms = 0;
        for (std::size_t k = 0; k < basis.size(); ++k) {
            owners[first_column(basis[k])] = k;
            terms += real(basis[k].size());
        }
        MemoryGauge gauge(context_, 0, "the Howell form");
        parallel_ranges(context_, rows.size(), rate::integer_call * terms, [&](std::size_t begin, std::size_t end) {
            RowSum sum(cols_);
            MemoryGauge::Share memory(gauge);
            for (Vector& row : std::span(rows).subspan(begin, end - begin)) {
                // The rows of the basis whose pivots the sum may meet.
                std::set<std::size_t> ahead;
                const auto add = [&](Terms added, const Integer& factor) {
                    sum.add(added, factor);
                    for (const Term& term : added.subspan(1)) {
                        if (owners[term.col] != no_index) ahead.insert(ahead.end(), owners[term.col]);
                    }
                };
                for (add(row, 1); !ahead.empty(); ahead.erase(ahead.begin())) {
                    const Vector& other = basis[*ahead.begin()];
                    const Integer quotient = mod(sum[first_column(other)], m_) / other[0].value;
                    if (!is_zero(quotient)) add(other, -quotient);
                }
                std::ranges::sort(row = sum.take(), {}, &Term::col);
                memory.add(bytes_of(row));
            }
            memory.settle();
        });
    }

    std::size_t cols_;
    const Integer& m_;
    Context& context_;
};

}  // namespace

SparseMatrix logged_howell_form(const SparseMatrix& a, const Integer& m, Context& context) {
    const Phase phase(context, "sparse elimination");
    context.require_memory(3 * sizeof(Vector) * (real(a.rows()) + real(a.cols())), "the Howell form");
    context.record_proof("exact elimination");
    ++context.tally.events[Event::sparse_elimination];
    // A content would leave no units. The form of g A modulo m is g times that of A modulo m / g.
    Integer g = m;
    for (const auto& entry : a.entries()) join_content(g, entry.value);
    if (g == m) return {0, a.cols(), {}};
    const Integer period = exact_quotient(m, g);
    Vectors rows = rows_of(a, context);
    for (Vector& row : rows) {
        for (Term& term : row) term.value = symmetric_mod(exact_quotient(term.value, g), period);
        std::erase_if(row, [](const Term& term) { return is_zero(term.value); });
    }
    rows = SparseHowell(a.cols(), period, context).run(std::move(rows));
    for (std::size_t i = 0; i < rows.size() && g != 1; ++i) {
        for (Term& term : rows[i]) term.value *= g;
    }
    return matrix_of_rows(least_residues(std::move(rows), m, context), a.cols(), context);
}

}  // namespace smith::detail
