// The groups follow from the theorem of universal coefficients. For cycles, each choice is the integral homology of
// another complex: the augmented one, the transposed one, and the cone of multiplication by M, whose k-chains are pairs
// (x, y) of a k-chain and a (k-1)-chain, with the boundary (D x + M y, -D y). Its cycles are the (z, -D z / M) for the
// cycles z modulo M.
#include "objects/kinds.hpp"

#include <algorithm>
#include <string>

#include "base/fmpz.hpp"
#include "groups/chain.hpp"
#include "logged/bases.hpp"
#include "smith/error.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

using EntryVector = std::vector<SparseMatrix::Entry>;

/// H_k / M + Tor(H_(k-1), Z/M), which is also the cohomology.
AbelianGroup group_modulo(const AbelianGroup& group, const AbelianGroup& below, const Integer& modulus,
                          Context& context) {
    context.require_memory(static_cast<double>(group.free_rank) * (32 + static_cast<double>(bit_length(modulus)) / 8),
                           "the list of summands");
    std::vector<Integer> orders(group.free_rank, modulus);
    for (const Integer& order : group.torsion) orders.push_back(gcd(order, modulus));
    for (const Integer& order : below.torsion) orders.push_back(gcd(order, modulus));
    return {0, divisibility_chain(std::move(orders), context)};
}

SparseMatrix row_of_ones(std::size_t length) {
    EntryVector entries;
    for (std::size_t j = 0; j < length; ++j) entries.push_back({0, j, 1});
    return {1, length, std::move(entries)};
}

/// The cone's map out of degree k >= 1.
SparseMatrix cone_map(Maps maps, std::size_t k, const Integer& modulus) {
    const std::size_t cells = cell_count(maps, k);
    const std::size_t below = cell_count(maps, k - 1);
    const auto upper = k <= maps.size() ? maps[k - 1].entries() : std::span<const SparseMatrix::Entry>();
    EntryVector entries;
    auto next = upper.begin();
    for (std::size_t i = 0; i < below; ++i) {
        for (; next != upper.end() && next->row == i; ++next) entries.push_back(*next);
        entries.push_back({i, cells + i, modulus});
    }
    if (k == 1) return {below, cells + below, std::move(entries)};
    for (const auto& entry : maps[k - 2].entries()) {
        entries.push_back({below + entry.row, cells + entry.col, -entry.value});
    }
    return {below + cell_count(maps, k - 2), cells + below, std::move(entries)};
}

/// The first half of the cone's cycles.
SparseMatrix cycles_modulo(const SparseMatrix& pairs, std::size_t cells, const Integer& modulus) {
    EntryVector entries;
    for (const auto& entry : pairs.entries()) {
        if (entry.col < cells) entries.push_back({entry.row, entry.col, symmetric_mod(entry.value, modulus)});
    }
    return {pairs.rows(), cells, std::move(entries)};
}

std::vector<HomologyBasis> bases_with_coefficients(Maps maps, const Integer& modulus, Window wanted, Context& context) {
    std::vector<SparseMatrix> cone;
    for (std::size_t k = 1; modulus != 0 && k <= wanted.last + 1; ++k) {
        context.poll();
        cone.push_back(cone_map(maps, k, modulus));
    }
    std::vector<SparseBasis> integral =
        compute_homology_bases(modulus == 0 ? maps : cone, context, wanted.first, wanted.last);
    std::vector<HomologyBasis> bases;
    for (std::size_t k = wanted.first; k <= wanted.last; ++k) {
        context.poll();
        auto& [group, cycles, coordinate_map] = integral[k];
        const std::size_t cells = cell_count(maps, k);
        bases.push_back({std::move(group), modulus == 0 ? std::move(cycles) : cycles_modulo(cycles, cells, modulus),
                         modulus, k == 0 ? SparseMatrix(cells, 0, {}) : transposed(maps[k - 1], context),
                         std::move(coordinate_map)});
    }
    return bases;
}

SparseMatrix combined_rows(const SparseMatrix& weights, const Vectors& rows, std::size_t length, Context& context) {
    return matrix_of_rows(combinations(rows_of(weights, context), rows, length, context), length, context);
}

void require_room_for_bases(Maps boundaries, const HomologyKind& kind, const Context& context) {
    double entries = static_cast<double>(boundaries[0].rows());
    for (const SparseMatrix& map : boundaries) entries += static_cast<double>(map.entries().size() + map.cols());
    const double copies = kind.modulus == 0 ? 3 : 5 + static_cast<double>(bit_length(kind.modulus)) / 200;
    context.require_memory(copies * entries * sizeof(SparseMatrix::Entry), "finding the cycles");
}

}  // namespace

void require_kind(const HomologyKind& kind) {
    if (kind.modulus < 0 || kind.modulus == 1) throw InputError("the modulus must be 2 or more, or 0 for the integers");
}

std::vector<AbelianGroup> groups_of_kind(std::vector<AbelianGroup> integral, const HomologyKind& kind,
                                         Context& context) {
    if (kind.reduced) --integral[0].free_rank;
    if (kind.modulus == 0 && !kind.cohomology) return integral;
    std::vector<AbelianGroup> groups;
    const AbelianGroup trivial;
    for (std::size_t k = 0; k < integral.size(); ++k) {
        const AbelianGroup& below = k == 0 ? trivial : integral[k - 1];
        groups.push_back(kind.modulus == 0 ? AbelianGroup{integral[k].free_rank, below.torsion}
                                           : group_modulo(integral[k], below, kind.modulus, context));
    }
    return groups;
}

std::vector<HomologyBasis> bases_of_kind(Maps boundaries, const HomologyKind& kind, Window wanted, Context& context) {
    require_room_for_bases(boundaries, kind, context);
    if (!kind.reduced && !kind.cohomology) return bases_with_coefficients(boundaries, kind.modulus, wanted, context);
    std::vector<SparseMatrix> maps;
    const auto add = [&](const SparseMatrix& map) {
        context.poll();
        maps.push_back(kind.cohomology ? transposed(map, context) : map);
    };
    if (kind.reduced) add(row_of_ones(boundaries[0].rows()));
    std::ranges::for_each(boundaries, add);
    if (kind.reduced) wanted = {wanted.first + 1, wanted.last + 1};
    if (kind.cohomology) {
        std::ranges::reverse(maps);
        wanted = {maps.size() - wanted.last, maps.size() - wanted.first};
    }
    std::vector<HomologyBasis> bases = bases_with_coefficients(maps, kind.modulus, wanted, context);
    if (kind.cohomology) std::ranges::reverse(bases);
    return bases;
}

SparseMatrix differentials_of(const SparseMatrix& chains, const HomologyBasis& basis, Context& context) {
    // Only the rows that the chains have are copied, as they are often few.
    const auto all = basis.differential.entries();
    Vectors rows(chains.cols());
    Pace pace(context);
    for (const auto& entry : chains.entries()) {
        pace.count();
        if (!rows[entry.col].empty()) continue;
        auto side = std::ranges::lower_bound(all, entry.col, {}, &SparseMatrix::Entry::row);
        for (; side != all.end() && side->row == entry.col; ++side) rows[entry.col].push_back({side->col, side->value});
    }
    return combined_rows(chains, rows, basis.differential.cols(), context);
}

SparseMatrix classes_of_cycles(const HomologyBasis& basis, const SparseMatrix& chains, Context& context) {
    if (chains.cols() != basis.differential.rows()) {
        throw InputError("a chain has " + std::to_string(chains.cols()) + " entries, but there are " +
                         std::to_string(basis.differential.rows()) + " cells");
    }
    EntryVector entries(chains.entries().begin(), chains.entries().end());
    const SparseMatrix boundaries = differentials_of(chains, basis, context);
    for (const auto& entry : boundaries.entries()) {
        if (basis.modulus == 0 || !divides(basis.modulus, entry.value)) {
            throw InputError((chains.rows() == 1 ? "the chain" : "chain " + std::to_string(entry.row + 1)) +
                             " is not closed: its differential has the coefficient " + entry.value.to_string() +
                             " on cell " + std::to_string(entry.col + 1));
        }
        entries.push_back({entry.row, chains.cols() + entry.col, -exact_quotient(entry.value, basis.modulus)});
    }
    const SparseMatrix cycles(chains.rows(), basis.coordinate_map.cols(), std::move(entries));
    Vectors classes =
        combinations(rows_of(basis.coordinate_map, context), columns_of(cycles, context), cycles.rows(), context);
    reduce_first(classes, basis.group.torsion, context);
    return matrix_of_columns(std::move(classes), cycles.rows(), context);
}

SparseMatrix induced_matrix(const HomologyBasis& source, const HomologyBasis& target, const SparseMatrix& map,
                            bool is_cohomology, Context& context) {
    const SparseMatrix images = is_cohomology
                                    ? combined_rows(target.cycles, rows_of(map, context), map.cols(), context)
                                    : combined_rows(source.cycles, columns_of(map, context), map.rows(), context);
    return classes_of_cycles(is_cohomology ? source : target, images, context).transposed();
}

}  // namespace smith::detail
