#pragma once

#include <string>
#include <variant>

#include "smith/io.hpp"

namespace smith::bench {

inline Matrix read_dense(const std::string& path) {
    AnyMatrix a = read_matrix(path);
    if (const auto* sparse = std::get_if<SparseMatrix>(&a)) return sparse->dense();
    return std::get<Matrix>(std::move(a));
}

}  // namespace smith::bench
