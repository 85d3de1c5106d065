// Matrices of machine words: an owner and a view.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <type_traits>

#include "base/shape.hpp"

namespace smith::detail {

/// A block of a row-major matrix. Use View<const T> for inputs.
template <class T>
class View {
public:
    View() = default;
    View(T* data, std::size_t rows, std::size_t cols, std::size_t stride)
        : data_(data), rows_(rows), cols_(cols), stride_(stride) {}
    // NOLINTNEXTLINE(google-explicit-constructor): adds const, as pointers do
    operator View<const T>() const { return {data_, rows_, cols_, stride_}; }

    [[nodiscard]] std::size_t rows() const { return rows_; }
    [[nodiscard]] std::size_t cols() const { return cols_; }
    [[nodiscard]] std::size_t stride() const { return stride_; }
    [[nodiscard]] bool empty() const { return rows_ == 0 || cols_ == 0; }
    [[nodiscard]] T* row(std::size_t i) const { return data_ + i * stride_; }
    T& operator()(std::size_t i, std::size_t j) const { return data_[i * stride_ + j]; }

    [[nodiscard]] View block(std::size_t top, std::size_t left, std::size_t rows, std::size_t cols) const {
        return {row(top) + left, rows, cols, stride_};
    }
    [[nodiscard]] View row_range(std::size_t begin, std::size_t end) const {
        return block(begin, 0, end - begin, cols_);
    }
    [[nodiscard]] View col_range(std::size_t begin, std::size_t end) const {
        return block(0, begin, rows_, end - begin);
    }

private:
    T* data_ = nullptr;
    std::size_t rows_ = 0;
    std::size_t cols_ = 0;
    std::size_t stride_ = 0;
};

inline View<Integer> view(Matrix& a) { return {a.entries().data(), a.rows(), a.cols(), a.cols()}; }
inline View<const Integer> view(const Matrix& a) { return {a.entries().data(), a.rows(), a.cols(), a.cols()}; }

inline Matrix to_matrix(View<const Integer> block) {
    Matrix result(block.rows(), block.cols());
    for (std::size_t i = 0; i < block.rows(); ++i) std::copy_n(block.row(i), block.cols(), result.row(i).begin());
    return result;
}

/// How much of a block will be written. Huge pages are faster, but one that is touched takes memory whole.
enum class Use { whole, partial };

/// Zeroed bytes on a cache-line boundary. Large blocks come straight from the system.
class ZeroedBytes {
public:
    ZeroedBytes() = default;
    ZeroedBytes(std::size_t size, Use use);
    [[nodiscard]] void* data() const { return data_; }

private:
    struct Release {
        std::size_t mapped_size;
        void operator()(void* block) const;
    };
    std::unique_ptr<void, Release> block_{nullptr, Release{0}};
    void* data_ = nullptr;
};

/// A zero-initialised row-major matrix. Rows are padded to whole cache lines, and a kernel may read one line past the
/// end.
template <class T>
class Grid {
public:
    Grid() = default;
    Grid(std::size_t rows, std::size_t cols, Use use = Use::whole)
        : storage_(allocate(rows * stride_for(cols) + line, use)),
          view_(static_cast<T*>(storage_.data()), rows, cols, stride_for(cols)) {}
    explicit Grid(View<const T> source) : Grid(source.rows(), source.cols()) {
        for (std::size_t i = 0; i < rows(); ++i) std::copy_n(source.row(i), cols(), row(i));
    }

    [[nodiscard]] std::size_t rows() const { return view_.rows(); }
    [[nodiscard]] std::size_t cols() const { return view_.cols(); }
    [[nodiscard]] T* row(std::size_t i) { return view_.row(i); }
    [[nodiscard]] const T* row(std::size_t i) const { return view_.row(i); }
    T& operator()(std::size_t i, std::size_t j) { return view_(i, j); }
    const T& operator()(std::size_t i, std::size_t j) const { return view_(i, j); }
    [[nodiscard]] View<T> view() { return view_; }
    [[nodiscard]] View<const T> view() const { return view_; }

private:
    struct Objects {
        std::unique_ptr<T[]> objects;
        [[nodiscard]] T* data() const { return objects.get(); }
    };
    using Storage = std::conditional_t<std::is_trivial_v<T>, ZeroedBytes, Objects>;

    static constexpr std::size_t line = 64 / sizeof(T);
    /// A stride that is a multiple of 1 kB would map a whole column to a few cache sets.
    static std::size_t stride_for(std::size_t cols) {
        const std::size_t stride = round_up(cols, line);
        return stride % (16 * line) == 0 ? stride + line : stride;
    }

    static Storage allocate(std::size_t count, [[maybe_unused]] Use use) {
        if constexpr (std::is_trivial_v<T>) {
            return ZeroedBytes(count * sizeof(T), use);
        } else {
            return Objects{std::make_unique<T[]>(count)};
        }
    }

    Storage storage_;
    View<T> view_;
};

}  // namespace smith::detail
