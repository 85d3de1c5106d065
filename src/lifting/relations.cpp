// The lattice sees l probes of each solution, so it finds the c with c X integral at those. At a small prime that is
// often more than the true relations. Further probes show by how much, and the kernel of their values is the sublattice
// sought.
#include "lifting/relations.hpp"

#include <algorithm>
#include <bit>

#include "arith/divided.hpp"
#include "arith/product.hpp"
#include "base/flint_matrix.hpp"
#include "lifting/reconstruct.hpp"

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

/// Longer pieces mean fewer products of long numbers, but more digits lifted in vain.
std::size_t end_of_piece(std::size_t fed) {
    constexpr std::size_t shortest_piece = 12;
    constexpr std::size_t longest_piece = 48;
    constexpr std::size_t fed_per_digit = 32;
    return fed + std::min(shortest_piece + fed / fed_per_digit / 6 * 6, longest_piece);
}

/// Whether to lift the next piece while one thread reduces the lattice. The last such piece is in vain, and lifting
/// loses a thread, so that pays only with several. All ranks must take the same steps.
template <class Word>
bool should_lift_ahead(const Lift<Word>& lift, const Context& context) {
    constexpr int least_threads = 6;
    return lift.entries().all_agree(context.threads() >= least_threads);
}

}  // namespace

template <class Word>
RelationSearch<Word>::RelationSearch(Lift<Word>& lift, std::size_t probes, const Radix& radix, Context& context)
    : lift_(lift),
      radix_(radix),
      context_(context),
      searched_(probes),
      lifts_ahead_(should_lift_ahead(lift, context)),
      probes_(lift, std::max(probes, lift.size() - 1 + context.tuning.probes), false, radix, context),
      reconstruction_(lift.size(), probes, radix, context, lift.entries()) {}

template <class Word>
bool RelationSearch<Word>::run_to(std::size_t limit, const std::function<void()>& after_reading) {
    std::function<void()> lift_ahead;
    if (lifts_ahead_) lift_ahead = [this] { lift_.look_ahead_to(end_of_piece(probes_.length())); };
    while (probes_.length() < limit) {
        const std::size_t fed = probes_.length();
        probes_.advance_to(std::min(limit, end_of_piece(fed)));
        after_reading();
        if (reconstruction_.feed(probes_.values(0, searched_, fed), probes_.length() - fed, lift_ahead)) return true;
    }
    return false;
}

template <class Word>
std::optional<RelationsGuess> RelationSearch<Word>::result() {
    Matrix basis = reconstruction_.relations();
    // What the lattice missed is a short denominator, which needs room to show.
    constexpr std::size_t room_bits = 160;
    probes_.advance_to(radix_.digits_for(max_bit_length(basis.entries()) + room_bits));
    const Integer modulus = radix_.power(probes_.length());
    Matrix values = multiply_together(basis, probes_.values(0, probes_.count()), lift_.entries(), context_);
    const std::optional<DenominatorGuess> rest = likely_common_denominator(values.entries(), modulus, {1}, context_);
    if (!rest) return std::nullopt;
    if (rest->denominator == 1) return RelationsGuess{std::move(basis), rest->numerator_bits};
    ++context_.tally.events[Event::relations_mended];
    context_.record_step([] { return "further probes mend the relations"; });
    for (Integer& value : values.entries()) value = symmetric_mod(value * rest->denominator, modulus);
    return RelationsGuess{multiply(left_kernel_basis(values, rest->denominator), basis, context_),
                          rest->numerator_bits + std::bit_width(lift_.size())};
}

template class RelationSearch<Short>;
template class RelationSearch<double>;

}  // namespace smith::detail
