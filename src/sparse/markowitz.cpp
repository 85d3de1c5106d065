// [P B; C D] ~ diag(P, D - C P^-1 B) for a diagonal P whose entries divide their rows and columns.
//
// Markowitz's cost of a pivot is the product of the weights of the rest of its row and of its column.
// Weighing each entry by its bits makes that a measure of growth as well as of fill.
#include <algorithm>

#include "backend/parallel.hpp"
#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

struct Offer {
    double cost = 0;
    std::size_t row = 0;
    /// Null if the row has no pivot.
    const Term* term = nullptr;
};

class PivotSearch {
public:
    PivotSearch(const Block& block, Goal goal, Pace pace)
        : block_(block), goal_(goal), weights_(block.cols()), contents_(block.cols()), is_blocked_(block.cols()) {
        for (std::size_t i = 0; i < block.rows(); ++i) {
            for (const Term& term : block.row(i)) {
                weights_[term.col] += entry_bits(term.value);
                if (is_unit(term.value)) *raw(contents_[term.col]) = 1;
            }
            pace.count(block.row(i).size());
        }
        if (std::none_of(contents_.begin(), contents_.end(), is_zero)) return;
        for (std::size_t i = 0; i < block.rows(); ++i) {
            for (const Term& term : block.row(i)) join_content(contents_[term.col], term.value);
            pace.count(block.row(i).size());
        }
    }

    /// The cheapest pivot of a row in a column that is not blocked.
    [[nodiscard]] Offer offer(std::size_t i) const {
        const Terms row = block_.row(i);
        const Integer row_content = goal_ == Goal::smith_form ? content(row) : 0;
        const Term* best = nullptr;
        std::size_t least = SIZE_MAX;
        std::size_t weight = 0;
        for (const Term& term : row) {
            weight += entry_bits(term.value);
            if (weights_[term.col] >= least || is_blocked_[term.col] != 0 || !is_pivot(term, row_content)) continue;
            best = &term;
            least = weights_[term.col];
        }
        if (best == nullptr) return {};
        const std::size_t own = entry_bits(best->value);
        return {static_cast<double>(weight - own) * static_cast<double>(least - own), i, best};
    }

    void block_columns_of(std::size_t i) {
        for (const Term& term : block_.row(i)) is_blocked_[term.col] = 1;
    }

private:
    [[nodiscard]] bool is_pivot(const Term& term, const Integer& row_content) const {
        if (is_unit(term.value)) return true;
        const auto has_size = [&](const Integer& d) {
            return !is_unit(d) && fmpz_cmpabs(raw(term.value), raw(d)) == 0;
        };
        return has_size(contents_[term.col]) && (goal_ != Goal::smith_form || has_size(row_content));
    }

    const Block& block_;
    Goal goal_;
    Indices weights_;
    std::vector<Integer> contents_;
    Mask is_blocked_;
};

/// Greedily from the cheapest offers, so that no pivot's row meets another's column. Indexed by column.
std::optional<std::vector<Offer>> choose_independent(const Block& block, std::size_t least, const Elimination& state) {
    PivotSearch search(block, state.goal, state.context);
    std::vector<Offer> offers(block.rows());
    parallel_for(state.context, block.rows(), 2 * rate::scalar_update * real(block.terms.size()) / real(block.rows()),
                 [&](std::size_t i) { offers[i] = search.offer(i); });
    std::erase_if(offers, [](const Offer& offer) { return offer.term == nullptr; });
    if (offers.empty() || offers.size() < least) return std::nullopt;

    std::vector<double> costs(offers.size());
    std::transform(offers.begin(), offers.end(), costs.begin(), [](const Offer& offer) { return offer.cost; });
    const auto cost_at_share_of = [&](std::size_t count) {
        const double place = state.context.tuning.sparse_round_share * static_cast<double>(count);
        const auto nth = costs.begin() + std::min(static_cast<std::ptrdiff_t>(place), std::ssize(costs) - 1);
        std::nth_element(costs.begin(), nth, costs.end());
        return *nth;
    };
    // Where few rows have a pivot, a larger share of them has to pay for the pass.
    double limit = cost_at_share_of(offers.size());
    if (2 * offers.size() < block.rows()) limit = std::min(4 * limit, cost_at_share_of(block.rows()));
    std::erase_if(offers, [&](const Offer& offer) { return offer.cost > limit; });
    std::stable_sort(offers.begin(), offers.end(), [](const Offer& a, const Offer& b) { return a.cost < b.cost; });

    std::vector<Offer> chosen(block.cols());
    Pace pace(state.context);
    for (const Offer& first : offers) {
        const Terms row = block.row(first.row);
        pace.count(row.size());
        if (std::any_of(row.begin(), row.end(), [&](const Term& t) { return chosen[t.col].term != nullptr; })) continue;
        const Offer offer = search.offer(first.row);
        if (offer.term == nullptr || offer.cost > limit) continue;
        chosen[offer.term->col] = offer;
        search.block_columns_of(offer.row);
    }
    return chosen;
}

}  // namespace

std::optional<Block> eliminate_independent(const Block& block, std::size_t least, Elimination& state) {
    state.count_passes(block);
    const std::optional<std::vector<Offer>> choice = choose_independent(block, least, state);
    if (!choice) return std::nullopt;
    Mask is_pivot_row(block.rows());
    Mask is_pivot_col(block.cols());
    std::vector<Place> places;
    for (const Offer& pivot : *choice) {
        if (pivot.term == nullptr) continue;
        places.push_back({pivot.row, pivot.term});
        is_pivot_row[pivot.row] = is_pivot_col[pivot.term->col] = 1;
    }
    state.add_pivots(block, places);
    state.log_clearing_of_columns(block, places);
    return rewrite_rows(block, state, [&](std::size_t i, RowSum& sum) {
        if (is_pivot_row[i] != 0) return true;
        bool is_changed = false;
        for (const Term& term : block.row(i)) {
            if (is_pivot_col[term.col] == 0) continue;
            if (!std::exchange(is_changed, true)) sum.add(block.row(i), 1);
            const Offer& pivot = (*choice)[term.col];
            sum.add(block.row(pivot.row), clearing_multiplier(term.value, pivot.term->value));
        }
        return is_changed;
    });
}

}  // namespace smith::detail
