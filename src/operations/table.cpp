// What C, GAP and Python can ask. An operation is a function here, a line in the table at the end, and a row in
// docs/c.md and docs/operations.md.
#include <algorithm>
#include <array>

#include "base/multipliers.hpp"
#include "operations/request.hpp"

namespace smith::detail {
namespace {

Side hermite_side(const Request& request) { return request.has("columns") ? Side::columns : Side::rows; }

void add_verdict(Reply& result, const Verdict& verdict) {
    result.truth("passed", verdict.passed());
    result.text("failure", verdict.failure);
}

void run_each_form(const Request& request, Reply& result) {
    std::vector<Integer> factors, counts;
    for (const SmithForm& form : smith_forms(all_inputs(request), request.ring(), request.options())) {
        for (Integer& factor : form.diagonal()) factors.push_back(std::move(factor));
        counts.emplace_back(form.rank);
    }
    result.list("S", std::move(factors));
    result.list("ranks", std::move(counts));
}

void run_invariant_factors(Request& request, Reply& result) {
    if (request.has("each")) return run_each_form(request, result);
    const SmithForm form = smith_form(request.only(), request.ring(), request.options());
    result.list("S", form.diagonal());
    result.number("rank", form.rank);
}

void run_is_unimodular(Request& request, Reply& result) {
    result.truth("unimodular", is_unimodular(request.only(), request.options()));
}

void run_transform(Request& request, Reply& result) {
    Multipliers wanted{request.has("U"), request.has("V"), request.has("Uinv"), request.has("Vinv")};
    if (!wanted.U && !wanted.V && !wanted.Uinv && !wanted.Vinv) wanted.U = wanted.V = true;
    AnyTransform t = transform(request.only(), request.ring(), wanted, request.options());
    result.list("S", std::move(t.S));
    for (const NamedMultiplier& multiplier : named_multipliers) {
        if (auto& x = t.*multiplier.matrix) result.matrix(multiplier.name, *std::move(x));
    }
}

void run_massager(Request& request, Reply& result) {
    Massager m = massager(request.only(), request.options());
    if (request.has("full")) m = m.padded();
    result.list("S", std::move(m.S));
    result.matrix("M", std::move(m.M));
    result.matrix("U", std::move(m.U));
    result.matrix("T", std::move(m.T));
}

void run_verify_transform(Request& request, Reply& result) {
    const auto is_given = [&](const NamedMultiplier& multiplier) { return request.has(multiplier.name); };
    request.expect_inputs(2 + std::ranges::count_if(named_multipliers, is_given));
    AnyTransform claim;
    claim.S = request.list(1);
    std::size_t next = 2;
    for (const NamedMultiplier& multiplier : named_multipliers) {
        if (is_given(multiplier)) claim.*multiplier.matrix = copy_of(request.input(next++));
    }
    add_verdict(result, verify(request.input(0), std::move(claim), request.ring(), request.options()));
}

void run_verify_massager(Request& request, Reply& result) {
    request.expect_inputs(5);
    const Massager m{request.list(1), request.dense(2), request.dense(3), request.dense(4)};
    add_verdict(result, verify(request.input(0), m, request.options()));
}

void run_hermite_form(Request& request, Reply& result) {
    result.matrix("H", hermite_form(request.only(), request.ring(), hermite_side(request), request.options()));
}

void run_hermite_transform(Request& request, Reply& result) {
    auto t = hermite_transform(request.only(), request.ring(), hermite_side(request), request.options());
    result.matrix("H", std::move(t.H));
    result.matrix("U", std::move(t.U));
}

void run_solve(Request& request, Reply& result) {
    request.expect_inputs(2);
    std::optional<RationalMatrix> x =
        solve(request.input(0), request.dense(1), request.ring(), columns_unless_rows(request), request.options());
    result.truth("solvable", x.has_value());
    if (!x) return;
    result.matrix("numerator", std::move(x->numerator));
    result.number("denominator", std::move(x->denominator));
}

void run_integer_kernel(Request& request, Reply& result) {
    if (request.has("short")) {
        if (!request.ring().is_integers()) throw InputError("short is for the integers, and cannot go with a modulus");
        return result.matrix("kernel", integer_kernel(request.only(), Shortening::full, columns_unless_rows(request),
                                                      request.options()));
    }
    auto kernel = integer_kernel(request.only(), request.ring(), columns_unless_rows(request), request.options());
    result.matrix("kernel", std::move(kernel.generators));
    if (!request.ring().is_integers()) result.list("orders", std::move(kernel.orders));
}

void run_saturate(Request& request, Reply& result) {
    auto saturation = saturate(request.only(), request.options());
    result.matrix("basis", std::move(saturation.basis));
    result.number("index", std::move(saturation.index));
}

constexpr std::array on_matrices{
    Operation{"invariant_factors", "each modulus", run_invariant_factors},
    Operation{"is_unimodular", "", run_is_unimodular},
    Operation{"transform", "U V Uinv Vinv modulus", run_transform},
    Operation{"massager", "full", run_massager},
    Operation{"verify_transform", "U V Uinv Vinv modulus", run_verify_transform},
    Operation{"verify_massager", "", run_verify_massager},
    Operation{"hermite_form", "columns modulus", run_hermite_form},
    Operation{"hermite_transform", "columns modulus", run_hermite_transform},
    Operation{"solve", "rows modulus", run_solve},
    Operation{"integer_kernel", "rows short modulus", run_integer_kernel},
    Operation{"saturate", "", run_saturate},
};

}  // namespace

std::span<const Operation> operations() {
    static const std::vector<Operation> all = [] {
        std::vector<Operation> rows(on_matrices.begin(), on_matrices.end());
        for (const auto more : {operations_on_quotients(), operations_on_complexes(), operations_on_groups(),
                                operations_on_polynomials()})
            rows.insert(rows.end(), more.begin(), more.end());
        return rows;
    }();
    return all;
}

}  // namespace smith::detail
