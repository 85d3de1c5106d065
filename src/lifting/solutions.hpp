// Proved solutions, kept in base p.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "lifting/digits.hpp"
#include "runtime/ranks/division.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// The windows [low, high) of the rows of D X, where D is a square matrix or, if it is 1 x 1, a number.
template <class Word>
std::vector<Digits<Word>> multiply_solutions(const Matrix& d, std::span<const View<const Word>> x, std::size_t low,
                                             const Radix& radix, Context& context);

/// The solutions of a Solver, which documents the three ways to read them.
///
/// They come in groups. The solutions of a group are W N / s for a small square matrix W of weights and as many integer
/// vectors N, which can be far shorter than s. Those are D X modulo p^t for the digits X that lifting found. That
/// product is formed only when it is needed, which for a projection it is not. Each rank keeps its own entries.
template <class Word>
class Solutions {
public:
    struct Group {
        /// X while there are relations, and then N.
        std::vector<Digits<Word>> vectors;
        /// Of each vector, in digits. For X that is t, and N must leave room in it for a sum of n terms of 13 bits.
        Indices lengths;
        /// D, as multiply_solutions() takes it.
        Matrix relations;
        /// Empty for the identity.
        Matrix weights;
        Integer denominator;
        Reservation held{};

        [[nodiscard]] View<const Word> digits(std::size_t j) const {
            return vectors[j].view().row_range(0, lengths[j]);
        }
    };

    /// The arguments must outlive this.
    Solutions(const Division& entries, const Radix& radix, Context& context)
        : entries_(entries), n_(entries.held()), radix_(radix), context_(context) {}

    void add(Group group);
    void clear();

    [[nodiscard]] std::size_t size() const { return group_of_.size(); }
    [[nodiscard]] const Integer& denominator(std::size_t j) const { return groups_[group_of_[j]].denominator; }

    [[nodiscard]] Matrix numerators(const Integer& s) const;
    [[nodiscard]] Matrix project(const Matrix& rows, const Integer& s) const;
    [[nodiscard]] Matrix fractions(const Matrix& factors, std::span<const Integer> scales) const;

private:
    /// project(), from the held entries of the rows.
    [[nodiscard]] Matrix project_own(const Matrix& rows, const Integer& s) const;
    /// Replaces each X by its N.
    void apply_relations() const;
    /// Applies the relations and the weights to the rows convert(digits of a vector), and brings them to the
    /// denominator s. If the columns are divided, those rows are first summed over the ranks, and each keeps its own.
    template <class Convert>
    [[nodiscard]] Matrix scaled_rows(const Division& cols, const Integer& s, const Convert& convert) const;

    Division entries_;
    /// How many of them this rank holds.
    std::size_t n_;
    const Radix& radix_;
    Context& context_;
    mutable std::vector<Group> groups_;
    Indices group_of_;
};

}  // namespace smith::detail
