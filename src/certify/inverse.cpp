// Let X be s A^-1 modulo a product P of primes, so that A X = s I modulo P. If the entries of X turn out so short that
// those of A X - s I are below P, then those are zero. So the proof needs no product, and no bound on the determinant.
#include "certify/inverse.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <functional>

#include "arith/rns.hpp"
#include "arith/scans.hpp"
#include "backend/parallel.hpp"
#include "base/primes.hpp"

namespace smith::detail {
namespace {

/// lcm(1, ..., 32). A few solutions often lack a small prime of the exponent.
constexpr slong small_factors = 144'403'552'893'600;
/// An entry of the inverse may be longer than those of the solutions seen.
constexpr std::size_t spare_bits = 16;

/// No term of A X is longer, where row k of X has entries of row_bits(k) bits.
template <class RowBits>
std::size_t longest_term(const Operand& a, const RowBits& row_bits) {
    std::size_t bits = 0;
    for (std::size_t k = 0; k < a.cols(); ++k)
        bits = std::max(bits, (a.fits_shorts() ? a.bits() : a.line_bits(Layout::plain)[k]) + row_bits(k));
    return bits;
}

}  // namespace

InverseGuess guess_inverse(const Solver& solver) {
    Integer s = 1;
    for (std::size_t j = 0; j < solver.size(); ++j) s = lcm(s, solver.denominator(j));
    s *= small_factors;
    const Matrix entries = transpose(solver.numerators(s));
    return {s, longest_term(solver.operand(), [&](std::size_t k) { return max_bit_length(entries.row(k)); })};
}

std::optional<ProvedExponent> exponent_by_inverse(const Operand& a, const InverseGuess& guess, Context& context) {
    const Phase phase(context, "inverse");
    const std::size_t n = a.rows();
    const Integer& s = guess.scale;
    const auto sum_bits = [&](std::size_t term_bits) {
        return std::max(term_bits + std::bit_width(n), bit_length(s)) + 1;
    };
    std::vector<std::size_t> primes;
    std::size_t p = exact_modulus_bound(n + 2);
    for (double bits = 0; bits < real(sum_bits(guess.term_bits) + spare_bits);) {
        if (p = previous_prime(p); p < 3) return std::nullopt;
        if (fmpz_fdiv_ui(raw(s), p) == 0) continue;
        primes.push_back(p);
        bits += std::log2(p);
    }
    context.record_step([&] { return "the inverse modulo " + std::to_string(primes.size()) + " primes"; });
    const RnsBasis basis(primes, context);
    RnsMatrix residues = basis.to_residues(a.entries().widened(context).own(), context);
    std::atomic<bool> is_inverted = true;
    const Cost cost = 3 * Model({n, n, 1}, context).elimination(double_modulus_limit);
    for_each_elimination(context, std::vector<Cost>(primes.size(), cost), [&](std::size_t k) {
        const Zmod<double> field(primes[k], context);
        if (invert(residues[k], a.division(), field).count != n) is_inverted = false;
        const double factor = basis.residue(s, k);
        for (std::size_t i = 0; i < a.division().held() && is_inverted; ++i)
            field.combine(residues[k].row(i), residues[k].row(i), n, 0, factor);
    });
    if (!is_inverted) return std::nullopt;

    Matrix x = basis.to_integers(residues, context);
    const Integer content = a.division().joined(shared_content(s, x.entries(), context), gcd);
    Indices row_bits(n);
    parallel_for(context, x.rows(), 2 * rate::integer_call * real(n), [&](std::size_t k) {
        row_bits[a.division().line(k)] = max_bit_length(x.row(k));
        std::ranges::fill(x.row(k), 0);  // freeing is most of this pass
    });
    a.division().join(std::span(row_bits), std::plus());
    if (sum_bits(longest_term(a, [&](std::size_t k) { return row_bits[k]; })) >= bit_length(basis.product()))
        return std::nullopt;
    const auto norm_bits = static_cast<slong>(std::ranges::max(row_bits) + std::bit_width(n));
    return ProvedExponent{exact_quotient(s, content), norm_bits - static_cast<slong>(bit_length(s)) + 1};
}

}  // namespace smith::detail
