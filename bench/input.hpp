#pragma once

#include <string>
#include <variant>

#include "smith/io.hpp"

namespace smith::bench {

inline Matrix dense_of(AnyMatrix a) {
    if (const auto* sparse = std::get_if<SparseMatrix>(&a)) return sparse->dense();
    return std::get<Matrix>(std::move(a));
}

inline Matrix read_dense(const std::string& path) { return dense_of(read_matrix(path)); }

}  // namespace smith::bench
