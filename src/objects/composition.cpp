#include "objects/composition.hpp"

#include <algorithm>
#include <string>

#include "base/shape.hpp"
#include "objects/zero_product.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

std::string map_name(const char* letter, std::size_t degree) { return letter + std::to_string(degree); }

std::string entry_text(const SparseMatrix::Entry& entry) {
    return entry.value.to_string() + " in row " + std::to_string(entry.row + 1) + ", column " +
           std::to_string(entry.col + 1);
}

void require_chaining_shapes(Maps maps) {
    if (maps.empty()) throw InputError("a chain complex needs at least one boundary map");
    const auto misfit =
        std::adjacent_find(maps.begin(), maps.end(), [](auto& a, auto& b) { return a.cols() != b.rows(); });
    if (misfit == maps.end()) return;
    const auto k = static_cast<std::size_t>(misfit - maps.begin());
    std::string message = map_name("D", k + 1) + " is " + shape_text(maps[k]) + " and " + map_name("D", k + 2) +
                          " is " + shape_text(maps[k + 1]) +
                          ", but each map needs as many columns as the next has rows";
    if (std::adjacent_find(maps.begin(), maps.end(), [](auto& a, auto& b) { return a.rows() != b.cols(); }) ==
        maps.end()) {
        message += "; the transposes would fit, as would the reverse order (Dk has a column for each k-cell)";
    }
    throw InputError(message);
}

SparseMatrix column_sums(const SparseMatrix& a) {
    std::vector<SparseMatrix::Entry> entries(a.entries().begin(), a.entries().end());
    for (auto& entry : entries) entry.row = 0;
    return {1, a.cols(), std::move(entries)};
}

/// The first nonzero of a b - c d, as the product of (a, -c) with b above d.
std::optional<SparseMatrix::Entry> first_difference(const SparseMatrix& a, const SparseMatrix& b, const SparseMatrix& c,
                                                    const SparseMatrix& d, Context& context) {
    std::vector<SparseMatrix::Entry> left(a.entries().begin(), a.entries().end());
    std::vector<SparseMatrix::Entry> right(b.entries().begin(), b.entries().end());
    for (const auto& entry : c.entries()) left.push_back({entry.row, a.cols() + entry.col, -entry.value});
    for (const auto& entry : d.entries()) right.push_back({b.rows() + entry.row, entry.col, entry.value});
    const std::size_t inner = a.cols() + c.cols();
    return first_nonzero_of_product({a.rows(), inner, std::move(left)}, {inner, b.cols(), std::move(right)}, context);
}

}  // namespace

void require_chain_complex(Maps boundaries, Context& context) {
    require_chaining_shapes(boundaries);
    const Phase phase(context, "checking the maps");
    for (std::size_t k = 1; k < boundaries.size(); ++k) {
        if (const auto entry = first_nonzero_of_product(boundaries[k - 1], boundaries[k], context)) {
            throw InputError("the maps do not compose to zero: " + map_name("D", k) + " " + map_name("D", k + 1) +
                             " has " + entry_text(*entry));
        }
    }
}

void require_augmentation(Maps boundaries) {
    if (boundaries[0].rows() == 0) throw InputError("with no 0-cell, the reduced groups start in degree -1");
    const SparseMatrix sums = column_sums(boundaries[0]);
    if (sums.entries().empty()) return;
    throw InputError("for reduced groups each column of D1 must sum to 0, but column " +
                     std::to_string(sums.entries()[0].col + 1) + " sums to " + sums.entries()[0].value.to_string());
}

void require_chain_map(Maps source, Maps target, Maps chain_map, bool is_reduced, Context& context) {
    const std::size_t top = std::min(source.size(), target.size());
    if (chain_map.size() != top + 1) {
        throw InputError("the chain map needs the " + std::to_string(top + 1) + " matrices F0 to " +
                         map_name("F", top) + ", not " + std::to_string(chain_map.size()));
    }
    for (std::size_t k = 0; k <= top; ++k) {
        if (chain_map[k].rows() == cell_count(target, k) && chain_map[k].cols() == cell_count(source, k)) continue;
        throw InputError(map_name("F", k) + " is " + shape_text(chain_map[k]) + ", but needs a row for each of the " +
                         std::to_string(cell_count(target, k)) + " cells of the target and a column for each of the " +
                         std::to_string(cell_count(source, k)) + " of the source");
    }
    const Phase phase(context, "checking the maps");
    for (std::size_t k = 1; k <= std::min(source.size(), top + 1); ++k) {
        const auto entry = k <= top
                               ? first_difference(chain_map[k - 1], source[k - 1], target[k - 1], chain_map[k], context)
                               : first_nonzero_of_product(chain_map[k - 1], source[k - 1], context);
        if (!entry) continue;
        throw InputError("this is no chain map: " + map_name("F", k - 1) + " " + map_name("D", k) + " - " +
                         map_name("D", k) + " " + map_name("F", k) + " has " + entry_text(*entry));
    }
    if (!is_reduced) return;
    const SparseMatrix sums = column_sums(chain_map[0]);
    const auto is_first_sum = [&](const auto& entry) { return entry.value == sums.entries()[0].value; };
    const auto equal = static_cast<std::size_t>(std::ranges::count_if(sums.entries(), is_first_sum));
    if (equal != 0 && equal != sums.cols()) throw InputError("for reduced groups the columns of F0 need equal sums");
}

}  // namespace smith::detail
