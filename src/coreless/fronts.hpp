// The Cholesky factor of a sparse symmetric matrix H in doubles, of which only the diagonal is kept.
#pragma once

#include <functional>

#include "coreless/minimum_degree.hpp"
#include "cost/operations.hpp"

namespace smith::detail {

/// The factor's rows come in fronts, which have the same columns and are dense there.
class Fronts {
public:
    /// H has nonzeros only where a row of `cliques` has both columns, and on its diagonal.
    Fronts(const Compressed& cliques, GroupedOrder order, Context& context);

    [[nodiscard]] Cost cost() const { return cost_; }
    /// For each unknown, at least the nonzeros in its row and its column of the factor together.
    [[nodiscard]] Indices line_lengths() const;

    /// Adds terms to row i of H, through add(j, term). Their sums must be exact. Any thread may call it.
    using Row = std::function<void(std::size_t i, const std::function<void(std::size_t, double)>& add)>;

    /// Of the factor of H with each H_ii multiplied by stretch[i], in any order. Empty if a pivot is not positive.
    /// The arithmetic is that of backend/cholesky.hpp.
    [[nodiscard]] std::optional<std::vector<double>> diagonal(const Row& row, const std::vector<double>& stretch,
                                                              Context& context) const;

private:
    struct Front {
        /// Its rows, as places in the order.
        std::size_t begin, end;
        /// Its later columns, ascending.
        std::vector<std::uint32_t> border;
    };
    class Factoring;

    void find_borders(const Compressed& cliques, const Indices& ends, Context& context);
    void join_last_fronts();

    Indices order_, places_;
    std::vector<Front> fronts_;
    Cost cost_;
};

}  // namespace smith::detail
