#include "logged/summands.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "lattice/lattice.hpp"
#include "logged/chain_steps.hpp"
#include "logged/coreless_route.hpp"
#include "logged/systems.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

void merge_into_chain(CyclicSummands& summands, std::size_t length, Context& context) {
    if (is_chain(summands.orders)) return;
    const Decomposition steps = diagonal_to_chain(summands.orders, context);
    Chain orders;
    Indices lines;
    for (const Pivot& pivot : steps.pivots) {
        if (is_unit(pivot.value)) continue;
        orders.push_back(pivot.value);
        lines.push_back(pivot.col);
    }
    const Vectors of_coordinates = steps.replay_columns(unit_vectors(lines), {.moduli = orders}, context);
    Vectors of_generators = steps.replay_columns(unit_vectors(lines), {Product::row_by_inverse}, context);
    for (Vector& weights : of_generators) {
        for (Term& weight : weights) weight.value = symmetric_mod(weight.value, summands.orders[weight.col]);
    }
    summands.finite = {combinations(of_coordinates, summands.finite.coordinates, length, context),
                       combinations(of_generators, summands.finite.generators, length, context)};
    summands.orders = std::move(orders);
}

/// The finite summands first, and perhaps no others. Columns that generate the same lattice as all have the same
/// torsion and coordinates. A generator of order d is y A / d for some row y, which gives its entries in the other
/// columns.
CokernelBasis torsion_basis(const Matrix& a, Context& context) {
    if (a.cols() <= a.rows()) return compute_cokernel_basis(a, context);
    Core narrow{index_range(0, a.rows()), index_range(0, a.cols()), {}};
    narrow.entries = submatrix(a, narrow.rows, narrow.cols, context);
    trim_columns(narrow, integer_scalars(), nullptr, context);
    CokernelBasis basis = compute_cokernel_basis(narrow.entries, context);
    if (narrow.cols.size() == a.cols()) return basis;
    const Chain& orders = basis.group.torsion;
    const Indices finite = index_range(0, orders.size());
    Matrix multiples = select_rows(basis.generators, finite);
    for (const std::size_t k : finite) {
        for (Integer& entry : multiples.row(k)) entry *= orders[k];
    }
    const Matrix y =
        integer_scalars().solve(transposed(narrow.entries, context), multiples.transposed(), context).X.value();
    Matrix generators = multiply(transposed(a, context), y, context);
    divide_columns(generators, orders, context);
    Matrix coordinates(orders.size(), a.cols());
    set_columns(coordinates, narrow.cols, select_rows(basis.coordinate_map, finite));
    return {{basis.group.free_rank + a.cols() - narrow.cols.size(), orders},
            transpose(std::move(generators)),
            std::move(coordinates)};
}

/// About the characters that it takes to write.
std::size_t written_size(Terms vector) {
    std::size_t size = 0;
    for (const Term& term : vector) size += 6 + entry_bits(term.value) / 3;
    return size;
}

}  // namespace

CyclicSummands find_summands(const Decomposition& parts, Summands wanted, Context& context) {
    const Phase phase(context, "generators");
    CyclicSummands summands;
    Indices lines;
    for (const Pivot& pivot : parts.pivots) {
        if (is_unit(pivot.value)) continue;
        summands.orders.push_back(abs(pivot.value));
        lines.push_back(pivot.col);
    }
    summands.finite = {unit_vectors(lines), unit_vectors(lines)};
    const auto add = [&](const CokernelBasis& basis, const Indices& cols) {
        const std::size_t finite_count = basis.group.torsion.size();
        const auto take = [&](const Matrix& vectors, Vectors DualVectors::*kind) {
            Vectors rows = rows_of(vectors, cols, context);
            for (std::size_t k = 0; k < (wanted == Summands::all ? rows.size() : finite_count); ++k)
                ((k < finite_count ? summands.finite : summands.free).*kind).push_back(std::move(rows[k]));
        };
        take(basis.coordinate_map, &DualVectors::coordinates);
        take(basis.generators, &DualVectors::generators);
        summands.orders.insert(summands.orders.end(), basis.group.torsion.begin(), basis.group.torsion.end());
        summands.free_rank += basis.group.free_rank;
    };
    for (const UnreducedBlock& part : parts.unreduced) add(parts.route->basis(part), part.block.input_cols());
    for (const Core& core : parts.cores)
        add(wanted == Summands::all ? compute_cokernel_basis(core.entries, context)
                                    : torsion_basis(core.entries, context),
            core.cols);
    lines = parts.zero_columns();
    summands.free_rank += lines.size();
    if (wanted == Summands::all) summands.free.append({unit_vectors(lines), unit_vectors(lines)});
    merge_into_chain(summands, parts.cols, context);
    return summands;
}

// If g has order d, then d g = y A for an integer row y. Reducing y modulo d keeps the class of y A / d, and leaves no
// entry above half the 1-norm of a column of A, however long elimination made those of g.
void shorten_generators(Vectors& generators, const CyclicSummands& summands, Decomposition& parts,
                        const SparseMatrix& relations, Context& context) {
    // Few elements of a huge group have a short vector.
    if (summands.orders.empty() || !is_small(summands.orders.back()) || !parts.unreduced.empty()) return;
    Indices long_ones;
    Vectors multiples;
    Chain orders;
    for (std::size_t k = 0; k < summands.orders.size(); ++k) {
        // A few terms are short enough, and y would have many.
        const auto is_long = [](const Term& term) { return entry_bits(term.value) > 2; };
        if (generators[k].size() < context.tuning.short_generator_terms || std::ranges::none_of(generators[k], is_long))
            continue;
        context.poll();
        long_ones.push_back(k);
        orders.push_back(summands.orders[k]);
        for (Term& term : multiples.emplace_back(summands.finite.generators[k])) term.value *= orders.back();
    }
    if (long_ones.empty()) return;
    const Phase phase(context, "shortening");
    // The transposed cores are trimmed copies.
    std::vector<Core> cores = std::exchange(parts.cores, {});
    parts.transpose();
    for (const Core& core : cores) {
        parts.cores.push_back({core.cols, core.rows, transposed(core.entries, context)});
        trim_columns(parts.cores.back(), *parts.ring, nullptr, context);
    }
    Vectors y = solve_with_parts(parts, std::move(multiples), Domain::ring, context).x.value().numerators;
    y = parts.replay_columns(std::move(y), {.moduli = orders}, context);
    parts.cores.clear();
    parts.transpose();
    parts.cores = std::move(cores);
    Vectors rivals = combinations(y, rows_of(relations, context), relations.cols(), context);
    for (std::size_t k = 0; k < rivals.size(); ++k) {
        context.poll(static_cast<double>(k) / static_cast<double>(rivals.size()));
        for (Term& term : rivals[k]) term.value = exact_quotient(term.value, orders[k]);
        if (written_size(rivals[k]) < written_size(generators[long_ones[k]]))
            generators[long_ones[k]] = std::move(rivals[k]);
    }
}

}  // namespace smith::detail
