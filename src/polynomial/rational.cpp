#include "polynomial/rational.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "backend/parallel.hpp"
#include "base/assert.hpp"
#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpq.h>
#include <flint/ulong_extras.h>

#include "base/shape.hpp"
#include "polynomial/factoring.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// Hands out the images of a matrix modulo one prime after another.
class ImageStream {
public:
    ImageStream(const ModularImages& a, Context& context) : a_(a), context_(context), bound_(a.prime_bound) {
        // Small images cost mostly their overhead, and large ones gain more from vectors of doubles than from long
        // words.
        // They take the same time for a Frobenius form of order 20, and for cubics of order 10.
        constexpr double least_for_doubles = 1e4;
        if (bound_ == 0) bound_ = a.operations < least_for_doubles ? long_bound : double_bound;
    }

    /// Calls take(p, image) in order, for more primes: up to about so many bits of them.
    template <class Take>
    void advance(std::size_t bits, const Take& take) {
        constexpr std::size_t most_at_once = 64;
        // A longer image must poll, which none can inside a loop.
        constexpr double most_shared_operations = 2e8;
        const bool is_shared = a_.operations < most_shared_operations;
        const std::size_t wanted = ceil_div(bits, static_cast<std::size_t>(std::bit_width(bound_ - 1)));
        std::vector<Integer> primes(std::clamp<std::size_t>(wanted, 1, is_shared ? most_at_once : 1));
        for (Integer& p : primes) p = next_prime();
        std::vector<std::optional<FactorChain>> images(primes.size());
        const auto find = [&](std::size_t k) { images[k] = a_.image(primes[k]); };
        primes.size() == 1 ? find(0)
                           : parallel_for(context_, primes.size(), a_.operations / 4, find, IndexCosts::uneven);
        for (std::size_t k = 0; k < primes.size(); ++k) {
            context_.poll();
            if (const std::optional<FactorChain>& image = images[k]) take(primes[k], *image);
        }
        context_.count_batch();
    }

private:
    static constexpr std::uint64_t long_bound = std::uint64_t{1} << 62;
    static constexpr std::uint64_t double_bound = std::uint64_t{1} << 23;

    static std::uint64_t prime_below(std::uint64_t bound) {
        while (--bound > 1 && n_is_prime(bound) == 0) {
        }
        return bound;
    }

    std::uint64_t next_prime() {
        // Finding one takes longer than the form of a tiny matrix.
        static const auto first_long_primes = [] {
            std::array<std::uint64_t, 16> primes{};
            std::uint64_t bound = long_bound;
            for (std::uint64_t& p : primes) bound = p = prime_below(bound);
            return primes;
        }();
        const auto* known = std::ranges::upper_bound(first_long_primes, bound_, std::greater());
        bound_ = known != first_long_primes.end() ? *known : prime_below(bound_);
        if (bound_ > 1) return bound_;
        bound_ = long_bound;
        return next_prime();
    }

    const ModularImages& a_;
    Context& context_;
    std::uint64_t bound_;
};

/// Polynomials modulo a product of primes that grows.
class CombinedResidues {
public:
    /// The product is at least 2^bits().
    [[nodiscard]] std::size_t bits() const { return bit_length(modulus_) - 1; }

    void add(const Integer& p, const std::vector<Polynomial>& images) {
        nmod_t field;
        nmod_init(&field, fmpz_get_ui(raw(p)));
        const ulong inverse = n_invmod(fmpz_fdiv_ui(raw(modulus_), field.n), field.n);
        values_.resize(images.size());
        for (std::size_t k = 0; k < images.size(); ++k) {
            const Polynomial& f = images[k];
            values_[k].resize(std::max(values_[k].size(), static_cast<std::size_t>(f.degree() + 1)));
            std::int64_t term = -f.lowest_power();
            for (Integer& value : values_[k]) {
                const bool is_stored = term >= 0 && term < std::ssize(f.numerators());
                const ulong residue = is_stored ? fmpz_get_ui(raw(f.numerators()[static_cast<std::size_t>(term)])) : 0;
                const ulong change = nmod_sub(residue, fmpz_fdiv_ui(raw(value), field.n), field);
                fmpz_addmul_ui(raw(value), raw(modulus_), nmod_mul(change, inverse, field));
                ++term;
            }
        }
        modulus_ *= p;
    }

    /// With the least integer coefficients.
    [[nodiscard]] Polynomial last_as_integral() const {
        std::vector<Integer> coefficients = values_.back();
        for (Integer& c : coefficients) c = symmetric_mod(c, modulus_);
        return Polynomial::from_coefficients(std::move(coefficients));
    }

    /// A monic one with short rational coefficients, and a denominator that is coprime to the primes, if one shows.
    [[nodiscard]] std::optional<Polynomial> rational(std::size_t k) const {
        // Residues that stand for nothing would pass with as many bits as the modulus has.
        constexpr std::size_t spare_bits = 16;
        const auto is_short = [&](const Integer& n, const Integer& d) {
            return bit_length(n) + bit_length(d) + spare_bits <= bits();
        };
        Integer common = 1;
        for (const Integer& value : values_[k]) {
            const Integer scaled = mod(value * common, modulus_);
            Integer numerator = symmetric_mod(scaled, modulus_), denominator;
            if (is_short(numerator, common)) continue;
            if (_fmpq_reconstruct_fmpz(raw(numerator), raw(denominator), raw(scaled), raw(modulus_)) == 0 ||
                !is_short(numerator, common *= denominator)) {
                return std::nullopt;
            }
        }
        if (gcd(common, modulus_) != 1) return std::nullopt;
        std::vector<Integer> numerators = values_[k];
        for (Integer& c : numerators) c = symmetric_mod(c * common, modulus_);
        return Polynomial::from_coefficients(std::move(numerators), common);
    }

private:
    Integer modulus_ = 1;
    std::vector<std::vector<Integer>> values_;
};

/// The images with one rank and one list of degrees. Those of all but finitely many primes agree.
class AgreeingImages {
public:
    AgreeingImages(const ModularImages& a, const FactorChain& first)
        : a_(a),
          chain_(first),
          is_nonsingular_(first.rank == a.rows && first.rank == a.cols),
          minor_bits_(a.bounds.bits(first.rank + 1)),
          wanted_bits_(minor_bits_ + 2),
          tries_early_(a.confirms && a.is_worth_confirming(first)) {}

    static Indices pattern_of(const FactorChain& image) {
        Indices pattern{image.rank};
        for (const auto& [first, quotient] : image.steps)
            pattern.insert(pattern.end(), {first, static_cast<std::size_t>(quotient.degree())});
        return pattern;
    }

    [[nodiscard]] std::size_t bits() const { return residues_.bits(); }
    /// Before the next attempt.
    [[nodiscard]] std::size_t missing_bits() const {
        const std::size_t missing = wanted_bits_ - std::min(wanted_bits_, bits());
        return tries_early_ ? std::min(missing, bits()) : missing;
    }

    void add(const Integer& p, const FactorChain& image) {
        std::vector<Polynomial> parts;
        for (std::size_t k = 0; k < (tries_early_ ? image.steps.size() : lifted_steps()); ++k)
            parts.push_back(image.steps[k].quotient);
        if (is_nonsingular_) parts.push_back(image.product(PolynomialDomain(p)));
        residues_.add(p, parts);
        last_prime_ = p;
    }

    /// The form, if these images prove it. Otherwise it asks for more.
    std::optional<FactorChain> prove(Context& context) {
        if (missing_bits() != 0) return tries_early_ && is_confirmed() ? std::optional(chain_) : std::nullopt;
        wanted_bits_ = 2 * bits();
        std::size_t needed = 0;
        for (std::size_t k = 0; k < lifted_steps(); ++k) {
            std::optional<Polynomial> quotient = residues_.rational(k);
            if (!quotient) return std::nullopt;
            needed = std::max(needed, bits_to_prove_divisor(*quotient));
            chain_.steps[k].quotient = *std::move(quotient);
            context.poll();
        }
        wanted_bits_ = std::min(wanted_bits_, needed);
        if (bits() < needed) return std::nullopt;
        if (is_nonsingular_) complete_from_determinant();
        context.record_proof("bounds on the minors and on their resultants with the factors");
        return chain_;
    }

private:
    bool is_confirmed() {
        for (std::size_t k = 0; k < chain_.steps.size(); ++k) {
            std::optional<Polynomial> quotient = residues_.rational(k);
            if (!quotient) return false;
            chain_.steps[k].quotient = *std::move(quotient);
        }
        return a_.confirms(chain_, last_prime_);
    }

    /// The last factor of a nonsingular matrix is what the others leave of the determinant.
    [[nodiscard]] std::size_t lifted_steps() const {
        const bool has_own_last =
            is_nonsingular_ && !chain_.steps.empty() && chain_.steps.back().first + 1 == chain_.rank;
        return chain_.steps.size() - (has_own_last ? 1 : 0);
    }

    /// A power of an irreducible g of f that divides a minor modulo so many bits of primes divides it over Q, or else a
    /// resultant that is not zero would be smaller than a divisor of it. For g = x that is a coefficient of the minor.
    [[nodiscard]] std::size_t bits_to_prove_divisor(const Polynomial& f) const {
        const std::size_t degree = a_.bounds.degree(chain_.rank);
        std::size_t most = 0;
        for (const auto& [g, exponent] : factor_polynomial(f, PolynomialDomain(0, true))) {
            Integer squares;
            for (const Integer& c : g.numerators()) add_product(squares, c, c);
            most = std::max(most,
                            degree + ceil_div(degree * bit_length(squares), 2 * static_cast<std::size_t>(g.degree())));
        }
        return minor_bits_ + most + 1;
    }

    void complete_from_determinant() {
        const PolynomialDomain rationals(0);
        const Polynomial determinant = residues_.last_as_integral();
        chain_.leading = rationals.unit_of(determinant);
        if (lifted_steps() != chain_.steps.size()) {
            chain_.steps.back().quotient = 1;
            chain_.steps.back().quotient = rationals.quotient(determinant, chain_.product(rationals));
        }
        SMITH_ASSERT(chain_.product(rationals) == determinant);
    }

    const ModularImages& a_;
    FactorChain chain_;
    bool is_nonsingular_;
    std::size_t minor_bits_, wanted_bits_;
    bool tries_early_;
    CombinedResidues residues_;
    Integer last_prime_;
};

}  // namespace

FactorChain chain_over_rationals(const ModularImages& a, Context& context) {
    ImageStream stream(a, context);
    std::map<Indices, AgreeingImages> kinds;
    // The kind with the most primes is in the end that of the form, and its quotients then ask for finitely many more.
    for (std::size_t missing = 1;;) {
        stream.advance(missing, [&](const Integer& p, const FactorChain& image) {
            kinds.try_emplace(AgreeingImages::pattern_of(image), a, image).first->second.add(p, image);
        });
        if (kinds.empty()) continue;
        auto& best = std::ranges::max_element(kinds, {}, [](const auto& kind) { return kind.second.bits(); })->second;
        if (std::optional<FactorChain> chain = best.prove(context)) {
            context.record_step([&] { return "forms modulo " + std::to_string(best.bits()) + " bits of primes"; });
            for (std::size_t others = kinds.size() - 1; others-- > 0;) context.count_restart();
            return *std::move(chain);
        }
        missing = best.missing_bits();
    }
}

std::size_t rank_over_rationals(const ModularImages& a, Context& context) {
    ImageStream stream(a, context);
    std::size_t rank = 0;
    Integer modulus = 1;
    // A larger minor that vanishes modulo more than its bound is zero.
    for (std::size_t missing = 1; missing != 0 && rank < std::min(a.rows, a.cols);) {
        stream.advance(missing, [&](const Integer& p, const FactorChain& image) {
            rank = std::max(rank, image.rank);
            modulus *= p;
        });
        const std::size_t needed = a.bounds.bits(rank + 1) + 2;
        missing = needed - std::min(needed, bit_length(modulus));
    }
    context.record_proof("a bound on the minors");
    return rank;
}

Polynomial determinant_over_rationals(const ModularImages& a, Context& context) {
    ImageStream stream(a, context);
    CombinedResidues residues;
    for (const std::size_t needed = a.bounds.bits(a.rows) + 2; residues.bits() < needed;) {
        stream.advance(needed - residues.bits(), [&](const Integer& p, const FactorChain& image) {
            residues.add(p, {image.rank == a.rows ? image.product(PolynomialDomain(p)) : Polynomial()});
        });
    }
    context.record_proof("a bound on the minors");
    return residues.last_as_integral();
}

}  // namespace smith::detail
