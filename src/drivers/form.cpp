// If A has the factors s_i over Z/m, with s_i = m for each column past the rank, then its kernel is the sum of cyclic
// groups of the orders s_i. So the elimination that finds the kernel gives the form too.
#include <algorithm>

#include "arith/operand.hpp"
#include "direct/euclid.hpp"
#include "drivers/form.hpp"
#include "invariants/direct_sum.hpp"
#include "logged/modular/parts.hpp"
#include "massager/kernel.hpp"
#include "plan/modulus.hpp"
#include "plan/planner.hpp"
#include "zmod/residues.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

Basis kernel_basis(const Matrix& a, const Integer& m, bool with_vectors, Context& context) {
    const Phase phase(context, "elimination");
    return with_ring(m, context, [&](const auto& ring) {
        auto residues = Operand(a, context).residues(ring);
        return kernel_by_elimination(residues.view(), ring, with_vectors);
    });
}

template <class AnyShape>
void begin_dense_form(const AnyShape& a, const Integer& m, Context& context) {
    begin_modular_work(2 * real(a.rows()) * real(a.cols()), m, "the dense " + shape_text(a) + " matrix", context);
}

SmithForm dense_form_modulo(const Matrix& a, const Integer& m, Context& context) {
    begin_dense_form(a, m, context);
    std::vector<Integer> orders = ascending_orders(kernel_basis(a, m, false, context));
    const std::size_t zeros = std::erase(orders, m);
    return {a.rows(), a.cols(), a.cols() - zeros, std::move(orders)};
}

/// From a form over the integers.
SmithForm form_of_divisors(SmithForm form, const Integer& m) {
    for (Integer& factor : form.torsion) factor = gcd(factor, m);
    std::erase(form.torsion, 1);
    form.rank -= std::erase(form.torsion, m);
    return form;
}

SmithForm sparse_form_modulo(const SparseMatrix& a, const Integer& m, Context& context) {
    Reduction reduction = reduce_sparse(symmetric_residues(a, m), {}, Goal::smith_form, context);
    for (const Block& core : reduction.cores) begin_dense_form(core, m, context);
    for (Pivot& pivot : reduction.pivots) pivot.value = gcd(pivot.value, m);
    const auto form_of = [&](Block& core) { return dense_form_modulo(release_entries(core, context), m, context); };
    return form_of_divisors(direct_sum_form(a, reduction, form_of, context), m);
}

}  // namespace

SmithForm compute_form_modulo(const Matrix& a, const Integer& m, Context& context) {
    // On a small matrix, Euclid's algorithm over the integers is done before a ring is set up.
    if (auto form = suits_euclid(a, context) ? euclid_smith_form(a, context) : std::nullopt) {
        context.record_proof("exact elimination");
        return form_of_divisors(*std::move(form), m);
    }
    return suits_sparse_elimination_modulo(a, m, context) ? sparse_form_modulo(SparseMatrix(a), m, context)
                                                          : dense_form_modulo(a, m, context);
}

SmithForm compute_form_modulo(const SparseMatrix& a, const Integer& m, Context& context) {
    if (suits_sparse_elimination_modulo(a, m, context)) return sparse_form_modulo(a, m, context);
    begin_dense_form(a, m, context);
    return dense_form_modulo(a.dense(), m, context);
}

BasicKernel<Matrix> dense_kernel_modulo(const Matrix& a, const Integer& m, Context& context) {
    // Each column may give a generator.
    begin_modular_work((2 * real(a.rows()) + 3 * real(a.cols())) * real(a.cols()), m, "the kernel", context);
    const Basis basis = kernel_basis(a, m, true, context);
    Matrix rows(basis.size(), a.cols());
    parallel_for(context, basis.size(), rate::integer_call * real(a.cols()), [&](std::size_t i) {
        const Generator& generator = basis[basis.size() - 1 - i];
        const Integer scale = exact_quotient(m, generator.order);
        for (std::size_t j = 0; j < a.cols(); ++j) rows(i, j) = generator.vector[j] * scale;
    });
    return {transpose(std::move(rows)), ascending_orders(basis)};
}

}  // namespace smith::detail
