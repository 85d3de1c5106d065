// An integer matrix whose rows may be divided among ranks. The dense routes take every matrix of the input's size in
// this form; a plain Matrix is the same on every rank.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "backend/products.hpp"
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
    Divided(const Matrix& a) : own_(std::shared_ptr<const Matrix>(), &a), division_(a.rows()) {}
    Divided(Matrix&& a) : own_(std::make_shared<Matrix>(std::move(a))), division_(own_->rows()) {}
    // NOLINTEND(google-explicit-constructor)
    Divided(Matrix own, const Division& rows) : own_(std::make_shared<Matrix>(std::move(own))), division_(rows) {}

    [[nodiscard]] std::size_t rows() const { return division_.count(); }
    [[nodiscard]] std::size_t cols() const { return own_->cols(); }
    [[nodiscard]] const Division& division() const { return division_; }
    [[nodiscard]] bool is_divided() const { return division_.is_divided(); }
    /// The rows that this rank holds.
    [[nodiscard]] const Matrix& own() const { return *own_; }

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
    /// Divided as this is.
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
    /// The nonzero entries, on every rank.
    [[nodiscard]] SparseMatrix nonzeros(Context& context) const;

private:
    std::shared_ptr<const Matrix> own_;
    Division division_;
    std::shared_ptr<const Reservation> held_;
    std::shared_ptr<const OuterBound> outer_bound_;
};

// These products are thin, and every rank gets all of them.
Matrix divided_times(const Divided& a, const Matrix& b, Context& context);
Matrix times_divided(const Matrix& a, const Divided& b, Context& context);

/// All rows, or all columns, from those that each rank holds.
Matrix gather_rows(Matrix own, const Division& rows);
Matrix gather_columns(Matrix own, const Division& cols);

}  // namespace smith::detail
