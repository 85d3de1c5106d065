// A finite group as a sum of parts of coprime orders. The primes that divide the same summands share a part, so gcds
// find the parts, and nothing is factored. Long orders are few, and so the parts with many summands have short moduli.
#pragma once

#include <vector>

#include "abelian/elements.hpp"

namespace smith::detail {

/// The summands that have some primes, and the powers of those primes in their orders.
struct Part {
    Indices places;
    Orders orders;

    [[nodiscard]] std::size_t size() const { return places.size(); }
    [[nodiscard]] Integer exponent() const;
};

/// The orders 0 and 1 are in no part.
std::vector<Part> coprime_parts(const Orders& orders, Context& context);

/// Two groups at the same primes.
struct PartPair {
    Part source, target;
};
std::vector<PartPair> coprime_parts(const Orders& source, const Orders& target, Context& context);

/// Takes the coordinates of some elements, in a vector for each summand of the group. Gives those in the part.
Vectors coordinates_in(const Part& part, const Vectors& coordinates, Context& context);
/// The same as multiples of modulus / order, which makes the part a subgroup of (Z/modulus)^size.
Vectors scaled_coordinates_in(const Part& part, const Vectors& coordinates, const Integer& modulus, Context& context);

/// Sums of one element of each part, in the coordinates of the whole group.
class PartSums {
public:
    PartSums(const Orders& orders, Context& context) : orders_(orders), context_(context) {}

    /// Adds element i to sum i, where each is in the coordinates of the part.
    void add(const Part& part, Vectors elements);
    /// At least `count` of them, reduced.
    Vectors take(std::size_t count = 0);

private:
    const Orders& orders_;
    Context& context_;
    Vectors sums_;
    Reservation held_ = context_.hold(0);
};

}  // namespace smith::detail
