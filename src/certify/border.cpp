// One exact solution for each vector of the border.
#include "certify/border.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "arith/product.hpp"

namespace smith::detail {

std::vector<Indices> border_bands(const Indices& lines, const Context& context) {
    std::vector<Indices> bands;
    for (std::size_t k = 0; k < lines.size(); ++k) {
        if (k % context.tuning.border_band == 0) bands.emplace_back();
        bands.back().push_back(lines[k]);
    }
    return bands;
}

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

Matrix Border::own_part(const Indices& vectors, const Indices& places) const {
    return is_transposed_ ? a_.own_columns(vectors, places, context_)
                          : a_.own_rows(places, vectors, context_, Layout::transposed);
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
    return solve_in_groups(first, last, [&](const Indices& group) {
        const Matrix numerators = solver_.numerators(denominator_);
        return std::ranges::all_of(border_bands(bottom_, context_), [&](const Indices& band) {
            const Matrix products = multiply(numerators, own_part(inside_, band), context_);
            return a_.division().all_agree(products == times(own_part(group, band), denominator_));
        });
    });
}

Integer Border::denominator() {
    solve_in_groups(0, size(), [](const Indices&) { return true; });
    return denominator_;
}

}  // namespace smith::detail
