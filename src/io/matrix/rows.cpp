#include "io/matrix/rows.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

void require_count(std::size_t count, const StatedSize& size, const Source& source) {
    if (count == size.rows * size.cols) return;
    source.fail(size.at, entries_text(count) + " cannot fill a " + dimensions_text(size.rows, size.cols) + " matrix");
}

}  // namespace

void RowCollector::add(Integer value) {
    if (values_.size() == values_.capacity()) source_.require_memory(2 * values_.size(), sizeof(Integer));
    values_.push_back(std::move(value));
}

void RowCollector::end_row(const char* at) {
    const std::size_t length = values_.size() - rows_ * cols_;
    if (rows_++ == 0) cols_ = length;
    if (length == cols_) return;
    source_.fail(at, "the row has " + entries_text(length) + ", but those above have " + std::to_string(cols_));
}

void RowCollector::add_row(std::string_view line, std::string_view zero_mark) {
    const char* at = line.data();
    for (std::string_view token; !(token = take_token(line)).empty();) {
        add(token == zero_mark ? 0 : source_.integer(token));
    }
    end_row(at);
}

void ColumnBlocks::add(Matrix block, const char* at) {
    if (!blocks_.empty() && block.rows() != blocks_.front().rows()) {
        source_.fail(at, "this block of columns has " + std::to_string(block.rows()) + " rows, but the first has " +
                             std::to_string(blocks_.front().rows()));
    }
    cols_ += block.cols();
    source_.require_memory(cols_, 2 * block.rows() * sizeof(Integer) + sizeof(Matrix));
    blocks_.push_back(std::move(block));
}

void ColumnBlocks::require_next(std::size_t number, const char* at) const {
    if (number == cols_ + 1) return;
    source_.fail(at, "column " + std::to_string(number) + " stands where column " + std::to_string(cols_ + 1) +
                         " is due; a block is missing, or a second matrix starts");
}

Matrix ColumnBlocks::finish() {
    Matrix a(blocks_.empty() ? 0 : blocks_.front().rows(), cols_);
    std::size_t start = 0;
    for (Matrix& block : blocks_) {
        for (std::size_t i = 0; i < a.rows(); ++i) {
            std::move(block.row(i).begin(), block.row(i).end(), a.row(i).subspan(start).begin());
        }
        start += block.cols();
    }
    return a;
}

void append_range(std::vector<Integer>& values, const Integer& first, const Integer& step, const Integer& last,
                  std::size_t& implied, const char* at, const Source& source) {
    if (step == 0 || !is_small(first) || !is_small(last))
        source.fail(at, "the range has no step, or its ends are too long");
    const bool is_empty = step > 0 ? last < first : last > first;
    const Integer count = is_empty ? 0 : (last - first) / step + 1;
    if (count > limits::implied_entries - implied) {
        source.fail(at, "ranges imply more entries than the limit of " + std::to_string(limits::implied_entries));
    }
    const auto length = static_cast<std::size_t>(*raw(count));
    implied += length;
    source.require_memory(implied, 2 * sizeof(Integer));
    for (std::size_t i = 0; i < length; ++i) values.push_back(i == 0 ? first : values.back() + step);
}

void note_shapeless(const char* at, Source& source) {
    source.note("empty", at, "read a 0 x 0 matrix; the plain format can give an empty matrix its shape");
}

Matrix filled_by_rows(std::vector<Integer> values, const StatedSize& size, const Source& source) {
    require_count(values.size(), size, source);
    return {size.rows, size.cols, std::move(values)};
}

Matrix filled_by_columns(std::vector<Integer> values, const StatedSize& size, const Source& source) {
    require_count(values.size(), size, source);
    if (values.empty()) return {size.rows, size.cols};
    source.require_memory(values.size(), 2 * sizeof(Integer));
    return Matrix(size.cols, size.rows, std::move(values)).transposed();
}

}  // namespace smith::detail
