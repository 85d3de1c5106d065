#include "coreless/local.hpp"

#include "sparse/singly.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/ulong_extras.h>

namespace smith::detail {
namespace {

/// Residues in [0, m).
struct LocalDomain {
    using Element = std::uint32_t;

    /// The power of the prime in it, less 1.
    [[nodiscard]] std::size_t size(Element x) const {
        if (x == 0) return SIZE_MAX;
        Element part = 1;
        for (; x % prime == 0; x /= prime) part *= prime;
        return part - 1;
    }
    [[nodiscard]] Element quotient(Element x, Element y) const {
        const std::size_t part = size(y) + 1;
        return x % part != 0 ? 0 : static_cast<Element>(x / part * n_invmod(y / part, m) % m);
    }
    bool subtract_product(Element& x, Element q, Element y) const {
        x = static_cast<Element>((x + std::uint64_t{q} * (m - y)) % m);
        return true;
    }

    Element prime, m;
};

}  // namespace

LocalRest eliminate_locally(const Compressed& a, std::size_t prime, std::size_t m, Context& context) {
    const LocalDomain domain{static_cast<std::uint32_t>(prime), static_cast<std::uint32_t>(m)};
    const PivotLimits limits{.shorter_line = 8, .terms = 3 * a.terms()};
    const Reservation held = context.reserve(48 * real(a.terms()) + 100 * real(a.rows()), "sparse elimination");
    const auto modulus = static_cast<std::int64_t>(m);
    BasicVectors<std::uint32_t> rows(a.rows());
    for (std::size_t i = 0; i < a.rows(); ++i) {
        a.for_each_in_row(i, [&](std::size_t j, double value) {
            const std::int64_t x = (static_cast<std::int64_t>(value) % modulus + modulus) % modulus;
            if (x != 0) rows[i].push_back({j, static_cast<std::uint32_t>(x)});
        });
    }
    SingleEliminator eliminator(std::move(rows), a.cols, domain, limits, context);
    LocalRest result;
    Indices places(a.cols);
    while (const auto step = eliminator.next()) {
        places[step->pivot.col] = no_index;
        if (const std::size_t size = domain.size(step->pivot.value); size != 0) result.orders.emplace_back(size + 1);
    }
    for (std::size_t& place : places) place = place == no_index ? no_index : result.rest.cols++;
    for (const auto& row : std::move(eliminator).rest()) {
        for (const auto& [j, value] : row) result.rest.add(places[j], value);
        if (!row.empty()) result.rest.end_row();
    }
    return result;
}

}  // namespace smith::detail
