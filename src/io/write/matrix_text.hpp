#pragma once

#include <sstream>
#include <string>

#include "runtime/storage.hpp"
#include "smith/io.hpp"

namespace smith::detail {

/// The text of a file. The formats that spell out zeros must have room for the dense matrix.
inline std::string matrix_text(MatrixView a, Format format, const Options& options) {
    std::ostringstream out;
    if (a.sparse() != nullptr && (format == Format::mtx || format == Format::sms)) {
        write_sparse_matrix(out, *a.sparse(), format, options);
    } else {
        Matrix room;
        write_matrix(out, as_dense(a, room, options), format, options);
    }
    return std::move(out).str();
}

}  // namespace smith::detail
