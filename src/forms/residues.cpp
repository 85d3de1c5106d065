#include "forms/residues.hpp"

#include <cstdint>

#include "core/fmpz.hpp"
#include "core/parallel.hpp"
// After core/fmpz.hpp, which includes GMP first.
#include <flint/nmod.h>
#include <flint/nmod_vec.h>

namespace smith::detail {
namespace {

/// An update adds less than 2^36 to an entry. A vector gets one for each pivot, and 2^26 pivots fit in no memory.
bool is_tiny(const Integer& modulus) { return *raw(modulus) < (1 << 18); }

ulong* residue_words(Residues& x) { return reinterpret_cast<ulong*>(x.entries.data()); }
const ulong* residue_words(const Residues& x) { return reinterpret_cast<const ulong*>(x.entries.data()); }

nmod_t word_modulus(const Integer& modulus) {
    nmod_t result;
    nmod_init(&result, static_cast<ulong>(*raw(modulus)));
    return result;
}

double mulmod_nanoseconds(const Integer& modulus) {
    if (is_small(modulus)) return is_tiny(modulus) ? 0.4 : 2;
    const auto limbs = static_cast<double>(fmpz_size(raw(modulus)));
    return 60 + 1.5 * limbs * limbs;
}

void apply_update(const ResidueUpdate& update, Context& context) {
    Residues& x = *update.target;
    const Residues& source = *update.source;
    const std::size_t n = x.entries.size();
    const Integer factor = mod(update.factor, x.modulus);
    if (is_tiny(x.modulus) && is_tiny(source.modulus)) {
        const auto word = static_cast<ulong>(*raw(factor));
        ulong* __restrict sums = residue_words(x);
        const ulong* __restrict terms = residue_words(source);
        for (std::size_t i = 0; i < n; ++i) sums[i] += word * terms[i];
    } else if (is_small(x.modulus) && source.modulus <= x.modulus) {
        _nmod_vec_scalar_addmul_nmod(residue_words(x), residue_words(source), static_cast<slong>(n),
                                     fmpz_get_ui(raw(factor)), word_modulus(x.modulus));
    } else {
        parallel_ranges(context, n, mulmod_nanoseconds(x.modulus), [&](std::size_t begin, std::size_t end) {
            Integer sum;
            for (std::size_t i = begin; i < end; ++i) {
                if (is_zero(source.entries[i])) continue;
                fmpz_mul(raw(sum), raw(factor), raw(source.entries[i]));
                sum += x.entries[i];
                fmpz_mod(raw(x.entries[i]), raw(sum), raw(x.modulus));
            }
        });
    }
}

/// Divides out the gcd of the modulus and the entries.
void cancel_content(Residues& x) {
    Integer content = x.modulus;
    for (auto entry = x.entries.rbegin(); entry != x.entries.rend() && content != 1; ++entry) {
        if (!divides(content, *entry)) content = gcd(content, *entry);
    }
    if (content == 1) return;
    for (Integer& entry : x.entries) fmpz_divexact(raw(entry), raw(entry), raw(content));
    x.modulus = exact_quotient(x.modulus, content);
}

}  // namespace

std::vector<Residues> residue_rows(Matrix numerators, std::span<const Integer> moduli, Context& context) {
    std::vector<Residues> result(numerators.rows());
    if (result.empty()) return result;
    const double cost = 10 * static_cast<double>(numerators.cols()) + 10 * mulmod_nanoseconds(moduli.front());
    parallel_for(context, result.size(), cost, [&](std::size_t i) {
        const std::span<Integer> row = numerators.row(i);
        result[i] = {moduli[i], {std::make_move_iterator(row.begin()), std::make_move_iterator(row.end())}};
        normalise(result[i]);
    });
    return result;
}

void normalise(Residues& x) {
    for (Integer& entry : x.entries) {
        if (entry >= x.modulus || entry < 0) reduce(entry, x.modulus);
    }
    cancel_content(x);
}

Residues with_modulus(const Residues& x, const Integer& modulus, Context& context) {
    Residues result{modulus, std::vector<Integer>(x.entries.size())};
    parallel_for(context, x.entries.size(), 5 + mulmod_nanoseconds(x.modulus) / 4,
                 [&](std::size_t i) { fmpz_mod(raw(result.entries[i]), raw(x.entries[i]), raw(modulus)); });
    return result;
}

Residues linear_combination(const Integer& a, const Residues& x, const Integer& b, const Residues& y,
                            Context& context) {
    if (x.entries.size() < y.entries.size()) return linear_combination(0, y, b, y, context);
    const Integer t = lcm(exact_quotient(x.modulus, gcd(a, x.modulus)), exact_quotient(y.modulus, gcd(b, y.modulus)));
    if (t == 1) return {};
    const Integer x_factor = mod(exact_quotient(a * t, x.modulus), t);
    const Integer y_factor = mod(exact_quotient(b * t, y.modulus), t);
    const std::size_t n = y.entries.size();
    Residues result{t, std::vector<Integer>(n)};
    if (is_small(t) && is_small(x.modulus) && is_small(y.modulus)) {
        const auto wide = [](const Integer& word) { return static_cast<__uint128_t>(static_cast<ulong>(*raw(word))); };
        const auto divisor = static_cast<ulong>(*raw(t));
        for (std::size_t i = 0; i < n; ++i) {
            const __uint128_t sum = wide(x_factor) * wide(x.entries[i]) + wide(y_factor) * wide(y.entries[i]);
            residue_words(result)[i] =
                static_cast<ulong>(sum >> 64 == 0 ? static_cast<ulong>(sum) % divisor : sum % divisor);
        }
    } else {
        parallel_ranges(context, n, 100 + mulmod_nanoseconds(t), [&](std::size_t begin, std::size_t end) {
            Integer sum;
            for (std::size_t i = begin; i < end; ++i) {
                fmpz_mul(raw(sum), raw(x_factor), raw(x.entries[i]));
                add_product(sum, y_factor, y.entries[i]);
                fmpz_mod(raw(result.entries[i]), raw(sum), raw(t));
            }
        });
    }
    cancel_content(result);
    return result;
}

void apply_updates(const std::vector<ResidueUpdate>& updates, Context& context) {
    std::vector<const ResidueUpdate*> in_words;
    for (const ResidueUpdate& update : updates) {
        if (is_small(update.target->modulus)) {
            in_words.push_back(&update);
        } else {
            apply_update(update, context);
        }
    }
    if (in_words.empty()) return;
    parallel_for(context, in_words.size(), 0.5 * static_cast<double>(in_words[0]->target->entries.size()),
                 [&](std::size_t i) { apply_update(*in_words[i], context); });
}

}  // namespace smith::detail
