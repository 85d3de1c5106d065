// What some elements generate in a sum of cyclic groups, of which any may be infinite.
#pragma once

#include <memory>
#include <optional>

#include "abelian/elements.hpp"

namespace smith::detail {

/// The elements, and then the relation of each finite summand.
Vectors with_relations(Vectors elements, const Orders& orders);

/// One unimodular change of the elements makes the free coordinates of some independent, and those of the others zero.
/// What is left of each question is then one about finite groups.
class Span {
public:
    /// Which answers have generators.
    struct Wanted {
        Generators subgroup = Generators::omitted;
        Generators quotient = Generators::omitted;
        Generators kernel = Generators::omitted;
    };

    /// The orders must outlive it.
    Span(const Orders& orders, Vectors elements, Wanted wanted, Context& context);

    [[nodiscard]] Section subgroup();
    [[nodiscard]] Section quotient();
    /// Of the homomorphism that sends generator j of the source to element j.
    [[nodiscard]] Section kernel(const Orders& source);
    [[nodiscard]] Expressions express(const Vectors& targets);

private:
    struct Split {
        /// Weights of the elements. Those in `independent` give factors[i] times basis[i], and a finite part.
        /// They are left empty where only their finite parts would matter, and those are zero.
        Vectors independent, vanishing;
        Orders factors;
        /// Of the free summands, if the quotient has generators.
        Vectors basis;
    };

    [[nodiscard]] const Split& split();
    [[nodiscard]] Vectors finite_parts(const Vectors& weights) const;
    [[nodiscard]] Vectors free_block() const;
    /// Whether a change of the elements would be far larger than they are.
    [[nodiscard]] bool is_crowded() const;
    /// The same subgroup from fewer elements, if they are that many.
    [[nodiscard]] Span& thinned();
    [[nodiscard]] Vectors free_kernel(const Orders& source);

    const Orders& orders_;
    Vectors elements_;
    Wanted wanted_;
    Context& context_;
    Reservation held_;
    Indices free_places_;
    /// The elements of infinite order.
    Indices infinite_;
    /// Whether one of those has a finite coordinate too.
    bool is_mixed_ = false;
    std::optional<Split> split_;
    std::unique_ptr<Span> thinned_;
};

}  // namespace smith::detail
