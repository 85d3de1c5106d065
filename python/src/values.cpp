#include "values.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

#include "base/fmpz.hpp"
#include "base/headroom.hpp"
#include "gil.hpp"
#include "smith/error.hpp"
#include "smith/gmp.hpp"

namespace smith::python {
namespace {

using detail::raw;

static_assert(std::endian::native == std::endian::little, "limbs are read as little-endian bytes");

nb::object owned(PyObject* result) {
    if (result == nullptr) throw nb::python_error();
    return nb::steal(result);
}

std::string type_name_of(nb::handle value) { return nb::inst_name(value).c_str(); }

template <class Word>
Integer from_word(Word word) {
    Integer result(word);
    if (!detail::is_small(result)) detail::make_room_for_integer(sizeof word);
    return result;
}

Integer from_int(nb::handle value) {
    int overflow = 0;
    const long word = PyLong_AsLongAndOverflow(value.ptr(), &overflow);
    if (overflow == 0) return from_word(word);
    check_signals();
    const nb::object magnitude = owned(PyNumber_Absolute(value.ptr()));
    const std::size_t limbs = (nb::cast<std::size_t>(magnitude.attr("bit_length")()) + 63) / 64;
    const nb::object bytes = magnitude.attr("to_bytes")(limbs * sizeof(ulong), "little");
    return from_limbs({reinterpret_cast<const std::uint64_t*>(PyBytes_AsString(bytes.ptr())), limbs}, overflow < 0);
}

/// `place` gives the words for the error message.
template <class Place>
Integer integer_from(nb::handle value, Place place) {
    if (PyLong_CheckExact(value.ptr())) return from_int(value);
    PyObject* index = PyNumber_Index(value.ptr());
    if (index == nullptr && PyErr_ExceptionMatches(PyExc_TypeError) != 0) {
        PyErr_Clear();
        throw nb::type_error((place() + " is not an integer: its type is " + type_name_of(value)).c_str());
    }
    return from_int(owned(index));
}

std::string entry_name(std::size_t i, std::size_t j) {
    return "entry [" + std::to_string(i) + "][" + std::to_string(j) + "]";
}

/// A copy of the items, as an entry's __index__ or another thread could change a list while it is read.
template <class Place>
nb::tuple items_of(nb::handle sequence, Place place) {
    if (PySequence_Check(sequence.ptr()) == 0 || PyUnicode_Check(sequence.ptr()) || PyBytes_Check(sequence.ptr())) {
        throw nb::type_error((place() + " must be a sequence: its type is " + type_name_of(sequence)).c_str());
    }
    return nb::steal<nb::tuple>(owned(PySequence_Tuple(sequence.ptr())).release());
}

nb::handle item(const nb::tuple& items, std::size_t i) {
    return PyTuple_GetItem(items.ptr(), static_cast<Py_ssize_t>(i));
}

/// An array of machine integers, borrowed through the buffer protocol.
class Buffer {
public:
    explicit Buffer(nb::handle array) {
        if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_RECORDS_RO) != 0) throw nb::python_error();
    }
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer() { PyBuffer_Release(&view_); }

    /// A one-dimensional array gives one row.
    [[nodiscard]] Matrix matrix() const {
        const std::string_view format = view_.format;
        const bool is_native = format.size() == 1 || (format.size() == 2 && std::strchr("@=<", format[0]) != nullptr);
        if (!is_native || std::strchr("?bBhHiIlLqQ", format.back()) == nullptr || view_.ndim < 1 || view_.ndim > 2) {
            throw nb::type_error("the array must hold native integers in one or two dimensions");
        }
        const bool is_signed = format.back() >= 'a';
        switch (view_.itemsize) {
            case 1:
                return is_signed ? read<std::int8_t>() : read<std::uint8_t>();
            case 2:
                return is_signed ? read<std::int16_t>() : read<std::uint16_t>();
            case 4:
                return is_signed ? read<std::int32_t>() : read<std::uint32_t>();
            default:
                return is_signed ? read<std::int64_t>() : read<std::uint64_t>();
        }
    }

private:
    template <class Word>
    [[nodiscard]] Matrix read() const {
        const Py_ssize_t rows = view_.ndim == 2 ? view_.shape[0] : 1;
        const Py_ssize_t cols = view_.shape[view_.ndim - 1];
        const Py_ssize_t down = view_.strides[0];
        const Py_ssize_t across = view_.strides[view_.ndim - 1];
        // An array stored by columns is read in narrow bands, whose cache lines serve the following rows too.
        const Py_ssize_t band = std::abs(across) > std::abs(down) ? 32 : cols;
        Matrix result(static_cast<std::size_t>(rows), static_cast<std::size_t>(cols));
        Integer* const target = result.entries().data();
        const char* const source = static_cast<const char*>(view_.buf);
        for (Py_ssize_t left = 0; left < cols; left += band) {
            const Py_ssize_t right = std::min(left + band, cols);
            for (Py_ssize_t i = 0; i < rows; ++i) {
                if (i % 1024 == 0) check_signals();
                for (Py_ssize_t j = left; j < right; ++j) {
                    Word word;
                    std::memcpy(&word, source + i * down + j * across, sizeof word);
                    new (target + i * cols + j) Integer(from_word(word));  // over a zero, which owns nothing
                }
            }
        }
        return result;
    }

    Py_buffer view_{};
};

Matrix column_of_triples(nb::handle column) {
    if (PyObject_CheckBuffer(column.ptr()) != 0) return Buffer(column).matrix();
    std::vector<Integer> values = integers_from(column);
    const std::size_t count = values.size();
    return {1, count, std::move(values)};
}

template <class Item>
nb::list list_of(std::size_t count, Item make_item) {
    // Not filled in place: a signal's handler, or the collector, could meet the unfinished list.
    nb::list list;
    for (std::size_t i = 0; i < count; ++i) list.append(make_item(i));
    return list;
}

}  // namespace

void check_signals() {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

Matrix matrix_from_rows(nb::handle rows) {
    const nb::tuple all = items_of(rows, [] { return std::string("a matrix of no known type"); });
    Matrix result;
    for (std::size_t i = 0; i < all.size(); ++i) {
        check_signals();
        const nb::tuple row = items_of(item(all, i), [&] { return "row " + std::to_string(i); });
        if (i == 0) result = Matrix(all.size(), row.size());
        if (row.size() != result.cols()) {
            throw InputError("row " + std::to_string(i) + " has length " + std::to_string(row.size()) +
                             ", but row 0 has length " + std::to_string(result.cols()));
        }
        for (std::size_t j = 0; j < result.cols(); ++j) {
            result(i, j) = integer_from(item(row, j), [&] { return entry_name(i, j); });
        }
    }
    return result;
}

Matrix matrix_from_buffer(nb::handle array) { return Buffer(array).matrix(); }

SparseMatrix matrix_from_triples(std::size_t rows, std::size_t cols, nb::handle i, nb::handle j, nb::handle values) {
    const Matrix row_indices = column_of_triples(i);
    const Matrix col_indices = column_of_triples(j);
    const std::size_t count = row_indices.entries().size();
    if (col_indices.entries().size() != count || nb::len(values) != count) {
        throw InputError("the row indices, column indices and values differ in number");
    }
    std::vector<SparseMatrix::Entry> entries(count);
    for (std::size_t k = 0; k < count; ++k) {
        const Integer& row = row_indices.entries()[k];
        const Integer& col = col_indices.entries()[k];
        if (row < 0 || col < 0 || !detail::is_small(row) || !detail::is_small(col)) {
            throw InputError("entry (" + row.to_string() + ", " + col.to_string() + ") is outside the matrix");
        }
        entries[k].row = static_cast<std::size_t>(*raw(row));
        entries[k].col = static_cast<std::size_t>(*raw(col));
    }
    if (PyObject_CheckBuffer(values.ptr()) != 0) {
        Matrix words = Buffer(values).matrix();
        for (std::size_t k = 0; k < std::min(count, words.cols()); ++k) entries[k].value = std::move(words(0, k));
    } else {
        const nb::tuple items = items_of(values, [] { return std::string("the values"); });
        for (std::size_t k = 0; k < std::min(count, items.size()); ++k) {
            SparseMatrix::Entry& entry = entries[k];
            entry.value = integer_from(item(items, k), [&] { return entry_name(entry.row, entry.col); });
        }
    }
    const WithoutGil unlocked;
    return {rows, cols, std::move(entries)};
}

std::vector<Integer> integers_from(nb::handle sequence) {
    const nb::tuple items = items_of(sequence, [] { return std::string("a vector"); });
    std::vector<Integer> result(items.size());
    for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = integer_from(item(items, i), [&] { return "item " + std::to_string(i); });
    }
    return result;
}

Integer named_integer_from(nb::handle value, const char* name) {
    return integer_from(value, [&] { return std::string(name); });
}

std::size_t count_from(nb::handle value, const char* name, std::size_t most) {
    const Integer count = named_integer_from(value, name);
    if (count < 0 || count > most) throw InputError(std::string(name) + " must be from 0 to " + std::to_string(most));
    return fmpz_get_ui(raw(count));
}

nb::object to_bytes(std::string_view bytes) {
    return owned(PyBytes_FromStringAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size())));
}

nb::object to_python(const Integer& value) {
    if (detail::is_small(value)) return owned(PyLong_FromLong(*raw(value)));
    check_signals();
    const mpz_srcptr large = COEFF_TO_PTR(*raw(value));
    const nb::object bytes =
        to_bytes({reinterpret_cast<const char*>(mpz_limbs_read(large)), mpz_size(large) * sizeof(mp_limb_t)});
    const nb::object magnitude =
        nb::handle(reinterpret_cast<PyObject*>(&PyLong_Type)).attr("from_bytes")(bytes, "little");
    return mpz_sgn(large) < 0 ? -magnitude : magnitude;
}

nb::object to_python(std::span<const Integer> values) {
    return list_of(values.size(), [&](std::size_t i) { return to_python(values[i]); });
}

nb::object to_python(const Matrix& a) {
    return list_of(a.rows(), [&](std::size_t i) {
        check_signals();
        return to_python(a.row(i));
    });
}

}  // namespace smith::python
