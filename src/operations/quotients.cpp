// The requests on the group that a matrix presents: its order and basis, what is zero in it, its subgroups and its
// maps.
#include <array>

#include "abelian/residues.hpp"
#include "operations/request.hpp"

namespace smith::detail {
namespace {

void run_rank(Request& request, Reply& result) {
    if (request.has("each")) {
        const std::vector<std::size_t> counts = ranks(all_inputs(request), request.ring(), request.options());
        return result.list("ranks", {counts.begin(), counts.end()});
    }
    result.number("rank", rank(request.only(), request.ring(), request.options()));
}

void run_determinant(Request& request, Reply& result) {
    if (request.has("each"))
        return result.list("determinants", determinants(all_inputs(request), request.ring(), request.options()));
    result.number("determinant", determinant(request.only(), request.ring(), request.options()));
}

void run_solve_integer(Request& request, Reply& result) {
    request.expect_inputs(2);
    IntegerSolution solution =
        solve_integer(request.input(0), request.dense(1), request.has("short") ? Shortening::full : Shortening::cheap,
                      columns_unless_rows(request), request.options());
    result.truth("solvable", solution.X.has_value());
    if (solution.X) result.matrix("X", *std::move(solution.X));
    if (!solution.obstruction) return;
    result.matrix("obstruction", std::move(solution.obstruction->numerator));
    result.number("denominator", std::move(solution.obstruction->denominator));
}

void run_each_cokernel(const Request& request, Reply& result) {
    std::vector<AbelianGroup> groups;
    std::vector<SmithForm> forms = smith_forms(all_inputs(request), request.ring(), request.options());
    groups.reserve(forms.size());
    const Context context(request.options());
    for (SmithForm& form : forms)
        groups.push_back(cokernel_of(std::move(form), request.ring(), columns_unless_rows(request), context));
    result.groups(std::move(groups), "matrices");
}

void run_cokernel(Request& request, Reply& result) {
    if (request.has("each")) return run_each_cokernel(request, result);
    result.group(cokernel(request.only(), request.ring(), columns_unless_rows(request), request.options()));
}

void run_cokernel_basis(Request& request, Reply& result) {
    const Summands summands = request.has("torsion") ? Summands::torsion : Summands::all;
    const Side side = columns_unless_rows(request);
    AnyBasis basis = request.ring().is_integers()
                         ? cokernel_basis(request.only(), summands, side, request.options())
                         : cokernel_basis(request.only(), request.ring(), side, request.options());
    result.group(std::move(basis.group));
    result.matrix("generators", std::move(basis.generators));
    result.matrix("coordinate_map", std::move(basis.coordinate_map));
}

void add_solutions(Reply& result, Solutions solutions) {
    std::vector<Integer> flags;
    for (const bool is_solvable : solutions.solvable) flags.emplace_back(is_solvable ? 1 : 0);
    result.list("solvable", std::move(flags));
    result.matrix("X", std::move(solutions.X));
}

void run_solve_each(Request& request, Reply& result) {
    request.expect_inputs(request.has("moduli") ? 3 : 2);
    const Side side = columns_unless_rows(request);
    const MatrixView a = request.input(0);
    const std::vector<Integer> moduli = request.has("moduli") ? request.list(2) : std::vector<Integer>();
    if (request.has("moduli") && moduli.empty() && (side == Side::rows ? a.cols() : a.rows()) != 0)
        throw InputError("there are no moduli; each equation needs one, which is 0 if it is exact");
    add_solutions(result, solve_each(a, request.dense(1), moduli, side, request.options()));
}

void run_intersect(Request& request, Reply& result) {
    request.expect_inputs(2);
    result.matrix("basis", intersect(request.input(0), request.input(1), request.options()));
}

GroupQuestion group_question(const Request& request) {
    return {columns_unless_rows(request), request.has("generators")};
}

void add_subquotient(const Request& request, Reply& result, const std::string& name, Subquotient part) {
    result.number(name + "_free_rank", part.group.free_rank);
    result.list(name + "_torsion", std::move(part.group.torsion));
    if (request.has("generators")) result.matrix(name + "_generators", std::move(part.generators));
}

void run_homomorphism(Request& request, Reply& result) {
    request.expect_inputs(3);
    Homomorphism map =
        homomorphism(request.input(0), request.input(1), request.input(2), group_question(request), request.options());
    add_subquotient(request, result, "kernel", std::move(map.kernel));
    add_subquotient(request, result, "image", std::move(map.image));
    add_subquotient(request, result, "cokernel", std::move(map.cokernel));
}

void run_preimages(Request& request, Reply& result) {
    request.expect_inputs(4);
    add_solutions(result, preimages(request.input(0), request.input(1), request.input(2), request.input(3),
                                    columns_unless_rows(request), request.options()));
}

void run_element_orders(Request& request, Reply& result) {
    request.expect_inputs(2);
    result.list("orders",
                element_orders(request.input(0), request.input(1), columns_unless_rows(request), request.options()));
}

void run_subgroup(Request& request, Reply& result) {
    request.expect_inputs(2);
    Subgroup found = subgroup(request.input(0), request.input(1), group_question(request), request.options());
    add_subquotient(request, result, "subgroup", std::move(found.subgroup));
    add_subquotient(request, result, "quotient", std::move(found.quotient));
    result.number("index", std::move(found.index));
}

void run_membership(Request& request, Reply& result) {
    request.expect_inputs(3);
    add_solutions(result, membership(request.input(0), request.input(1), request.input(2), columns_unless_rows(request),
                                     request.options()));
}

void run_subgroup_pair(Request& request, Reply& result) {
    request.expect_inputs(3);
    SubgroupPair pair =
        subgroup_pair(request.input(0), request.input(1), request.input(2), group_question(request), request.options());
    add_subquotient(request, result, "sum", std::move(pair.sum));
    add_subquotient(request, result, "intersection", std::move(pair.intersection));
    add_subquotient(request, result, "quotient", std::move(pair.quotient));
    result.number("index", std::move(pair.index));
}

constexpr std::array on_quotients{
    Operation{"rank", "each modulus", run_rank},
    Operation{"determinant", "each modulus", run_determinant},
    Operation{"solve_integer", "rows short", run_solve_integer},
    Operation{"solve_each", "rows moduli", run_solve_each},
    Operation{"cokernel", "each rows modulus", run_cokernel},
    Operation{"cokernel_basis", "rows torsion modulus", run_cokernel_basis},
    Operation{"intersect", "", run_intersect},
    Operation{"homomorphism", "rows generators", run_homomorphism},
    Operation{"preimages", "rows", run_preimages},
    Operation{"element_orders", "rows", run_element_orders},
    Operation{"subgroup", "rows generators", run_subgroup},
    Operation{"membership", "rows", run_membership},
    Operation{"subgroup_pair", "rows generators", run_subgroup_pair},
};

}  // namespace

std::span<const Operation> operations_on_quotients() { return on_quotients; }

}  // namespace smith::detail
