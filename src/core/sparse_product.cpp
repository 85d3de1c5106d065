#include "core/sparse_product.hpp"

#include <algorithm>

namespace smith::detail {

SparseMatrix sparse_product(const SparseMatrix& a, const SparseMatrix& b) {
    std::vector<SparseMatrix::Entry> terms;
    for (const auto& entry : a.entries()) {
        auto other =
            std::partition_point(b.entries().begin(), b.entries().end(), [&](auto& e) { return e.row < entry.col; });
        for (; other != b.entries().end() && other->row == entry.col; ++other) {
            terms.push_back({entry.row, other->col, entry.value * other->value});
        }
    }
    return {a.rows(), b.cols(), std::move(terms)};
}

}  // namespace smith::detail
