#include "base/flint_matrix.hpp"

namespace smith::detail {
namespace {

/// FLINT finds a row through a table of pointers in older releases, and by a stride in newer ones.
template <class Struct>
void lay_out_rows(Struct& matrix, std::vector<fmpz*>& row_starts) {
    if constexpr (requires { matrix.stride; }) {
        matrix.stride = matrix.c;
    } else {
        row_starts.resize(static_cast<std::size_t>(matrix.r));
        for (slong i = 0; i < matrix.r; ++i) row_starts[static_cast<std::size_t>(i)] = matrix.entries + i * matrix.c;
        matrix.rows = row_starts.data();
    }
}

}  // namespace

FlintView::FlintView(const Matrix& a) {
    matrix_.entries = reinterpret_cast<fmpz*>(const_cast<Integer*>(a.entries().data()));
    matrix_.r = static_cast<slong>(a.rows());
    matrix_.c = static_cast<slong>(a.cols());
    lay_out_rows(matrix_, row_starts_);
}

FlintMatrix::FlintMatrix(std::size_t rows, std::size_t cols) {
    fmpz_mat_init(&matrix_, static_cast<slong>(rows), static_cast<slong>(cols));
}

FlintMatrix::FlintMatrix(const Matrix& a) : FlintMatrix(a.rows(), a.cols()) {
    if (!a.entries().empty()) fmpz_mat_set(&matrix_, FlintView(a).get());
}

Matrix FlintMatrix::take() {
    Matrix result(static_cast<std::size_t>(matrix_.r), static_cast<std::size_t>(matrix_.c));
    Integer* next = result.entries().data();
    for (slong i = 0; i < matrix_.r; ++i) {
        for (slong j = 0; j < matrix_.c; ++j) fmpz_swap(raw(*next++), fmpz_mat_entry(&matrix_, i, j));
    }
    return result;
}

}  // namespace smith::detail
