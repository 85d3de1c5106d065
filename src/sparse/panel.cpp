// Each pivot has a small product of the 2-norms of its row and column: that keeps entries short, and so keeps units
// coming. The rows of the panel are exact. The columns' norms are only estimated, as the other rows wait.
#include "sparse/panel.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "backend/parallel.hpp"
#include "backend/words.hpp"
#include "cost/operations.hpp"

namespace smith::detail {
namespace {

constexpr std::size_t most_panel_rows = 512;
/// A pivot is sought among the first so many units of a row, from the lightest column on.
constexpr std::size_t units_tried = 8;
/// The panel is used up when the best row is this many times as heavy as any was at the start.
constexpr double most_growth = 4;

/// Those with a unit.
Indices lightest_first(std::span<const Line> lines) {
    Indices indices;
    for (std::size_t k = 0; k < lines.size(); ++k) {
        if (lines[k].has_unit) indices.push_back(k);
    }
    std::stable_sort(indices.begin(), indices.end(),
                     [&](std::size_t a, std::size_t b) { return lines[a].weight < lines[b].weight; });
    return indices;
}

class PanelElimination {
public:
    PanelElimination(View<const std::int32_t> entries, std::span<const Line> rows, std::span<const Line> cols,
                     std::size_t count, Context& context)
        : context_(context), operations_(context), unit_cols_(lightest_first(cols)) {
        Indices chosen = lightest_first(rows);
        chosen.resize(std::min(chosen.size(), count));
        for (const Line& col : cols) col_weights_.push_back(col.weight);
        entries_ = Grid<double>(chosen.size(), entries.cols());
        for (const std::size_t i : chosen) rows_.push_back({i, rows[i].weight, real(rows[i].bound)});
        parallel_for(context, rows_.size(), 2 * rate::word_pass * real(entries.cols()), [&](std::size_t k) {
            std::copy_n(entries.row(chosen[k]), entries.cols(), entries_.row(k));
            find_units(k);
        });
    }

    Panel run(double limit) && {
        Panel panel;
        Indices taken;
        const double heaviest = rows_.empty() ? 0 : most_growth * rows_.back().weight;
        for (auto pivot = cheapest(); pivot && rows_[pivot->row].weight <= heaviest; pivot = cheapest()) {
            Row& row = rows_[pivot->row];
            row.bound = 0;
            for (const double entry : std::span(entries_.row(pivot->row), entries_.cols()))
                row.bound = std::max(row.bound, std::abs(entry));
            row.is_live = false;
            panel.pivots.push_back({row.index, pivot->col, row.bound});
            taken.push_back(pivot->row);
            if (!eliminate(*pivot, limit)) break;
        }
        panel.rows = Grid<double>(taken.size(), entries_.cols());
        for (std::size_t k = 0; k < taken.size(); ++k)
            std::copy_n(entries_.row(taken[k]), entries_.cols(), panel.rows.row(k));
        return panel;
    }

private:
    struct Row {
        std::size_t index;
        double weight, bound;
        bool is_live = true;
        Indices units{};
    };
    struct Cell {
        std::size_t row, col;
    };

    void find_units(std::size_t k) {
        Indices& units = rows_[k].units;
        const double* row = entries_.row(k);
        units.clear();
        for (auto j = unit_cols_.begin(); j != unit_cols_.end() && units.size() < units_tried; ++j) {
            if (std::abs(row[*j]) == 1) units.push_back(*j);
        }
    }

    [[nodiscard]] std::optional<Cell> cheapest() const {
        std::optional<Cell> best;
        double least = INFINITY;
        for (std::size_t k = 0; k < rows_.size(); ++k) {
            if (!rows_[k].is_live) continue;
            for (const std::size_t j : rows_[k].units) {
                if (const double cost = (rows_[k].weight - 1) * (col_weights_[j] - 1); cost < least) {
                    least = cost;
                    best = {k, j};
                }
            }
        }
        return best;
    }

    /// Does nothing, and returns false, if an entry might reach the limit.
    bool eliminate(Cell pivot, double limit) {
        const double* source = entries_.row(pivot.row);
        Indices targets;
        for (std::size_t k = 0; k < rows_.size(); ++k) {
            if (!rows_[k].is_live || entries_(k, pivot.col) == 0) continue;
            rows_[k].bound += std::abs(entries_(k, pivot.col)) * rows_[pivot.row].bound;
            if (rows_[k].bound >= limit) return false;
            targets.push_back(k);
        }
        // As if the pivot's column were orthogonal to the others.
        const double spread = col_weights_[pivot.col] - 2;
        for (std::size_t j = 0; j < entries_.cols(); ++j)
            col_weights_[j] += std::max(spread, 0.0) * source[j] * source[j];
        parallel_for(context_, targets.size(), 3 * rate::word_pass * real(entries_.cols()), [&](std::size_t t) {
            const std::size_t k = targets[t];
            operations_.add_multiple(entries_.row(k), source, entries_.cols(),
                                     -entries_(k, pivot.col) * source[pivot.col]);
            weigh(k);
            find_units(k);
        });
        return true;
    }

    void weigh(std::size_t k) {
        constexpr std::size_t lanes = 8;  // rows are padded with zeros to a multiple of this
        std::array<double, lanes> sums{};
        const double* row = entries_.row(k);
        for (std::size_t j = 0; j < entries_.cols(); j += lanes) {
            for (std::size_t l = 0; l < lanes; ++l) sums[l] += row[j + l] * row[j + l];
        }
        rows_[k].weight = std::accumulate(sums.begin(), sums.end(), 0.0);
        // No entry is above the norm. The factor 2 is far more than rounding can take away.
        rows_[k].bound = std::min(rows_[k].bound, std::ceil(2 * std::sqrt(rows_[k].weight)));
    }

    Context& context_;
    RowOperations operations_;
    Indices unit_cols_;
    std::vector<double> col_weights_;
    std::vector<Row> rows_;
    /// Integers below 2^31, so that every update is exact.
    Grid<double> entries_;
};

}  // namespace

std::size_t panel_rows(std::size_t rows, const Tuning& tuning) {
    return std::min(most_panel_rows, std::max(tuning.least_panel_rows, rows / tuning.rows_per_panel_row));
}

Panel choose_panel(View<const std::int32_t> entries, std::span<const Line> rows, std::span<const Line> cols,
                   std::size_t count, double limit, Context& context) {
    return PanelElimination(entries, rows, cols, count, context).run(limit);
}

}  // namespace smith::detail
