// Each question falls apart into the coprime parts, where it is one about a matrix over Z/m. The generators of the
// parts are added up, the largest ones together.
#include "abelian/finite.hpp"

#include <algorithm>

#include "abelian/parts.hpp"
#include "abelian/residues.hpp"
#include "abelian/sides.hpp"
#include "backend/long_ring.hpp"
#include "drivers/any_ring.hpp"
#include "drivers/form.hpp"
#include "groups/chain.hpp"
#include "groups/modular_smith.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

class SectionSum {
public:
    SectionSum(const Orders& orders, Context& context) : generators_(orders, context) {}

    void add(const Part& part, Section section) {
        chain_ = join_chains(std::move(chain_), std::move(section.group.torsion));
        std::ranges::reverse(section.generators);
        if (!section.generators.empty()) generators_.add(part, std::move(section.generators));
    }

    Section take() {
        Section sum{{0, std::move(chain_)}, generators_.take()};
        std::ranges::reverse(sum.generators);
        return sum;
    }

private:
    Chain chain_;
    PartSums generators_;
};

/// Drops the elements that are zero in all these coordinates, and returns how many are left.
std::size_t drop_zero_elements(Vectors& coordinates, std::size_t count) {
    Indices places(count, no_index);
    std::size_t kept = 0;
    for (const Vector& vector : coordinates) {
        for (const Term& term : vector) places[term.col] = 0;
    }
    for (std::size_t& place : places) {
        if (place == 0) place = kept++;
    }
    if (kept != count) coordinates = renumbered(std::move(coordinates), places);
    return kept;
}

/// The subgroup of (Z/m)^rows that the columns generate. This elimination shortens the modulus with the orders.
Section span_modulo_long(const Matrix& a, const Integer& m, Generators generators, Context& context) {
    Section span;
    if (generators == Generators::omitted) {
        span.group.torsion = modular_smith_orders(a.transposed(), m, context);
    } else {
        for (Generator& x : modular_smith(a.transposed(), m, false, context)) {
            const Integer scale = exact_quotient(m, x.order);
            for (Integer& entry : x.vector) entry *= scale;
            append(span.generators, rows_of(Matrix(1, a.rows(), std::move(x.vector))));
            span.group.torsion.push_back(std::move(x.order));
        }
    }
    std::ranges::reverse(span.group.torsion);
    std::ranges::reverse(span.generators);
    return span;
}

/// The same from A V = Uinv S, by the smaller of the two multipliers.
Section span_modulo(const AnyMatrix& matrix, const Integer& m, Generators generators, Context& context) {
    const MatrixView a(matrix);
    if (a.rows() == 0 || a.cols() == 0) return {};
    if (a.dense() != nullptr && !fits_long_ring(m)) return span_modulo_long(*a.dense(), m, generators, context);
    const Ring ring = Ring::modulo(m);
    const bool is_tall = a.rows() > a.cols();
    AnyTransform t;
    if (generators == Generators::omitted) {
        t.S = compute_form_over(ring, a, context).diagonal();
    } else {
        t = compute_transform_over(ring, a, {.V = is_tall, .Uinv = !is_tall}, context);
    }
    std::erase(t.S, 0);
    Section span;
    for (const Integer& factor : t.S) span.group.torsion.push_back(exact_quotient(m, factor));
    if (t.V) span.generators = unpacked_columns(any_product(a, *t.V, context), context);
    if (t.Uinv) span.generators = unpacked_columns(*t.Uinv, context);
    span.generators.resize(std::min(span.generators.size(), t.S.size()));
    for (std::size_t i = 0; t.Uinv && i < t.S.size(); ++i) {
        for (Term& term : span.generators[i]) term.value *= t.S[i];
    }
    std::ranges::reverse(span.group.torsion);
    std::ranges::reverse(span.generators);
    return span;
}

/// The subgroup of a part that `count` elements generate. The part's places say which of the coordinates are its own.
Section span_in(const Part& part, const Vectors& coordinates, std::size_t count, Generators generators,
                Context& context) {
    const Integer m = part.exponent();
    Vectors scaled = scaled_coordinates_in(part, coordinates, m, context);
    count = drop_zero_elements(scaled, count);
    Section span = span_modulo(packed(std::move(scaled), count, context), m, generators, context);
    Orders scales;
    for (const Integer& order : part.orders) scales.push_back(exact_quotient(m, order));
    for (Vector& generator : span.generators) {
        context.poll();
        for (Term& term : generator) {
            if (scales[term.col] != 1) term.value = exact_quotient(term.value, scales[term.col]);
        }
    }
    return span;
}

/// The part modulo `count` elements, with these coordinates in it.
Section quotient_of(const Part& part, Vectors local, std::size_t count, Generators generators, Context& context) {
    const Ring ring = Ring::modulo(part.exponent());
    count = drop_zero_elements(local, count);
    for (std::size_t k = 0; k < part.size(); ++k) {
        if (part.orders[k] != ring.modulus()) local[k].push_back({count++, part.orders[k]});
    }
    const AnyMatrix relations = packed(std::move(local), count, context);
    if (generators == Generators::omitted)
        return {cokernel_of(compute_form_over(ring, MatrixView(relations), context), ring, Side::columns, context)};
    AnyBasis basis = basis_modulo(relations, ring, CoordinateMap::omitted, context);
    return {std::move(basis.group), unpacked_rows(basis.generators, context)};
}

/// A row for each summand of the target's part, and a column for each of the source's.
Vectors matrix_between(const PartPair& parts, const Vectors& coordinates, std::size_t count, const Integer& m,
                       Context& context) {
    return renumbered(scaled_coordinates_in(parts.target, coordinates, m, context),
                      positions_in(parts.source.places, count));
}

Section kernel_in(const PartPair& parts, const Vectors& coordinates, std::size_t count, Generators generators,
                  Context& context) {
    const Part& source = parts.source;
    const Integer m = lcm(source.exponent(), parts.target.exponent());
    Vectors matrix = matrix_between(parts, coordinates, count, m, context);
    if (generators == Generators::omitted || nonzero_vectors(matrix).empty()) {
        // The kernel is dual to the cokernel of the dual map. Where that map is zero, both are the whole part.
        Vectors dual = crosswise(matrix, source.size(), context);
        for (std::size_t j = 0; j < source.size(); ++j) {
            const Integer scale = exact_quotient(m, source.orders[j]);
            if (scale == 1) continue;
            for (Term& term : dual[j]) term.value = exact_quotient(term.value, scale);
        }
        return quotient_of(source, std::move(dual), parts.target.size(), generators, context);
    }
    const AnyMatrix a = packed(std::move(matrix), source.size(), context);
    const BasicKernel<AnyMatrix> kernel = compute_kernel_over(Ring::modulo(m), MatrixView(a), context);
    if (std::ranges::count(source.orders, m) == std::ssize(source.orders))
        return {{0, kernel.orders}, unpacked_columns(kernel.generators, context)};
    return span_in({index_range(0, source.size()), source.orders}, unpacked_rows(kernel.generators, context),
                   kernel.orders.size(), generators, context);
}

}  // namespace

Section finite_subgroup(const Orders& orders, const Vectors& elements, Generators generators, Context& context) {
    const Vectors coordinates = crosswise(elements, orders.size(), context);
    SectionSum sum(orders, context);
    for (const Part& part : coprime_parts(orders, context))
        sum.add(part, span_in(part, coordinates, elements.size(), generators, context));
    return sum.take();
}

Section finite_quotient(const Orders& orders, const Vectors& elements, Generators generators, Context& context) {
    const Vectors coordinates = crosswise(elements, orders.size(), context);
    SectionSum sum(orders, context);
    for (const Part& part : coprime_parts(orders, context))
        sum.add(part,
                quotient_of(part, coordinates_in(part, coordinates, context), elements.size(), generators, context));
    return sum.take();
}

Section finite_kernel(const Orders& source, const Orders& target, const Vectors& images, Generators generators,
                      Context& context) {
    const Vectors coordinates = crosswise(images, target.size(), context);
    SectionSum sum(source, context);
    for (const PartPair& parts : coprime_parts(source, target, context)) {
        if (parts.source.size() != 0)
            sum.add(parts.source, kernel_in(parts, coordinates, images.size(), generators, context));
    }
    return sum.take();
}

Expressions finite_expressions(const Orders& orders, const Vectors& elements, const Vectors& targets,
                               Context& context) {
    const Orders source = orders_of_elements(finite_coordinates(elements, orders), orders, context);
    const Vectors coordinates = crosswise(elements, orders.size(), context);
    const Vectors wanted = crosswise(targets, orders.size(), context);
    Mask is_found(targets.size(), 1);
    PartSums weights(source, context);
    for (const PartPair& parts : coprime_parts(source, orders, context)) {
        const Integer m = parts.target.exponent();
        const AnyMatrix a =
            packed(matrix_between(parts, coordinates, elements.size(), m, context), parts.source.size(), context);
        const Vectors sides = transposed(scaled_coordinates_in(parts.target, wanted, m, context), targets.size());
        Expressions found = solve_sides(a, sides, Ring::modulo(m), context);
        for (std::size_t j = 0; j < targets.size(); ++j) is_found[j] &= found.is_found[j];
        weights.add(parts.source, std::move(found.weights));
    }
    Expressions result{std::move(is_found), weights.take(targets.size())};
    for (std::size_t j = 0; j < targets.size(); ++j) {
        if (result.is_found[j] == 0) result.weights[j].clear();
    }
    return result;
}

}  // namespace smith::detail
