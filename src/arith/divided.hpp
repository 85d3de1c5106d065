// An integer matrix whose rows may be divided among ranks. The dense routes take every matrix of the input's size in
// this form; a plain Matrix is the same on every rank. Short entries may be kept in narrow words.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "backend/products.hpp"
#include "base/narrow.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

/// A bound on the determinant from elsewhere, such as what the matrix was made of. Empty if it would take longer than
/// the budget.
using OuterBound = std::function<std::optional<Integer>(double budget, Context&)>;

/// Cheap to copy. What returns entries of other ranks is a transfer, which all ranks make together.
class Divided {
public:
    // NOLINTBEGIN(google-explicit-constructor): a matrix is the case with one holder
    /// The matrix must outlive this and its copies.
    Divided(const Matrix& a) : integers_(&a), division_(a.rows()), cols_(a.cols()) {}
    Divided(Matrix&& a);
    // NOLINTEND(google-explicit-constructor)
    Divided(NarrowMatrix own, const Division& rows);
    /// In the top left corner of an array.
    Divided(std::shared_ptr<const NarrowMatrix> array, const Division& rows, std::size_t cols);

    [[nodiscard]] std::size_t rows() const { return division_.count(); }
    [[nodiscard]] std::size_t cols() const { return cols_; }
    [[nodiscard]] const Division& division() const { return division_; }
    [[nodiscard]] bool is_divided() const { return division_.is_divided(); }

    // The rows that this rank holds.

    /// Only unless is_narrow().
    [[nodiscard]] const Matrix& own() const;
    [[nodiscard]] bool is_narrow() const { return integers_ == nullptr; }
    /// Returns use(a View of them), in whichever words they are.
    template <class Use>
    [[nodiscard]] auto visit(const Use& use) const {
        if (!is_narrow()) return use(view(*integers_));
        if (const auto* shorts = std::get_if<Grid<Short>>(own_.get())) return use(corner_of(*shorts));
        return use(corner_of(std::get<Grid<std::int32_t>>(*own_)));
    }
    /// Empty unless they are in shorts.
    [[nodiscard]] std::optional<View<const Short>> shorts() const;
    /// One of them, in place or in `room`.
    [[nodiscard]] std::span<const Integer> own_row(std::size_t i, std::vector<Integer>& room) const;

    /// In Integers. Throws ResourceError if they do not fit.
    [[nodiscard]] Divided widened(Context& context) const;
    /// In shorts, which must hold the entries.
    [[nodiscard]] Divided in_shorts(Context& context) const;

    /// What each rank holds of it, and the same on all.
    [[nodiscard]] double bytes() const;
    /// Makes a matrix that this owns count in the ledger, until its last copy goes.
    [[nodiscard]] Divided counted(Context& context) &&;

    /// Null unless it has been set. It goes with the matrix and its transpose, but not with a part.
    [[nodiscard]] const OuterBound* outer_bound() const { return outer_bound_.get(); }
    void set_outer_bound(OuterBound bound) { outer_bound_ = std::make_shared<OuterBound>(std::move(bound)); }

    /// With all rows on every rank. Throws ResourceError if they do not fit.
    [[nodiscard]] Divided undivided(Context& context) const;
    /// With the rows divided among the ranks of the call, if it has any.
    [[nodiscard]] Divided dealt(Context& context) const;

    // Blocks, or with that layout their transposes.

    /// On every rank.
    [[nodiscard]] Matrix block(const Indices& rows, const Indices& cols, Context& context,
                               Layout layout = Layout::plain) const;
    /// Divided as this is, and in shorts if this is.
    [[nodiscard]] Divided part(const Indices& rows, const Indices& cols, Context& context,
                               Layout layout = Layout::plain) const;
    /// The rows that division().of(rows.size()) gives to this rank.
    [[nodiscard]] Matrix own_rows(const Indices& rows, const Indices& cols, Context& context,
                                  Layout layout = Layout::plain) const;
    /// The same of the columns.
    [[nodiscard]] Matrix own_columns(const Indices& rows, const Indices& cols, Context& context,
                                     Layout layout = Layout::plain) const;

    [[nodiscard]] Divided transposed(Context& context) const;

    [[nodiscard]] std::size_t bits(Context& context) const;
    /// The gcd of the entries.
    [[nodiscard]] Integer content(Context& context) const;
    /// Each entry divided by a common divisor.
    [[nodiscard]] Divided over(const Integer& divisor, Context& context) const;
    /// As hash_of_matrix gives for the whole in Integers.
    [[nodiscard]] Hash hash() const;
    /// The nonzero entries, on every rank.
    [[nodiscard]] SparseMatrix nonzeros(Context& context) const;

private:
    template <class Word>
    [[nodiscard]] View<const Word> corner_of(const Grid<Word>& array) const {
        return array.view().block(0, 0, division_.held(), cols_);
    }
    /// This rank's share of the block's rows, or of its columns, in a fresh target.
    template <class Word>
    void copy_share(const Indices& rows, const Indices& cols, Side shared, Layout layout, View<Word> target,
                    Context& context) const;
    /// The same entries in the words of the target, which is fresh.
    [[nodiscard]] Divided converted(NarrowMatrix target, Context& context) const;

    std::shared_ptr<const NarrowMatrix> own_;
    /// Null if it is narrow.
    const Matrix* integers_ = nullptr;
    Division division_;
    std::size_t cols_ = 0;
    std::shared_ptr<const Reservation> held_;
    std::shared_ptr<const OuterBound> outer_bound_;
};

/// The held rows of a, times b.
Matrix own_times(const Divided& a, const Matrix& b, Context& context);

// These products are thin, and every rank gets all of them.
Matrix divided_times(const Divided& a, const Matrix& b, Context& context);
Matrix times_divided(const Matrix& a, const Divided& b, Context& context);

/// a b, of which each rank of the division computes some rows. Every rank has both, and gets all of it.
Matrix multiply_together(const Matrix& a, const Matrix& b, const Division& ranks, Context& context);

/// All rows, or all columns, from those that each rank holds.
Matrix gather_rows(Matrix own, const Division& rows);
Matrix gather_columns(Matrix own, const Division& cols);

}  // namespace smith::detail
