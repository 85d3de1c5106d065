// Let d divide det A. Residues of det A modulo primes with product P fix it modulo lcm(P, d), and so fix det A itself
// once that passes twice the bound.
#include "certify/cofactor.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "base/primes.hpp"
#include "runtime/checkpoint/steps.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// A checkpoint is saved between rounds. Each gives every thread the same work, and enough of it to hide the wait.
std::size_t primes_in_round(Cost each, const Context& context) {
    constexpr double least_nanoseconds = 20e6;
    constexpr double takes_all_threads = 1e9;
    if (each.nanoseconds > takes_all_threads || context.options().ranks != nullptr) return 1;
    const auto for_one_thread = static_cast<std::size_t>(least_nanoseconds / (each.nanoseconds + 1)) + 1;
    return for_one_thread * static_cast<std::size_t>(context.threads());
}

}  // namespace

Cofactor::Cofactor(const Solver& solver, Evidence& evidence, Context& context)
    : a_(solver.matrix()),
      evidence_(evidence),
      bound_(evidence.bound()),
      context_(context),
      residues_{{solver.prime(), solver.determinant_residue()}},
      modulus_(solver.prime()) {}

std::size_t Cofactor::missing_bits(const Integer& d) const {
    if (is_settled_by_sign(d)) return 0;
    // The residues fix det A modulo lcm(modulus, d), since d divides it.
    const Integer covered = lcm(modulus_, d);
    return covered > 2 * bound() ? 0 : bit_length(bound()) + 2 - bit_length(covered);
}

std::optional<Integer> Cofactor::known(const Integer& d) const {
    if (missing_bits(d) != 0) return std::nullopt;
    if (is_settled_by_sign(d)) return evidence_.sign();
    Integer quotient;
    Integer modulus = 1;
    for (const auto& [p, determinant] : residues_) {
        const Integer divisor = fmpz_fdiv_ui(raw(d), p);
        if (is_zero(divisor)) continue;
        const Integer error = determinant - divisor * fmpz_fdiv_ui(raw(quotient), p);
        add_product(quotient, modulus, mod(error * inverse_mod(divisor * fmpz_fdiv_ui(raw(modulus), p), p), p));
        modulus *= p;
    }
    return symmetric_mod(quotient, modulus);
}

bool Cofactor::may_be_unit(const Integer& d) const {
    if (constexpr std::size_t near_bits = 6; modulus_ == 1) return bit_length(bound()) <= bit_length(d) + near_bits;
    const auto agrees = [&](const Integer& value) {
        return std::all_of(residues_.begin(), residues_.end(),
                           [&](const Residue& residue) { return divides(residue.prime, value - residue.determinant); });
    };
    return agrees(d) || agrees(-d);
}

std::size_t Cofactor::next_prime() {
    // Shorts give the most bits in a given time, unless the prime is very short. Then come doubles.
    const bool has_shorts = has_fast_shorts(context_);
    if (last_prime_ == 0) last_prime_ = has_shorts ? short_modulus_limit : double_modulus_limit;
    constexpr std::size_t least_short_prime = 512;
    if (last_prime_ < least_short_prime) last_prime_ = double_modulus_limit;
    const bool was_double = last_prime_ > short_modulus_limit;
    last_prime_ = previous_prime(last_prime_);
    if (was_double && last_prime_ < short_modulus_limit)
        throw ResourceError("the determinant is too long for word-size primes");
    return last_prime_;
}

slong Cofactor::inverse_bits(const Integer& determinant) const {
    return bound_.inverse_bits + static_cast<slong>(bit_length(bound()) - bit_length(determinant)) + 1;
}

void Cofactor::condition(const Integer& d) { bound_ = evidence_.tighter_bound(bound_, d); }

void Cofactor::close_gap(const Integer& d) {
    const Phase phase(context_, "determinants mod p");
    const std::size_t first = residues_.size();
    for (Integer covered = lcm(modulus_, d), needed = 2 * bound(); covered <= needed;) {
        const std::size_t p = next_prime();
        if (fmpz_fdiv_ui(raw(covered), p) == 0) continue;
        residues_.push_back({p, 0});
        covered *= p;
        modulus_ *= p;
    }
    const std::size_t count = residues_.size() - first;
    context_.record_step([&] { return "determinants modulo " + std::to_string(count) + " more primes"; });
    find_residues(std::span(residues_).subspan(first));
}

void Cofactor::find_residues(std::span<Residue> residues) {
    std::size_t done = 0;
    Steps steps(context_, Record(context_, {"determinants mod p", 1}, a_, residues), [&](Archive& archive) {
        archive(done);
        archive(residues.first(std::min(done, residues.size())));
    });
    const Cost cost = Model(a_.sizes(), context_).determinants(1);
    const std::size_t round = steps.is_recorded() ? primes_in_round(cost, context_) : residues.size();
    steps.run([&] { return done == residues.size(); },
              [&] {
                  const std::vector<Cost> costs(std::min(round, residues.size() - done), cost);
                  for_each_elimination(context_, costs, [&](std::size_t index) {
                      Residue& residue = residues[done + index];
                      residue.determinant = evidence_.determinant_modulo(residue.prime);
                  });
                  done += costs.size();
              });
    steps.finish();
}

Integer with_sign_of_determinant(const Integer& size, const Solver& solver) {
    return divides(solver.prime(), size - solver.determinant_residue()) ? size : -size;
}

}  // namespace smith::detail
