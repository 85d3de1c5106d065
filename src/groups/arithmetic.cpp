#include "groups/arithmetic.hpp"

#include <algorithm>
#include <cstdint>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/nmod.h>
#include <flint/nmod_vec.h>

namespace smith::detail {
namespace {

/// An update adds less than 2^36 to an entry. A vector gets one for each pivot, and 2^26 pivots fit in no memory.
bool stays_unreduced(const Integer& modulus) { return *raw(modulus) < (1 << 18); }

ulong* limbs_of(Generator& x) { return reinterpret_cast<ulong*>(x.vector.data()); }
const ulong* limbs_of(const Generator& x) { return reinterpret_cast<const ulong*>(x.vector.data()); }

nmod_t limb_modulus(const Integer& modulus) {
    nmod_t result;
    nmod_init(&result, static_cast<ulong>(*raw(modulus)));
    return result;
}

double mulmod_nanoseconds(const Integer& modulus) {
    if (is_small(modulus)) return stays_unreduced(modulus) ? 0.4 : 2;
    const auto limbs = static_cast<double>(fmpz_size(raw(modulus)));
    return 60 + 1.5 * limbs * limbs;
}

void apply_update(const GeneratorUpdate& update, Context& context) {
    Generator& x = *update.target;
    const Generator& source = *update.source;
    const std::size_t n = x.vector.size();
    const Integer factor = mod(update.factor, x.order);
    if (stays_unreduced(x.order) && stays_unreduced(source.order)) {
        const auto limb = static_cast<ulong>(*raw(factor));
        ulong* __restrict sums = limbs_of(x);
        const ulong* __restrict terms = limbs_of(source);
        for (std::size_t i = 0; i < n; ++i) sums[i] += limb * terms[i];
    } else if (is_small(x.order) && source.order <= x.order) {
        _nmod_vec_scalar_addmul_nmod(limbs_of(x), limbs_of(source), static_cast<slong>(n), fmpz_get_ui(raw(factor)),
                                     limb_modulus(x.order));
    } else {
        parallel_ranges(context, n, mulmod_nanoseconds(x.order), [&](std::size_t begin, std::size_t end) {
            Integer sum;
            for (std::size_t i = begin; i < end; ++i) {
                if (is_zero(source.vector[i])) continue;
                fmpz_mul(raw(sum), raw(factor), raw(source.vector[i]));
                sum += x.vector[i];
                fmpz_mod(raw(x.vector[i]), raw(sum), raw(x.order));
            }
        });
    }
}

/// Divides out the gcd of the modulus and the entries.
void cancel_content(Generator& x) {
    Integer content = x.order;
    for (auto entry = x.vector.rbegin(); entry != x.vector.rend() && content != 1; ++entry) {
        if (!divides(content, *entry)) content = gcd(content, *entry);
    }
    if (content == 1) return;
    for (Integer& entry : x.vector) fmpz_divexact(raw(entry), raw(entry), raw(content));
    x.order = exact_quotient(x.order, content);
}

}  // namespace

std::vector<Generator> generators_of_rows(Matrix numerators, std::span<const Integer> moduli, Context& context) {
    std::vector<Generator> result(numerators.rows());
    if (result.empty()) return result;
    const double cost = 10 * static_cast<double>(numerators.cols()) + 10 * mulmod_nanoseconds(moduli.front());
    parallel_for(context, result.size(), cost, [&](std::size_t i) {
        const std::span<Integer> row = numerators.row(i);
        result[i] = {moduli[i], {std::make_move_iterator(row.begin()), std::make_move_iterator(row.end())}};
        normalise(result[i]);
    });
    return result;
}

void normalise(Generator& x) {
    for (Integer& entry : x.vector) {
        if (entry >= x.order || entry < 0) reduce(entry, x.order);
    }
    cancel_content(x);
}

Generator with_order(const Generator& x, const Integer& modulus, Context& context) {
    Generator result{modulus, std::vector<Integer>(x.vector.size())};
    parallel_for(context, x.vector.size(), 5 + mulmod_nanoseconds(x.order) / 4,
                 [&](std::size_t i) { fmpz_mod(raw(result.vector[i]), raw(x.vector[i]), raw(modulus)); });
    return result;
}

Generator linear_combination(const Integer& a, const Generator& x, const Integer& b, const Generator& y,
                             Context& context) {
    if (x.vector.size() < y.vector.size()) return linear_combination(0, y, b, y, context);
    const Integer t = lcm(exact_quotient(x.order, gcd(a, x.order)), exact_quotient(y.order, gcd(b, y.order)));
    if (t == 1) return {};
    const Integer x_factor = mod(exact_quotient(a * t, x.order), t);
    const Integer y_factor = mod(exact_quotient(b * t, y.order), t);
    const std::size_t n = y.vector.size();
    Generator result{t, std::vector<Integer>(n)};
    if (is_small(t) && is_small(x.order) && is_small(y.order)) {
        const auto wide = [](const Integer& limb) { return static_cast<__uint128_t>(static_cast<ulong>(*raw(limb))); };
        const auto divisor = static_cast<ulong>(*raw(t));
        for (std::size_t i = 0; i < n; ++i) {
            const __uint128_t sum = wide(x_factor) * wide(x.vector[i]) + wide(y_factor) * wide(y.vector[i]);
            limbs_of(result)[i] =
                static_cast<ulong>(sum >> 64 == 0 ? static_cast<ulong>(sum) % divisor : sum % divisor);
        }
    } else {
        parallel_ranges(context, n, 100 + mulmod_nanoseconds(t), [&](std::size_t begin, std::size_t end) {
            Integer sum;
            for (std::size_t i = begin; i < end; ++i) {
                fmpz_mul(raw(sum), raw(x_factor), raw(x.vector[i]));
                add_product(sum, y_factor, y.vector[i]);
                fmpz_mod(raw(result.vector[i]), raw(sum), raw(t));
            }
        });
    }
    cancel_content(result);
    return result;
}

void apply_updates(const std::vector<GeneratorUpdate>& updates, Context& context) {
    std::vector<const GeneratorUpdate*> short_updates;
    for (const GeneratorUpdate& update : updates) {
        if (is_small(update.target->order)) {
            short_updates.push_back(&update);
        } else {
            apply_update(update, context);
        }
    }
    if (short_updates.empty()) return;
    parallel_for(context, short_updates.size(), 0.5 * static_cast<double>(short_updates[0]->target->vector.size()),
                 [&](std::size_t i) { apply_update(*short_updates[i], context); });
}

}  // namespace smith::detail
