// A basis of Krylov sequences v, A v, A^2 v, ... modulo p, found a block at a time by products of matrices.
//
// Each sequence ends where it depends on the vectors before. These relations present the space as a module over
// GF(p)[x] with one generator for each sequence, so a small polynomial matrix has the invariant factors of x I - A.
#pragma once

#include <cmath>

#include "arith/elimination.hpp"
#include "polynomial/layered.hpp"

namespace smith::detail {

template <class Word>
struct KrylovBasis {
    struct Sequence {
        /// Of its vectors in the basis.
        Indices places;
        /// The coordinates of the next vector, up to the last that can be nonzero.
        std::vector<Word> successor;
    };

    std::vector<Sequence> sequences;
    /// In rows, if they were asked for. There are none for the unit vectors.
    Grid<Word> vectors;

    /// Column j has degree places.size() in row j alone, so the determinant has the degree of the whole space, and no
    /// relation is missing.
    [[nodiscard]] std::vector<LayeredRow<Word>> relations() const {
        std::vector<LayeredRow<Word>> rows;
        std::size_t longest = 0;
        for (const Sequence& own : sequences) {
            longest = std::max(longest, own.places.size());
            LayeredRow<Word>& row = rows.emplace_back(sequences.size(), longest + 1);
            row(own.places.size(), rows.size() - 1) = 1;
            for (std::size_t j = 0; j < sequences.size(); ++j) {
                const Indices& places = sequences[j].places;
                for (std::size_t k = 0; k < places.size() && places[k] < own.successor.size(); ++k)
                    row(k, j) = Zmod<Word>::negative(own.successor[places[k]]);
            }
            row.trim();
        }
        return rows;
    }
};

/// Each unit vector is a sequence, so that the relations are the columns of x I - A.
template <class Word>
KrylovBasis<Word> unit_sequences(View<const Word> a) {
    KrylovBasis<Word> basis;
    for (std::size_t j = 0; j < a.cols(); ++j) {
        basis.sequences.push_back({{j}, std::vector<Word>(a.rows())});
        for (std::size_t i = 0; i < a.rows(); ++i) basis.sequences.back().successor[i] = a(i, j);
    }
    return basis;
}

/// It costs two products of matrices of the order of A.
template <class Word>
class KrylovSearch {
public:
    /// The sequences are those of the negative of `negated`, as products are subtracted.
    KrylovSearch(View<const Word> negated, const Zmod<Word>& field, bool keeps_vectors)
        : negated_(negated),
          n_(negated.rows()),
          field_(field),
          solver_(n_, n_),
          order_(index_range(0, n_)),
          poller_(field.context()) {
        if (keeps_vectors) basis_.vectors = Grid<Word>(n_, n_);
    }

    /// A random vector lies outside a proper subspace at least every other time, so this ends.
    KrylovBasis<Word> run(std::size_t block_rows, Random& random) && {
        const auto operand = field_.operand(negated_, Layout::transposed);
        while (found_ < n_) {
            Grid<Word> block = random_vectors(std::min(block_rows, n_ - found_), random);
            Indices owners = index_range(basis_.sequences.size(), basis_.sequences.size() + block.rows());
            basis_.sequences.resize(basis_.sequences.size() + block.rows());
            while (absorb(block, owners)) {
                Grid<Word> images(owners.size(), n_);
                field_.subtract_product(images.view(), block.view().row_range(0, owners.size()), operand);
                block = std::move(images);
                poller_.add(owners.size() * n_ * n_);
            }
        }
        std::erase_if(basis_.sequences, [](const auto& sequence) { return sequence.places.empty(); });
        return std::move(basis_);
    }

private:
    Grid<Word> random_vectors(std::size_t count, Random& random) const {
        // More would not make a dependence noticeably rarer.
        constexpr std::uint64_t most_values = 1 << 30;
        const std::uint64_t values = field_.modulus() < most_values ? *raw(field_.modulus()) : most_values;
        Grid<Word> block(count, n_);
        for (std::size_t i = 0; i < count; ++i)
            std::generate_n(block.row(i), n_, [&] { return field_.from_integer(random.below(values)); });
        return block;
    }

    /// Adds to the basis the rows that are independent, and leaves these first in the block, with their owners. The
    /// other sequences end. Returns whether any goes on.
    bool absorb(Grid<Word>& block, Indices& owners) {
        Grid<Word> split = coordinates_and_residuals(block);
        Pivots pivots;
        if (found_ < n_) {
            pivots = exchange_pivots(split.view().col_range(found_, n_), field_);
        } else {
            pivots.rows = index_range(0, block.rows());
        }
        const std::size_t count = pivots.count;
        // With [P; C] the residuals at the pivots and c the coordinates, `split` has P^-1 and -C P^-1 in its place.
        Grid<Word> old(block.rows(), found_);
        for (std::size_t i = 0; i < block.rows(); ++i) std::copy_n(split.row(pivots.rows[i]), found_, old.row(i));
        for (std::size_t i = 0; i < block.rows(); ++i) {
            Word* const row = split.row(i);
            std::transform(row + found_, row + found_ + count, row + found_, Zmod<Word>::negative);
            i < count ? std::fill_n(row, found_, 0) : std::copy_n(old.row(i), found_, row);
        }
        subtract_product(split.view().col_range(0, found_),
                         Grid<Word>(split.view().col_range(found_, found_ + count)).view(),
                         old.view().row_range(0, count));

        Indices survivors;
        Grid<Word> kept(count, n_);
        for (std::size_t i = 0; i < block.rows(); ++i) {
            auto& sequence = basis_.sequences[owners[pivots.rows[i]]];
            if (i >= count) {
                sequence.successor.assign(split.row(i), split.row(i) + found_ + count);
                continue;
            }
            sequence.places.push_back(found_ + i);
            survivors.push_back(owners[pivots.rows[i]]);
            std::copy_n(block.row(pivots.rows[i]), n_, kept.row(i));
            if (basis_.vectors.rows() != 0) std::copy_n(kept.row(i), n_, basis_.vectors.row(found_ + i));
        }
        if (count != 0) extend_solver(split.view().row_range(0, count), pivots.cols);
        owners = std::move(survivors);
        block = std::move(kept);
        return count != 0;
    }

    /// For each row, its coordinates in the basis so far, followed by what remains at the columns without a pivot.
    Grid<Word> coordinates_and_residuals(const Grid<Word>& block) const {
        Grid<Word> at_pivots(block.rows(), found_), result(block.rows(), n_);
        for (std::size_t i = 0; i < block.rows(); ++i) {
            for (std::size_t j = 0; j < n_; ++j) (j < found_ ? at_pivots : result)(i, j) = block(i, order_[j]);
        }
        subtract_product(result.view(), at_pivots.view(), solver_.view().row_range(0, found_));
        return result;
    }

    /// One step of Gauss and Jordan, by the rows for the new pivots. `cols` is the new order of the other columns.
    void extend_solver(View<const Word> rows, const Indices& cols) {
        Indices moved;
        for (std::size_t j = 0; j < cols.size(); ++j) {
            if (cols[j] != j) moved.push_back(j);
        }
        const auto reorder = [&](auto* line, auto& room) {
            room.clear();
            for (const std::size_t j : moved) room.push_back(line[found_ + cols[j]]);
            for (std::size_t k = 0; k < moved.size(); ++k) line[found_ + moved[k]] = room[k];
        };
        Indices places;
        reorder(order_.data(), places);
        std::vector<Word> words;
        Grid<Word> multipliers(found_, rows.rows());
        for (std::size_t i = 0; i < found_; ++i) {
            reorder(solver_.row(i), words);
            std::swap_ranges(multipliers.row(i), multipliers.row(i) + rows.rows(), solver_.row(i) + found_);
        }
        subtract_product(solver_.view().row_range(0, found_), multipliers.view(), rows);
        for (std::size_t i = 0; i < rows.rows(); ++i) std::copy_n(rows.row(i), n_, solver_.row(found_++));
    }

    void subtract_product(View<Word> c, View<const Word> a, View<const Word> b) const {
        if (!c.empty() && !a.empty()) field_.subtract_product(c, a, field_.operand(b, Layout::plain));
    }

    View<const Word> negated_;
    std::size_t n_;
    const Zmod<Word>& field_;
    /// With [K L] the basis so far and its columns in `order_`, this is [-K^-1, K^-1 L].
    Grid<Word> solver_;
    Indices order_;
    std::size_t found_ = 0;
    KrylovBasis<Word> basis_;
    WorkPoller poller_;
};

}  // namespace smith::detail
