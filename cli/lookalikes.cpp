#include "lookalikes.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

namespace smith::cli {
namespace {

/// How many vertices the first `width` columns name, if they could name vertices: no row has one twice, and the numbers
/// start at 0 or 1 and leave few gaps.
std::optional<std::size_t> count_vertices(const Matrix& a, std::size_t width) {
    std::vector<std::size_t> last_row;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (const Integer& entry : a.row(i).first(width)) {
            if (entry < 0 || entry > a.rows() * width) return std::nullopt;
            const auto vertex = static_cast<std::size_t>(entry.to_int64().value_or(0));
            if (vertex >= last_row.size()) last_row.resize(vertex + 1);
            if (std::exchange(last_row[vertex], i + 1) == i + 1) return std::nullopt;
        }
    }
    const std::size_t count = last_row.size() - static_cast<std::size_t>(std::ranges::count(last_row, 0));
    const bool is_numbering = count > 2 && last_row[0] + last_row[1] > 0 && 4 * last_row.size() <= 5 * (count + 1);
    // With no vertex in two rows, this is more likely a textbook's matrix of 1, 2, 3, ...
    return is_numbering && count < a.rows() * width ? std::optional(count) : std::nullopt;
}

}  // namespace

bool looks_like_facets(const AnyMatrix& any) {
    const auto* a = std::get_if<Matrix>(&any);
    return a != nullptr && a->cols() >= 2 && count_vertices(*a, a->cols()) > a->cols();
}

bool looks_like_edges(const AnyMatrix& any) {
    const auto* a = std::get_if<Matrix>(&any);
    if (a == nullptr || (a->cols() != 2 && a->cols() != 3) || a->rows() <= a->cols()) return false;
    for (std::size_t i = 0; a->cols() == 3 && i < a->rows(); ++i) {
        if ((*a)(i, 2) < 1) return false;
    }
    // A connected graph has at most one vertex more than it has edges.
    return count_vertices(*a, 2).value_or(SIZE_MAX) <= a->rows() + 1;
}

}  // namespace smith::cli
