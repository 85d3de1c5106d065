#include "abelian/span.hpp"

#include "abelian/finite.hpp"
#include "abelian/lattices.hpp"
#include "abelian/sides.hpp"
#include "cost/operations.hpp"
#include "drivers/any_ring.hpp"
#include "drivers/invariants.hpp"

namespace smith::detail {
namespace {

bool has_torsion(const Orders& orders) {
    return std::ranges::any_of(orders, [](const Integer& order) { return order > 1; });
}

/// For renumbered(): keeps the first `count` places of `length`.
Indices first_places(std::size_t count, std::size_t length) { return positions_in(index_range(0, count), length); }

/// A basis of the weights for which these elements, which have finite orders, add up to zero.
Vectors relations_among(const Vectors& elements, const Orders& orders, Context& context) {
    const std::size_t n = elements.size();
    Vectors congruences = transposed(elements, orders.size(), context);
    const Indices present = nonzero_vectors(congruences);
    Orders moduli;
    for (const std::size_t i : present) moduli.push_back(orders[i]);
    AnyMatrix a = packed(selected(congruences, present), n, context);
    if (!suits_echelon(a)) {
        const Vectors columns = with_relations(unpacked_columns(a, context), moduli);
        a = packed(transposed(columns, moduli.size(), context), columns.size(), context);
        const AnyMatrix kernel = compute_kernel_over(Ring::integers(), MatrixView(a), context).generators;
        return renumbered(unpacked_columns(kernel, context), first_places(n, columns.size()));
    }
    return congruence_basis(std::move(a), moduli, context);
}

/// Replaces the elements by their classes modulo the images of a finite group. The characters that vanish on those
/// images are the kernel of the dual map, and the values of a basis of them are coordinates.
Orders divide_by_images(Vectors& elements, const Orders& source, const Orders& target, Vectors images,
                        Context& context) {
    for (std::size_t j = 0; j < images.size(); ++j) {
        if (is_zero(source[j])) images[j].clear();
        for (Term& term : images[j]) term.value = exact_quotient(term.value * source[j], target[term.col]);
    }
    if (nonzero_vectors(images).empty()) return target;
    Section characters = finite_kernel(target, source, transposed(std::move(images), target.size(), context),
                                       Generators::wanted, context);
    const Orders& orders = characters.group.torsion;
    for (std::size_t k = 0; k < orders.size(); ++k) {
        context.poll();
        for (Term& term : characters.generators[k])
            term.value = exact_quotient(term.value * orders[k], target[term.col]);
    }
    const Vectors values = transposed(std::move(characters.generators), target.size(), context);
    elements = reduced(combined(elements, values, orders.size(), context), orders, context);
    return orders;
}

}  // namespace

Vectors with_relations(Vectors elements, const Orders& orders) {
    for (std::size_t i = 0; i < orders.size(); ++i) {
        if (!is_zero(orders[i])) elements.push_back({{i, orders[i]}});
    }
    return elements;
}

Span::Span(const Orders& orders, Vectors elements, Wanted wanted, Context& context)
    : orders_(orders), elements_(reduced(std::move(elements), orders, context)), wanted_(wanted), context_(context) {
    for (std::size_t i = 0; i < orders.size(); ++i) {
        if (is_zero(orders[i])) free_places_.push_back(i);
    }
    double bytes = 0;
    for (std::size_t j = 0; j < elements_.size(); ++j) {
        const auto count = std::ranges::count_if(elements_[j], [&](const Term& x) { return is_zero(orders[x.col]); });
        if (count != 0) infinite_.push_back(j);
        is_mixed_ = is_mixed_ || (count != 0 && count != std::ssize(elements_[j]));
        bytes += real(sizeof(Vector) + bytes_of(elements_[j]));
    }
    held_ = context.hold(bytes);
}

Vectors Span::free_block() const {
    return renumbered(selected(elements_, infinite_), positions_in(free_places_, orders_.size()));
}

Vectors Span::finite_parts(const Vectors& weights) const {
    // Most weights only choose an element.
    Vectors result(weights.size());
    Indices summed;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (weights[i].size() == 1 && weights[i][0].value == 1) {
            result[i] = elements_[weights[i][0].col];
        } else if (!weights[i].empty()) {
            summed.push_back(i);
        }
    }
    result = finite_coordinates(std::move(result), orders_);
    if (summed.empty()) return result;
    Vectors rest =
        combined(selected(weights, summed), finite_coordinates(elements_, orders_), orders_.size(), context_);
    rest = reduced(std::move(rest), orders_, context_);
    for (std::size_t k = 0; k < summed.size(); ++k) result[summed[k]] = std::move(rest[k]);
    return result;
}

bool Span::is_crowded() const {
    constexpr std::size_t elements_per_summand = 8;
    return infinite_.size() > elements_per_summand * orders_.size() + context_.tuning.reduced_side;
}

Span& Span::thinned() {
    if (!is_crowded() || split_) return *this;
    if (!thinned_)
        thinned_ = std::make_unique<Span>(
            orders_, hermite_basis_of(packed(elements_, orders_.size(), context_), context_), wanted_, context_);
    return *thinned_;
}

// U X = S Vinv for the free coordinates X. U matters only for a kernel, or if it changes finite coordinates.
const Span::Split& Span::split() {
    if (split_) return *split_;
    const bool has_basis = wanted_.quotient == Generators::wanted;
    const bool has_weights = is_mixed_ || wanted_.kernel == Generators::wanted;
    Split found;
    Vectors weights(infinite_.size());
    if (infinite_.empty()) {
        if (has_basis) found.basis = unit_vectors(free_places_);
    } else if (const AnyMatrix x = packed(free_block(), free_places_.size(), context_); has_weights || has_basis) {
        AnyTransform t =
            compute_transform_over(Ring::integers(), MatrixView(x), {.U = has_weights, .Vinv = has_basis}, context_);
        found.factors = std::move(t.S);
        if (t.U) weights = renumbered(unpacked_rows(*t.U, context_), infinite_);
        if (t.Vinv) found.basis = renumbered(unpacked_rows(*t.Vinv, context_), free_places_);
    } else {
        found.factors = compute_smith_form(MatrixView(x), context_).diagonal();
    }
    std::erase(found.factors, 0);
    found.vanishing = unit_vectors(other_indices(infinite_, elements_.size()));
    double bytes = held_.bytes();
    for (std::size_t i = 0; i < weights.size(); ++i) {
        bytes += real(bytes_of(weights[i]));
        (i < found.factors.size() ? found.independent : found.vanishing).push_back(std::move(weights[i]));
    }
    for (const Vector& vector : found.basis) bytes += real(bytes_of(vector));
    held_.resize(bytes);
    return split_.emplace(std::move(found));
}

Section Span::subgroup() {
    if (Span& fewer = thinned(); &fewer != this) return fewer.subgroup();
    const Split& parts = split();
    Section result = finite_subgroup(orders_, finite_parts(parts.vanishing), wanted_.subgroup, context_);
    result.group.free_rank = parts.factors.size();
    if (wanted_.subgroup == Generators::omitted) return result;
    if (parts.factors.size() == infinite_.size()) {
        append(result.generators, selected(elements_, infinite_));
    } else if (is_mixed_) {
        append(result.generators, combined(parts.independent, elements_, orders_.size(), context_));
    } else {
        append(result.generators,
               hermite_basis_of(packed(selected(elements_, infinite_), orders_.size(), context_), context_));
    }
    return result;
}

// A vector of the basis with the factor 1 is a combination of the finite summands. One with a larger factor has a
// finite order, and so joins them as a further summand, with its relation.
Section Span::quotient() {
    if (Span& fewer = thinned(); &fewer != this) return fewer.quotient();
    const Split& parts = split();
    const std::size_t rank = parts.factors.size();
    const Indices joining = index_range(static_cast<std::size_t>(std::ranges::count(parts.factors, 1)), rank);
    const bool has_generators = wanted_.quotient == Generators::wanted;
    Section result;
    if (has_torsion(orders_)) {
        Vectors relations = finite_parts(selected(parts.independent, joining));
        Orders orders = orders_;
        const Orders own_orders = orders_of_elements(relations, orders_, context_);
        for (std::size_t k = 0; k < joining.size(); ++k) {
            relations[k].push_back({orders.size(), parts.factors[joining[k]]});
            orders.push_back(own_orders[k] * parts.factors[joining[k]]);
        }
        append(relations, finite_parts(parts.vanishing));
        result = finite_quotient(orders, relations, wanted_.quotient, context_);
        if (has_generators && !joining.empty()) {
            Vectors summands = unit_vectors(index_range(0, orders_.size()));
            append(summands, selected(parts.basis, joining));
            result.generators = combined(result.generators, summands, orders_.size(), context_);
        }
    } else {
        for (const std::size_t i : joining) result.group.torsion.push_back(parts.factors[i]);
        if (has_generators) result.generators = selected(parts.basis, joining);
    }
    result.group.free_rank = free_places_.size() - rank;
    if (has_generators) append(result.generators, selected(parts.basis, index_range(rank, free_places_.size())));
    return result;
}

Section Span::kernel(const Orders& source) {
    Section result = finite_kernel(source, orders_, elements_, wanted_.kernel, context_);
    const auto free_rank = static_cast<std::size_t>(std::ranges::count(source, 0));
    if (wanted_.kernel == Generators::omitted) {
        result.group.free_rank = free_rank - thinned().split().factors.size();
        return result;
    }
    result.group.free_rank = free_rank - split().factors.size();
    if (result.group.free_rank != 0) append(result.generators, free_kernel(source));
    return result;
}

// Of the free vectors whose images are finite, those count whose images the torsion of the source can cancel.
Vectors Span::free_kernel(const Orders& source) {
    Vectors candidates = split().vanishing;
    std::erase_if(candidates, [&](const Vector& weights) { return !is_zero(source[weights.front().col]); });
    Vectors classes = finite_parts(candidates);
    if (nonzero_vectors(classes).empty()) return candidates;
    const Orders orders = divide_by_images(classes, source, orders_, elements_, context_);
    Vectors basis = combined(relations_among(classes, orders, context_), candidates, source.size(), context_);
    Vectors torsion_images = elements_;
    for (std::size_t j = 0; j < source.size(); ++j) {
        if (is_zero(source[j])) torsion_images[j].clear();
    }
    if (nonzero_vectors(torsion_images).empty()) return basis;
    const Expressions found = finite_expressions(orders_, torsion_images, negatives(finite_parts(basis)), context_);
    return sums(std::move(basis), found.weights, context_);
}

Expressions Span::express(const Vectors& targets) {
    const Ring ring = Ring::integers();
    if (is_mixed_ && is_crowded()) {
        const Vectors columns = with_relations(elements_, orders_);
        const AnyMatrix a = packed(transposed(columns, orders_.size(), context_), columns.size(), context_);
        Expressions found = solve_sides(a, targets, ring, context_);
        return {std::move(found.is_found),
                renumbered(std::move(found.weights), first_places(elements_.size(), columns.size()))};
    }
    const AnyMatrix x = packed(transposed(free_block(), free_places_.size(), context_), infinite_.size(), context_);
    Expressions found = solve_sides(x, renumbered(targets, positions_in(free_places_, orders_.size())), ring, context_);
    found.weights = renumbered(std::move(found.weights), infinite_);
    if (!has_torsion(orders_)) return found;
    const Vectors vanishing = is_mixed_ ? split().vanishing : unit_vectors(other_indices(infinite_, elements_.size()));
    const Vectors rest = sums(negatives(finite_parts(found.weights)), finite_coordinates(targets, orders_), context_);
    const Expressions more = finite_expressions(orders_, finite_parts(vanishing), rest, context_);
    found.weights = sums(combined(more.weights, vanishing, elements_.size(), context_), found.weights, context_);
    for (std::size_t j = 0; j < targets.size(); ++j) {
        found.is_found[j] &= more.is_found[j];
        if (found.is_found[j] == 0) found.weights[j].clear();
    }
    return found;
}

}  // namespace smith::detail
