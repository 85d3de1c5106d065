// One name serves every storage. An operation takes a MatrixView, and picks its route by the entries, not by the type.
// Where a result has matrices as large as the argument, overloads return them in the argument's type.
//
// Beside an operation stands an overload for `const Matrix&` alone. It takes what only converts to one, such as braces.
#pragma once

#include <concepts>
#include <cstddef>
#include <utility>
#include <variant>

#include "smith/matrix.hpp"
#include "smith/options.hpp"

namespace smith {

template <class M>
concept MatrixStorage = std::same_as<M, Matrix> || std::same_as<M, SparseMatrix> || std::same_as<M, AnyMatrix>;

/// Refers to a matrix in any storage, which must outlive it.
class MatrixView {
public:
    template <MatrixStorage M>
    MatrixView(const M& a) {  // NOLINT(google-explicit-constructor): it stands for its matrix
        refer_to(a);
    }

    /// Exactly one of the two is null.
    [[nodiscard]] const Matrix* dense() const noexcept { return dense_; }
    [[nodiscard]] const SparseMatrix* sparse() const noexcept { return sparse_; }

    /// work(a), for the Matrix or the SparseMatrix.
    template <class Work>
    decltype(auto) visit(Work&& work) const {  // NOLINT(modernize-use-nodiscard): work may return nothing
        return dense_ != nullptr ? std::forward<Work>(work)(*dense_) : std::forward<Work>(work)(*sparse_);
    }

    [[nodiscard]] std::size_t rows() const noexcept { return dense_ != nullptr ? dense_->rows() : sparse_->rows(); }
    [[nodiscard]] std::size_t cols() const noexcept { return dense_ != nullptr ? dense_->cols() : sparse_->cols(); }

private:
    void refer_to(const Matrix& a) { dense_ = &a; }
    void refer_to(const SparseMatrix& a) { sparse_ = &a; }
    void refer_to(const AnyMatrix& a) {
        std::visit([this](const auto& stored) { this->refer_to(stored); }, a);
    }

    const Matrix* dense_ = nullptr;
    const SparseMatrix* sparse_ = nullptr;
};

/// Both throw ResourceError if a copy is needed and does not fit in memory.
SMITH_API Matrix to_dense(AnyMatrix a, const Options& options = {});
SMITH_API SparseMatrix to_sparse(AnyMatrix a, const Options& options = {});

template <MatrixStorage M>
M stored_as(AnyMatrix a, const Options& options = {}) {
    if constexpr (std::same_as<M, Matrix>) {
        return to_dense(std::move(a), options);
    } else if constexpr (std::same_as<M, SparseMatrix>) {
        return to_sparse(std::move(a), options);
    } else {
        return a;
    }
}

}  // namespace smith
