#include "abelian/elements.hpp"

#include "cost/operations.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

double nanoseconds_for_each(const Vectors& elements) {
    double work = 0;
    for (const Vector& element : elements) work += real(bytes_of(element));
    return rate::integer_call * work / sizeof(Term) / real(elements.size() + 1);
}

Integer order_of_element(const Vector& element, const Orders& orders) {
    Integer order = 1;
    // The last summands are the largest as a rule, and then settle most of the others by one division.
    for (auto term = element.rbegin(); term != element.rend(); ++term) {
        const Integer& modulus = orders[term->col];
        if (is_zero(modulus)) return 0;
        if (!divides(modulus, order)) order = lcm(order, exact_quotient(modulus, gcd(modulus, term->value)));
    }
    return order;
}

}  // namespace

Orders orders_of(const AbelianGroup& group) {
    Orders orders = group.torsion;
    orders.resize(orders.size() + group.free_rank);
    return orders;
}

Integer order_of(const AbelianGroup& group) { return group.free_rank == 0 ? product(group.torsion) : 0; }

Vectors reduced(Vectors elements, const Orders& orders, Context& context) {
    parallel_for(context, elements.size(), nanoseconds_for_each(elements), [&](std::size_t i) {
        for (Term& term : elements[i]) {
            if (!is_zero(orders[term.col])) term.value = symmetric_mod(term.value, orders[term.col]);
        }
        std::erase_if(elements[i], [](const Term& term) { return is_zero(term.value); });
    });
    return elements;
}

Vectors sums(Vectors x, const Vectors& y, Context& context) {
    parallel_for(context, x.size(), nanoseconds_for_each(y), [&](std::size_t i) {
        sort_terms(x[i]);
        const auto count = std::ssize(x[i]);
        for (const Term& term : y[i]) {
            const auto end = x[i].begin() + count;
            const auto place = std::ranges::lower_bound(x[i].begin(), end, term.col, {}, &Term::col);
            if (place != end && place->col == term.col) {
                place->value += term.value;
            } else {
                x[i].push_back(term);
            }
        }
        std::erase_if(x[i], [](const Term& term) { return is_zero(term.value); });
    });
    return x;
}

Vectors negatives(Vectors elements) {
    for (Vector& element : elements) {
        for (Term& term : element) fmpz_neg(raw(term.value), raw(term.value));
    }
    return elements;
}

Vectors finite_coordinates(Vectors elements, const Orders& orders) {
    for (Vector& element : elements)
        std::erase_if(element, [&](const Term& term) { return is_zero(orders[term.col]); });
    return elements;
}

AnyMatrix coordinates_of_rows(MatrixView vectors, MatrixView map, const Orders& torsion, Context& context) {
    if (vectors.cols() != map.cols()) {
        throw InputError("the vectors have " + std::to_string(vectors.cols()) + " entries, not " +
                         std::to_string(map.cols()));
    }
    Vectors values = unpacked_rows(any_product(map, any_transposed(vectors, context), context), context);
    reduce_first(values, std::span(torsion).first(std::min(torsion.size(), values.size())), context);
    return packed(transposed(std::move(values), vectors.rows(), context), map.rows(), context);
}

Orders orders_of_elements(const Vectors& elements, const Orders& orders, Context& context) {
    Orders result(elements.size());
    parallel_for(context, elements.size(), nanoseconds_for_each(elements),
                 [&](std::size_t i) { result[i] = order_of_element(elements[i], orders); });
    return result;
}

}  // namespace smith::detail
