// One exact solution for each vector of the border.
#include "certify/border.hpp"

#include <algorithm>

#include "modular/entries.hpp"
#include "modular/product.hpp"

namespace smith::detail {

Border::Border(Divided a, const RankBlock& block, Solver& solver, Layout layout, Context& context)
    : a_(std::move(a)),
      is_transposed_(layout == Layout::transposed),
      inside_(is_transposed_ ? block.rows : block.cols),
      outside_(other_indices(inside_, is_transposed_ ? a_.rows() : a_.cols())),
      top_(is_transposed_ ? block.cols : block.rows),
      bottom_(other_indices(top_, is_transposed_ ? a_.cols() : a_.rows())),
      own_solver_(is_transposed_ ? solver.transposed() : nullptr),
      solver_(is_transposed_ ? *own_solver_ : solver),
      context_(context) {}

Matrix Border::part(const Indices& vectors, const Indices& places) const {
    return is_transposed_ ? a_.block(vectors, places, context_)
                          : a_.block(places, vectors, context_, Layout::transposed);
}

Matrix Border::own_bottom(const Indices& vectors) const {
    return is_transposed_ ? a_.own_columns(vectors, bottom_, context_)
                          : a_.own_rows(bottom_, vectors, context_, Layout::transposed);
}

template <class Accept>
bool Border::solve_in_groups(std::size_t first, std::size_t last, const Accept& accept) {
    while (first < last) {
        const std::span some =
            std::span(outside_).subspan(first, std::min(first == 0 ? scout_vectors : most_vectors, last - first));
        const Indices group(some.begin(), some.end());
        denominator_ = solver_.append(part(group, top_), denominator_);
        const bool is_accepted = accept(group);
        solver_.clear();
        if (!is_accepted) return false;
        first += group.size();
    }
    return true;
}

bool Border::is_spanned(std::size_t first, std::size_t last) {
    const Matrix below = own_bottom(inside_);
    return solve_in_groups(first, last, [&](const Indices& group) {
        const Matrix products = multiply(solver_.numerators(denominator_), below, context_);
        return a_.division().all_agree(products == times(own_bottom(group), denominator_));
    });
}

Integer Border::denominator() {
    solve_in_groups(0, size(), [](const Indices&) { return true; });
    return denominator_;
}

}  // namespace smith::detail
