#include "abelian/parts.hpp"

#include <map>

#include "cost/operations.hpp"

namespace smith::detail {
namespace {

/// A product of primes, and the values that they divide. No other value has any of them.
struct PrimeClass {
    Integer primes;
    Indices values;
};

std::vector<PrimeClass> prime_classes(const Orders& values, Context& context) {
    std::vector<PrimeClass> classes;
    for (std::size_t v = 0; v < values.size(); ++v) {
        Integer rest = values[v];
        for (std::size_t k = 0, count = classes.size(); k < count && rest != 1; ++k) {
            if (k % 256 == 0 || !is_small(rest)) context.poll();
            const Integer common = gcd(rest, classes[k].primes);
            if (common == 1) continue;
            rest = coprime_part(std::move(rest), common);
            if (Integer others = coprime_part(classes[k].primes, common); others != 1)
                classes.push_back({std::move(others), classes[k].values});
            classes[k].primes = common;
            classes[k].values.push_back(v);
        }
        if (rest != 1) classes.push_back({std::move(rest), {v}});
    }
    return classes;
}

}  // namespace

Integer Part::exponent() const {
    Integer exponent = 1;
    for (const Integer& order : orders) {
        if (!divides(order, exponent)) exponent = lcm(exponent, order);
    }
    return exponent;
}

std::vector<Part> coprime_parts(const Orders& orders, Context& context) {
    std::map<Integer, Indices> places;
    for (std::size_t i = 0; i < orders.size(); ++i) {
        if (orders[i] > 1) places[orders[i]].push_back(i);
    }
    Orders values;
    for (const auto& [value, _] : places) values.push_back(value);
    std::vector<Part> parts;
    for (const PrimeClass& found : prime_classes(values, context)) {
        std::map<std::size_t, Integer> summands;
        for (const std::size_t v : found.values) {
            context.poll();
            const Integer order = shared_part(values[v], found.primes);
            for (const std::size_t place : places[values[v]]) summands.emplace(place, order);
        }
        Part& part = parts.emplace_back();
        for (auto& [place, order] : summands) {
            part.places.push_back(place);
            part.orders.push_back(std::move(order));
        }
    }
    return parts;
}

std::vector<PartPair> coprime_parts(const Orders& source, const Orders& target, Context& context) {
    Orders both = source;
    both.insert(both.end(), target.begin(), target.end());
    std::vector<PartPair> pairs;
    for (Part& part : coprime_parts(both, context)) {
        PartPair& pair = pairs.emplace_back();
        for (std::size_t k = 0; k < part.size(); ++k) {
            const bool is_source = part.places[k] < source.size();
            Part& side = is_source ? pair.source : pair.target;
            side.places.push_back(part.places[k] - (is_source ? 0 : source.size()));
            side.orders.push_back(std::move(part.orders[k]));
        }
    }
    return pairs;
}

Vectors coordinates_in(const Part& part, const Vectors& coordinates, Context& context) {
    Vectors local(part.size());
    double bytes = 0;
    for (const std::size_t place : part.places) bytes += real(bytes_of(coordinates[place]));
    parallel_for(context, part.size(), rate::integer_call * bytes / sizeof(Term) / real(part.size() + 1), [&](auto k) {
        const Vector& terms = coordinates[part.places[k]];
        local[k].reserve(terms.size());
        for (const Term& term : terms) {
            Integer residue = is_small(term.value) ? term.value : mod(term.value, part.orders[k]);
            centre(residue, part.orders[k]);
            if (!is_zero(residue)) local[k].push_back({term.col, std::move(residue)});
        }
    });
    return local;
}

Vectors scaled_coordinates_in(const Part& part, const Vectors& coordinates, const Integer& modulus, Context& context) {
    Vectors local = coordinates_in(part, coordinates, context);
    for (std::size_t k = 0; k < part.size(); ++k) {
        if (part.orders[k] == modulus) continue;
        context.poll();
        const Integer scale = exact_quotient(modulus, part.orders[k]);
        for (Term& term : local[k]) term.value *= scale;
    }
    return local;
}

void PartSums::add(const Part& part, Vectors elements) {
    // 1 modulo the part's order, and 0 modulo the rest of the summand's.
    Orders units(part.size(), 1);
    for (std::size_t k = 0; k < part.size(); ++k) {
        if (orders_[part.places[k]] == part.orders[k]) continue;
        context_.poll();
        const Integer rest = exact_quotient(orders_[part.places[k]], part.orders[k]);
        units[k] = rest * inverse_mod(rest, part.orders[k]);
    }
    elements = reduced(std::move(elements), part.orders, context_);
    double bytes = 0;
    Pace pace(context_);
    for (Vector& element : elements) {
        pace.count(element.size());
        for (Term& term : element) {
            if (units[term.col] != 1) term.value *= units[term.col];
            term.col = part.places[term.col];
        }
        bytes += real(bytes_of(element));
    }
    held_.resize(std::max(held_.bytes(), bytes));
    context_.require_memory(bytes, "the generators");
    sums_.resize(std::max(sums_.size(), elements.size()));
    const auto end = sums_.begin() + std::ssize(elements);
    Vectors changed(std::make_move_iterator(sums_.begin()), std::make_move_iterator(end));
    std::ranges::move(sums(std::move(changed), elements, context_), sums_.begin());
}

Vectors PartSums::take(std::size_t count) {
    sums_.resize(std::max(sums_.size(), count));
    return reduced(std::move(sums_), orders_, context_);
}

}  // namespace smith::detail
