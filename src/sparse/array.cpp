// A <- A - L R for the columns L and the rows R of a panel of unit pivots, in a full array of 32-bit integers.
//
// Once a block has filled in, products of matrices cost far less than lists of terms. They are exact: a panel is cut
// short where the bound of a row, plus the sum of |L_ik| times the bound of row k of R, would reach 2^31.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "backend/parallel.hpp"
#include "backend/products.hpp"
#include "runtime/checkpoint/steps.hpp"
#include "sparse/panel.hpp"
#include "sparse/records.hpp"
#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

/// A tile of the product stays in the cache until it is subtracted. The width is a multiple of every strip width.
constexpr std::size_t tile_rows = 48;
constexpr std::size_t tile_cols = 384;

/// A pass over fewer places is worth it for one pivot.
constexpr double least_costly_area = 1e5;

/// The loops that weigh lines run over this many columns at once. Rows are padded with zeros to a multiple.
constexpr std::size_t weighing_lanes = 16;

double array_bytes(std::size_t rows, std::size_t cols) {
    return sizeof(std::int32_t) * real(rows) * real(cols + weighing_lanes);
}

/// The multipliers and the rows of a panel, each with a copy for the product, and the weights of the strips.
double panel_bytes(std::size_t rows, std::size_t cols, std::size_t count) {
    return 2 * sizeof(double) * (real(std::min(cols, count)) * real(rows) + real(count) * real(cols)) +
           sizeof(Line) * real(rows * (cols / tile_cols + 2));
}

/// The weights of the columns of one strip, and its part of those of the rows.
class StripWeights {
public:
    Line add_row(const std::int32_t* row, std::size_t count) {
        std::array<float, weighing_lanes> sums{};
        std::array<std::int32_t, weighing_lanes> magnitudes{}, units{};
        for (std::size_t j = 0; j < count; j += weighing_lanes) {
            for (std::size_t l = 0; l < weighing_lanes; ++l) {
                const std::int32_t size = std::abs(row[j + l]);
                const float square = static_cast<float>(size) * static_cast<float>(size);
                sums[l] += square;
                magnitudes[l] |= size;
                units[l] |= static_cast<int>(size == 1);
                col_weights_[j + l] += square;
                col_units_[j + l] |= static_cast<int>(size == 1);
            }
        }
        return {std::accumulate(sums.begin(), sums.end(), 0.0F),
                std::accumulate(magnitudes.begin(), magnitudes.end(), 0, std::bit_or()),
                std::accumulate(units.begin(), units.end(), 0) != 0};
    }
    [[nodiscard]] Line column(std::size_t j) const { return {col_weights_[j], 0, col_units_[j] != 0}; }

private:
    std::array<float, tile_cols> col_weights_{};
    std::array<std::int32_t, tile_cols> col_units_{};
};

template <class Word>
Grid<Word> words_of(const Grid<double>& source, const Indices& rows, std::size_t cols, Pace pace) {
    Grid<Word> words(rows.size(), cols);
    pace.each(rows.size(), rows.size() * cols, [&](std::size_t k) {
        std::transform(source.row(rows[k]), source.row(rows[k]) + cols, words.row(k),
                       [](double x) { return static_cast<Word>(x); });
    });
    return words;
}

ArrayBlock as_array(const Block& block, Context& context) {
    const bool flips = block.rows() < block.cols();
    ArrayBlock result{
        {block.frame, flips ? block.col_labels : block.row_labels, flips ? block.row_labels : block.col_labels, {}, {}},
        {std::max(block.rows(), block.cols()), std::min(block.rows(), block.cols())}};
    result.labels.frame.is_transposed ^= flips;
    Grid<std::int32_t>& a = result.entries;
    // Most of the time goes into mapping the pages.
    Pace(context).each(a.rows(), a.rows() * a.cols() / 4, [&](std::size_t i) { std::fill_n(a.row(i), a.cols(), 0); });
    parallel_for(context, block.rows(), 2 * rate::scalar_update * real(block.terms.size()) / real(block.rows()),
                 [&](std::size_t i) {
                     for (const Term& term : block.row(i))
                         a(flips ? term.col : i, flips ? i : term.col) = static_cast<std::int32_t>(*raw(term.value));
                 });
    return result;
}

/// The most rows of a panel that fit beside the array.
std::size_t fitting_panel_rows(std::size_t rows, std::size_t cols, Elimination& state) {
    std::size_t count = panel_rows(rows, state.context.tuning);
    while (count > state.context.tuning.least_panel_rows &&
           !state.has_room_for(array_bytes(rows, cols) + panel_bytes(rows, cols, count)))
        count /= 2;
    return count;
}

/// Works on a block with no fewer rows than columns, so that a panel is a small part of it.
class ArrayElimination {
public:
    ArrayElimination(ArrayBlock block, double density, Elimination& state)
        : labels_(std::move(block.labels)), state_(state), storage_(std::move(block.entries)) {
        weigh();
        density_per_mean_square_ = density / mean_square();
    }

    void run(std::size_t fitting_rows, double limit, double budget, Outlook& outlook) {
        const double side = real(labels_.cols());
        const auto progress = [&](Archive& archive) {
            archive(state_, outlook, labels_, rows_, cols_);
            archive(storage_.view().row_range(0, labels_.rows()));
        };
        bool goes_on = true;
        Steps steps(state_.context,
                    state_.record_of_step({"sparse array", 3}, state_, outlook, labels_, entries(), fitting_rows, limit,
                                          budget),
                    progress);
        // Each turn takes a pivot or makes the entries smaller.
        steps.run([&] { return !goes_on || labels_.rows() == 0 || state_.work > budget; },
                  [&] {
                      const std::size_t count =
                          std::min(fitting_rows, panel_rows(labels_.rows(), state_.context.tuning));
                      Panel panel = choose_panel(entries(), rows_, cols_, count, limit, state_.context);
                      goes_on = panel.pivots.empty() ? divide_out_content() : eliminate(std::move(panel), limit);
                      drop_zero_lines();
                      if (goes_on && labels_.rows() != 0)
                          outlook.report_panel(labels_, density_per_mean_square_ * mean_square(), state_);
                      return 1 - real(labels_.cols()) / side;
                  });
    }

    [[nodiscard]] Block remainder() {
        const View<const std::int32_t> a = entries();
        const Pace pace(state_.context);
        Indices sizes(a.rows());
        pace.each(a.rows(), a.rows() * a.cols(), [&](std::size_t i) {
            sizes[i] = a.cols() - static_cast<std::size_t>(std::count(a.row(i), a.row(i) + a.cols(), 0));
        });
        const double count = real(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}));
        const Tuning& tuning = state_.context.tuning;
        const double bytes = storage_bytes() + count * sizeof(Term);
        if ((a.cols() > tuning.thin_array && count > tuning.sparse_round_density * labels_.area()) ||
            (count != 0 && !state_.has_room_for(bytes)))
            return core();
        state_.require_more_memory(bytes);
        Block result = labels_.without_rows();
        result.fill_rows(labels_.row_labels, sizes, pace, [&](std::size_t i, std::span<Term> row) {
            auto next = row.begin();
            for (std::size_t j = 0; j < a.cols(); ++j) {
                if (a(i, j) != 0) *next++ = {j, a(i, j)};
            }
        });
        result.drop_empty_columns(pace);
        return result;
    }

private:
    View<std::int32_t> entries() { return storage_.view().block(0, 0, labels_.rows(), labels_.cols()); }
    [[nodiscard]] double storage_bytes() const { return array_bytes(storage_.rows(), storage_.cols()); }

    [[nodiscard]] double mean_square() const {
        double sum = 0;
        for (const Line& row : rows_) sum += row.weight;
        return sum / labels_.area();
    }

    /// Still in an array, which is cut to its size if there is room for the copy.
    Block core() {
        if (const double bytes = storage_bytes() + array_bytes(labels_.rows(), labels_.cols());
            state_.has_room_for(bytes)) {
            state_.require_more_memory(bytes);
            Grid<std::int32_t> cut(labels_.rows(), labels_.cols());
            Pace(state_.context).each(cut.rows(), cut.rows() * cut.cols(), [&](std::size_t i) {
                std::copy_n(storage_.row(i), cut.cols(), cut.row(i));
            });
            storage_ = std::move(cut);
        }
        labels_.array = std::make_shared<NarrowMatrix>(std::move(storage_));
        return std::move(labels_);
    }

    /// Returns false if the entries have come too near the limit to go on.
    bool eliminate(Panel panel, double limit) {
        const std::size_t planned = panel.pivots.size();
        const Grid<double> multipliers = multipliers_within(panel, limit);
        const std::size_t count = panel.pivots.size();
        if (count == 0) return false;
        record(panel, multipliers);
        std::vector<double> largest(labels_.rows());
        Pace(state_.context).each(largest.size(), largest.size() * count, [&](std::size_t i) {
            for (const double x : std::span(multipliers.row(i), count)) largest[i] = std::max(largest[i], std::abs(x));
        });
        Indices changed = index_range(0, labels_.rows());
        std::erase_if(changed, [&](std::size_t i) { return largest[i] == 0; });
        const double largest_left = *std::max_element(largest.begin(), largest.end());
        const double largest_right = std::ranges::max_element(panel.pivots, {}, &Panel::Pivot::bound)->bound;
        const double largest_term = largest_left * largest_right;
        // Shorts pay while many products fit a 32-bit sum.
        if (has_fast_shorts(state_.context) && std::max(largest_left, largest_right) < 0x1p15 &&
            largest_term < 0x1p26) {
            subtract_product<Short>(changed, multipliers, panel, largest_term);
        } else {
            subtract_product<double>(changed, multipliers, panel, largest_term);
        }
        state_.work += sparse_work::array_pass(labels_.area(), count);
        // Near the limit each pass would take fewer pivots than the last.
        return 2 * count > planned || labels_.area() < least_costly_area;
    }

    /// L, after cutting the panel to the pivots that keep every entry below the limit.
    Grid<double> multipliers_within(Panel& panel, double limit) {
        const std::size_t count = panel.pivots.size();
        Grid<double> corner(count, count);
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t l = k; l < count; ++l) corner(k, l) = panel.rows(k, panel.pivots[l].col);
        }
        const RowOperations operations(state_.context);
        Grid<double> multipliers(labels_.rows(), count);
        Indices safe_counts(labels_.rows());
        parallel_for(state_.context, labels_.rows(),
                     real(count) * (4 * rate::scalar_update + rate::word_pass * real(count) / 4), [&](std::size_t i) {
                         double* row = multipliers.row(i);
                         for (std::size_t k = 0; k < count; ++k) row[k] = storage_(i, panel.pivots[k].col);
                         double bound = rows_[i].bound;
                         std::size_t k = 0;
                         for (; k < count; ++k) {
                             if (row[k] == 0) continue;
                             row[k] *= corner(k, k);
                             bound += std::abs(row[k]) * panel.pivots[k].bound;
                             if (bound >= limit) break;
                             operations.add_multiple(row + k + 1, corner.row(k) + k + 1, count - k - 1, -row[k]);
                         }
                         safe_counts[i] = k;
                     });
        panel.pivots.resize(*std::min_element(safe_counts.begin(), safe_counts.end()));
        return multipliers;
    }

    void record(const Panel& panel, const Grid<double>& multipliers) {
        Log* of_rows = state_.log_of_rows(labels_.frame);
        Log* of_columns = state_.log_of_columns(labels_.frame);
        for (std::size_t k = 0; k < panel.pivots.size(); ++k) {
            const auto [row, col, bound] = panel.pivots[k];
            const auto unit = static_cast<slong>(panel.rows(k, col));
            state_.add_pivot(labels_, row, col, unit);
            const auto log_step = [&](Log& log, const Indices& labels, std::size_t own, auto multiplier) {
                for (std::size_t other = 0; other < labels.size(); ++other) {
                    if (other != own && multiplier(other) != 0)
                        log.add_term(labels[other], -static_cast<slong>(multiplier(other)));
                }
                log.end_step(shear_kind(labels_.frame, unit), labels[own]);
            };
            if (of_rows != nullptr)
                log_step(*of_rows, labels_.row_labels, row, [&](std::size_t i) { return multipliers(i, k); });
            if (of_columns != nullptr)
                log_step(*of_columns, labels_.col_labels, col,
                         [&](std::size_t j) { return real(unit) * panel.rows(k, j); });
            state_.context.poll();
        }
        state_.require_more_memory(storage_bytes());
    }

    template <class Word>
    void subtract_product(const Indices& changed, const Grid<double>& multipliers, const Panel& panel,
                          double largest_term) {
        const std::size_t count = panel.pivots.size();
        const Grid<Word> left = words_of<Word>(multipliers, changed, count, state_.context);
        const Packed<Word> right(
            words_of<Word>(panel.rows, index_range(0, count), labels_.cols(), state_.context).view(), Layout::plain,
            state_.context);
        visit_tiles(changed, count, [&](View<double> room, std::size_t top, std::size_t first) {
            right.add_product(room, 1, left.view().row_range(top, top + room.rows()), largest_term, state_.context, 0,
                              first);
            for (std::size_t k = 0; k < room.rows(); ++k) {
                std::int32_t* target = storage_.row(changed[top + k]) + first;
                double* product = room.row(k);
                for (std::size_t j = 0; j < room.cols(); ++j)
                    target[j] -= static_cast<std::int32_t>(std::exchange(product[j], 0));
            }
        });
    }

    void weigh() {
        visit_tiles({}, 0, [](View<double>, std::size_t, std::size_t) {});
    }

    /// Calls update(zeros, top, first) for the tiles of the changed rows, from changed[top] and column `first` on, and
    /// weighs every line while it is in the cache. The parts depend on the shape alone, and so do the weights.
    template <class Update>
    void visit_tiles(const Indices& changed, std::size_t pivot_count, const Update& update) {
        constexpr std::size_t band_rows = 20 * tile_rows;
        Indices order = changed;
        for (const std::size_t i : other_indices(changed, labels_.rows())) order.push_back(i);
        const std::size_t strips = ceil_div(labels_.cols(), tile_cols);
        const std::size_t bands = ceil_div(order.size(), band_rows);
        std::vector<StripWeights> col_parts(bands * strips);
        Grid<Line> row_parts(strips, order.size());
        const auto visit = [&](std::size_t part) {
            const std::size_t first = part % strips * tile_cols;
            const std::size_t width = std::min(tile_cols, labels_.cols() - first);
            const std::size_t end = std::min((part / strips + 1) * band_rows, order.size());
            Grid<double> room(std::min(tile_rows, changed.size()), width);
            for (std::size_t top = part / strips * band_rows; top < end; top += tile_rows) {
                if (top < changed.size())
                    update(room.view().row_range(0, std::min(tile_rows, changed.size() - top)), top, first);
                for (std::size_t k = top; k < std::min(top + tile_rows, end); ++k) {
                    row_parts(part % strips, order[k]) = col_parts[part].add_row(storage_.row(order[k]) + first, width);
                }
            }
        };
        parallel_for(state_.context, col_parts.size(),
                     sparse_work::array_pass(labels_.area(), pivot_count) / real(col_parts.size()), visit,
                     IndexCosts::uneven);
        const auto join = [](Line& total, const Line& part) {
            total = {total.weight + part.weight, std::max(total.bound, part.bound), total.has_unit || part.has_unit};
        };
        rows_.assign(labels_.rows(), {});
        cols_.assign(labels_.cols(), {});
        for (std::size_t strip = 0; strip < strips; ++strip) {
            for (std::size_t i = 0; i < rows_.size(); ++i) join(rows_[i], row_parts(strip, i));
        }
        for (std::size_t band = 0; band < bands; ++band) {
            for (std::size_t j = 0; j < cols_.size(); ++j)
                join(cols_[j], col_parts[band * strips + j / tile_cols].column(j % tile_cols));
        }
    }

    /// The last line takes the place of a zero one.
    void drop_zero_lines() {
        const auto shrink = [](std::vector<Line>& lines, Indices& labels) {
            std::vector<std::pair<std::size_t, std::size_t>> moves;
            for (std::size_t k = lines.size(); k-- > 0;) {
                if (lines[k].weight != 0) continue;
                if (k + 1 != lines.size()) moves.emplace_back(lines.size() - 1, k);
                lines[k] = lines.back();
                labels[k] = labels.back();
                lines.pop_back();
                labels.pop_back();
            }
            return moves;
        };
        Pace pace(state_.context);
        for (const auto& [from, to] : shrink(rows_, labels_.row_labels)) {
            std::copy_n(storage_.row(from), labels_.cols(), storage_.row(to));
            pace.count(labels_.cols());
        }
        const auto moves = shrink(cols_, labels_.col_labels);
        parallel_for(state_.context, labels_.rows(), 2 * rate::scalar_update * real(moves.size()), [&](std::size_t i) {
            for (const auto& [from, to] : moves) storage_(i, to) = std::exchange(storage_(i, from), 0);
        });
    }

    /// Returns false if the gcd of the entries is 1.
    bool divide_out_content() {
        const View<std::int32_t> a = entries();
        std::int32_t divisor = 0;
        for (std::size_t i = 0; i < a.rows(); ++i) {
            for (const std::int32_t entry : std::span(a.row(i), a.cols())) {
                if (entry != 0 && (divisor == 0 || entry % divisor != 0)) divisor = std::gcd(divisor, entry);
            }
            if (divisor == 1) return false;
            state_.context.poll();
        }
        parallel_for(state_.context, a.rows(), rate::scalar_update * real(a.cols()), [&](std::size_t i) {
            for (std::int32_t& entry : std::span(a.row(i), a.cols())) entry /= divisor;
        });
        labels_.frame.scale *= divisor;
        weigh();
        return true;
    }

    /// The frame and the labels, without terms.
    Block labels_;
    Elimination& state_;
    Grid<std::int32_t> storage_;
    std::vector<Line> rows_, cols_;
    /// As the array began.
    double density_per_mean_square_ = 0;
};

}  // namespace

std::optional<Block> eliminate_in_array(const Block& block, std::size_t bits, double budget, Outlook& outlook,
                                        Elimination& state) {
    const std::size_t rows = std::max(block.rows(), block.cols());
    const std::size_t cols = std::min(block.rows(), block.cols());
    const std::size_t count = fitting_panel_rows(rows, cols, state);
    const double bytes = array_bytes(rows, cols) + panel_bytes(rows, cols, count);
    if (!state.has_room_for(bytes) ||
        std::none_of(block.terms.begin(), block.terms.end(), [](const Term& term) { return is_unit(term.value); })) {
        return std::nullopt;
    }
    const Phase phase(state.context, "array elimination");
    state.require_more_memory(bytes);
    state.count_passes(block);
    const std::size_t known = state.pivots.size();
    ArrayElimination array(as_array(block, state.context), real(block.terms.size()) / block.area(), state);
    array.run(count, std::ldexp(1, static_cast<int>(bits)), budget, outlook);
    if (state.pivots.size() == known) return std::nullopt;
    return array.remainder();
}

Block eliminate_in_array(ArrayBlock block, std::size_t bits, double budget, Outlook& outlook, Elimination& state) {
    const Phase phase(state.context, "array elimination");
    const std::size_t rows = block.labels.rows();
    const std::size_t cols = block.labels.cols();
    const std::size_t count = fitting_panel_rows(rows, cols, state);
    state.require_more_memory(array_bytes(rows, cols) + panel_bytes(rows, cols, count));
    // It counts as full, so only the growth of its entries is left to foresee.
    ArrayElimination array(std::move(block), 1, state);
    array.run(count, std::ldexp(1, static_cast<int>(bits)), budget, outlook);
    return array.remainder();
}

std::size_t entry_bits(const ArrayBlock& block, Pace pace) {
    const Grid<std::int32_t>& a = block.entries;
    std::vector<std::int32_t> magnitudes(a.rows());
    pace.each(a.rows(), a.rows() * a.cols() / 4, [&](std::size_t i) {
        std::int32_t all = 0;
        for (const std::int32_t entry : std::span(a.row(i), a.cols())) all |= std::abs(entry);
        magnitudes[i] = all;
    });
    return std::bit_width(static_cast<std::uint32_t>(std::ranges::max(magnitudes)));
}

}  // namespace smith::detail
