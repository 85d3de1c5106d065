// The requests on the group that a matrix presents: its rank, order and basis, and what is zero in it.
#include <array>

#include "operations/request.hpp"

namespace smith::detail {
namespace {

void run_rank(Request& request, Reply& result) {
    if (request.has("each")) {
        const std::vector<std::size_t> counts = ranks(all_inputs(request), request.options());
        return result.list("ranks", {counts.begin(), counts.end()});
    }
    result.number("rank", rank(request.only(), request.options()));
}

void run_determinant(Request& request, Reply& result) {
    if (request.has("each")) return result.list("determinants", determinants(all_inputs(request), request.options()));
    result.number("determinant", determinant(request.only(), request.options()));
}

void run_solve_integer(Request& request, Reply& result) {
    request.expect_inputs(2);
    IntegerSolution solution =
        solve_integer(request.input(0), request.dense(1), columns_unless_rows(request), request.options());
    result.truth("solvable", solution.X.has_value());
    if (solution.X) result.matrix("X", *std::move(solution.X));
    if (!solution.obstruction) return;
    result.matrix("obstruction", std::move(solution.obstruction->numerator));
    result.number("denominator", std::move(solution.obstruction->denominator));
}

void run_each_cokernel(const Request& request, Reply& result) {
    std::vector<AbelianGroup> groups;
    for (SmithForm& form : smith_forms(all_inputs(request), request.options()))
        groups.push_back({(request.has("rows") ? form.cols : form.rows) - form.rank, std::move(form.torsion)});
    result.groups(std::move(groups), "matrices");
}

void run_cokernel(Request& request, Reply& result) {
    if (request.has("each")) return run_each_cokernel(request, result);
    result.group(cokernel(request.only(), columns_unless_rows(request), request.options()));
}

void run_cokernel_basis(Request& request, Reply& result) {
    const Summands summands = request.has("torsion") ? Summands::torsion : Summands::all;
    AnyBasis basis = cokernel_basis(request.only(), summands, columns_unless_rows(request), request.options());
    result.group(std::move(basis.group));
    result.matrix("generators", std::move(basis.generators));
    result.matrix("coordinate_map", std::move(basis.coordinate_map));
}

constexpr std::array on_quotients{
    Operation{"rank", "each", run_rank},
    Operation{"determinant", "each", run_determinant},
    Operation{"solve_integer", "rows", run_solve_integer},
    Operation{"cokernel", "each rows", run_cokernel},
    Operation{"cokernel_basis", "rows torsion", run_cokernel_basis},
};

}  // namespace

std::span<const Operation> operations_on_quotients() { return on_quotients; }

}  // namespace smith::detail
