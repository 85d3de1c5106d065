// Integers and matrices between Python and C++. Large integers cross as bytes. Every function needs the GIL.
#pragma once

#include <nanobind/nanobind.h>

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "smith/matrix.hpp"

namespace smith::python {

namespace nb = nanobind;

/// From a sequence of rows, each a sequence of anything with __index__.
Matrix matrix_from_rows(nb::handle rows);
/// From a two-dimensional buffer of native integers or booleans, with any strides.
Matrix matrix_from_buffer(nb::handle array);
/// From three columns of one length, each a sequence or a one-dimensional buffer.
SparseMatrix matrix_from_triples(std::size_t rows, std::size_t cols, nb::handle i, nb::handle j, nb::handle values);

std::vector<Integer> integers_from(nb::handle sequence);
/// Raises TypeError, with the name, unless it is an integer.
Integer named_integer_from(nb::handle value, const char* name);
/// An option or a dimension. Raises TypeError or ValueError, with the name, unless it is an integer in [0, most].
std::size_t count_from(nb::handle value, const char* name, std::size_t most = SIZE_MAX);

/// Unlike nb::bytes, it raises MemoryError if there is no room.
nb::object to_bytes(std::string_view bytes);
nb::object to_python(const Integer& value);
nb::object to_python(std::span<const Integer> values);
/// A list of rows.
nb::object to_python(const Matrix& a);

/// Raises KeyboardInterrupt after Ctrl-C, or whatever another signal's handler raises.
void check_signals();

}  // namespace smith::python
