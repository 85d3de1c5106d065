#include "smith/homology.hpp"

#include <algorithm>
#include <string>

#include "core/fmpz.hpp"
#include "core/shape.hpp"
#include "plan/homology.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

std::string map_name(std::size_t index) { return std::string("D").append(std::to_string(index + 1)); }

void require_chaining_shapes(std::span<const SparseMatrix> maps) {
    if (maps.empty()) throw InputError("a chain complex needs at least one boundary map");
    const auto misfit =
        std::adjacent_find(maps.begin(), maps.end(), [](auto& a, auto& b) { return a.cols() != b.rows(); });
    if (misfit == maps.end()) return;
    const auto k = static_cast<std::size_t>(misfit - maps.begin());
    std::string message = map_name(k) + " is " + shape_text(maps[k]) + " and " + map_name(k + 1) + " is " +
                          shape_text(maps[k + 1]) + ", but each map needs as many columns as the next has rows";
    if (std::adjacent_find(maps.begin(), maps.end(), [](auto& a, auto& b) { return a.rows() != b.cols(); }) ==
        maps.end()) {
        message += "; the transposes would fit, as would the reverse order (Dk has a column for each k-cell)";
    }
    throw InputError(message);
}

void require_zero_product(const SparseMatrix& a, const SparseMatrix& b, std::size_t k, Context& context) {
    using Entry = SparseMatrix::Entry;
    std::vector<Entry> terms;
    for (auto entry = a.entries().begin(); entry != a.entries().end();) {
        context.poll();
        for (const std::size_t row = entry->row; entry != a.entries().end() && entry->row == row; ++entry) {
            auto other = std::partition_point(b.entries().begin(), b.entries().end(),
                                              [&](const Entry& e) { return e.row < entry->col; });
            for (; other != b.entries().end() && other->row == entry->col; ++other) {
                terms.push_back({row, other->col, entry->value * other->value});
            }
        }
        const SparseMatrix product(a.rows(), b.cols(), std::exchange(terms, {}));
        if (product.entries().empty()) continue;
        const Entry& first = product.entries().front();
        throw InputError("the maps do not compose to zero: " + map_name(k) + " " + map_name(k + 1) + " has " +
                         first.value.to_string() + " in row " + std::to_string(first.row + 1) + ", column " +
                         std::to_string(first.col + 1));
    }
}

}  // namespace
}  // namespace detail

std::vector<AbelianGroup> homology(std::span<const SparseMatrix> boundaries, const Options& options) {
    detail::Context context(options);
    detail::require_chaining_shapes(boundaries);
    for (std::size_t k = 0; k + 1 < boundaries.size(); ++k) {
        detail::require_zero_product(boundaries[k], boundaries[k + 1], k, context);
    }
    return detail::compute_homology(boundaries, context);
}

}  // namespace smith
