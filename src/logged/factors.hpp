// U = U' R^T and V = C V', where U' and V' bring the pivots and cores into Smith form. Those are kept as sparse
// vectors: for each invariant factor and each zero line, a line of the multiplier and the matching one of its inverse.
// All of this is written once for Z, Z/m and the polynomial rings.
#pragma once

#include <algorithm>

#include "logged/decomposition.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {

/// Coordinate i takes generator j to 1 if i = j and otherwise to 0, modulo the order of summand i.
template <class Element>
struct BasicDualVectors {
    BasicVectors<Element> coordinates, generators;

    void append(BasicDualVectors more) {
        detail::append(coordinates, std::move(more.coordinates));
        detail::append(generators, std::move(more.generators));
    }
};
using DualVectors = BasicDualVectors<Integer>;

/// Lines of the multipliers. The coordinates are rows of U or columns of V, and the generators lines of the inverses.
/// Those that are not needed are empty vectors.
template <class Element>
struct BasicFactors {
    std::vector<Element> values;
    BasicDualVectors<Element> rows, columns;

    void append(BasicFactors more) {
        values.insert(values.end(), more.values.begin(), more.values.end());
        rows.append(std::move(more.rows));
        columns.append(std::move(more.columns));
    }
    /// Removes those from `first` on, and returns them.
    BasicFactors split_off(std::size_t first) {
        const auto tail = [&](auto& all) {
            const auto begin = all.begin() + static_cast<std::ptrdiff_t>(std::min(first, all.size()));
            std::remove_reference_t<decltype(all)> result(std::make_move_iterator(begin),
                                                          std::make_move_iterator(all.end()));
            all.erase(begin, all.end());
            return result;
        };
        return {tail(values),
                {tail(rows.coordinates), tail(rows.generators)},
                {tail(columns.coordinates), tail(columns.generators)}};
    }
    [[nodiscard]] std::size_t count_of_ones() const {
        return static_cast<std::size_t>(std::ranges::count(values, Element(1)));
    }
};

template <class AnyScalars, class Element = typename AnyScalars::Element>
BasicFactors<Element> pivot_factors(const std::vector<BasicPivot<Element>>& pivots, const AnyScalars& ring) {
    BasicFactors<Element> factors;
    for (const auto& pivot : pivots) {
        BasicAssociate<Element> found = ring.associate(pivot.value);
        factors.values.push_back(std::move(found.divisor));
        factors.rows.coordinates.push_back({{pivot.row, std::move(found.unit)}});
        factors.rows.generators.push_back({{pivot.row, std::move(found.inverse_of_unit)}});
        factors.columns.coordinates.push_back({{pivot.col, 1}});
    }
    factors.columns.generators = factors.columns.coordinates;
    return factors;
}

/// The values are the nonzero factors, and the lines go on with those of the kernels.
template <class AnyScalars, class Dense, class Element = typename AnyScalars::Element>
BasicFactors<Element> core_factors(const BasicCore<Dense>& core, const AnyScalars& ring, Multipliers wanted,
                                   Context& context) {
    auto t = ring.transform(core.entries, wanted, context);
    std::erase(t.S, Element());
    const auto lines = [&](std::optional<Dense>& a, bool by_columns, const Indices& places) {
        if (!a) return BasicVectors<Element>(places.size());
        auto rows = rows_of(*std::exchange(a, {}), by_columns ? Indices() : places, context);
        if (!by_columns) return rows;
        auto columns = transposed(std::move(rows), places.size(), context);
        for (auto& column : columns) {
            for (auto& term : column) term.col = places[term.col];
        }
        return columns;
    };
    return {std::move(t.S),
            {lines(t.U, false, core.rows), lines(t.Uinv, true, core.rows)},
            {lines(t.V, true, core.cols), lines(t.Vinv, false, core.cols)}};
}

/// Those of a diagonal matrix, by the dense code.
template <class AnyScalars, class Element = typename AnyScalars::Element>
BasicFactors<Element> dense_diagonal_factors(const std::vector<Element>& diagonal, const AnyScalars& ring,
                                             Multipliers wanted, Context& context) {
    const Indices all = index_range(0, diagonal.size());
    BasicCore<typename AnyScalars::Dense> core{all, all, {all.size(), all.size()}};
    for (const std::size_t k : all) core.entries(k, k) = diagonal[k];
    return core_factors(core, ring, wanted, context);
}

/// Those of R^T A C: the factors 1, the others, and the kernels. `of_diagonal` does what the last function does.
template <class AnyScalars, class OfDiagonal, class Element = typename AnyScalars::Element>
BasicFactors<Element> factors_of_parts(BasicDecomposition<AnyScalars>& parts, Multipliers wanted,
                                       const OfDiagonal& of_diagonal, Context& context) {
    const AnyScalars& ring = *parts.ring;
    std::stable_partition(parts.pivots.begin(), parts.pivots.end(),
                          [&](const auto& p) { return ring.is_invertible(p.value); });
    BasicFactors<Element> all = pivot_factors(parts.pivots, ring);
    BasicFactors<Element> larger = all.split_off(all.count_of_ones());
    BasicFactors<Element> kernels;
    for (const auto& core : parts.cores) {
        BasicFactors<Element> factors = core_factors(core, ring, wanted, context);
        kernels.append(factors.split_off(factors.values.size()));
        larger.append(factors.split_off(factors.count_of_ones()));
        all.append(std::move(factors));
    }
    const auto breaks_chain = [&](const Element& a, const Element& b) { return !ring.divides(a, b); };
    if (std::ranges::adjacent_find(larger.values, breaks_chain) != larger.values.end()) {
        const BasicFactors<Element> weights = of_diagonal(larger.values, ring, wanted, context);
        const auto combined = [&](const auto& of, const auto& lines, std::size_t length) {
            return BasicDualVectors<Element>{combinations(of.coordinates, lines.coordinates, length, context),
                                             combinations(of.generators, lines.generators, length, context)};
        };
        larger = {weights.values, combined(weights.rows, larger.rows, parts.rows),
                  combined(weights.columns, larger.columns, parts.cols)};
    }
    all.append(std::move(larger));
    all.append(std::move(kernels));
    for (BasicDualVectors<Element>* side : {&all.columns, &all.rows}) {
        const BasicVectors<Element> zero_lines = unit_vectors<Element>(parts.zero_columns());
        side->append({zero_lines, zero_lines});
        parts.transpose(context);
    }
    return all;
}

/// Columns of V and of Uinv that have been found otherwise, and come before those of the factors.
template <class Element>
struct FirstColumns {
    BasicVectors<Element> of_v, of_u_inverse;
};

/// Sets each wanted multiplier of t to store(lines, whether they are rows, their length). Uses up the parts.
template <class AnyScalars, class Element, class Result, class Store>
void take_back_multipliers(BasicDecomposition<AnyScalars>& parts, BasicFactors<Element> factors, Multipliers wanted,
                           FirstColumns<Element> first, Result& t, Context& context, const Store& store) {
    // Each multiplier counts while the next is found.
    Reservation held = context.hold(0);
    double results = 0;
    const auto multiplier = [&](BasicVectors<Element>& vectors, Product product, bool are_rows,
                                BasicVectors<Element> lines) {
        held.resize(results);
        append(lines, parts.replay_columns(std::move(vectors), {product}, context));
        for (const auto& line : lines)
            results += static_cast<double>(bytes_of(line) + sizeof(std::size_t) * line.size());
        return store(std::move(lines), are_rows, parts.cols);
    };
    if (wanted.V) t.V = multiplier(factors.columns.coordinates, Product::column, false, std::move(first.of_v));
    if (wanted.Vinv) t.Vinv = multiplier(factors.columns.generators, Product::row_by_inverse, true, {});
    parts.cores.clear();
    parts.transpose();
    if (wanted.U) t.U = multiplier(factors.rows.coordinates, Product::column, true, {});
    if (wanted.Uinv)
        t.Uinv = multiplier(factors.rows.generators, Product::row_by_inverse, false, std::move(first.of_u_inverse));
}

}  // namespace smith::detail
