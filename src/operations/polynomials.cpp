// The requests with the option `over`, and `frobenius`. docs/polynomials.md describes texts and terms.
#include <array>
#include <sstream>

#include "base/fmpz.hpp"
#include "base/polynomials.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"
#include "operations/request.hpp"
#include "runtime/context.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::detail {
namespace {

/// A row of terms has a row, a column, a power, a numerator and a denominator. The first has the shape.
constexpr std::size_t term_width = 5;

PolynomialMatrix from_terms(const Matrix& terms, const std::string& name, const Options& options) {
    if (terms.cols() != term_width || terms.rows() == 0)
        throw InputError(name + " must have five columns, with the shape in its first row and a term in each other");
    const std::size_t rows = number_below(limits::dimension + 1, terms(0, 0), "the number of rows of " + name);
    const std::size_t cols = number_below(limits::dimension + 1, terms(0, 1), "the number of columns of " + name);
    Context context(options);
    Reservation held =
        context.reserve(static_cast<double>(rows) * static_cast<double>(cols) * sizeof(Polynomial), "the polynomials");
    struct Term {
        std::size_t place;
        std::int64_t power;
        const Integer *numerator, *denominator;
    };
    std::vector<Term> sorted;
    for (std::size_t k = 1; k < terms.rows(); ++k) {
        const auto refuse = [&](const std::string& cause) {
            throw InputError(("term " + std::to_string(k) + " of ").append(name).append(cause));
        };
        if (terms(k, 0) < 0 || terms(k, 0) >= rows || terms(k, 1) < 0 || terms(k, 1) >= cols)
            refuse(" is outside the matrix");
        if (abs(terms(k, 2)) > limits::degree)
            refuse(" has a degree past the limit of " + std::to_string(limits::degree));
        if (terms(k, 4) == 0) refuse(" has the denominator 0");
        sorted.push_back({fmpz_get_ui(raw(terms(k, 0))) * cols + fmpz_get_ui(raw(terms(k, 1))), *raw(terms(k, 2)),
                          &terms(k, 3), &terms(k, 4)});
    }
    std::ranges::sort(sorted, {}, [](const Term& term) { return std::pair(term.place, term.power); });
    PolynomialMatrix a(rows, cols);
    for (auto first = sorted.begin(), end = first; first != sorted.end(); first = end) {
        Integer common = 1;
        for (; end != sorted.end() && end->place == first->place; ++end) {
            if (*end->denominator != 1) common = lcm(common, *end->denominator);
        }
        const auto length = static_cast<std::size_t>(end[-1].power - first->power + 1);
        context.require_memory(static_cast<double>(length * sizeof(Integer)), "the polynomials");
        held.resize(held.bytes() + static_cast<double>(length * sizeof(Integer)));
        std::vector<Integer> numerators(length);
        for (const Term& term : std::span(first, end)) {
            add_product(numerators[static_cast<std::size_t>(term.power - first->power)], *term.numerator,
                        common / *term.denominator);
        }
        a.entries()[first->place] = Polynomial::from_coefficients(std::move(numerators), common, first->power);
    }
    return a;
}

Matrix to_terms(const PolynomialMatrix& a) {
    std::vector<Integer> terms{a.rows(), a.cols(), 0, 0, 0};
    for (std::size_t k = 0; k < a.entries().size(); ++k) {
        const Polynomial& f = a.entries()[k];
        std::int64_t power = f.lowest_power();
        for (const Integer& c : f.numerators()) {
            if (!is_zero(c)) terms.insert(terms.end(), {k / a.cols(), k % a.cols(), power, c, f.denominator()});
            ++power;
        }
    }
    const std::size_t count = terms.size() / term_width;
    return {count, term_width, std::move(terms)};
}

/// Gives the parts of a reply as texts, or with the option `terms` as terms.
class PolynomialParts {
public:
    PolynomialParts(const Request& request, Reply& reply, PolynomialRing ring)
        : request_(request), reply_(reply), ring_(std::move(ring)) {}

    [[nodiscard]] const PolynomialRing& ring() const { return ring_; }

    void list(const std::string& name, std::vector<Polynomial> items) const {
        const std::size_t count = items.size();
        if (request_.has("terms")) return reply_.matrix(name, to_terms({count, 1, std::move(items)}));
        std::string lines;
        for (const Polynomial& f : items) lines.append(f.to_string(ring_.variable())).append("\n");
        reply_.text(name, std::move(lines));
    }

    void matrix(const std::string& name, const PolynomialMatrix& a) const {
        if (request_.has("terms")) return reply_.matrix(name, to_terms(a));
        std::ostringstream text;
        write_matrix(text, a, ring_, Format::plain, request_.options());
        reply_.text(name, std::move(text).str());
    }

    /// With the option `factor`, the irreducibles of all that are not zero.
    void irreducibles(const std::vector<Polynomial>& factors) const {
        if (!request_.has("factor")) return;
        std::vector<Polynomial> bases;
        std::vector<Integer> exponents, owners;
        std::vector<IrreduciblePower> powers;
        for (std::size_t k = 0; k < factors.size() && !factors[k].is_zero(); ++k) {
            if (k == 0 || factors[k] != factors[k - 1]) powers = irreducible_factors(factors[k], ring_);
            for (const auto& [base, exponent] : powers) {
                bases.push_back(base);
                exponents.emplace_back(exponent);
                owners.emplace_back(k);
            }
        }
        list("irreducibles", std::move(bases));
        reply_.list("exponents", std::move(exponents));
        reply_.list("owners", std::move(owners));
    }

private:
    const Request& request_;
    Reply& reply_;
    PolynomialRing ring_;
};

/// The text is the ring, and after a second colon perhaps the first matrix. The inputs are the others, as terms.
class PolynomialRequest : public PolynomialParts {
public:
    PolynomialRequest(Request& request, Reply& reply) : PolynomialParts(request, reply, ring_of(request)) {
        const std::string_view text = request.text().value_or("");
        if (const std::size_t colon = text.find(':'); colon != std::string_view::npos)
            matrices.push_back(parse_matrix(text.substr(colon + 1), ring(), {}, request.options()));
        for (std::size_t k = 0; k < request.input_count(); ++k)
            matrices.push_back(from_terms(request.dense(k), "input " + std::to_string(k + 1), request.options()));
    }

    void expect(std::size_t count) const {
        if (matrices.size() == count) return;
        throw InputError("the request takes " + std::to_string(count) + (count == 1 ? " matrix" : " matrices") +
                         ", not " + std::to_string(matrices.size()));
    }

    [[nodiscard]] const PolynomialMatrix& only() const {
        expect(1);
        return matrices.front();
    }

    std::vector<PolynomialMatrix> matrices;

private:
    static PolynomialRing ring_of(const Request& request) {
        std::string_view text = request.text().value_or("");
        if (text.empty()) throw InputError("the ring must follow a colon, as in 'rank over: Q[x]'");
        return PolynomialRing(trimmed(take_until(text, ":")));
    }
};

void run_polynomial_form(Request& request, Reply& result) {
    const PolynomialRequest given(request, result);
    const PolynomialForm form = smith_form(given.only(), given.ring(), request.options());
    given.list("S", form.diagonal());
    result.number("rank", form.rank);
    given.irreducibles(form.diagonal());
}

void run_polynomial_rank(Request& request, Reply& result) {
    const PolynomialRequest given(request, result);
    result.number("rank", rank(given.only(), given.ring(), request.options()));
}

void run_polynomial_determinant(Request& request, Reply& result) {
    const PolynomialRequest given(request, result);
    given.list("determinant", {determinant(given.only(), given.ring(), request.options())});
}

void run_polynomial_transform(Request& request, Reply& result) {
    const PolynomialRequest given(request, result);
    Multipliers wanted{request.has("U"), request.has("V"), request.has("Uinv"), request.has("Vinv")};
    if (!wanted.U && !wanted.V && !wanted.Uinv && !wanted.Vinv) wanted.U = wanted.V = true;
    const PolynomialTransform t = transform(given.only(), given.ring(), wanted, request.options());
    given.list("S", t.S);
    for (const PolynomialMultiplier& multiplier : polynomial_multipliers) {
        if (const auto& x = t.*multiplier.matrix) given.matrix(multiplier.name, *x);
    }
}

void run_polynomial_verify(Request& request, Reply& result) {
    PolynomialRequest given(request, result);
    const auto is_given = [&](const PolynomialMultiplier& multiplier) { return request.has(multiplier.name); };
    given.expect(2 + std::ranges::count_if(polynomial_multipliers, is_given));
    const PolynomialMatrix& factors = given.matrices[1];
    if (std::min(factors.rows(), factors.cols()) > 1) throw InputError("S must be one row or column");
    PolynomialTransform claim;
    claim.S.assign(factors.entries().begin(), factors.entries().end());
    std::size_t next = 2;
    for (const PolynomialMultiplier& multiplier : polynomial_multipliers) {
        if (is_given(multiplier)) claim.*multiplier.matrix = std::move(given.matrices[next++]);
    }
    const Verdict verdict = verify(given.matrices[0], claim, given.ring(), request.options());
    result.truth("passed", verdict.passed());
    result.text("failure", verdict.failure);
}

void run_polynomial_cokernel(Request& request, Reply& result) {
    const PolynomialRequest given(request, result);
    const PolynomialModule module =
        cokernel(given.only(), given.ring(), request.has("rows") ? Side::rows : Side::columns, request.options());
    result.number("free_rank", module.free_rank);
    given.list("torsion", module.torsion);
    result.text("module", module.to_string(given.ring()));
}

void run_polynomial_homology(Request& request, Reply& result) {
    const PolynomialRequest given(request, result);
    std::vector<Integer> free_ranks, degrees;
    std::vector<Polynomial> torsion;
    std::vector<std::string> texts;
    for (const PolynomialModule& module : homology(given.matrices, given.ring(), request.options())) {
        degrees.insert(degrees.end(), module.torsion.size(), free_ranks.size());
        torsion.insert(torsion.end(), module.torsion.begin(), module.torsion.end());
        free_ranks.emplace_back(module.free_rank);
        texts.push_back(module.to_string(given.ring()));
    }
    result.list("free_ranks", std::move(free_ranks));
    given.list("torsion", std::move(torsion));
    result.list("degrees", std::move(degrees));
    result.text("modules", on_lines(texts));
}

void run_polynomials(Request& request, Reply& result) {
    const PolynomialRequest given(request, result);
    require_in_ring(given.only(), given.ring(), "the matrix");
    given.matrix("A", given.only());
}

void run_frobenius(Request& request, Reply& result) {
    RationalMatrix a;
    if (request.has("denominator")) a.denominator = request.take_last_number("the denominator");
    request.expect_inputs(1);
    a.numerator = request.dense(0);
    FrobeniusTransform found;
    if (request.has("transform")) {
        found = frobenius_transform(a, request.ring(), request.options());
        result.matrix("F", std::move(found.F.numerator));
        result.number("denominator", std::move(found.F.denominator));
        result.matrix("P", std::move(found.P));
    } else {
        found.factors = frobenius_form(a, request.ring(), request.options());
    }
    const Integer& p = request.ring().modulus();
    const PolynomialParts parts(request, result, PolynomialRing(p == 0 ? "Q[x]" : "GF(" + p.to_string() + ")[x]"));
    parts.list("factors", found.factors);
    parts.irreducibles(found.factors);
}

constexpr std::array over_polynomials{
    Operation{"invariant_factors", "over terms factor", run_polynomial_form, true},
    Operation{"rank", "over", run_polynomial_rank, true},
    Operation{"determinant", "over terms", run_polynomial_determinant, true},
    Operation{"transform", "over terms U V Uinv Vinv", run_polynomial_transform, true},
    Operation{"verify_transform", "over U V Uinv Vinv", run_polynomial_verify, true},
    Operation{"cokernel", "over terms rows", run_polynomial_cokernel, true},
    Operation{"homology", "over terms", run_polynomial_homology, true},
};

constexpr std::array on_polynomials{
    Operation{"polynomials", "terms", run_polynomials, true},
    Operation{"frobenius", "transform factor terms denominator modulus", run_frobenius},
};

}  // namespace

std::span<const Operation> operations_over_polynomials() { return over_polynomials; }
std::span<const Operation> operations_on_polynomials() { return on_polynomials; }

}  // namespace smith::detail
