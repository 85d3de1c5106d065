// FLINT's matrices with RAII.
#pragma once

#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpz_mat.h>

#include <vector>

#include "smith/matrix.hpp"

namespace smith::detail {

/// Lends a Matrix to FLINT as an input, without copying its entries.
class FlintView {
public:
    explicit FlintView(const Matrix& a);
    FlintView(const FlintView&) = delete;
    FlintView& operator=(const FlintView&) = delete;
    [[nodiscard]] const fmpz_mat_struct* get() const { return &matrix_; }

private:
    fmpz_mat_struct matrix_{};
    std::vector<fmpz*> row_starts_;
};

/// A matrix that FLINT may write to. It owns its storage, which FLINT is free to swap or permute.
class FlintMatrix {
public:
    FlintMatrix(std::size_t rows, std::size_t cols);
    explicit FlintMatrix(const Matrix& a);
    FlintMatrix(const FlintMatrix&) = delete;
    FlintMatrix& operator=(const FlintMatrix&) = delete;
    ~FlintMatrix() { fmpz_mat_clear(&matrix_); }

    [[nodiscard]] fmpz_mat_struct* get() { return &matrix_; }
    /// Moves the entries out, leaving zeros.
    [[nodiscard]] Matrix take();

private:
    fmpz_mat_struct matrix_{};
};

}  // namespace smith::detail
