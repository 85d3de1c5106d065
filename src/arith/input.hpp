// A matrix as a caller gives it.
#pragma once

#include "arith/divided.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {

/// Sparse, dense, or dense and divided among ranks. It refers to a matrix that must outlive it.
class Input {
public:
    // NOLINTBEGIN(google-explicit-constructor): each of these is an input
    Input(const SparseMatrix& a) : sparse_(&a), divided_(no_matrix()) {}
    Input(const Matrix& a) : divided_(a) {}
    Input(Divided a) : divided_(std::move(a)) {}
    Input(MatrixView a) : sparse_(a.sparse()), divided_(a.dense() != nullptr ? *a.dense() : no_matrix()) {}
    // NOLINTEND(google-explicit-constructor)

    [[nodiscard]] std::size_t rows() const { return sparse_ != nullptr ? sparse_->rows() : divided_.rows(); }
    [[nodiscard]] std::size_t cols() const { return sparse_ != nullptr ? sparse_->cols() : divided_.cols(); }
    [[nodiscard]] double bytes() const { return sparse_ != nullptr ? stored_bytes(*sparse_) : divided_.bytes(); }
    /// Null if it is dense.
    [[nodiscard]] const SparseMatrix* sparse() const { return sparse_; }
    /// Empty if it is sparse.
    [[nodiscard]] const Divided& divided() const { return divided_; }

private:
    static const Matrix& no_matrix() {
        static const Matrix empty;
        return empty;
    }

    const SparseMatrix* sparse_ = nullptr;
    Divided divided_;
};

}  // namespace smith::detail
