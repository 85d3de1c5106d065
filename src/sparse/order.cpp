#include "sparse/order.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "cost/operations.hpp"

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
    Ordering(const Pattern& pattern, Rule rule, std::vector<OrderedRow>& order)
        : block_(pattern.block()),
          pattern_(pattern),
          rule_(rule),
          open_counts_(block_.rows()),
          is_placed_(block_.rows()),
          is_closed_(block_.cols()),
          enclosures_(rule == Rule::most_enclosed ? block_.cols() : 0),
          order_(order) {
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

    bool operator()(Shift& shift) {
        // Each turn uses up an entry of a queue, and each nonzero adds a bounded number.
        while (true) {
            if (rows_.least_key() <= Buckets::last) {
                try_row(rows_.pop());
            } else if (candidates_.least_key() <= Buckets::last) {
                close(candidates_.pop());
            } else {
                break;
            }
            if (shift.is_over_after(sparse_work::pass(std::exchange(visits_, 0), 1))) return false;
        }
        for (std::size_t i = 0; i < block_.rows(); ++i) {
            if (is_placed_[i] == 0) order_.push_back({i, no_index});
        }
        return true;
    }

private:
    void offer(std::size_t i, std::size_t open_count) {
        if (open_count <= 1 || rule_ == Rule::shortest_row) rows_.push(open_count, i);
    }

    void try_row(std::size_t i) {
        if (is_placed_[i] != 0) return;
        if (open_counts_[i] == 0) return place(i, no_index);
        const auto row = pattern_.row(i);
        visits_ += row.size();
        for (std::size_t k = 0; k < row.size(); ++k) {
            if (is_closed_[row[k]] != 0 || !pattern_.has_unit(i, k)) continue;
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
        visits_ += pattern_.column(j).size();
        for (const std::size_t i : pattern_.column(j)) {
            if (--open_counts_[i] >= Buckets::last || is_placed_[i] != 0) continue;
            offer(i, open_counts_[i]);
            if (constexpr std::size_t nearly_closed = 8;
                rule_ == Rule::most_enclosed && open_counts_[i] - 2 < nearly_closed)
                enclose(i);
        }
    }

    void enclose(std::size_t i) {
        visits_ += pattern_.row(i).size() / 2;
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
    std::vector<OrderedRow>& order_;
    /// The entries met in this turn.
    std::size_t visits_ = 0;
};

}  // namespace

Pattern::Pattern(const Block& block, Pace pace)
    : block_(block),
      cols_(pace.zeros<Index>(block.terms.size())),
      rows_(pace.zeros<Index>(block.terms.size())),
      is_unit_row_(block.rows(), 1) {
    Dealer dealer(block.rows(), block.terms.size(), block.cols(), pace,
                  [&](std::size_t begin, std::size_t end, Indices& counts) {
                      for (std::size_t i = begin; i < end; ++i) {
                          for (std::size_t k = block.starts[i]; k < block.starts[i + 1]; ++k) {
                              ++counts[cols_[k] = static_cast<Index>(block.terms[k].col)];
                              if (!is_unit(block.terms[k].value)) is_unit_row_[i] = 0;
                          }
                      }
                  });
    column_starts_ = dealer.starts();
    dealer.deal([&](std::size_t begin, std::size_t end, Indices& next) {
        for (std::size_t i = begin; i < end; ++i) {
            for (const Index j : row(i)) rows_[next[j]++] = static_cast<Index>(i);
        }
    });
}

Resumable order_rows(const Pattern& pattern, Rule rule, std::vector<OrderedRow>& order) {
    return Ordering(pattern, rule, order);
}

}  // namespace smith::detail
