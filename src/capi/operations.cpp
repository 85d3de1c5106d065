// What smith_compute can be asked. An operation is a function here, a line in the table at the end, and a row in
// docs/c.md and docs/operations.md. GAP then has it too.
#include <algorithm>
#include <array>

#include "capi/request.hpp"
#include "core/storage.hpp"

namespace smith::detail {
namespace {

struct NamedMultiplier {
    const char* name;
    std::optional<Matrix> Transform::*matrix;
};
constexpr std::array<NamedMultiplier, 4> named_multipliers{
    {{"U", &Transform::U}, {"V", &Transform::V}, {"Uinv", &Transform::Uinv}, {"Vinv", &Transform::Vinv}}};

Side relations_of(const Request& request) { return request.has("rows") ? Side::rows : Side::columns; }
Side hermite_side(const Request& request) { return request.has("columns") ? Side::columns : Side::rows; }

void add_group(smith_result& result, AbelianGroup group) {
    result.number("free_rank", group.free_rank);
    result.list("torsion", std::move(group.torsion));
}

void add_verdict(smith_result& result, const Verdict& verdict) {
    result.truth("passed", verdict.passed());
    result.text("failure", verdict.failure);
}

void run_invariant_factors(Request& request, smith_result& result) {
    const SmithForm form = request.on_only([&](const auto& a) { return smith_form(a, request.options()); });
    result.list("S", form.diagonal());
    result.number("rank", form.rank);
}

void run_rank(Request& request, smith_result& result) {
    result.number("rank", request.on_only([&](const auto& a) { return rank(a, request.options()); }));
}

void run_determinant(Request& request, smith_result& result) {
    result.number("determinant", request.on_only([&](const auto& a) { return determinant(a, request.options()); }));
}

void run_is_unimodular(Request& request, smith_result& result) {
    result.truth("unimodular", request.on_only([&](const auto& a) { return is_unimodular(a, request.options()); }));
}

void run_transform(Request& request, smith_result& result) {
    Multipliers wanted{request.has("U"), request.has("V"), request.has("Uinv"), request.has("Vinv")};
    if (!wanted.U && !wanted.V && !wanted.Uinv && !wanted.Vinv) wanted.U = wanted.V = true;
    Transform t = transform(request.only_dense(), wanted, request.options());
    result.list("S", std::move(t.S));
    for (const auto& [name, member] : named_multipliers) {
        if (t.*member) result.matrix(name, *std::move(t.*member));
    }
}

void run_massager(Request& request, smith_result& result) {
    Massager m = massager(request.only_dense(), request.options());
    if (request.has("full")) m = m.padded();
    result.list("S", std::move(m.S));
    result.matrix("M", std::move(m.M));
    result.matrix("U", std::move(m.U));
    result.matrix("T", std::move(m.T));
}

void run_verify_transform(Request& request, smith_result& result) {
    const auto is_given = [&](const NamedMultiplier& multiplier) { return request.has(multiplier.name); };
    request.expect_inputs(2 + std::ranges::count_if(named_multipliers, is_given));
    Transform t;
    t.S = request.list(1);
    std::size_t next = 2;
    for (const NamedMultiplier& multiplier : named_multipliers) {
        if (is_given(multiplier)) t.*multiplier.matrix = request.dense(next++);
    }
    add_verdict(result, verify(request.dense(0), t, request.options()));
}

void run_verify_massager(Request& request, smith_result& result) {
    request.expect_inputs(5);
    const Massager m{request.list(1), request.dense(2), request.dense(3), request.dense(4)};
    add_verdict(result, verify(request.dense(0), m, request.options()));
}

void run_hermite_form(Request& request, smith_result& result) {
    result.matrix("H", hermite_form(request.only_dense(), hermite_side(request), request.options()));
}

void run_hermite_transform(Request& request, smith_result& result) {
    HermiteTransform t = hermite_transform(request.only_dense(), hermite_side(request), request.options());
    result.matrix("H", std::move(t.H));
    result.matrix("U", std::move(t.U));
}

void run_solve(Request& request, smith_result& result) {
    request.expect_inputs(2);
    std::optional<RationalMatrix> x = solve(request.dense(0), request.dense(1), request.options());
    result.truth("solvable", x.has_value());
    if (!x) return;
    result.matrix("numerator", std::move(x->numerator));
    result.number("denominator", std::move(x->denominator));
}

void run_solve_integer(Request& request, smith_result& result) {
    request.expect_inputs(2);
    IntegerSolution solution = solve_integer(request.dense(0), request.dense(1), request.options());
    result.truth("solvable", solution.X.has_value());
    if (solution.X) result.matrix("X", *std::move(solution.X));
    if (!solution.obstruction) return;
    result.matrix("obstruction", std::move(solution.obstruction->numerator));
    result.number("denominator", std::move(solution.obstruction->denominator));
}

void run_integer_kernel(Request& request, smith_result& result) {
    result.matrix("kernel", integer_kernel(request.only_dense(), request.options()));
}

void run_cokernel(Request& request, smith_result& result) {
    add_group(result,
              request.on_only([&](const auto& a) { return cokernel(a, relations_of(request), request.options()); }));
}

void run_cokernel_basis(Request& request, smith_result& result) {
    CokernelBasis basis =
        request.on_only([&](const auto& a) { return cokernel_basis(a, relations_of(request), request.options()); });
    add_group(result, std::move(basis.group));
    result.matrix("generators", std::move(basis.generators));
    result.matrix("coordinate_map", std::move(basis.coordinate_map));
}

void run_homology(Request& request, smith_result& result) {
    std::vector<SparseMatrix> maps(request.input_count());
    for (std::size_t k = 0; k < maps.size(); ++k) maps[k] = sparse_copy(request.input(k), request.options());
    std::vector<Integer> free_ranks, torsion, degrees;
    for (AbelianGroup& group : homology(maps, request.options())) {
        degrees.insert(degrees.end(), group.torsion.size(), free_ranks.size());
        std::move(group.torsion.begin(), group.torsion.end(), std::back_inserter(torsion));
        free_ranks.emplace_back(group.free_rank);
    }
    result.list("free_ranks", std::move(free_ranks));
    result.list("torsion", std::move(torsion));
    result.list("degrees", std::move(degrees));
}

constexpr std::array all_operations{
    Operation{"invariant_factors", "", run_invariant_factors},
    Operation{"rank", "", run_rank},
    Operation{"determinant", "", run_determinant},
    Operation{"is_unimodular", "", run_is_unimodular},
    Operation{"transform", "U V Uinv Vinv", run_transform},
    Operation{"massager", "full", run_massager},
    Operation{"verify_transform", "U V Uinv Vinv", run_verify_transform},
    Operation{"verify_massager", "", run_verify_massager},
    Operation{"hermite_form", "columns", run_hermite_form},
    Operation{"hermite_transform", "columns", run_hermite_transform},
    Operation{"solve", "", run_solve},
    Operation{"solve_integer", "", run_solve_integer},
    Operation{"integer_kernel", "", run_integer_kernel},
    Operation{"cokernel", "rows", run_cokernel},
    Operation{"cokernel_basis", "rows", run_cokernel_basis},
    Operation{"homology", "", run_homology},
};

}  // namespace

std::span<const Operation> operations() { return all_operations; }

}  // namespace smith::detail
