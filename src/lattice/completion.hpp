// From a Smith massager to a unimodular matrix.
#pragma once

#include <vector>

#include "groups/arithmetic.hpp"
#include "lattice/triangular.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// A unimodular n x n matrix V whose last k columns, over their orders, are a basis of the same group as the k
/// generators given. Those must be independent, each order dividing the next.
class Completion {
public:
    /// `mixed` starts from a random change of basis, which spreads out generators with many zero entries.
    Completion(std::vector<Generator> generators, std::size_t n, bool mixed, Context& context);

    /// Changes V so that row i of its inverse is about as long as the last order over the i-th, and not as long as the
    /// product of the orders.
    void shorten_inverse(Context& context);

    /// The columns of V from `first` on.
    [[nodiscard]] Matrix columns(std::size_t first, Context& context) const;
    [[nodiscard]] Matrix inverse(Context& context) const;
    /// A k x n matrix W with short entries and W V = [0 | I] modulo the order of each of the last k columns.
    [[nodiscard]] Matrix witness(Context& context) const;
    [[nodiscard]] const std::vector<Integer>& orders() const { return orders_; }

private:
    /// Row target += factor * row source, in the numbering of the rows of V.
    struct RowStep {
        std::size_t target, source;
        long factor;
    };

    void mix(Context& context);
    void add_row(std::size_t target, long factor, std::size_t source);
    std::size_t make_unit_entry(const Generator& x);
    void eliminate(std::size_t j, Context& context);
    /// X E, for the E with E V triangular.
    [[nodiscard]] Matrix times_steps(Matrix x, Context& context) const;

    std::vector<Integer> orders_;
    /// The columns still to be eliminated are residues; the others are final integers.
    std::vector<Generator> work_;
    std::size_t unfinished_;
    std::vector<RowStep> steps_;
    /// Row i of the triangular matrix is row labels_[i] of E V.
    Indices labels_;
    Triangular triangle_;
};

}  // namespace smith::detail
