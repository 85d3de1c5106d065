// A x = b is (R^T A C) z = R^T b with x = C z, and that falls apart into the pivots, the cores and the zero rows.
#include "logged/systems.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "cost/model.hpp"
#include "invariants/dense.hpp"
#include "logged/coreless_route.hpp"
#include "logged/logged.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {
namespace {

class PartSolver {
public:
    PartSolver(const Decomposition& parts, Vectors y, Domain domain, Context& context)
        : parts_(parts),
          count_(y.size()),
          sides_(transposed(std::move(y), parts.rows, context)),
          domain_(domain),
          context_(context) {}

    PartSolution run() && {
        const bool is_solved =
            std::ranges::all_of(parts_.pivots, [&](const Pivot& pivot) { return solve_pivot(pivot); }) &&
            std::ranges::all_of(parts_.cores, [&](const Core& core) { return solve_core(core); }) &&
            std::ranges::all_of(parts_.unreduced, [&](const UnreducedBlock& part) { return solve_unreduced(part); }) &&
            has_no_side_left();
        if (!is_solved) return {std::nullopt, std::move(obstruction_)};
        Fractions x{Vectors(count_)};
        for (const Line& line : solved_) {
            if (!is_unit(line.denominator) && line.denominator != x.denominator)
                x.denominator = lcm(x.denominator, line.denominator);
        }
        for (const Line& line : solved_) {
            context_.poll();
            const Integer factor = exact_quotient(x.denominator, line.denominator);
            for (const Term& term : line.numerators) x.numerators[term.col].push_back({line.col, factor * term.value});
        }
        return {std::move(x)};
    }

private:
    /// One entry of every solution.
    struct Line {
        std::size_t col;
        Vector numerators;
        Integer denominator;
    };

    bool solve_pivot(const Pivot& pivot) {
        Line line{pivot.col, std::exchange(sides_[pivot.row], {}), pivot.value};
        if (line.numerators.empty()) return true;
        context_.poll();
        if (domain_ == Domain::ring) {
            const Associate found = parts_.ring->associate(pivot.value);
            for (Term& term : line.numerators) {
                if (!divides(found.divisor, term.value)) return refute(pivot.row, found.divisor);
                term.value = parts_.ring->shortest(exact_quotient(term.value, found.divisor) * found.unit);
            }
            line.denominator = 1;
        }
        solved_.push_back(std::move(line));
        return true;
    }

    /// Takes the sides in these rows, and gives those that are not zero there to solve(b).
    template <class Solve>
    bool solve_part(const Indices& rows, const Indices& cols, const Solve& solve) {
        Indices present;
        for (const std::size_t i : rows) {
            for (const Term& term : sides_[i]) present.push_back(term.col);
        }
        if (present.empty()) return true;
        std::ranges::sort(present);
        present.erase(std::unique(present.begin(), present.end()), present.end());
        Matrix b(rows.size(), present.size());
        for (std::size_t i = 0; i < b.rows(); ++i) {
            for (Term& term : std::exchange(sides_[rows[i]], {})) {
                b(i, static_cast<std::size_t>(std::ranges::lower_bound(present, term.col) - present.begin())) =
                    std::move(term.value);
            }
        }
        const std::optional<RationalMatrix> x = solve(b);
        if (!x) return false;
        Vectors lines = rows_of(x->numerator, present, context_);
        for (std::size_t j = 0; j < lines.size(); ++j)
            solved_.push_back({cols[j], std::move(lines[j]), x->denominator});
        return true;
    }

    bool solve_core(const Core& core) {
        return solve_part(core.rows, core.cols, [&](const Matrix& b) -> std::optional<RationalMatrix> {
            if (domain_ == Domain::rationals) return dense_solve(core.entries, b, context_);
            IntegerSolution found = parts_.ring->solve(core.entries, b, context_);
            if (found.X) return RationalMatrix{*std::move(found.X), 1};
            if (found.obstruction)
                obstruction_ = {rows_of(found.obstruction->numerator, core.rows), found.obstruction->denominator};
            return std::nullopt;
        });
    }

    /// Only the rationals have such parts.
    bool solve_unreduced(const UnreducedBlock& part) {
        return solve_part(part.block.input_rows(), part.block.input_cols(),
                          [&](const Matrix& b) { return std::optional(parts_.route->solve(part, b)); });
    }

    bool has_no_side_left() {
        const auto left = std::ranges::find_if(sides_, [](const Vector& side) { return !side.empty(); });
        if (left == sides_.end()) return true;
        Integer denominator = 2;
        while (divides(denominator, left->front().value)) denominator += 1;
        return refute(static_cast<std::size_t>(left - sides_.begin()), denominator);
    }

    bool refute(std::size_t row, Integer denominator) {
        obstruction_ = {unit_vectors({row}), std::move(denominator)};
        return false;
    }

    const Decomposition& parts_;
    std::size_t count_;
    /// The right sides by rows, each until its part is solved.
    Vectors sides_;
    Domain domain_;
    Context& context_;
    std::vector<Line> solved_;
    Fractions obstruction_;
};

Matrix dense_columns(Vectors columns, std::size_t length, Context& context) {
    context.require_memory(sizeof(Integer) * real(length) * real(columns.size()), "the solution");
    Matrix result = zero_matrix(length, columns.size(), context);
    for (std::size_t j = 0; j < columns.size(); ++j) {
        context.poll();
        for (Term& term : columns[j]) result(term.col, j) = std::move(term.value);
    }
    return result;
}

/// The solution, or over Z the obstruction.
std::pair<std::optional<RationalMatrix>, std::optional<RationalMatrix>> solve_by_logs(const SparseMatrix& a,
                                                                                      const Scalars& ring,
                                                                                      const Matrix& b, Domain domain,
                                                                                      Context& context,
                                                                                      CorelessRoute* route = nullptr) {
    const Phase phase(context, "solving");
    Decomposition parts = decompose(a, ring, {Log(), Log()}, context, route);
    const Log& rows = parts.logs.rows.value();
    PartSolution found = solve_with_parts(
        parts, ring.product(rows, rows_of(transposed(b, context), {}, context), {Product::row, a.rows()}, context),
        domain, context);
    if (found.x) {
        Vectors x = ring.canonical(parts.replay_columns(std::move(found.x->numerators), {}, context), context);
        return {in_lowest_terms(dense_columns(std::move(x), a.cols(), context), found.x->denominator, context),
                std::nullopt};
    }
    if (domain == Domain::rationals || !ring.is_domain()) return {};
    Vectors y = replay(rows, std::move(found.obstruction.numerators), {Product::column, a.rows()}, context);
    return {std::nullopt, in_lowest_terms(transpose(dense_columns(std::move(y), a.rows(), context)),
                                          found.obstruction.denominator, context)};
}

}  // namespace

PartSolution solve_with_parts(const Decomposition& parts, Vectors y, Domain domain, Context& context) {
    return PartSolver(parts, std::move(y), domain, context).run();
}

std::optional<RationalMatrix> logged_rational_solution(const SparseMatrix& a, const Matrix& b, Context& context) {
    return with_coreless_route(Question::solutions, context, [&](CorelessRoute& route) {
        return solve_by_logs(a, integer_scalars(), b, Domain::rationals, context, &route).first;
    });
}

IntegerSolution logged_solution(const SparseMatrix& a, const Scalars& ring, const Matrix& b, Context& context) {
    auto [x, obstruction] = solve_by_logs(a, ring, b, Domain::ring, context);
    if (x) return {std::move(x->numerator), {}};
    return {{}, std::move(obstruction)};
}

}  // namespace smith::detail
