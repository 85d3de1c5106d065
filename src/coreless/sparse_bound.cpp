// As certify/determinant_bound.cpp, but each row of H has a shift of its own, which follows the nonzeros of the factor
// that it meets. docs/proofs.md has the error analysis.
#include "coreless/sparse_bound.hpp"

#include <cmath>

#include "coreless/dissection.hpp"
#include "coreless/dominance.hpp"
#include "runtime/checkpoint/steps.hpp"

namespace smith::detail {
namespace {

double squared_lengths(const Compressed& a) {
    double sum = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) sum += real(a.length(i)) * real(a.length(i));
    return sum;
}

/// A clique of two for each entry above the diagonal.
Compressed edges_of(const Compressed& a) {
    Compressed edges{a.cols};
    for (std::size_t i = 0; i < a.rows(); ++i) {
        a.for_each_in_row(i, [&](std::size_t j, double) {
            if (j <= i) return;
            edges.add(i, 1);
            edges.add(j, 1);
            edges.end_row();
        });
    }
    return edges;
}

/// A matrix with the same determinant, up to sign, and no row that is far longer than the mean. Each piece of such a
/// row becomes the equation of a new unknown, and the row the sum of those.
Compressed with_short_rows(const Compressed& a) {
    constexpr std::size_t piece = 8;
    const std::size_t longest = 16 * (a.terms() / a.rows() + 4);
    Compressed result{a.cols};
    std::vector<std::pair<std::size_t, double>> row, sums;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        row.clear();
        a.for_each_in_row(i, [&](std::size_t j, double value) { row.emplace_back(j, value); });
        for (; a.length(i) > longest && row.size() > piece; row = std::exchange(sums, {})) {
            for (std::size_t k = 0; k < row.size(); k += piece) {
                for (const auto& [j, value] : std::span(row).subspan(k, std::min(piece, row.size() - k)))
                    result.add(j, value);
                result.add(result.cols, -1);
                result.end_row();
                sums.emplace_back(result.cols++, 1);
            }
        }
        for (const auto& [j, value] : row) result.add(j, value);
        result.end_row();
    }
    return result;
}

}  // namespace

SparseBound::SparseBound(const Compressed& a, Context& context) : a_(a.transposed(context)) {
    Compressed sorted = a_.transposed(context);
    is_definite_ = sorted == a_ && is_shown_dominant(a_, context);
    // A long row fills a square of the Gram matrix, and a long column only a line.
    if (squared_lengths(sorted) < squared_lengths(a_)) a_ = std::move(sorted);
    if (constexpr double widest_clique = 128; !is_definite_ && squared_lengths(a_) > widest_clique * real(a_.terms()))
        a_ = with_short_rows(with_short_rows(a_.transposed(context)).transposed(context));
    const Compressed cliques = is_definite_ ? edges_of(a_) : a_;
    fronts_.emplace(cliques, dissection_order(cliques, context), context);
    // Dissection is the better on meshes, and the other order on the rest. That takes about so many passes to find.
    constexpr double passes_of_ordering = 40;
    if (cost().nanoseconds < passes_of_ordering * sparse_work::pass(cliques.terms(), 0)) return;
    Fronts other(cliques, minimum_degree_order(cliques, context), context);
    if (other.cost().nanoseconds < cost().nanoseconds) fronts_ = std::move(other);
}

Integer SparseBound::value(Context& context) const {
    const Phase phase(context, "determinant bound");
    const auto key = [&](Archive& archive) { archive(hash_of(a_.starts, a_.indices, a_.values)); };
    return load_or_compute(context, Record(context, {"sparse bound", 1}, key, kernel_name(context)), [&] {
        std::vector<double> stretch;
        for (const std::size_t length : fronts_->line_lengths())
            stretch.push_back(1 + shift_factor * real(length + 2) * real(length + 6) * roundoff);
        // An entry of the Gram matrix is at most largest_entry times largest_norm, and so exact.
        const Compressed columns = is_definite_ ? Compressed() : a_.transposed(context);
        const auto row = [&](std::size_t i, const auto& add) {
            if (is_definite_) return a_.for_each_in_row(i, add);
            columns.for_each_in_row(i, [&](std::size_t k, double factor) {
                a_.for_each_in_row(k, [&](std::size_t j, double value) { add(j, factor * value); });
            });
        };
        std::optional<std::vector<double>> factors = fronts_->diagonal(row, stretch, context);
        if (!factors) return power(2, hadamard_bits(a_));
        for (double& factor : *factors) factor *= is_definite_ ? factor : 1;
        return product_rounded_up(*factors, 0);
    });
}

std::size_t hadamard_bits(const Compressed& a) {
    std::vector<double> lengths(a.rows());
    for (std::size_t i = 0; i < a.rows(); ++i) {
        a.for_each_in_row(i, [&](std::size_t, double value) { lengths[i] += value * value; });
        lengths[i] = std::sqrt(std::max(lengths[i], 1.0));
    }
    return bit_length(product_rounded_up(lengths, 0));
}

OuterBound bound_from_origin(Origin origin) {
    return [origin = std::move(origin)](double budget, Context& context) -> std::optional<Integer> {
        // Ordering takes some passes, which a quick core does not repay.
        const std::size_t terms = origin.block->terms.size();
        if (40 * sparse_work::pass(terms, 0) > budget) return std::nullopt;
        const std::optional<Compressed> a = Compressed::of(*origin.block, context);
        if (!a) return std::nullopt;
        const SparseBound bound(*a, context);
        if (bound.cost().nanoseconds > budget || !context.has_room_for(bound.cost().bytes)) return std::nullopt;
        ++context.tally.events[Event::bound_from_origin];
        context.record_step([&] { return "a bound from the sparse block of order " + std::to_string(a->rows()); });
        return bound.value(context) / origin.factor;
    };
}

}  // namespace smith::detail
