#include "smith/matrix.hpp"

#include <algorithm>
#include <ostream>
#include <string>
#include <tuple>

#include "base/flint_matrix.hpp"
#include "base/shape.hpp"
#include "smith/error.hpp"
#include "system/floating_point.hpp"
#include "system/memory.hpp"

namespace smith {

using detail::shape_text;

Matrix::Matrix(std::size_t rows, std::size_t cols) : rows_(rows), cols_(cols) {
    constexpr std::size_t side_that_always_fits = 1000;
    if (std::max(rows, cols) > side_that_always_fits) {
        const detail::StandardFloats floats;
        const double bytes = static_cast<double>(rows) * static_cast<double>(cols) * sizeof(Integer);
        if (!detail::fits_memory(bytes, 0))
            detail::throw_out_of_memory(bytes, 0, "a dense " + shape_text(*this) + " matrix");
    }
    entries_.reserve(rows * cols);
    detail::prefer_huge_pages(entries_.data(), rows * cols * sizeof(Integer));
    entries_.resize(rows * cols);
}

Matrix::Matrix(std::size_t rows, std::size_t cols, std::vector<Integer> entries)
    : rows_(rows), cols_(cols), entries_(std::move(entries)) {
    std::size_t count = 0;
    if (__builtin_mul_overflow(rows, cols, &count) || count != entries_.size()) {
        throw InputError(std::to_string(entries_.size()) + " entries do not fill a " + shape_text(*this) + " matrix");
    }
}

Matrix::Matrix(std::initializer_list<std::initializer_list<Integer>> rows)
    : rows_(rows.size()), cols_(std::empty(rows) ? 0 : rows.begin()->size()) {
    entries_.reserve(rows_ * cols_);
    for (const auto& row : rows) {
        if (row.size() != cols_) {
            throw InputError("row " + std::to_string(&row - rows.begin() + 1) + " has " + std::to_string(row.size()) +
                             " entries, but row 1 has " + std::to_string(cols_));
        }
        entries_.insert(entries_.end(), row.begin(), row.end());
    }
}

Matrix Matrix::identity(std::size_t n) {
    Matrix result(n, n);
    for (std::size_t i = 0; i < n; ++i) result(i, i) = 1;
    return result;
}

Matrix Matrix::transposed() const {
    constexpr std::size_t band = 32;  // rows read side by side, so that writes fill whole cache lines
    Matrix result(cols_, rows_);
    if (entries_.empty()) return result;
    for (std::size_t top = 0; top < rows_; top += band) {
        for (std::size_t j = 0; j < cols_; ++j) {
            for (std::size_t i = top; i < std::min(top + band, rows_); ++i) result(j, i) = (*this)(i, j);
        }
    }
    return result;
}

Matrix operator*(const Matrix& a, const Matrix& b) {
    if (a.cols() != b.rows()) throw InputError("cannot multiply " + shape_text(a) + " by " + shape_text(b));
    if (a.entries().empty() || b.entries().empty()) return Matrix(a.rows(), b.cols());
    const detail::StandardFloats floats;  // FLINT finds primes and multiplies in doubles
    detail::FlintMatrix result(a.rows(), b.cols());
    fmpz_mat_mul(result.get(), detail::FlintView(a).get(), detail::FlintView(b).get());
    return result.take();
}

std::ostream& operator<<(std::ostream& out, const Matrix& a) {
    out << a.rows() << ' ' << a.cols() << '\n';
    for (std::size_t i = 0; i < a.entries().size(); ++i)
        out << a.entries()[i] << ((i + 1) % a.cols() == 0 ? '\n' : ' ');
    return out;
}

SparseMatrix::SparseMatrix(std::size_t rows, std::size_t cols, std::vector<Entry> entries)
    : rows_(rows), cols_(cols), entries_(std::move(entries)) {
    const auto precedes = [](const Entry& a, const Entry& b) {
        return std::tie(a.row, a.col) < std::tie(b.row, b.col);
    };
    bool is_tidy = true;
    for (const Entry& entry : entries_) {
        if (entry.row >= rows || entry.col >= cols) {
            throw InputError("entry (" + std::to_string(entry.row) + ", " + std::to_string(entry.col) +
                             ") is outside a " + shape_text(*this) + " matrix, whose indices start at 0");
        }
        is_tidy =
            is_tidy && !detail::is_zero(entry.value) && (&entry == entries_.data() || precedes(*(&entry - 1), entry));
    }
    if (is_tidy) return;
    if (!std::is_sorted(entries_.begin(), entries_.end(), precedes))
        std::sort(entries_.begin(), entries_.end(), precedes);
    for (std::size_t i = 1; i < entries_.size(); ++i) {
        if (!precedes(entries_[i - 1], entries_[i])) entries_[i].value += std::exchange(entries_[i - 1].value, 0);
    }
    std::erase_if(entries_, [](const Entry& entry) { return detail::is_zero(entry.value); });
}

SparseMatrix::SparseMatrix(const Matrix& dense) : rows_(dense.rows()), cols_(dense.cols()) {
    for (std::size_t i = 0; i < dense.entries().size(); ++i) {
        if (!detail::is_zero(dense.entries()[i])) entries_.push_back({i / cols_, i % cols_, dense.entries()[i]});
    }
}

SparseMatrix SparseMatrix::transposed() const {
    std::vector<Entry> entries(entries_.size());
    // Dealing the entries out is faster than sorting them, unless most columns are empty.
    std::vector<std::size_t> next(cols_ / 8 <= entries_.size() ? cols_ + 1 : 0);
    if (!next.empty()) {
        for (const Entry& entry : entries_) ++next[entry.col + 1];
        std::partial_sum(next.begin(), next.end(), next.begin());
    }
    for (std::size_t k = 0; k < entries_.size(); ++k) {
        const Entry& entry = entries_[k];
        entries[next.empty() ? k : next[entry.col]++] = {entry.col, entry.row, entry.value};
    }
    return {cols_, rows_, std::move(entries)};
}

Matrix SparseMatrix::dense() const {
    Matrix result(rows_, cols_);
    for (const Entry& entry : entries_) result(entry.row, entry.col) = entry.value;
    return result;
}

}  // namespace smith
