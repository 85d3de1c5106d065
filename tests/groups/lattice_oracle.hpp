// Lattices by FLINT's Hermite form, which shares no code with the library. For small matrices.
#pragma once

#include <gtest/gtest.h>

#include <optional>

#include "base/flint_matrix.hpp"
#include "base/shape.hpp"
#include "smith/abelian.hpp"
#include "support/matrices.hpp"

namespace smith::testing {

inline Matrix stacked(const Matrix& a, const Matrix& b) {
    std::vector<Integer> entries(a.entries().begin(), a.entries().end());
    entries.insert(entries.end(), b.entries().begin(), b.entries().end());
    return {a.rows() + b.rows(), a.cols(), std::move(entries)};
}

inline Matrix beside(const Matrix& a, const Matrix& b) { return stacked(a.transposed(), b.transposed()).transposed(); }

inline std::size_t leading_place(std::span<const Integer> row) {
    return static_cast<std::size_t>(std::ranges::find_if_not(row, detail::is_zero) - row.begin());
}

/// The Hermite basis of the rows that start with `zeros` zeros, without those.
inline Matrix lattice_of(const Matrix& a, std::size_t zeros = 0) {
    if (a.entries().empty()) return {0, a.cols() - zeros};
    detail::FlintMatrix result(a.rows(), a.cols());
    // FLINT's own choice takes seconds on a wide matrix that is nearly triangular.
    (a.cols() > 500 ? fmpz_mat_hnf_xgcd : fmpz_mat_hnf)(result.get(), detail::FlintView(a).get());
    const Matrix h = result.take();
    detail::Indices rows = detail::index_range(0, h.rows());
    std::erase_if(
        rows, [&](std::size_t i) { return leading_place(h.row(i)) < zeros || leading_place(h.row(i)) == h.cols(); });
    return detail::submatrix(h, rows, detail::index_range(zeros, h.cols()));
}

inline Matrix common_lattice(const Matrix& a, const Matrix& b) {
    return lattice_of(stacked(beside(a, a), beside(b, Matrix(b.rows(), b.cols()))), a.cols());
}

/// In a Hermite basis.
inline std::optional<std::vector<Integer>> weights_in(const Matrix& basis, std::span<const Integer> vector) {
    std::vector<Integer> rest(vector.begin(), vector.end()), weights;
    for (std::size_t i = 0; i < basis.rows(); ++i) {
        const std::size_t pivot = leading_place(basis.row(i));
        weights.push_back(rest[pivot] / basis(i, pivot));
        for (std::size_t j = 0; j < rest.size(); ++j) rest[j] -= weights[i] * basis(i, j);
    }
    return leading_place(rest) == rest.size() ? std::optional(weights) : std::nullopt;
}

/// The group of `upper` modulo `lower`, which are Hermite bases.
inline AbelianGroup quotient_of_lattices(const Matrix& upper, const Matrix& lower) {
    Matrix relations(lower.rows(), upper.rows());
    for (std::size_t i = 0; i < lower.rows(); ++i)
        std::ranges::copy(weights_in(upper, lower.row(i)).value(), relations.row(i).begin());
    std::vector<Integer> torsion = lower.rows() == 0 ? std::vector<Integer>() : oracle_diagonal(relations);
    std::erase(torsion, 1);
    return {upper.rows() - lower.rows(), torsion};
}

/// Generators of the right orders that span a group of the right type are a basis of it.
inline void expect_subquotient(const Subquotient& found, const Matrix& upper, const Matrix& lower,
                               bool has_generators) {
    ASSERT_EQ(found.group.to_string(), quotient_of_lattices(upper, lower).to_string());
    Matrix generators = found.generators.dense();
    ASSERT_EQ(generators.rows(), has_generators ? found.group.torsion.size() + found.group.free_rank : 0);
    if (!has_generators) return;
    EXPECT_EQ(lattice_of(stacked(generators, lower)), upper);
    for (std::size_t i = 0; i < found.group.torsion.size(); ++i) {
        for (Integer& entry : generators.row(i)) entry *= found.group.torsion[i];
        EXPECT_TRUE(weights_in(lower, generators.row(i)));
    }
}

/// Row i of X times `generators` is row i of `targets` modulo `lower`, wherever that can be.
inline void expect_solutions(const Solutions& found, const Matrix& generators, const Matrix& lower,
                             const Matrix& targets) {
    const Matrix upper = lattice_of(stacked(generators, lower));
    ASSERT_EQ(found.solvable.size(), targets.rows());
    Matrix errors = found.X * generators;
    for (std::size_t i = 0; i < targets.rows(); ++i) {
        EXPECT_EQ(found.solvable[i], weights_in(upper, targets.row(i)).has_value());
        for (std::size_t j = 0; j < targets.cols(); ++j) errors(i, j) -= targets(i, j);
        EXPECT_TRUE(found.solvable[i] ? weights_in(lower, errors.row(i)).has_value()
                                      : leading_place(found.X.row(i)) == found.X.cols());
    }
}

}  // namespace smith::testing
