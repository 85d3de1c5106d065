// A matrix on which iteration converges. It is solved and bounded by products alone, in linear memory.
#pragma once

#include <memory>

#include "coreless/gradients.hpp"
#include "coreless/operator.hpp"

namespace smith::detail {

/// What a trial has shown of a symmetric matrix that is proved positive definite.
struct Iteration {
    /// The length of a digit. Floats carry a few bits more.
    static constexpr std::size_t digit_bits = 16;

    std::vector<double> diagonal;
    /// Its reciprocals.
    std::vector<float> weights{};
    /// Near the eigenvector of the least eigenvalue, which in a grounded Laplacian is far below the others.
    std::vector<double> slow{};
    /// The matrix times it, and the product of the two.
    std::vector<double> slow_image{};
    double slow_energy = 0;
    /// The usual r . (weights r) of the residual that rounding a solution to integers leaves.
    double rounding_noise = 0;
    /// The largest sum of the sizes in a row.
    double largest_norm = 0;
    std::size_t steps_per_digit = 0;
    SparseSizes sizes{};
    /// Of a group with few factors.
    Cost cost{};
};

/// Empty unless the matrix is of that kind, the model's time within the budget, and the exponent of its group long.
std::optional<Iteration> try_iteration(const Compressed& a, double budget, Context& context);

/// Its solver and its search throw GaveWay if they fail, or if the rival has become the faster.
SparseSystem iterative_system(const Compressed& a, Iteration iteration, double rival_nanoseconds, Context& context);

/// det A does not exceed this. It is too large by a factor of about 1 + gap, where the iteration goes as in the trial.
Integer bound_by_products(const SparseOperator& a, const Iteration& iteration, double gap, Context& context);

std::unique_ptr<Solver> make_iterative_solver(std::shared_ptr<const SparseOperator> a,
                                              std::shared_ptr<const Iteration> iteration, Context& context);

}  // namespace smith::detail
