#include "plan/direct_sum.hpp"

#include "groups/chain.hpp"

namespace smith::detail {

Matrix release_entries(Block& core, Context& context) {
    context.poll();
    Matrix entries = dense_entries(core);
    core.terms = Vector();
    core.array.reset();
    return entries;
}

SmithForm direct_sum_form(const SparseMatrix& a, Reduction& reduction,
                          const std::function<SmithForm(const Matrix&)>& form_of, Context& context) {
    std::size_t total_rank = reduction.pivots.size();
    std::vector<Integer> diagonal;
    for (const Pivot& pivot : reduction.pivots) {
        if (!is_unit(pivot.value)) diagonal.push_back(abs(pivot.value));
    }
    for (Block& core : reduction.cores) {
        const SmithForm form = form_of(release_entries(core, context));
        const Integer& scale = core.frame.scale;
        total_rank += form.rank;
        if (scale != 1) diagonal.insert(diagonal.end(), form.rank - form.torsion.size(), scale);
        for (const Integer& factor : form.torsion) diagonal.push_back(factor * scale);
    }
    return {a.rows(), a.cols(), total_rank, divisibility_chain(std::move(diagonal), context)};
}

}  // namespace smith::detail
