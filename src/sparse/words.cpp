// A <- A - (column j) a_ij (row i) for a_ij = +-1, one pivot at a time, in a full array of 32-bit words.
//
// Once a block has filled in, an array costs less to update than lists of terms. Each pivot has a small product
// of the 1-norms of its row and column: that keeps entries short, and so keeps units coming.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <numeric>

#include "core/grid.hpp"
#include "core/parallel.hpp"
#include "sparse/steps.hpp"

namespace smith::detail {
namespace {

/// Works on a block with no more rows than columns, so that an update runs along few, long rows.
class WordElimination {
public:
    WordElimination(const Block& block, Elimination& state)
        : labels_{block.frame, block.row_labels, block.col_labels, {}, {}},
          state_(state),
          entries_(block.rows(), block.cols()),
          live_rows_(index_range(0, block.rows())),
          row_norms_(block.rows()),
          col_norms_(block.cols()),
          col_units_(block.cols()) {
        for (std::size_t i = 0; i < block.rows(); ++i) {
            for (const Term& term : block.row(i)) store(i, term.col, static_cast<std::int32_t>(*raw(term.value)));
            state.context.poll();
        }
    }

    void run(std::size_t bits) {
        while (true) {
            state_.context.poll();
            std::erase_if(live_rows_, [&](std::size_t i) { return row_norms_[i] == 0; });
            const std::optional<Place> pivot = choose();
            if (!(pivot ? eliminate(*pivot, std::int64_t{1} << bits) : divide_out_content())) return;
        }
    }

    [[nodiscard]] Block remainder() const {
        std::size_t count = 0;
        for (const std::size_t i : live_rows_) {
            count += entries_.cols() -
                     static_cast<std::size_t>(std::count(entries_.row(i), entries_.row(i) + entries_.cols(), 0));
        }
        state_.require_more_memory(4 * labels_.area() + static_cast<double>(count * sizeof(Term)));
        Block result = labels_.without_rows();
        result.terms.reserve(count);
        for (const std::size_t i : live_rows_) {
            for (std::size_t j = 0; j < entries_.cols(); ++j) {
                if (entries_(i, j) != 0) result.terms.push_back({j, entries_(i, j)});
            }
            result.end_row(labels_.row_labels[i]);
            state_.context.poll();
        }
        result.drop_empty_columns();
        return result;
    }

private:
    struct Place {
        std::size_t row, col;
    };
    struct Word {
        std::size_t index;
        std::int32_t value;
    };

    /// Changes an entry and keeps the norms and counts.
    void store(std::size_t i, std::size_t j, std::int32_t value) {
        const std::int32_t before = std::abs(std::exchange(entries_(i, j), value));
        const std::int32_t after = std::abs(value);
        row_norms_[i] += after - before;
        col_norms_[j] += after - before;
        col_units_[j] += (after == 1 ? 1 : 0) - (before == 1 ? 1 : 0);
        largest_ = std::max(largest_, after);
    }

    /// The best unit in the few lightest columns that have one.
    [[nodiscard]] std::optional<Place> choose() {
        constexpr std::size_t searched = 4;
        std::array<std::pair<std::int64_t, std::size_t>, searched> lightest;
        lightest.fill({INT64_MAX, no_index});
        for (std::size_t j = 0; j < entries_.cols(); ++j) {
            if (col_units_[j] == 0 || col_norms_[j] >= lightest.back().first) continue;
            lightest.back() = {col_norms_[j], j};
            std::sort(lightest.begin(), lightest.end());
        }
        std::optional<Place> best;
        double least = 0;
        for (const auto& [norm, j] : lightest) {
            if (j == no_index) break;
            for (const std::size_t i : live_rows_) {
                const double cost = static_cast<double>(norm - 1) * static_cast<double>(row_norms_[i] - 1);
                if ((best && cost >= least) || std::abs(entries_(i, j)) != 1) continue;
                best = {i, j};
                least = cost;
            }
        }
        state_.work += static_cast<double>(2 * entries_.cols() + 20 * live_rows_.size());
        return best;
    }

    /// Does nothing, and returns false, if an entry might reach the limit.
    bool eliminate(Place pivot, std::int64_t limit) {
        const std::int32_t unit = entries_(pivot.row, pivot.col);
        row_.clear();
        multipliers_.clear();
        for (std::size_t j = 0; j < entries_.cols(); ++j) {
            if (entries_(pivot.row, j) != 0) row_.push_back({j, entries_(pivot.row, j)});
        }
        for (const std::size_t i : live_rows_) {
            if (entries_(i, pivot.col) != 0 && i != pivot.row)
                multipliers_.push_back({i, unit * entries_(i, pivot.col)});
        }
        if (largest_ + largest_of(row_) * largest_of(multipliers_) >= limit) return false;

        state_.add_pivot(labels_, pivot.row, pivot.col, unit);
        for (const Word& multiplier : multipliers_) subtract_row(multiplier);
        for (const Word& word : row_) store(pivot.row, word.index, 0);
        state_.work += 2 * static_cast<double>(row_.size()) * static_cast<double>(multipliers_.size());
        return true;
    }

    void subtract_row(Word multiplier) {
        std::int32_t* target = entries_.row(multiplier.index);
        std::int64_t* norms = col_norms_.data();
        std::int32_t* units = col_units_.data();
        std::int64_t growth = 0;
        std::int32_t largest = largest_;
        for (const Word word : row_) {
            const std::int32_t before = std::abs(target[word.index]);
            const std::int32_t after = std::abs(target[word.index] -= multiplier.value * word.value);
            growth += after - before;
            norms[word.index] += after - before;
            units[word.index] += (after == 1 ? 1 : 0) - (before == 1 ? 1 : 0);
            largest = std::max(largest, after);
        }
        row_norms_[multiplier.index] += growth;
        largest_ = largest;
    }

    static std::int64_t largest_of(const std::vector<Word>& words) {
        std::int32_t largest = 0;
        for (const Word& word : words) largest = std::max(largest, std::abs(word.value));
        return largest;
    }

    /// Returns false if the gcd of the entries is 0 or 1.
    bool divide_out_content() {
        std::int32_t divisor = 0;
        for (const std::size_t i : live_rows_) {
            for (const std::int32_t entry : std::span(entries_.row(i), entries_.cols())) {
                if (entry != 0 && (divisor == 0 || entry % divisor != 0)) divisor = std::gcd(divisor, entry);
            }
            if (divisor == 1) return false;
        }
        if (divisor == 0) return false;
        largest_ = 0;
        for (const std::size_t i : live_rows_) {
            for (std::size_t j = 0; j < entries_.cols(); ++j) {
                if (entries_(i, j) != 0) store(i, j, entries_(i, j) / divisor);
            }
            state_.context.poll();
        }
        labels_.frame.scale *= divisor;
        return true;
    }

    /// The frame and the labels, without terms.
    Block labels_;
    Elimination& state_;
    Grid<std::int32_t> entries_;
    Indices live_rows_;
    std::vector<std::int64_t> row_norms_, col_norms_;
    std::vector<std::int32_t> col_units_;
    /// No entry is larger in absolute value.
    std::int32_t largest_ = 0;
    /// The nonzeros of the pivot's row, and the rows to subtract it from.
    std::vector<Word> row_, multipliers_;
};

}  // namespace

std::optional<Block> eliminate_in_words(const Block& block, std::size_t bits, Elimination& state) {
    if (std::none_of(block.terms.begin(), block.terms.end(), [](const Term& term) { return is_unit(term.value); })) {
        return std::nullopt;
    }
    state.require_more_memory(4 * block.area() + block_bytes(block));
    state.count_passes(block);
    const std::size_t known = state.pivots.size();
    WordElimination words =
        block.rows() <= block.cols() ? WordElimination(block, state) : WordElimination(transposed(block), state);
    words.run(bits);
    if (state.pivots.size() == known) return std::nullopt;
    return words.remainder();
}

}  // namespace smith::detail
