// If A has the factors s_i over Z/m, with s_i = m for each column past the rank, then its kernel is the sum of cyclic
// groups of the orders s_i. So the elimination that finds the kernel gives the form too.
#include "massager/kernel.hpp"

#include "arith/operand.hpp"
#include "backend/parallel.hpp"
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

}  // namespace

SmithForm dense_form_modulo(const Matrix& a, const Integer& m, Context& context) {
    begin_modular_work(real(a.entries().size()) / 4, m, "the dense " + shape_text(a) + " matrix", context);
    std::vector<Integer> orders = ascending_orders(kernel_basis(a, m, false, context));
    const std::size_t zeros = std::erase(orders, m);
    return {a.rows(), a.cols(), a.cols() - zeros, std::move(orders)};
}

BasicKernel<Matrix> dense_kernel_modulo(const Matrix& a, const Integer& m, Context& context) {
    // Each column past the rows gives a generator.
    const double generators = std::max(real(a.cols()) - real(a.rows()), 0.0);
    begin_modular_work((real(a.rows()) / 4 + 2 * generators) * real(a.cols()), m, "the kernel", context);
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
