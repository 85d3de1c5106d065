// Values as streams of bytes. One description of a type serves to write it, to read it and to hash it:
//
//     void describe(Archive& archive) { archive(rank, pivots, inverse); }          as a member, or
//     void describe(Archive& archive, Pivot& pivot) { archive(pivot.row, ...); }   beside the type
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/grid.hpp"
#include "base/hash.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

class Archive;

template <class T>
concept DescribesItself = requires(Archive& archive, T& value) {
    value.describe(archive);
};
template <class T>
concept IsDescribed = requires(Archive& archive, T& value) {
    describe(archive, value);
};

template <class T>
constexpr bool is_optional = false;
template <class T>
constexpr bool is_optional<std::optional<T>> = true;

/// Takes trivially copyable values without pointers, Integer, Matrix, SparseMatrix, strings, described types, and of
/// all those: vector, optional, pair and Grid, which reading resizes; span and View, which must have their size
/// already.
class Archive {
public:
    Archive(const Archive&) = delete;
    Archive& operator=(const Archive&) = delete;

    [[nodiscard]] bool is_reading() const { return direction_ == Direction::reading; }

    /// Writes the values, or reads into them. Constants can only be written.
    template <class... Values>
    void operator()(Values&&... values) {
        (pass_any(values), ...);
    }

protected:
    enum class Direction { writing, reading, hashing };

    explicit Archive(Direction direction) : direction_(direction) {}
    ~Archive() = default;

    /// Every byte goes through here.
    virtual void transfer(std::span<std::byte> bytes) = 0;
    /// Comes before reading allocates that many items.
    virtual void expect(double /*count*/, std::size_t /*bytes_each*/) {}

private:
    template <class T>
    static constexpr bool is_plain =
        std::is_trivially_copyable_v<T> && !DescribesItself<T> && !IsDescribed<T> && !is_optional<T>;

    template <class T>
    void pass_any(T& value) {
        pass(value);
    }
    template <class T>
    void pass_any(const T& value) {
        require(!is_reading(), "a constant is read");
        pass(const_cast<T&>(value));
    }
    template <class T>
    void pass_any(const std::span<T>& values) {
        pass(const_cast<std::span<T>&>(values));
    }
    template <class T>
    void pass_any(const View<T>& block) {
        pass(const_cast<View<T>&>(block));
    }

    template <class T>
    void pass(T& value) {
        if constexpr (DescribesItself<T>) {
            value.describe(*this);
        } else if constexpr (IsDescribed<T>) {
            describe(*this, value);
        } else {
            static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T>, "this type needs describe()");
            pass_run(&value, 1);
        }
    }
    template <class T, std::size_t extent>
    void pass(std::span<T, extent>& values) {
        pass_fixed_size(values.size());
        pass_run(values.data(), values.size());
    }
    template <class T>
    void pass(View<T>& block) {
        pass_fixed_size(block.rows());
        pass_fixed_size(block.cols());
        pass_rows(block);
    }
    template <class T>
    void pass(std::vector<T>& values) {
        const std::size_t count = pass_size(values.size());
        if (is_reading()) {
            expect(static_cast<double>(count), sizeof(T));
            values.resize(count);
        }
        pass_run(values.data(), count);
    }
    template <class T>
    void pass(Grid<T>& grid) {
        pass_table(grid, sizeof(T));
        pass_rows(grid.view());
    }
    template <class T>
    void pass(std::optional<T>& value) {
        if (pass_size(value.has_value()) == 0) return value.reset();
        pass(value ? *value : value.emplace());
    }
    template <class First, class Second>
    void pass(std::pair<First, Second>& pair) {
        (*this)(pair.first, pair.second);
    }
    void pass(Integer& value) { pass_run(&value, 1); }
    void pass(Matrix& a);
    void pass(SparseMatrix& a);
    void pass(std::vector<bool>& flags);
    void pass(std::string& text);
    void pass(std::string_view& text);

    template <class T>
    void pass_run(T* values, std::size_t count) {
        if constexpr (std::is_const_v<T>) {
            require(!is_reading(), "a constant is read");
            pass_run(const_cast<std::remove_const_t<T>*>(values), count);
        } else if constexpr (is_plain<T>) {
            constexpr bool has_no_padding =
                std::has_unique_object_representations_v<T> || std::is_floating_point_v<std::remove_all_extents_t<T>>;
            require(has_no_padding || direction_ != Direction::hashing, "a type in a key needs describe()");
            transfer(std::as_writable_bytes(std::span(values, count)));
        } else {
            for (std::size_t i = 0; i < count; ++i) pass(values[i]);
        }
    }
    void pass_run(Integer* values, std::size_t count);

    template <class T>
    void pass_rows(View<T> block) {
        for (std::size_t i = 0; i < block.rows() && !block.empty(); ++i) pass_run(block.row(i), block.cols());
    }
    /// The shape of a Matrix or Grid. One that has it already keeps its memory.
    template <class Table>
    void pass_table(Table& table, std::size_t entry_bytes) {
        const std::size_t rows = pass_size(table.rows());
        const std::size_t cols = pass_size(table.cols());
        if (rows == table.rows() && cols == table.cols()) return;
        table = Table();
        expect(static_cast<double>(rows) * static_cast<double>(cols), entry_bytes);
        table = Table(rows, cols);
    }
    /// Returns the size that the stream has.
    std::size_t pass_size(std::size_t size) {
        pass_run(&size, 1);
        return size;
    }
    void pass_fixed_size(std::size_t size) { require(pass_size(size) == size, "a saved block has another shape"); }

    static void require(bool holds, const char* fault) {
        if (!holds) fail(fault);
    }
    [[noreturn]] static void fail(const char* fault);

    Direction direction_;
};

class HashingArchive final : public Archive {
public:
    HashingArchive() : Archive(Direction::hashing) {}
    [[nodiscard]] Hash hash() const { return hasher_.hash(); }

private:
    void transfer(std::span<std::byte> bytes) override { hasher_.add(bytes); }

    Hasher hasher_;
};

template <class... Values>
Hash hash_of(const Values&... values) {
    HashingArchive archive;
    archive(values...);
    return archive.hash();
}

/// Of the rows of a matrix from `first_row` on. Its parts add up to the same sum however the rows are divided.
template <class T>
Hash hash_of_rows(View<T> rows, std::size_t first_row = 0) {
    Hash sum;
    for (std::size_t i = 0; i < rows.rows() && !rows.empty(); ++i)
        sum += hash_of(first_row + i, std::span(rows.row(i), rows.cols()));
    return sum;
}

Hash hash_of_entries(std::span<const SparseMatrix::Entry> entries);

/// Of a dense matrix whose rows are divided, from the sum of their hash_of_rows.
inline Hash hash_of_matrix(std::size_t rows, std::size_t cols, Hash all_rows) { return hash_of(rows, cols, all_rows); }
/// For a dense one, the same.
Hash hash_of_matrix(const AnyMatrix& a);

}  // namespace smith::detail
