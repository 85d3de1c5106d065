// Projections and eliminations each give a chain whose i-th largest member divides the i-th largest invariant factor.
// So does their least common multiple, and its product d divides det A. When det A / d is shown to be 1 or -1, the
// chain is the Smith form. Until then the planner takes whichever step looks cheapest; no proof rests on its choices.
#include "massager/planner.hpp"

#include <algorithm>
#include <optional>

#include "certify/cofactor.hpp"
#include "certify/determinant_bound.hpp"
#include "certify/unimodular.hpp"
#include "massager/costs.hpp"
#include "massager/deflation.hpp"
#include "massager/tail.hpp"

namespace smith::detail {
namespace {

class Planner {
public:
    Planner(Solver& solver, Wanted wanted, Context& context)
        : solver_(solver),
          a_(solver.operand()),
          wanted_(wanted),
          context_(context),
          costs_(a_, context),
          cofactor_(solver, determinant_bound(a_, context), context) {}

    Outcome run() {
        add_batch(context_.tuning.first_batch != 0 ? context_.tuning.first_batch : costs_.first_batch(), false);
        while (true) {
            std::vector<Integer> factors = factors_so_far();
            const Integer d = product(factors);
            context_.set_determinant_fraction((approximate_log2(d) + 1) / (approximate_log2(cofactor_.bound()) + 1));
            const std::optional<Integer> missing = cofactor_.known(d);
            if (missing && (abs(*missing) == 1 || wanted_ == Wanted::determinant)) {
                context_.record_proof(cofactor_.bound() < 2 * d ? "determinant bound"
                                                                : "determinant bound and residues");
                return {d * *missing,
                        wanted_ == Wanted::massager ? massager() : Massager{std::move(factors), {}, {}, {}}};
            }
            if (!missing && prefers_unimodularity_test(d, factors)) {
                if (std::optional<Outcome> outcome = try_unimodularity_test(d)) return *std::move(outcome);
            } else {
                take_step(d, missing);
            }
        }
    }

private:
    [[nodiscard]] const Basis& head() const { return projection_->core_basis(); }

    [[nodiscard]] const Integer& last_denominator() const { return solver_.denominator(solver_.size() - 1); }

    /// Ascending. A massager takes each prime from one source alone.
    [[nodiscard]] std::vector<Integer> factors_so_far() const {
        std::vector<Integer> factors(std::max(head().size(), tail_.size()), 1);
        for (std::size_t i = 0; i < tail_.size(); ++i) factors[i] = tail_[i].order;
        for (std::size_t i = 0; i < head().size(); ++i) {
            const Integer& order = head()[i].order;
            factors[i] = lcm(factors[i], keeps_vectors_ ? coprime_part(order, eliminated_) : order);
        }
        std::erase(factors, 1);
        std::reverse(factors.begin(), factors.end());
        return factors;
    }

    void take_step(const Integer& d, const std::optional<Integer>& missing) {
        // `open` has the primes at which more is likely to be found.
        Integer open = 1;
        if (missing) {
            open = abs(*missing);
        } else if (!cofactor_.may_be_unit(d) && head().size() == solver_.size()) {
            open = coprime_part(head().back().order, eliminated_);
        }
        if (open == 1) return cofactor_.close_gap(d);

        const Integer modulus = tail_modulus(open, missing.has_value());
        const double tail_cost = costs_.tail(modulus);
        const bool has_room = solver_.size() < a_.rows() + context_.tuning.spare_vectors;
        const Batch batch = has_room ? plan_batch(bit_length(d)) : Batch{0, false, tail_cost};
        if (!missing && costs_.determinants(cofactor_.missing_bits(d)) < std::min(tail_cost, batch.cost) / 2) {
            return cofactor_.close_gap(d);
        }
        // A batch rarely finishes the work, so it has to be well below the tail's cost.
        if (has_room && choose(context_.tuning.another_batch, batch.cost < tail_cost / 2)) {
            return add_batch(batch.size, batch.starts_deflation);
        }
        add_tail(modulus);
    }

    /// The primes of `open`, each to the power that it is likely to have in the factors still wanted.
    [[nodiscard]] Integer tail_modulus(const Integer& open, bool is_missing) const {
        // The projection's last few orders are the ones that may be short; those before need no elimination.
        constexpr std::size_t doubtful = 4;
        const std::size_t first =
            keeps_vectors_ || is_missing ? 0 : head().size() - std::min(head().size(), doubtful + 1);
        const Integer seen = head().empty() ? 1 : shared_part(head()[first].order, open);
        const Integer too_low = shared_part(eliminated_, open);
        return lcm(seen * coprime_part(open, seen), too_low * gcd(too_low, open));
    }

    struct Batch {
        std::size_t size;
        bool starts_deflation;
        double cost;
    };

    [[nodiscard]] Batch plan_batch(std::size_t bits_found) const {
        // The kernels work on six vectors at a time.
        const std::size_t done = solver_.size();
        const std::size_t size =
            std::min(std::max<std::size_t>(12, round_up(done, 6)), a_.rows() + context_.tuning.spare_vectors - done);
        const std::size_t full_bits = bit_length(projection_->denominator());
        const double core = costs_.core(done + size, full_bits);
        const std::size_t last_bits = head().empty() ? 0 : bit_length(head().back().order);
        const std::size_t new_bits = std::min(bit_length(cofactor_.bound()) - bits_found + 1, size * last_bits);
        const std::size_t as_before_bits = bit_length(last_denominator());
        const double as_before =
            costs_.lifting(size, as_before_bits, std::min(size * as_before_bits, bits_found + new_bits));
        if (head().empty()) return {size, false, core + as_before};
        const double deflated = costs_.lifting(Deflation::left_solutions(*projection_) + 1, full_bits, bits_found) +
                                core + costs_.lifting(size, std::min(new_bits, last_bits), new_bits);
        const bool deflates = choose(context_.tuning.deflation, deflated < as_before);
        return {size, deflates, core + (deflates ? deflated : as_before)};
    }

    void add_batch(std::size_t size, bool starts_deflation) {
        const Phase phase(context_, projection_ ? "batches" : "largest factor");
        context_.count_batch();
        if (starts_deflation) deflation_.emplace(solver_, *projection_, context_);
        const Matrix vectors = random_vectors(size, a_.rows(), context_);
        // After a new deflation the denominator is likely far below the last order, so it is sought afresh.
        const Integer s = solver_.append(deflation_ ? (*deflation_)(vectors) : vectors,
                                         projection_ && !starts_deflation ? last_denominator() : 1);
        projection_.emplace(solver_, context_);
        context_.record_step([&] {
            return std::to_string(size) + (deflation_ ? " deflated" : "") + " solutions of " +
                   std::to_string(bit_length(s)) + " bits give " + std::to_string(head().size()) + " factors";
        });
    }

    void add_tail(const Integer& modulus) {
        std::vector<Basis> parts;
        parts.push_back(coprime_subgroup(std::move(tail_), modulus));
        parts.push_back(kernel_modulo(a_, modulus, keeps_vectors_, context_));
        tail_ = coprime_sum(std::move(parts), context_);
        eliminated_ = lcm(eliminated_, modulus);
    }

    /// Uses up the tail.
    Massager massager() {
        const Phase phase(context_, "generators");
        std::vector<Basis> parts;
        parts.push_back(projection_->generators(eliminated_));
        parts.push_back(std::exchange(tail_, {}));
        eliminated_ = 1;
        const auto count = static_cast<double>(std::max(parts[0].size(), parts[1].size()));
        context_.require_memory(count * (3 * static_cast<double>(a_.rows()) + count) * sizeof(Integer), "the massager");
        return assemble_massager(coprime_sum(std::move(parts), context_), a_.rows(), context_);
    }

    [[nodiscard]] bool prefers_unimodularity_test(const Integer& d, const std::vector<Integer>& factors) const {
        // Joining a tail to the head makes the witnesses as long as the factors.
        const std::size_t witness_bits = tail_.empty() ? 0 : bit_length(factors.back());
        return !has_failed_test_ && cofactor_.may_be_unit(d) &&
               choose(context_.tuning.unimodularity_test, costs_.unimodularity_test(factors.size(), witness_bits) <
                                                              costs_.determinants(cofactor_.missing_bits(d)));
    }

    std::optional<Outcome> try_unimodularity_test(const Integer& d) {
        if (!keeps_vectors_) {
            // The test needs generators, so the tail is found again with them.
            keeps_vectors_ = true;
            tail_.clear();
            eliminated_ = 1;
            return std::nullopt;
        }
        Massager candidate = massager();
        const Phase phase(context_, "unimodularity");
        has_failed_test_ = !is_maximal(a_.matrix(), candidate, context_);
        if (has_failed_test_) return std::nullopt;
        context_.record_proof("unimodularity test");
        return Outcome{with_sign_of_determinant(d, solver_), std::move(candidate)};
    }

    Solver& solver_;
    const Operand& a_;
    Wanted wanted_;
    Context& context_;
    Costs costs_;
    Cofactor cofactor_;
    std::optional<Projection> projection_;
    std::optional<Deflation> deflation_;
    /// The kernel modulo `eliminated_`.
    Basis tail_;
    Integer eliminated_ = 1;
    bool keeps_vectors_ = wanted_ == Wanted::massager;
    bool has_failed_test_ = false;
};

}  // namespace

Outcome run_planner(Solver& solver, Wanted wanted, Context& context) {
    Outcome outcome = Planner(solver, wanted, context).run();
    solver.clear();
    return outcome;
}

}  // namespace smith::detail
