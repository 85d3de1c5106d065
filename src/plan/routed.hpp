// A matrix in the storage that its route takes.
#pragma once

#include "plan/storage.hpp"

namespace smith::detail {

/// False for a matrix that is no larger when dense, or so small that the dense route reduces its results.
bool is_worth_keeping_sparse(MatrixView a);

/// Asks the planner, converts the matrix if need be, and counts it in the ledger. The one given must outlive this.
class Routed {
public:
    Routed(const Input& a, const Ring& ring, Answer answer, Context& context);
    /// Over Z.
    Routed(const Input& a, Answer answer, Context& context) : Routed(a, Ring::integers(), answer, context) {}
    Routed(const Routed&) = delete;
    Routed& operator=(const Routed&) = delete;

    [[nodiscard]] bool is_sparse() const { return routed_.sparse() != nullptr; }
    /// For Route::sparse_elimination.
    [[nodiscard]] const SparseMatrix& sparse() const { return *routed_.sparse(); }
    /// For Route::dense. dense() takes a matrix that was given whole.
    [[nodiscard]] const Divided& divided() const { return routed_.divided(); }
    [[nodiscard]] const Matrix& dense() const { return divided().own(); }
    /// If the sparse route has given up.
    void make_dense();

    /// A result is sparse if the argument was rightly so, or is thin, whichever route made it.
    [[nodiscard]] AnyMatrix delivered(AnyMatrix result) const;

private:
    Context& context_;
    bool is_thin_;
    Input given_, routed_;
    SparseMatrix sparse_copy_;
    Reservation given_bytes_, copy_bytes_;
};

}  // namespace smith::detail
