#include "sparse/outlook.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "system/memory.hpp"

namespace smith::detail {
namespace {

/// The pivots still to come, as multiples of the last count. On boundary maps and the Laplacians of random graphs they
/// were at most 1.9 during rounds, and 4 in the array.
constexpr double lengths_after_round = 3;
constexpr double lengths_after_panel = 5;
/// Counts that go on falling by this ratio add up to five times the last.
constexpr double ratio_of_lengths = 5.0 / 6;
/// A forecast that passes the limit by less is left to the run itself.
constexpr double doubtful_excess = 1.15;
/// The density also grows as a block shrinks. Fill is the cause if the terms grow by this factor meanwhile.
constexpr double least_fill = 1.5;
/// No lines vanish, but for one in this many pivots.
constexpr std::size_t pivots_per_vanished_line = 32;

/// The least memory with which rounds reach a block that fits an array, within `most` pivots.
double bytes_up_to_array(const Block& block, double length, double most) {
    constexpr int stops = 256;
    // A round holds the block, and the next one twice.
    constexpr double bytes_per_term = 3 * sizeof(Term);
    const auto area_at = [&](int stop) {
        const double pivots = most * std::min(stop, stops) / stops;
        return (real(block.rows()) - pivots) * (real(block.cols()) - pivots);
    };
    double for_rounds = 0;
    double least = INFINITY;
    for (int stop = 0; stop < stops; ++stop) {
        const double density = real(block.terms.size()) / block.area() * std::exp(most * stop / stops / length);
        const double terms = std::min(density, 1.0) * area_at(stop + 1);
        if (stop != 0) for_rounds = std::max(for_rounds, bytes_per_term * terms);
        least = std::min(least, std::max(for_rounds, sizeof(Term) * terms + sizeof(std::int32_t) * area_at(stop + 1)));
    }
    return least;
}

}  // namespace

void Outlook::report_round(const Block& block, const Elimination& state) {
    if (block.terms.empty()) return;
    const std::size_t terms = block.terms.size();
    report(block, {real(terms) / block.area(), state.pivots.size(), block.rows() + block.cols(), terms}, false, state);
}

void Outlook::report_panel(const Block& labels, double density, const Elimination& state) {
    // The array's entries may grow for other reasons, so it only carries on what rounds have shown.
    if (last_length_ != 0)
        report(labels, {density, state.pivots.size(), labels.rows() + labels.cols(), 0}, true, state);
}

void Outlook::report(const Block& block, const Point& now, bool is_in_array, const Elimination& state) {
    if (!is_active_) return;
    if (now.density < start_.density || start_.density == 0 || (start_.terms == 0 && !is_in_array)) {
        start_ = now;
        last_length_ = 0;
        is_quickening_ = false;
        return;
    }
    const std::size_t pivots = now.pivots - start_.pivots;
    const bool keeps_lines = pivots_per_vanished_line * (start_.lines - now.lines - 2 * pivots) < pivots;
    if (const double growth = std::log(now.density / start_.density); growth >= 1) {
        const bool is_fill = keeps_lines && (is_in_array || real(now.terms) >= least_fill * real(start_.terms));
        const double before = std::exchange(last_length_, is_fill ? real(pivots) / growth : 0);
        is_quickening_ = is_fill && last_length_ <= ratio_of_lengths * before;
        start_ = now;
    }
    if (is_quickening_ && keeps_lines) require_a_route(block, is_in_array, state);
}

void Outlook::require_a_route(const Block& block, bool is_in_array, const Elimination& state) const {
    const std::size_t limit = state.context.options().max_memory;
    if (state.fits_afterwards(state.cores.bytes(block.rows(), block.cols()))) return;
    const double lengths = is_in_array ? lengths_after_panel : lengths_after_round;
    const std::size_t most = std::min({block.rows(), block.cols(), static_cast<std::size_t>(lengths * last_length_)});
    const double bytes = std::max(state.cores.bytes(block.rows() - most, block.cols() - most),
                                  is_in_array ? 0 : bytes_up_to_array(block, last_length_, real(most)));
    if (state.fits_afterwards(bytes / doubtful_excess)) return;
    throw ResourceError("sparse elimination has left " + shape_text(block) +
                        ", which fills in so fast that it or its core needs at least " +
                        size_text(state.bytes_beside + bytes) + " of memory, but the limit is " +
                        size_text(real(limit != 0 ? limit : machine_memory())));
}

}  // namespace smith::detail
