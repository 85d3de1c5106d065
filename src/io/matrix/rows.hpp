#pragma once

#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

/// Collects the rows of a dense matrix, which must have one length.
class RowCollector {
public:
    explicit RowCollector(Source& source) : source_(source) {}

    void add(Integer value);
    /// Ends the row that stands at `at`.
    void end_row(const char* at);
    /// A whole row of numbers between spaces. A program may show a mark in place of each zero.
    void add_row(std::string_view line, std::string_view zero_mark = "0");

    [[nodiscard]] std::size_t rows() const { return rows_; }
    Matrix finish() { return {rows_, cols_, std::move(values_)}; }

private:
    Source& source_;
    std::size_t rows_ = 0;
    std::size_t cols_ = 0;
    std::vector<Integer> values_;
};

/// Collects the blocks of columns into which a program has cut a wide matrix.
class ColumnBlocks {
public:
    explicit ColumnBlocks(const Source& source) : source_(source) {}

    /// Fails at `at` unless the block is as high as those before it.
    void add(Matrix block, const char* at);
    /// Fails unless `number`, counted from 1, is that of the next column.
    void require_next(std::size_t number, const char* at) const;

    [[nodiscard]] std::size_t cols() const { return cols_; }
    Matrix finish();

private:
    const Source& source_;
    std::size_t cols_ = 0;
    std::vector<Matrix> blocks_;
};

/// first, first + step, ... as far as last. `implied` counts the entries of all the file's ranges against their limit.
void append_range(std::vector<Integer>& values, const Integer& first, const Integer& step, const Integer& last,
                  std::size_t& implied, const char* at, const Source& source);

/// For a notation that has lost the shape of a matrix with no entries.
void note_shapeless(const char* at, Source& source);

/// The matrix whose entries are listed by rows. Fails unless they fill it.
Matrix filled_by_rows(std::vector<Integer> values, const StatedSize& size, const Source& source);
Matrix filled_by_columns(std::vector<Integer> values, const StatedSize& size, const Source& source);

}  // namespace smith::detail
