#pragma once

#include <cstddef>
#include <initializer_list>
#include <iosfwd>
#include <span>
#include <variant>
#include <vector>

#include "smith/integer.hpp"

namespace smith {

/// A dense integer matrix, stored by rows. Either dimension may be 0. Indices start at 0.
class SMITH_API Matrix {
public:
    Matrix() = default;
    /// The zero matrix.
    Matrix(std::size_t rows, std::size_t cols);
    /// From rows * cols entries, row after row. Throws InputError on another count.
    Matrix(std::size_t rows, std::size_t cols, std::vector<Integer> entries);
    /// Matrix{{1, 2}, {3, 4}}. Throws InputError on rows of different lengths.
    Matrix(std::initializer_list<std::initializer_list<Integer>> rows);

    static Matrix identity(std::size_t n);

    [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
    [[nodiscard]] std::size_t cols() const noexcept { return cols_; }

    Integer& operator()(std::size_t i, std::size_t j) { return entries_[i * cols_ + j]; }
    const Integer& operator()(std::size_t i, std::size_t j) const { return entries_[i * cols_ + j]; }

    [[nodiscard]] std::span<Integer> entries() noexcept { return entries_; }
    [[nodiscard]] std::span<const Integer> entries() const noexcept { return entries_; }
    [[nodiscard]] std::span<Integer> row(std::size_t i) { return entries().subspan(i * cols_, cols_); }
    [[nodiscard]] std::span<const Integer> row(std::size_t i) const { return entries().subspan(i * cols_, cols_); }

    [[nodiscard]] Matrix transposed() const;

    friend bool operator==(const Matrix&, const Matrix&) = default;

private:
    std::size_t rows_ = 0;
    std::size_t cols_ = 0;
    std::vector<Integer> entries_;
};

/// Throws InputError unless a.cols() == b.rows().
SMITH_API Matrix operator*(const Matrix& a, const Matrix& b);
/// Writes the plain format: "rows cols", then the rows.
SMITH_API std::ostream& operator<<(std::ostream& out, const Matrix& a);

/// An integer matrix that stores its nonzero entries alone, whatever its dimensions.
class SMITH_API SparseMatrix {
public:
    struct Entry {
        std::size_t row = 0;
        std::size_t col = 0;
        Integer value;
        friend bool operator==(const Entry&, const Entry&) = default;
    };

    SparseMatrix() = default;
    /// Entries come in any order; those at one place add up. Throws InputError on an index out of range.
    SparseMatrix(std::size_t rows, std::size_t cols, std::vector<Entry> entries);
    explicit SparseMatrix(const Matrix& dense);

    [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
    [[nodiscard]] std::size_t cols() const noexcept { return cols_; }
    /// The nonzero entries, ordered by row and then by column.
    [[nodiscard]] std::span<const Entry> entries() const noexcept { return entries_; }

    [[nodiscard]] SparseMatrix transposed() const;
    /// Throws ResourceError if rows * cols entries do not fit in memory.
    [[nodiscard]] Matrix dense() const;

    friend bool operator==(const SparseMatrix&, const SparseMatrix&) = default;

private:
    std::size_t rows_ = 0;
    std::size_t cols_ = 0;
    std::vector<Entry> entries_;
};

/// A matrix in whichever storage suited its source.
using AnyMatrix = std::variant<Matrix, SparseMatrix>;

/// Whether the rows or the columns of a matrix are the vectors in question.
enum class Side { rows, columns };

}  // namespace smith
