// With the rows as relations, splitting off the kernel gives A Q = [B | 0], and the group is Z^r / rows of B plus a
// free part. The characters of the finite part are the x with B x = 0 mod 1. A Smith basis of those, times their
// orders, is the coordinate map, and the vectors dual to it are the generators.
#include "lattice/lattice.hpp"

#include "arith/entries.hpp"
#include "base/fmpz.hpp"
#include "lattice/completion.hpp"
#include "lattice/kernel_split.hpp"
#include "lattice/reduction.hpp"
#include "lattice/short_vectors.hpp"

namespace smith::detail {

CokernelBasis compute_cokernel_basis(const Matrix& a, Context& context) {
    const RankBlock block = full_rank_block(a, context);
    const std::size_t r = block.rank();
    const auto n = static_cast<double>(a.cols());
    if (r < a.cols()) context.require_memory(16 * n * n, "a basis of the cokernel");
    const KernelSplit split(a, block, context);
    const Completion completion(split.torsion_characters(a, block), r, false, context);
    const std::vector<Integer>& orders = completion.orders();
    CokernelBasis basis{{a.cols() - r, orders},
                        split.times_q_inverse(completion.witness(context)),
                        transpose(split.q_times(completion.columns(r - orders.size(), context)))};
    if (is_worth_reducing(a, context)) {
        reduce_dual_rows(basis.coordinate_map, basis.generators, orders.size(), context);
        const Matrix relations = select_rows(a, block.rows);
        reduce_modulo(basis.generators, lll_multiplier(relations) * relations, context);
    }
    for (std::size_t i = 0; i < orders.size(); ++i) {
        for (Integer& entry : basis.coordinate_map.row(i)) reduce(entry, orders[i]);
    }
    return basis;
}

Coordinates compute_coordinates(const Matrix& a, const RankBlock& block, Context& context) {
    const KernelSplit split(a, block, context);
    std::vector<Generator> characters = split.torsion_characters(a, block);
    Coordinates result{{}, Matrix(block.rank(), characters.size())};
    for (std::size_t k = 0; k < characters.size(); ++k) {
        result.orders.push_back(std::move(characters[k].order));
        for (std::size_t i = 0; i < block.rank(); ++i) result.columns(i, k) = std::move(characters[k].vector[i]);
    }
    result.columns = split.q_times(std::move(result.columns));
    return result;
}

}  // namespace smith::detail
