// Elimination over Q/Z, from the last entry to the first. The last entries of G form a cyclic group (1/h)Z/Z.
// A step through the generators builds a pivot whose last entry is 1/h and leaves generators of the subgroup where
// that entry is 0. It goes from small orders to large, so a generator is almost never given a longer modulus.
#include "lattice/echelon.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
#include "invariants/dense.hpp"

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
class LastEntryStep {
public:
    LastEntryStep(std::vector<Generator>& generators, Context& context) : context_(context) {
        context.poll();
        const auto by_modulus = [](const Generator& x, const Generator& y) { return x.order < y.order; };
        if (!std::is_sorted(generators.begin(), generators.end(), by_modulus)) {
            std::stable_sort(generators.begin(), generators.end(), by_modulus);
        }
        for (Generator& x : generators) clear_last_entry(x);
        flush();
        std::erase_if(generators, [](const Generator& x) { return x.order == 1; });
    }

    /// The denominator of the pivot's last entry; 1 if there is no pivot.
    Integer h = 1;
    /// Without its last entry.
    Generator pivot;

private:
    void clear_last_entry(Generator& x) {
        if (x.order == 1) return;
        const Integer last = mod(x.vector.back(), x.order);
        x.vector.pop_back();
        if (is_zero(last)) return;
        const Integer scaled = last * h;
        if (!divides(x.order, scaled)) {
            absorb(x, last);
            return;
        }
        Integer q = -exact_quotient(scaled, x.order);
        if (!divides(pivot.order, q * x.order)) {
            q = restricted_to_primes(q, lcm(pivot.order, h), x.order);
            x = linear_combination(q, pivot, 1, x, context_);
        } else if (pivot.order != 1) {
            updates_.push_back({&x, exact_quotient(q * x.order, pivot.order), &pivot});
        }
    }

    /// A unimodular step on the pivot and x that enlarges h.
    void absorb(Generator& x, const Integer& last) {
        flush();
        const Integer larger = lcm(h, exact_quotient(x.order, gcd(last, x.order)));
        const Integer a = exact_quotient(larger, h);
        const Integer b = exact_quotient(last * larger, x.order);
        const Bezout identity = bezout(a, b);
        // The part of x at primes that do not divide h stays in the new x, so the pivot can do without it.
        Generator next =
            linear_combination(identity.s, pivot, restricted_to_primes(identity.t, x.order, larger), x, context_);
        x = linear_combination(-b, pivot, a, x, context_);
        pivot = std::move(next);
        h = larger;
    }

    void flush() {
        apply_updates(updates_, context_);
        // Generators that depend on each other lose most of their order here.
        for (const GeneratorUpdate& update : updates_) {
            if (is_small(update.target->order)) continue;
            normalise(*update.target);
            context_.poll();
        }
        updates_.clear();
    }

    Context& context_;
    std::vector<GeneratorUpdate> updates_;
};

}  // namespace

Triangular Echelon::inverse(Context& context) const { return inverse_times_diagonal(numerators, moduli, {}, context); }

Triangular Echelon::hermite_basis(Context& context) const {
    const Phase phase(context, "Hermite basis");
    return inverse_times_diagonal(numerators, moduli, moduli, context);
}

Echelon echelon_basis(std::vector<Generator> generators, std::size_t n, Context& context) {
    const Phase phase(context, "echelon form");
    Indices rows;
    std::vector<Generator> pivots;
    for (std::size_t row = n; row-- > 0 && !generators.empty();) {
        LastEntryStep step(generators, context);
        if (step.h == 1) continue;
        Generator& pivot = pivots.emplace_back(std::move(step.pivot));
        const Integer modulus = lcm(pivot.order, step.h);
        const Integer scale = exact_quotient(modulus, pivot.order);
        const Integer half = modulus / 2;
        pivot.vector.resize(row);
        for (Integer& entry : pivot.vector) {
            if (scale != 1) entry *= scale;
            if (entry > half) entry -= modulus;
        }
        pivot.vector.push_back(exact_quotient(modulus, step.h));
        pivot.order = modulus;
        rows.push_back(row);
    }
    Matrix columns(pivots.size(), n);
    std::vector<Integer> moduli;
    for (auto pivot = pivots.rbegin(); pivot != pivots.rend(); ++pivot) {
        std::move(pivot->vector.begin(), pivot->vector.end(), columns.row(moduli.size()).begin());
        moduli.push_back(std::move(pivot->order));
    }
    return {{{rows.rbegin(), rows.rend()}, transpose(std::move(columns))}, std::move(moduli)};
}

DualGroup dual_group(const Matrix& square, const Matrix& more_rows, Context& context) {
    if (square.rows() == 0) return {};
    const std::size_t n = square.rows();
    Massager massager = dense_massager(square, context);
    // Each generator is followed by its values on the further rows, and those are removed first.
    const std::size_t length = n + more_rows.rows();
    Matrix extended(length, massager.S.size());
    if (length != n) set_rows(extended, index_range(n, length), multiply_by_sparse(more_rows, massager.M, context));
    set_rows(extended, index_range(0, n), std::move(massager.M));
    DualGroup group{generators_of_rows(transpose(std::move(extended)), massager.S, context)};
    for (std::size_t row = n; row < length; ++row) {
        if (LastEntryStep(group.generators, context).h != 1) group.is_smith_basis = false;
    }
    return group;
}

}  // namespace smith::detail
