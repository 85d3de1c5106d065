#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/source/source.hpp"

namespace smith::detail {

struct ArrayHeader {
    /// NumPy's letter for the type; 'S' stands for a short string in any encoding.
    char kind = 'i';
    std::size_t width = 1;
    bool is_big_endian = false;
    bool is_by_columns = false;
    std::vector<std::size_t> shape;

    [[nodiscard]] bool is_text() const { return kind == 'S'; }
};

/// A view of the bytes of an .npy file.
class NumpyArray {
public:
    /// Fails unless the bytes are one whole array.
    NumpyArray(std::string_view bytes, Source& source);

    [[nodiscard]] const ArrayHeader& header() const { return header_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    /// Fails unless the entries are numbers and there are so many dimensions. Call it before `at`, which takes 3.
    const std::vector<std::size_t>& shape_of_numbers(std::size_t least_rank, std::size_t most_rank) const;
    /// Fails if the entry is no exact integer. Indices past the array's dimensions are ignored.
    [[nodiscard]] Integer at(std::size_t i, std::size_t j = 0, std::size_t k = 0) const;
    /// Sets a 1 for each nonzero of an array of any dimension, with the last index running fastest. Returns whether
    /// they were all 1. Fails on a float that is no number.
    bool mark_nonzeros(std::vector<std::uint8_t>& marks) const;
    /// The contents of an array that is one string of ASCII.
    [[nodiscard]] std::string text() const;

private:
    const Source& source_;
    ArrayHeader header_;
    std::string_view data_;
    std::size_t size_ = 1;
};

}  // namespace smith::detail
