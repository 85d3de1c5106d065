// Elements of (Q/Z)^n, each over its own denominator, so that one of small order costs only words.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// entries / modulus. Entries are nonnegative; below a tiny modulus they are left unreduced until they are read.
struct Residues {
    Integer modulus = 1;
    std::vector<Integer> entries;
};

/// Row i of the numerators over moduli[i].
std::vector<Residues> residue_rows(Matrix numerators, std::span<const Integer> moduli, Context& context);

/// Brings the entries into [0, modulus), and the modulus down to the order of x.
void normalise(Residues& x);

/// The numerators of x taken over another modulus, in [0, modulus).
Residues with_modulus(const Residues& x, const Integer& modulus, Context& context);

/// a x + b y, normalised, of the length of y. x may be empty if its modulus is 1.
Residues linear_combination(const Integer& a, const Residues& x, const Integer& b, const Residues& y, Context& context);

/// target.entries += factor * source.entries, modulo the target's modulus.
struct ResidueUpdate {
    Residues* target;
    Integer factor;
    /// Reduced, and at least as long as the target.
    const Residues* source;
};

/// The targets must be distinct, and none of them a source.
void apply_updates(const std::vector<ResidueUpdate>& updates, Context& context);

}  // namespace smith::detail
