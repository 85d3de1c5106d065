// The head is a subquotient of G, and the tail a subgroup. So in either chain the i-th largest member divides the i-th
// largest invariant factor. So it does in their least common multiple, whose product d therefore divides det A. When
// det A / d is shown to be 1 or -1, that chain is the Smith form, whichever steps led to it.
#include "massager/search.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "certify/inverse.hpp"

namespace smith::detail {

Search::Search(Solver& solver, Evidence& evidence, Wanted wanted, Context& context)
    : solver_(solver), evidence_(evidence), wanted_(wanted), context_(context), cofactor_(solver, evidence, context) {}

void Search::add_batch(std::size_t size, bool starts_deflation) {
    const Phase phase(context_, head_ ? "batches" : "largest factor");
    context_.count_batch();
    const bool keeps_vectors = wanted_ == Wanted::massager;
    if (starts_deflation)
        deflation_.emplace(solver_, keeps_vectors ? *head_ : Projection(solver_, head_->rows(), true, context_),
                           context_);
    solver_.expect_determinant(bit_length(cofactor_.bound()));
    const Matrix vectors = solver_.draw(size, context_);
    // After a new deflation the denominator is likely far below the last order, so it is sought afresh.
    const Integer s = solver_.append(deflation_ ? (*deflation_)(vectors) : vectors,
                                     head_ && !starts_deflation ? solver_.denominator(solver_.size() - 1) : 1);
    head_.emplace(solver_, keeps_vectors, context_);
    context_.record_step([&] {
        return std::to_string(size) + (deflation_ ? " deflated" : "") + " solutions of " +
               std::to_string(bit_length(s)) + " bits give " + std::to_string(head_->basis().size()) + " factors";
    });
    take_stock();
}

void Search::add_tail(const Integer& m) {
    solver_.save_memory();
    std::vector<Basis> parts;
    parts.push_back(coprime_subgroup(std::move(tail_), m));
    parts.push_back(evidence_.kernel_modulo(m, wanted_ == Wanted::massager));
    tail_ = coprime_sum(std::move(parts), context_);
    eliminated_ = lcm(eliminated_, m);
    take_stock();
}

void Search::condition() {
    solver_.save_memory();
    cofactor_.condition(d_);
    is_conditioned_ = true;
    take_stock();
}

Integer Search::uneliminated(const Integer& exponent) const {
    return shared_part(exponent, exact_quotient(exponent, gcd(exponent, eliminated_)));
}

void Search::invert() {
    has_inverted_ = true;
    const std::optional<ProvedExponent> proved = evidence_.exponent(guess_inverse(solver_));
    if (!proved) {
        ++context_.tally.events[Event::inverse_failed];
        return;
    }
    if (const Integer m = uneliminated(proved->exponent); m != 1) add_tail(m);
    // The kernel modulo the exponent is all of G.
    cofactor_.set_bound({d_, proved->inverse_bits});
    take_stock();
}

void Search::add_primes() {
    cofactor_.close_gap(d_);
    missing_ = cofactor_.known(d_);
}

void Search::take_stock() {
    Chain head = ascending_orders(head_->basis());
    // A massager takes each prime from one source alone.
    if (wanted_ == Wanted::massager) {
        for (Integer& order : head) order = coprime_part(order, eliminated_);
    }
    factors_ = join_chains(std::move(head), ascending_orders(tail_));
    d_ = product(factors_);
    require_sound_arithmetic(d_ <= cofactor_.bound(), "a divisor of the determinant passes its bound");
    missing_ = cofactor_.known(d_);
    context_.set_determinant_fraction((approximate_log2(d_) + 1) / (approximate_log2(cofactor_.bound()) + 1));
}

Integer Search::tail_modulus() const {
    const Basis& head = head_->basis();
    Integer open = 1;
    if (missing_) {
        open = abs(*missing_);
    } else if (!cofactor_.may_be_unit(d_) && head.size() == solver_.size()) {
        open = coprime_part(head.back().order, eliminated_);
    }
    if (open == 1) return 1;
    // The last few orders of a projection may be short at small primes; those before need no elimination.
    constexpr std::size_t doubtful_orders = 4;
    const std::size_t first =
        wanted_ == Wanted::massager || missing_ ? 0 : head.size() - std::min(head.size(), doubtful_orders + 1);
    const Integer seen = head.empty() ? 1 : shared_part(head[first].order, open);
    const Integer too_low = shared_part(eliminated_, open);
    return lcm(seen * coprime_part(open, seen), too_low * gcd(too_low, open));
}

bool Search::is_complete() const { return missing_ && (abs(*missing_) == 1 || wanted_ == Wanted::determinant); }

Outcome Search::finish() && {
    SMITH_ASSERT(is_complete() && !is_zero(*missing_));
    const bool is_by_inverse = has_inverted_ && cofactor_.bound() == d_;
    context_.record_proof(is_by_inverse                ? "exact inverse"
                          : cofactor_.bound() < 2 * d_ ? "determinant bound"
                                                       : "determinant bound and residues");
    Outcome outcome{d_ * *missing_, {std::move(factors_), {}, {}, {}}, cofactor_.inverse_bits(d_ * *missing_)};
    if (wanted_ != Wanted::massager) return outcome;
    const Phase phase(context_, "generators");
    std::vector<Basis> parts;
    parts.push_back(head_->generators(eliminated_));
    parts.push_back(std::move(tail_));
    const std::size_t n = solver_.matrix().rows();
    const double count = real(outcome.massager.S.size());
    context_.require_memory(count * (3 * real(n) + count) * sizeof(Integer), "the massager");
    outcome.massager = assemble_massager(coprime_sum(std::move(parts), context_), n, context_);
    return outcome;
}

}  // namespace smith::detail
