// Elimination over Q/Z, from the last entry to the first. The last entries of G form a cyclic group (1/h)Z/Z.
// A sweep over the generators builds a pivot whose last entry is 1/h and leaves generators of the subgroup where
// that entry is 0. It goes from small orders to large, so a generator is almost never given a longer modulus.
#include "forms/echelon.hpp"

#include <algorithm>

#include "core/fmpz.hpp"
#include "forms/blocks.hpp"
#include "massager/nonsingular.hpp"

namespace smith::detail {
namespace {

/// The multiple of q that equals q modulo the part of `modulus` made of primes of `primes`, and 0 modulo the rest.
Integer restricted_to_primes(const Integer& q, const Integer& modulus, const Integer& primes) {
    const Integer rest = coprime_part(modulus, primes);
    if (rest == 1) return q;
    if (rest == modulus) return 0;
    return mod(q * rest * inverse_mod(rest, exact_quotient(modulus, rest)), modulus);
}

/// Removes the last entry of every generator.
class Sweep {
public:
    Sweep(std::vector<Residues>& generators, Context& context) : context_(context) {
        context.poll();
        const auto by_modulus = [](const Residues& x, const Residues& y) { return x.modulus < y.modulus; };
        if (!std::is_sorted(generators.begin(), generators.end(), by_modulus)) {
            std::stable_sort(generators.begin(), generators.end(), by_modulus);
        }
        for (Residues& x : generators) clear_last_entry(x);
        flush();
        std::erase_if(generators, [](const Residues& x) { return x.modulus == 1; });
    }

    /// The denominator of the pivot's last entry; 1 if there is no pivot.
    Integer h = 1;
    /// Without its last entry.
    Residues pivot;

private:
    void clear_last_entry(Residues& x) {
        if (x.modulus == 1) return;
        const Integer last = mod(x.entries.back(), x.modulus);
        x.entries.pop_back();
        if (is_zero(last)) return;
        const Integer scaled = last * h;
        if (!divides(x.modulus, scaled)) {
            absorb(x, last);
            return;
        }
        Integer q = -exact_quotient(scaled, x.modulus);
        if (!divides(pivot.modulus, q * x.modulus)) {
            q = restricted_to_primes(q, lcm(pivot.modulus, h), x.modulus);
            x = linear_combination(q, pivot, 1, x, context_);
        } else if (pivot.modulus != 1) {
            updates_.push_back({&x, exact_quotient(q * x.modulus, pivot.modulus), &pivot});
        }
    }

    /// A unimodular step on the pivot and x that enlarges h.
    void absorb(Residues& x, const Integer& last) {
        flush();
        const Integer larger = lcm(h, exact_quotient(x.modulus, gcd(last, x.modulus)));
        const Integer a = exact_quotient(larger, h);
        const Integer b = exact_quotient(last * larger, x.modulus);
        const Bezout identity = bezout(a, b);
        // The part of x at primes that do not divide h stays in the new x, so the pivot can do without it.
        Residues next =
            linear_combination(identity.s, pivot, restricted_to_primes(identity.t, x.modulus, larger), x, context_);
        x = linear_combination(-b, pivot, a, x, context_);
        pivot = std::move(next);
        h = larger;
    }

    void flush() {
        apply_updates(updates_, context_);
        // Generators that depend on each other lose most of their order here.
        for (const ResidueUpdate& update : updates_) {
            if (is_small(update.target->modulus)) continue;
            normalise(*update.target);
            context_.poll();
        }
        updates_.clear();
    }

    Context& context_;
    std::vector<ResidueUpdate> updates_;
};

}  // namespace

Triangular Echelon::inverse(Context& context) const { return inverse_times_diagonal(numerators, moduli, {}, context); }

Triangular Echelon::hermite_basis(Context& context) const {
    const Phase phase(context, "Hermite basis");
    return inverse_times_diagonal(numerators, moduli, moduli, context);
}

Echelon echelon_basis(std::vector<Residues> generators, std::size_t n, Context& context) {
    const Phase phase(context, "echelon form");
    Indices rows;
    std::vector<Residues> pivots;
    for (std::size_t row = n; row-- > 0 && !generators.empty();) {
        Sweep sweep(generators, context);
        if (sweep.h == 1) continue;
        Residues& pivot = pivots.emplace_back(std::move(sweep.pivot));
        const Integer modulus = lcm(pivot.modulus, sweep.h);
        const Integer scale = exact_quotient(modulus, pivot.modulus);
        const Integer half = modulus / 2;
        pivot.entries.resize(row);
        for (Integer& entry : pivot.entries) {
            if (scale != 1) entry *= scale;
            if (entry > half) entry -= modulus;
        }
        pivot.entries.push_back(exact_quotient(modulus, sweep.h));
        pivot.modulus = modulus;
        rows.push_back(row);
    }
    Matrix columns(pivots.size(), n);
    std::vector<Integer> moduli;
    for (auto pivot = pivots.rbegin(); pivot != pivots.rend(); ++pivot) {
        std::move(pivot->entries.begin(), pivot->entries.end(), columns.row(moduli.size()).begin());
        moduli.push_back(std::move(pivot->modulus));
    }
    return {{{rows.rbegin(), rows.rend()}, transpose(std::move(columns))}, std::move(moduli)};
}

DualGroup dual_group(const Matrix& square, const Matrix& more_rows, Context& context) {
    const std::size_t n = square.rows();
    if (n == 0) return {};
    Massager massager = compute_massager(square, context);
    // Each generator is followed by its values on the further rows, and sweeps remove those.
    const std::size_t length = n + more_rows.rows();
    Matrix extended(length, massager.S.size());
    if (length != n) set_rows(extended, index_range(n, length), multiply_by_sparse(more_rows, massager.M, context));
    set_rows(extended, index_range(0, n), std::move(massager.M));
    DualGroup group{residue_rows(transpose(std::move(extended)), massager.S, context)};
    for (std::size_t row = n; row < length; ++row) {
        if (Sweep(group.generators, context).h != 1) group.is_smith_basis = false;
    }
    return group;
}

}  // namespace smith::detail
