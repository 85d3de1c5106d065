// One exact solution for each vector of the border.
#include "certify/border.hpp"

#include <algorithm>
#include <functional>

#include "arith/entries.hpp"

namespace smith::detail {

std::vector<Indices> border_bands(const Indices& lines, const Context& context) {
    std::vector<Indices> bands;
    for (std::size_t k = 0; k < lines.size(); ++k) {
        if (k % context.tuning.border_band == 0) bands.emplace_back();
        bands.back().push_back(lines[k]);
    }
    return bands;
}

Matrix combinations_of_lines(const Divided& a, const Indices& lines, const Indices& places, Layout layout,
                             std::size_t count, Context& context) {
    constexpr int largest_weight = 3;
    const auto part = [&](const Indices& some) {
        return layout == Layout::plain ? a.part(some, places, context) : a.part(places, some, context, layout);
    };
    if (lines.size() <= count)
        return layout == Layout::plain ? a.block(lines, places, context) : a.block(places, lines, context, layout);
    Matrix sums(count, places.size());
    for (const Indices& band : border_bands(lines, context)) {
        Matrix weights(count, band.size());
        for (Integer& weight : weights.entries()) weight = context.random().between(-largest_weight, largest_weight);
        const Matrix terms = times_divided(weights, part(band), context);
        std::ranges::transform(sums.entries(), terms.entries(), sums.entries().begin(), std::plus());
    }
    return sums;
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

bool Border::holds_at(const Indices& band, const Indices& vectors, const Matrix& numerators) const {
    const Divided inside =
        is_transposed_ ? a_.part(inside_, band, context_, Layout::transposed) : a_.part(band, inside_, context_);
    Matrix outside = is_transposed_ ? a_.own_columns(vectors, band, context_, Layout::transposed)
                                    : a_.own_rows(band, vectors, context_);
    return a_.division().all_agree(own_times(inside, numerators, context_) == times(std::move(outside), denominator_));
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
        const Matrix numerators = transpose(solver_.numerators(denominator_));
        return std::ranges::all_of(border_bands(bottom_, context_),
                                   [&](const Indices& band) { return holds_at(band, group, numerators); });
    });
}

void Border::scout() {
    const Layout layout = is_transposed_ ? Layout::plain : Layout::transposed;
    denominator_ = solver_.append(combinations_of_lines(a_, outside_, top_, layout, 1, context_), denominator_);
    solver_.clear();
}

Integer Border::denominator() {
    solve_in_groups(0, size(), [](const Indices&) { return true; });
    return denominator_;
}

}  // namespace smith::detail
