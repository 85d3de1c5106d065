#include "coreless/local.hpp"

#include "base/primes.hpp"
#include "massager/kernel.hpp"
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

std::optional<Chain> orders_at_prime(const Compressed& a, std::size_t prime, std::size_t m, Context& context) {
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
    Chain orders;
    Indices places(a.cols);
    while (const auto step = eliminator.next()) {
        places[step->pivot.col] = no_index;
        if (const std::size_t size = domain.size(step->pivot.value); size != 0) orders.emplace_back(size + 1);
    }
    rows = std::move(eliminator).rest();
    std::erase_if(rows, [](const auto& row) { return row.empty(); });
    // A column without a pivot is in the rest, or else zero.
    Mask is_live(a.cols);
    for (const auto& row : rows) {
        for (const auto& term : row) is_live[term.col] = 1;
    }
    std::size_t cols = 0;
    for (std::size_t j = 0; j < a.cols; ++j) {
        if (is_live[j] == 0 && places[j] != no_index) orders.emplace_back(m);
        if (is_live[j] != 0) places[j] = cols++;
    }
    if (constexpr double places_per_term = 8; real(rows.size()) * real(cols) > places_per_term * real(a.terms()))
        return std::nullopt;
    Grid<double> rest(rows.size(), cols);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (const auto& [j, value] : rows[i])
            rest(i, places[j]) = 2 * std::size_t{value} > m ? value - real(m) : value;
    }
    for (Generator& x : rows.empty() ? Basis() : kernel_by_elimination(rest.view(), Zmod<double>(m, context), false))
        orders.push_back(std::move(x.order));
    std::ranges::sort(orders);
    return orders;
}

}  // namespace

std::optional<Chain> local_kernel_orders(const Compressed& a, const Integer& m, Context& context) {
    const Phase phase(context, "tail");
    const std::vector<PrimePower> powers = split_by_small_primes(m);
    // A base that passes this test is a prime.
    if (std::ranges::any_of(powers,
                            [](const PrimePower& x) { return power(x.base, x.exponent) > double_modulus_limit; }))
        return std::nullopt;
    Chain orders;
    for (const auto& [prime, exponent] : powers) {
        std::optional<Chain> more =
            orders_at_prime(a, fmpz_get_ui(raw(prime)), fmpz_get_ui(raw(power(prime, exponent))), context);
        if (!more) return std::nullopt;
        orders = join_chains(std::move(orders), *std::move(more));
    }
    context.record_step(
        [&] { return "sparse elimination at " + std::to_string(powers.size()) + " primes, one by one"; });
    return orders;
}

}  // namespace smith::detail
