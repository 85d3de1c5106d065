#include "lifting/relations.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/flint_matrix.hpp"
#include "lifting/reconstruct.hpp"
#include "modular/product.hpp"

namespace smith::detail {
namespace {

/// A basis of the vectors c with c Z = 0 mod m: the last rows of the Hermite form of [Z I] modulo m.
Matrix left_kernel_basis(const Matrix& z, const Integer& m) {
    const std::size_t order = z.rows() + z.cols();
    Matrix lattice(order, order);
    for (std::size_t j = 0; j < z.cols(); ++j) lattice(z.rows() + j, j) = m;
    for (std::size_t i = 0; i < z.rows(); ++i) {
        for (std::size_t j = 0; j < z.cols(); ++j) lattice(i, j) = mod(z(i, j), m);
        lattice(i, z.cols() + i) = 1;
    }
    FlintMatrix hermite(lattice);
    fmpz_mat_hnf_modular_eldiv(hermite.get(), raw(m));
    lattice = hermite.take();
    return to_matrix(view(lattice).block(z.cols(), z.cols(), z.rows(), z.rows()));
}

}  // namespace

BlockShape cheapest_blocks(std::size_t count, StepCost step, double digits) {
    BlockShape best;
    for (std::size_t vectors = 1; vectors <= std::min(count, LatticeShape::largest_dimension / 2); ++vectors) {
        const auto k = static_cast<double>(vectors);
        const auto blocks = static_cast<double>(ceil_div(count, vectors));
        const double inverse = 0.1 * k * k * k * std::pow(digits, 0.6);
        // With fewer probes than vectors, many equal factors would hide from the lattice.
        for (std::size_t probes = vectors; vectors + probes <= LatticeShape::largest_dimension; ++probes) {
            const auto l = static_cast<double>(probes);
            const double d = k + l;
            // The products of the transforms, the swaps of the reduction, and the products with the basis.
            const double lattice = 4000 + 60 * d * d + 28 * k * l * d + d * d * d * digits / k / 90;
            const double nanoseconds = blocks * (inverse + (1 / k + 1 / l) * (step.nanoseconds(vectors) + lattice));
            if (best.vectors == 0 || nanoseconds < best.nanoseconds) best = {vectors, probes, nanoseconds};
        }
    }

    return best;
}

template <class Word>
RelationSearch<Word>::RelationSearch(Lift<Word>& lift, std::size_t probes, const Radix& radix, Context& context)
    : lift_(lift),
      radix_(radix),
      context_(context),
      searched_(probes),
      probes_(lift, std::max(probes, lift.size() - 1 + context.tuning.probes), false, radix, context),
      reconstruction_(lift.size(), probes, radix, context) {}

template <class Word>
bool RelationSearch<Word>::run_to(std::size_t limit) {
    while (probes_.length() < limit) {
        // Longer pieces mean fewer products of long numbers, but more digits lifted in vain.
        const std::size_t fed = probes_.length();
        probes_.advance_to(std::min(limit, fed + std::min<std::size_t>(12 + fed / 192 * 6, 48)));
        if (reconstruction_.feed(probes_.values(0, searched_, fed), probes_.length() - fed)) return true;
    }
    return false;
}

template <class Word>
std::optional<RelationsGuess> RelationSearch<Word>::result() {
    Matrix basis = reconstruction_.relations();
    // What the lattice missed is a short denominator, which needs room to show.
    probes_.advance_to(radix_.digits_for(max_bit_length(basis.entries()) + 160));
    const Integer modulus = radix_.power(probes_.length());
    Matrix values = multiply(basis, probes_.values(0, probes_.count()), context_);
    const std::optional<DenominatorGuess> rest = likely_common_denominator(values.entries(), modulus, {1});
    if (!rest) return std::nullopt;
    if (rest->denominator == 1) return RelationsGuess{std::move(basis), rest->numerator_bits};
    context_.record_step([] { return "further probes mend the relations"; });
    for (Integer& value : values.entries()) value = symmetric_mod(value * rest->denominator, modulus);
    return RelationsGuess{multiply(left_kernel_basis(values, rest->denominator), basis, context_),
                          rest->numerator_bits + std::bit_width(lift_.size())};
}

template class RelationSearch<Short>;
template class RelationSearch<double>;

}  // namespace smith::detail
