// The one fork between the logs of sparse elimination and the dense routes, for the questions whose answers are
// vectors.
#pragma once

#include "arith/divided.hpp"
#include "smith/cokernel.hpp"
#include "smith/ring.hpp"

namespace smith::detail {

/// False for a matrix that is no larger when dense, or so small that the dense route reduces its results.
bool is_worth_keeping_sparse(MatrixView a);

/// A matrix in the storage that its route takes. The one given must outlive this.
class Routed {
public:
    Routed(MatrixView a, const Ring& ring, Context& context);
    /// Over Z.
    Routed(const Divided& a, Context& context);
    /// For a basis of the cokernel. Only the logs can leave summands out, and they keep a sparse matrix's vectors
    /// sparse.
    Routed(MatrixView a, Summands summands, Context& context);
    Routed(const Routed&) = delete;
    Routed& operator=(const Routed&) = delete;

    [[nodiscard]] bool is_logged() const { return sparse_ != nullptr; }
    /// For the logged route.
    [[nodiscard]] const SparseMatrix& sparse() const { return *sparse_; }
    /// For the other. dense() takes a matrix that was given whole.
    [[nodiscard]] const Divided& divided() const { return dense_; }
    [[nodiscard]] const Matrix& dense() const { return dense_.own(); }

    /// A result is sparse if the argument was rightly so, whichever route made it.
    [[nodiscard]] bool gives_sparse() const { return gives_sparse_; }
    [[nodiscard]] AnyMatrix delivered(AnyMatrix result) const;

private:
    void take(MatrixView a, bool is_logged);

    Context& context_;
    bool gives_sparse_ = false;
    const SparseMatrix* sparse_ = nullptr;
    SparseMatrix sparse_copy_;
    Divided dense_;
};

}  // namespace smith::detail
