#include "sparse/order.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace smith::detail {
namespace {

/// Indices in queues by a small key, which the caller may outdate by adding an index again.
class Buckets {
public:
    static constexpr std::size_t last = 64;

    void push(std::size_t key, std::size_t index) {
        queues_[std::min(key, last)].indices.push_back(static_cast<Pattern::Index>(index));
        least_ = std::min({least_, key, last});
    }
    /// Past `last` if there is no index.
    std::size_t least_key() {
        while (least_ <= last && queues_[least_].head == queues_[least_].indices.size()) {
            queues_[least_].head = 0;
            queues_[least_++].indices.clear();
        }
        return least_;
    }
    /// After least_key(). Among equals the one that has waited longest goes first, which keeps T^-1 small.
    std::size_t pop() { return queues_[least_].indices[queues_[least_].head++]; }

private:
    struct Queue {
        std::vector<Pattern::Index> indices;
        std::size_t head = 0;
    };
    std::array<Queue, last + 1> queues_;
    std::size_t least_ = 0;
};

class Ordering {
public:
    Ordering(const Pattern& pattern, Rule rule)
        : block_(pattern.block()),
          pattern_(pattern),
          rule_(rule),
          open_counts_(block_.rows()),
          is_placed_(block_.rows()),
          is_closed_(block_.cols()),
          enclosures_(rule == Rule::most_enclosed ? block_.cols() : 0) {
        const Block& block = block_;
        for (std::size_t i = 0; i < block.rows(); ++i)
            offer(i, open_counts_[i] = static_cast<Pattern::Index>(block.row(i).size()));
        for (std::size_t j = 0; j < block.cols() && rule != Rule::shortest_row; ++j) {
            candidates_.push(rule == Rule::next_column ? Buckets::last - std::bit_width(pattern.column(j).size()) / 2
                                                       : Buckets::last,
                             j);
        }
        order_.reserve(block.rows());
    }

    std::vector<OrderedRow> run() && {
        // Each turn uses up an entry of a queue, and each nonzero adds a bounded number.
        while (true) {
            if (rows_.least_key() <= Buckets::last) {
                try_row(rows_.pop());
            } else if (candidates_.least_key() <= Buckets::last) {
                close(candidates_.pop());
            } else {
                break;
            }
        }
        for (std::size_t i = 0; i < block_.rows(); ++i) {
            if (is_placed_[i] == 0) order_.push_back({i, no_index});
        }
        return std::move(order_);
    }

private:
    void offer(std::size_t i, std::size_t open_count) {
        if (open_count <= 1 || rule_ == Rule::shortest_row) rows_.push(open_count, i);
    }

    void try_row(std::size_t i) {
        if (is_placed_[i] != 0) return;
        if (open_counts_[i] == 0) return place(i, no_index);
        const auto row = pattern_.row(i);
        for (std::size_t k = 0; k < row.size(); ++k) {
            if (is_closed_[row[k]] != 0 || !is_unit(block_.row(i)[k].value)) continue;
            place(i, row[k]);
            for (const std::size_t j : row) close(j);
            return;
        }
    }

    void place(std::size_t i, std::size_t pivot_col) {
        is_placed_[i] = 1;
        order_.push_back({i, pivot_col});
    }

    void close(std::size_t j) {
        if (std::exchange(is_closed_[j], 1) != 0) return;
        for (const std::size_t i : pattern_.column(j)) {
            if (--open_counts_[i] >= Buckets::last || is_placed_[i] != 0) continue;
            offer(i, open_counts_[i]);
            if (constexpr std::size_t nearly_closed = 8;
                rule_ == Rule::most_enclosed && open_counts_[i] - 2 < nearly_closed)
                enclose(i);
        }
    }

    void enclose(std::size_t i) {
        for (const std::size_t j : pattern_.row(i)) {
            if (is_closed_[j] == 0 && enclosures_[j] < Buckets::last)
                candidates_.push(Buckets::last - ++enclosures_[j], j);
        }
    }

    const Block& block_;
    const Pattern& pattern_;
    Rule rule_;
    std::vector<Pattern::Index> open_counts_;
    Mask is_placed_, is_closed_;
    std::vector<std::uint8_t> enclosures_;
    Buckets rows_, candidates_;
    std::vector<OrderedRow> order_;
};

}  // namespace

Pattern::Pattern(const Block& block) : block_(block), column_starts_(block.cols() + 2), rows_(block.terms.size()) {
    cols_.reserve(block.terms.size());
    for (const Term& term : block.terms) {
        cols_.push_back(static_cast<Index>(term.col));
        ++column_starts_[term.col + 2];
    }
    std::partial_sum(column_starts_.begin(), column_starts_.end(), column_starts_.begin());
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (const Index j : row(i)) rows_[column_starts_[j + 1]++] = static_cast<Index>(i);
    }
}

std::vector<OrderedRow> order_rows(const Pattern& pattern, Rule rule) { return Ordering(pattern, rule).run(); }

}  // namespace smith::detail
