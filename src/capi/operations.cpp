// What smith_compute can be asked. An operation is a function here, a line in the table at the end, and a row in
// docs/c.md and docs/operations.md. GAP then has it too.
#include <algorithm>
#include <array>

#include "capi/request.hpp"

namespace smith::detail {
namespace {

constexpr FourMultipliers<const char*> multiplier_names{"U", "V", "Uinv", "Vinv"};

Side columns_unless_rows(const Request& request) { return request.has("rows") ? Side::rows : Side::columns; }
Side hermite_side(const Request& request) { return request.has("columns") ? Side::columns : Side::rows; }

std::vector<AnyMatrix> all_inputs(const Request& request) {
    std::vector<AnyMatrix> matrices(request.input_count());
    for (std::size_t k = 0; k < matrices.size(); ++k) matrices[k] = request.input(k);
    return matrices;
}

void add_verdict(smith_result& result, const Verdict& verdict) {
    result.truth("passed", verdict.passed());
    result.text("failure", verdict.failure);
}

void run_each_form(const Request& request, smith_result& result) {
    const std::vector<AnyMatrix> matrices = all_inputs(request);
    const AnyModulus& m = request.modulus();
    std::vector<Integer> factors, counts;
    for (const SmithForm& form :
         m ? smith_forms_modulo(matrices, *m, request.options()) : smith_forms(matrices, request.options())) {
        for (Integer& factor : form.diagonal()) factors.push_back(std::move(factor));
        counts.emplace_back(form.rank);
    }
    result.list("S", std::move(factors));
    result.list("ranks", std::move(counts));
}

void run_invariant_factors(Request& request, smith_result& result) {
    if (request.has("each")) return run_each_form(request, result);
    const SmithForm form = any_smith_form(request.only(), request.modulus(), request.options());
    result.list("S", form.diagonal());
    result.number("rank", form.rank);
}

void run_rank(Request& request, smith_result& result) {
    if (request.has("each")) {
        const std::vector<std::size_t> counts = ranks(all_inputs(request), request.options());
        return result.list("ranks", {counts.begin(), counts.end()});
    }
    result.number("rank", request.on_only([&](const auto& a) { return rank(a, request.options()); }));
}

void run_determinant(Request& request, smith_result& result) {
    if (request.has("each")) return result.list("determinants", determinants(all_inputs(request), request.options()));
    result.number("determinant", request.on_only([&](const auto& a) { return determinant(a, request.options()); }));
}

void run_is_unimodular(Request& request, smith_result& result) {
    result.truth("unimodular", request.on_only([&](const auto& a) { return is_unimodular(a, request.options()); }));
}

void run_transform(Request& request, smith_result& result) {
    Multipliers wanted{request.has("U"), request.has("V"), request.has("Uinv"), request.has("Vinv")};
    if (!wanted.U && !wanted.V && !wanted.Uinv && !wanted.Vinv) wanted.U = wanted.V = true;
    AnyTransform t = any_transform(request.only(), wanted, request.modulus(), request.options());
    result.list("S", std::move(t.S));
    for (std::size_t k = 0; k < multiplier_names.size(); ++k) {
        if (auto& multiplier = t.multipliers[k]) result.matrix(multiplier_names[k], *std::move(multiplier));
    }
}

void run_massager(Request& request, smith_result& result) {
    Massager m = any_massager(request.only(), request.options());
    if (request.has("full")) m = m.padded();
    result.list("S", std::move(m.S));
    result.matrix("M", std::move(m.M));
    result.matrix("U", std::move(m.U));
    result.matrix("T", std::move(m.T));
}

void run_verify_transform(Request& request, smith_result& result) {
    const auto is_given = [&](const char* name) { return request.has(name); };
    request.expect_inputs(2 + std::ranges::count_if(multiplier_names, is_given));
    FourMultipliers<const AnyMatrix*> given{};
    for (std::size_t k = 0, next = 2; k < given.size(); ++k) {
        if (is_given(multiplier_names[k])) given[k] = &request.input(next++);
    }
    add_verdict(result, any_verify(request.input(0), request.list(1), given, request.modulus(), request.options()));
}

void run_verify_massager(Request& request, smith_result& result) {
    request.expect_inputs(5);
    const Massager m{request.list(1), request.dense(2), request.dense(3), request.dense(4)};
    add_verdict(result, any_verify(request.input(0), m, request.options()));
}

void run_hermite_form(Request& request, smith_result& result) {
    result.matrix("H", any_hermite_form(request.only(), hermite_side(request), request.modulus(), request.options()));
}

void run_hermite_transform(Request& request, smith_result& result) {
    HermiteTransform t =
        any_hermite_transform(request.only(), hermite_side(request), request.modulus(), request.options());
    result.matrix("H", std::move(t.H));
    result.matrix("U", std::move(t.U));
}

void run_solve(Request& request, smith_result& result) {
    request.expect_inputs(2);
    std::optional<RationalMatrix> x = any_solve(request.input(0), request.input(1), columns_unless_rows(request),
                                                request.modulus(), request.options());
    result.truth("solvable", x.has_value());
    if (!x) return;
    result.matrix("numerator", std::move(x->numerator));
    result.number("denominator", std::move(x->denominator));
}

void run_solve_integer(Request& request, smith_result& result) {
    request.expect_inputs(2);
    IntegerSolution solution =
        any_solve_integer(request.input(0), request.input(1), columns_unless_rows(request), request.options());
    result.truth("solvable", solution.X.has_value());
    if (solution.X) result.matrix("X", *std::move(solution.X));
    if (!solution.obstruction) return;
    result.matrix("obstruction", std::move(solution.obstruction->numerator));
    result.number("denominator", std::move(solution.obstruction->denominator));
}

void run_integer_kernel(Request& request, smith_result& result) {
    AnyKernel kernel = any_kernel(request.only(), columns_unless_rows(request), request.modulus(), request.options());
    result.matrix("kernel", std::move(kernel.generators));
    if (request.modulus()) result.list("orders", std::move(kernel.orders));
}

void run_saturate(Request& request, smith_result& result) {
    request.expect_inputs(1);
    Saturation saturation = saturate(request.dense(0), request.options());
    result.matrix("basis", std::move(saturation.basis));
    result.number("index", std::move(saturation.index));
}

void run_each_cokernel(const Request& request, smith_result& result) {
    std::vector<AbelianGroup> groups;
    for (SmithForm& form : smith_forms(all_inputs(request), request.options()))
        groups.push_back({(request.has("rows") ? form.cols : form.rows) - form.rank, std::move(form.torsion)});
    result.groups(std::move(groups), "matrices");
}

void run_cokernel(Request& request, smith_result& result) {
    if (request.has("each")) return run_each_cokernel(request, result);
    result.group(
        request.on_only([&](const auto& a) { return cokernel(a, columns_unless_rows(request), request.options()); }));
}

void run_cokernel_basis(Request& request, smith_result& result) {
    const Summands summands = request.has("torsion") ? Summands::torsion : Summands::all;
    AnyBasis basis = any_cokernel_basis(request.only(), columns_unless_rows(request), summands, request.options());
    result.group(std::move(basis.group));
    result.matrix("generators", std::move(basis.generators));
    result.matrix("coordinate_map", std::move(basis.coordinate_map));
}

constexpr std::array all_operations{
    Operation{"invariant_factors", "each modulus", run_invariant_factors},
    Operation{"rank", "each", run_rank},
    Operation{"determinant", "each", run_determinant},
    Operation{"is_unimodular", "", run_is_unimodular},
    Operation{"transform", "U V Uinv Vinv modulus", run_transform},
    Operation{"massager", "full", run_massager},
    Operation{"verify_transform", "U V Uinv Vinv modulus", run_verify_transform},
    Operation{"verify_massager", "", run_verify_massager},
    Operation{"hermite_form", "columns modulus", run_hermite_form},
    Operation{"hermite_transform", "columns modulus", run_hermite_transform},
    Operation{"solve", "rows modulus", run_solve},
    Operation{"solve_integer", "rows", run_solve_integer},
    Operation{"integer_kernel", "rows modulus", run_integer_kernel},
    Operation{"saturate", "", run_saturate},
    Operation{"cokernel", "each rows", run_cokernel},
    Operation{"cokernel_basis", "rows torsion", run_cokernel_basis},
    Operation{"homology", "facets cohomology reduced cycles classes modulus", run_homology},
    Operation{"induced_maps", "facets cohomology reduced modulus", run_induced_maps},
    Operation{"sandpile", "directed sink", run_sandpile, true},
    Operation{"abelianize", "generators", run_abelianize, true},
};

}  // namespace

std::span<const Operation> operations() { return all_operations; }

}  // namespace smith::detail
