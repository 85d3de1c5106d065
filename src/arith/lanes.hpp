// The residue number system for a few long numbers: each is a row, with its residues side by side in lanes.
#pragma once

#include <span>

#include "arith/rns.hpp"

namespace smith::detail {

Grid<double> to_lanes(const RnsBasis& basis, std::span<const Integer> values, Context& context);
/// From the first basis.size() lanes, which must be reduced. Exact under the condition that RnsBasis states.
std::vector<Integer> from_lanes(const RnsBasis& basis, View<const double> lanes, Context& context);

/// Multiplies each row by the reduced `factors`, unless that is null, and reduces it.
void multiply_lanes(const RnsBasis& basis, View<double> lanes, const double* factors, Context& context);

/// Changes the basis without forming the integers.
class LaneConversion {
public:
    /// The bases must outlive the conversion. A sum of from.size() + 2 products of residues must be exact.
    LaneConversion(const RnsBasis& from, const RnsBasis& to, Context& context)
        : from_(from), to_(to), interpolants_(from.interpolants_modulo(to, context)) {}

    /// Adds the numbers of `source`, which need not be reduced, to the reduced `target`, and reduces that.
    /// Past the condition that RnsBasis states, each number is one that is congruent to the source's.
    void add(View<double> target, View<const double> source, Context& context) const;

private:
    const RnsBasis& from_;
    const RnsBasis& to_;
    Grid<double> interpolants_;
};

}  // namespace smith::detail
