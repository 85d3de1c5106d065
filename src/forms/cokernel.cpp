// With the rows as relations, splitting off the kernel gives A Q = [B | 0], and the group is Z^r / rows of B plus a
// free part. The characters of the finite part are the x with B x = 0 mod 1. A Smith basis of those, times their
// orders, is the coordinate map, and the vectors dual to it are the generators.
#include "smith/cokernel.hpp"

#include "core/fmpz.hpp"
#include "forms/blocks.hpp"
#include "forms/completion.hpp"
#include "forms/kernel_split.hpp"
#include "forms/reduction.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

AbelianGroup presented_group(SmithForm form, Side relations) {
    return {(relations == Side::columns ? form.rows : form.cols) - form.rank, std::move(form.torsion)};
}

CokernelBasis basis_modulo_rows(const Matrix& a, Context& context) {
    const FullRankBlock block = sorted_block(a, context);
    const std::size_t r = block.rows.size();
    const auto n = static_cast<double>(a.cols());
    if (r < a.cols()) context.require_memory(32 * n * n, "a basis of the cokernel");
    const KernelSplit split(a, block, context);
    const Completion completion(split.torsion_characters(a, block), r, false, context);
    const std::vector<Integer>& orders = completion.orders();
    CokernelBasis basis{{a.cols() - r, orders},
                        split.times_q_inverse(completion.witness(context)),
                        transpose(split.q_times(completion.columns(r - orders.size(), context)))};
    if (is_worth_reducing(a, context)) {
        reduce_dual_rows(basis.coordinate_map, basis.generators, orders.size());
        reduce_modulo(basis.generators, select_rows(a, block.rows));
    }
    for (std::size_t i = 0; i < orders.size(); ++i) {
        for (Integer& entry : basis.coordinate_map.row(i)) reduce(entry, orders[i]);
    }
    return basis;
}

}  // namespace
}  // namespace detail

AbelianGroup cokernel(const Matrix& a, Side relations, const Options& options) {
    return detail::presented_group(smith_form(a, options), relations);
}

AbelianGroup cokernel(const SparseMatrix& a, Side relations, const Options& options) {
    return detail::presented_group(smith_form(a, options), relations);
}

std::vector<Integer> CokernelBasis::coordinates(std::span<const Integer> vector) const {
    if (vector.size() != coordinate_map.cols()) {
        throw InputError("the vector has " + std::to_string(vector.size()) +
                         " entries, but the group is a quotient of Z^" + std::to_string(coordinate_map.cols()));
    }
    std::vector<Integer> result(coordinate_map.rows());
    for (std::size_t i = 0; i < result.size(); ++i) {
        for (std::size_t j = 0; j < vector.size(); ++j) detail::add_product(result[i], coordinate_map(i, j), vector[j]);
        if (i < group.torsion.size()) detail::reduce(result[i], group.torsion[i]);
    }
    return result;
}

CokernelBasis cokernel_basis(const Matrix& a, Side relations, const Options& options) {
    detail::Context context(options);
    return relations == Side::rows ? detail::basis_modulo_rows(a, context)
                                   : detail::basis_modulo_rows(a.transposed(), context);
}

CokernelBasis cokernel_basis(const SparseMatrix& a, Side relations, const Options& options) {
    detail::Context(options).require_memory(detail::dense_memory(a.rows(), a.cols()), "a basis of the cokernel");
    return cokernel_basis(a.dense(), relations, options);
}

}  // namespace smith
