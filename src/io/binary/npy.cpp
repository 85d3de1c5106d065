// NumPy's .npy: a signature, a version, the length of a Python dictionary, that dictionary, and the raw entries.
#include "io/binary/npy.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "io/binary/binary.hpp"
#include "io/matrix/own_rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

std::uint64_t load_unsigned(std::string_view bytes, bool is_big_endian) {
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        word = word << 8 | static_cast<unsigned char>(bytes[is_big_endian ? i : bytes.size() - 1 - i]);
    }
    return word;
}

std::string_view take_bytes(std::string_view& bytes, std::size_t count, const Source& source) {
    if (bytes.size() < count) source.fail(nullptr, "the file is cut off inside its header");
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
}

/// The dictionary from the value of a key onwards.
std::string_view header_value(std::string_view dictionary, const std::string& key, const Source& source) {
    const std::size_t colon = dictionary.find(':', dictionary.find(key));
    if (colon == std::string_view::npos) source.fail(nullptr, "the .npy header has no '" + key + "'");
    return trimmed(dictionary.substr(colon + 1));
}

void parse_type(std::string_view value, ArrayHeader& header, const Source& source) {
    take_while(value, [](char c) { return c == '\'' || c == '"'; });
    const std::string_view type = value.substr(0, value.find_first_of("'\""));
    if (type.starts_with("|O")) {
        source.fail(nullptr, "an object array is a pickle, which is never opened; use numpy.savetxt with fmt='%d'");
    }
    if (type.size() == 3 && contains("SU", type[1]) && type[2] > '0' && is_digit(type[2])) {
        header.kind = 'S';
        header.width = static_cast<std::size_t>(type[2] - '0') * (type[1] == 'U' ? sizeof(char32_t) : 1);
        return;
    }
    if (type.size() != 3 || !contains("<>|=", type[0]) ||
        !is_one_of(type.substr(1), {"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"})) {
        source.fail(nullptr,
                    "the array's type " + excerpt(type) + " is not integer, boolean or a float of 16 to 64 bits");
    }
    header.is_big_endian = type[0] == '>';
    header.kind = type[1];
    header.width = static_cast<std::size_t>(type[2] - '0');
}

void parse_shape(std::string_view value, ArrayHeader& header, Source& source) {
    const bool is_tuple = take_prefix(value, "(");
    while (true) {
        take_while(value, [](char c) { return c == ' ' || c == ',' || c == 'L'; });
        const std::string_view digits = take_while(value, is_digit).substr(0, 20);
        if (digits.empty()) break;
        header.shape.push_back(source.dimension(Integer(digits), nullptr));
    }
    if (!is_tuple || !value.starts_with(')')) source.fail(nullptr, "the .npy header has a malformed shape");
}

ArrayHeader take_array_header(std::string_view& bytes, Source& source) {
    if (!is_npy(bytes)) source.fail(nullptr, "the file does not start as .npy files do");
    const char version = take_bytes(bytes, 8, source)[6];
    if (version < 1 || version > 3) source.fail(nullptr, "the .npy version is not 1, 2 or 3");
    const std::size_t length = load_unsigned(take_bytes(bytes, version == 1 ? 2 : 4, source), false);
    const std::string_view dictionary = take_bytes(bytes, length, source);
    ArrayHeader header;
    parse_type(header_value(dictionary, "descr", source), header, source);
    const std::string_view order = header_value(dictionary, "fortran_order", source);
    header.is_by_columns = order.starts_with("True");
    if (!header.is_by_columns && !order.starts_with("False"))
        source.fail(nullptr, "the .npy header has no valid order");
    parse_shape(header_value(dictionary, "shape", source), header, source);
    return header;
}

double float_from_bits(std::uint64_t bits, std::size_t width) {
    if (width == 8) return std::bit_cast<double>(bits);
    if (width == 4) return std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    const int exponent = static_cast<int>(bits >> 10 & 31);
    const auto mantissa = static_cast<double>(bits & 1023);
    const double size = exponent == 31  ? NAN
                        : exponent == 0 ? std::ldexp(mantissa, -24)
                                        : std::ldexp(mantissa + 1024, exponent - 25);
    return bits >> 15 != 0 ? -size : size;
}

/// Null on success; otherwise what is wrong with the entry.
const char* convert_element(std::uint64_t bits, const ArrayHeader& header, Integer& entry) {
    const std::size_t spare = 64 - 8 * header.width;
    if (header.kind == 'i') entry = static_cast<std::int64_t>(bits << spare) >> spare;
    if (header.kind == 'u') entry = bits;
    if (header.kind == 'b') entry = bits != 0 ? 1 : 0;
    if (header.kind != 'f') return nullptr;
    const double value = float_from_bits(bits, header.width);
    if (!std::isfinite(value) || value != std::trunc(value)) return "is not an integer";
    const double first_inexact = header.width == 8 ? 0x1p53 : header.width == 4 ? 0x1p24 : 0x1p11;
    if (std::abs(value) >= first_inexact) return "is a float that may have lost digits; save an integer type";
    entry = static_cast<std::int64_t>(value);
    return nullptr;
}

/// The entry [i, j], which is that number of entries into the data.
Integer entry_of(std::string_view data, std::size_t position, const ArrayHeader& header, std::size_t i, std::size_t j,
                 const Source& source) {
    Integer entry;
    const std::uint64_t bits = load_unsigned(data.substr(position * header.width, header.width), header.is_big_endian);
    if (const char* fault = convert_element(bits, header, entry)) {
        source.fail(nullptr, "entry [" + std::to_string(i) + ", " + std::to_string(j) + "] " + fault);
    }
    return entry;
}

}  // namespace

NumpyArray::NumpyArray(std::string_view bytes, Source& source) : source_(source) {
    header_ = take_array_header(bytes, source);
    data_ = bytes;
    for (const std::size_t extent : header_.shape) {
        if (__builtin_mul_overflow(size_, extent, &size_)) size_ = SIZE_MAX;
    }
    if (bytes.size() / header_.width < size_) {
        source.fail(nullptr, "the file is cut off: the array has only " + entries_text(bytes.size() / header_.width));
    }
    if (bytes.size() > size_ * header_.width) source.fail(nullptr, "more follows the end of the array");
}

std::string NumpyArray::text() const {
    std::string result(data_);
    std::erase(result, '\0');
    return result;
}

Integer NumpyArray::at(std::size_t i, std::size_t j, std::size_t k) const {
    const std::array index{i, j, k};
    const std::size_t rank = header_.shape.size();
    std::size_t position = 0;
    for (std::size_t step = 0; step < rank; ++step) {
        const std::size_t axis = header_.is_by_columns ? rank - 1 - step : step;
        position = position * header_.shape[axis] + index[axis];
    }
    return entry_of(data_, position, header_, i, j, source_);
}

bool NumpyArray::mark_nonzeros(std::vector<std::uint8_t>& marks) const {
    const std::vector<std::size_t>& shape = header_.shape;
    std::vector<std::size_t> index(shape.size()), strides(shape.size());
    for (std::size_t step = 0, stride = 1; step < shape.size(); ++step) {
        const std::size_t axis = header_.is_by_columns ? step : shape.size() - 1 - step;
        strides[axis] = std::exchange(stride, stride * shape[axis]);
    }
    marks.resize(size_);
    bool are_ones = true;
    for (std::size_t place = 0, position = 0; place < size_; ++place) {
        if (constexpr std::size_t between_polls = 1 << 16; place % between_polls == 0) source_.context.poll();
        const std::uint64_t bits =
            load_unsigned(data_.substr(position * header_.width, header_.width), header_.is_big_endian);
        const double value = header_.kind == 'f' ? float_from_bits(bits, header_.width) : static_cast<double>(bits);
        if (!std::isfinite(value)) {
            std::string text;
            for (const std::size_t i : index) text += (text.empty() ? "" : ", ") + std::to_string(i);
            source_.fail(nullptr, "entry [" + text + "] is not a finite number");
        }
        marks[place] = value != 0 ? 1 : 0;
        are_ones = are_ones && (value == 0 || value == 1);
        for (std::size_t axis = shape.size(); axis-- > 0;) {
            position += strides[axis];
            if (++index[axis] < shape[axis]) break;
            position -= strides[axis] * std::exchange(index[axis], 0);
        }
    }
    return are_ones;
}

const std::vector<std::size_t>& NumpyArray::shape_of_numbers(std::size_t least_rank, std::size_t most_rank) const {
    const std::size_t rank = header_.shape.size();
    if (header_.is_text()) source_.fail(nullptr, "the array's type is text, not numbers");
    if (rank < least_rank || rank > most_rank) {
        source_.fail(nullptr,
                     "the array has " + std::to_string(rank) + " dimensions, not " + std::to_string(most_rank));
    }
    return header_.shape;
}

Matrix read_npy(std::string_view bytes, Source& source) {
    const NumpyArray array(bytes, source);
    const std::vector<std::size_t>& shape = array.shape_of_numbers(0, 2);
    if (shape.size() == 1 && source.column_length != shape[0])
        source.note("vector", nullptr, "read an array of one dimension as a column");
    source.require_memory(array.size(), sizeof(Integer) + array.header().width);
    Matrix a(shape.empty() ? 1 : shape[0], shape.size() == 2 ? shape[1] : 1);
    for (std::size_t i = 0; array.size() != 0 && i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols(); ++j) a(i, j) = array.at(i, j);
        source.context.poll(static_cast<double>(i) / static_cast<double>(a.rows()));
    }
    return a;
}

std::optional<OwnRows> read_own_npy(PassingFile& file, Source& source) {
    std::string_view rest = file.buffer;
    const ArrayHeader header = take_array_header(rest, source);
    if (header.is_text() || header.shape.size() != 2) return std::nullopt;
    const std::size_t rows = header.shape[header.is_by_columns ? 1 : 0];
    const std::size_t cols = header.shape[header.is_by_columns ? 0 : 1];
    const std::size_t row_bytes = cols * header.width;
    const std::size_t header_bytes = file.buffer.size() - rest.size();
    if (row_bytes == 0 || (file.size - header_bytes) % row_bytes != 0 ||
        (file.size - header_bytes) / row_bytes != rows) {
        file.obstacle = "its length does not fit its shape";
        return std::nullopt;
    }
    std::optional<OwnRows> result = room_for_own_rows(rows, cols, source);
    if (!result) return std::nullopt;
    result->is_transposed = header.is_by_columns;
    file.buffer.erase(0, header_bytes);
    for (std::size_t top = 0, bottom = 0; top < rows; top = bottom) {
        const bool has_more = file.stream.append(file.buffer, std::max(file.piece_bytes(), row_bytes));
        bottom = std::min(rows, top + file.buffer.size() / row_bytes);
        if (!has_more && bottom != rows) source.fail(nullptr, "the file was cut off while it was read");
        const std::size_t first = result->rows.place(top);
        result->fill(first, result->rows.place(bottom), 4 * static_cast<double>(cols), source,
                     [&](std::size_t place, std::span<Integer> row) {
                         const std::size_t i = result->rows.line(place);
                         for (std::size_t j = 0; j < cols; ++j) {
                             row[j] = entry_of(file.buffer, (i - top) * cols + j, header, header.is_by_columns ? j : i,
                                               header.is_by_columns ? i : j, source);
                         }
                     });
        file.buffer.erase(0, (bottom - top) * row_bytes);
        source.context.poll(static_cast<double>(bottom) / static_cast<double>(rows));
    }
    return result;
}

}  // namespace smith::detail
