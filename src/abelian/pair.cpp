// The intersection of H and K is found as a kernel, in the coordinates of a basis of H.
#include "abelian/pair.hpp"

#include "abelian/presented.hpp"
#include "abelian/span.hpp"

namespace smith::detail {
namespace {

constexpr Span::Wanted kernel_alone{.kernel = Generators::wanted};

/// That of the map from the direct sum of H and K to the group, which needs no coordinates in a quotient.
Section kernel_of_sum(const Orders& orders, const Section& h, const Section& k, Context& context) {
    Orders both = orders_of(h.group);
    std::ranges::move(orders_of(k.group), std::back_inserter(both));
    Vectors images = h.generators;
    append(images, k.generators);
    Section kernel = Span(orders, std::move(images), kernel_alone, context).kernel(both);
    kernel.generators =
        renumbered(std::move(kernel.generators), positions_in(index_range(0, h.generators.size()), both.size()));
    return kernel;
}

/// That of the map from H to the group modulo K. Its free part comes from congruences, and so has few long entries.
Section kernel_in_quotient(const Orders& orders, const Section& h, const Section& k, Context& context) {
    const AnyMatrix relations = packed(with_relations(k.generators, orders), orders.size(), context);
    const PresentedGroup quotient(relations, Side::rows, context);
    Vectors images = quotient.coordinates(packed(h.generators, orders.size(), context));
    return Span(quotient.orders(), std::move(images), kernel_alone, context).kernel(orders_of(h.group));
}

}  // namespace

PairOfSections compare_subgroups(const Orders& orders, Vectors first, Vectors second, Generators generators,
                                 Context& context) {
    const Section h = Span(orders, std::move(first), {Generators::wanted}, context).subgroup();
    const Section k = Span(orders, std::move(second), {Generators::wanted}, context).subgroup();
    Vectors both = h.generators;
    append(both, k.generators);
    // All entries of an integer kernel are long, while a basis of the quotient is slow only on many long orders.
    constexpr std::size_t few_free_summands = 16;
    const bool is_mostly_finite = k.group.free_rank < std::min(few_free_summands, orders.size() / 2);
    PairOfSections pair{Span(orders, std::move(both), {generators}, context).subgroup(),
                        (is_mostly_finite ? kernel_of_sum : kernel_in_quotient)(orders, h, k, context),
                        {}};
    const Orders own_orders = orders_of(h.group);
    pair.quotient = Span(own_orders, pair.intersection.generators, {.quotient = generators}, context).quotient();
    if (generators == Generators::omitted) pair.intersection.generators.clear();
    for (Section* part : {&pair.intersection, &pair.quotient})
        part->generators = combined(part->generators, h.generators, orders.size(), context);
    return pair;
}

}  // namespace smith::detail
