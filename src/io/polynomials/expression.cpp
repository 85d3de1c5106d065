//     sum     = product { (+ | -) product }
//     product = power { [* | /] power }
//     power   = { + | - } atom [ (^ | **) exponent ]
//     atom    = number | variable | ( sum ) | Mod( sum , p )
#include "io/polynomials/expression.hpp"

#include "base/fmpz.hpp"
#include "base/polynomials.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

class ExpressionParser {
public:
    ExpressionParser(std::string_view entry, std::size_t row, std::size_t col, const PolynomialRing& ring,
                     Notation notation, Source& source)
        : entry_(entry), rest_(entry), row_(row), col_(col), ring_(ring), notation_(notation), source_(source) {}

    Polynomial run() && {
        if (entry_.empty()) fail("the entry is missing");
        Polynomial f = sum();
        if (!rest_.empty()) fail(excerpt(rest_) + " was not expected");
        return f;
    }

private:
    [[noreturn]] void fail(const std::string& cause) const {
        source_.fail(rest_.data(), "row " + std::to_string(row_ + 1) + ", column " + std::to_string(col_ + 1) + ": " +
                                       (entry_.empty() ? "" : "in " + excerpt(entry_) + ", ") + cause);
    }

    bool take(std::string_view mark) {
        std::string_view ahead = rest_;
        skip_spaces(ahead);
        if (!take_prefix(ahead, mark)) return false;
        rest_ = ahead;
        return true;
    }

    void expect(std::string_view mark) {
        if (!take(mark)) fail("'" + std::string(mark) + "' is missing");
    }

    [[nodiscard]] Polynomial reduced(Polynomial f) const {
        std::optional<Polynomial> residues = residues_of(std::move(f), ring_.characteristic());
        return std::move(residues).value();
    }

    Polynomial sum() {
        if (++depth_ > limits::nesting) fail("parentheses nest deeper than " + std::to_string(limits::nesting));
        // Partial sums of 1, 2, 4, ... terms, so that a long polynomial takes nearly linear time.
        std::vector<Polynomial> parts;
        for (std::size_t count = 1; count == 1 || rest_.starts_with('+') || rest_.starts_with('-'); ++count) {
            parts.push_back(product());
            for (std::size_t bits = count; bits % 2 == 0; bits /= 2) add_last_two(parts);
            skip_spaces(rest_);
        }
        while (parts.size() > 1) add_last_two(parts);
        --depth_;
        return reduced(std::move(parts.front()));
    }

    void add_last_two(std::vector<Polynomial>& parts) const {
        const Polynomial last = std::move(parts.back());
        parts.pop_back();
        const Polynomial& other = parts.back();
        if (!last.is_zero() && !other.is_zero()) {
            const std::int64_t span =
                std::max(last.degree(), other.degree()) - std::min(last.lowest_power(), other.lowest_power());
            source_.require_memory(static_cast<std::size_t>(span), sizeof(Integer));
        }
        parts.back() = other + last;
    }

    Polynomial product() {
        for (Polynomial f = power();;) {
            if (take("/")) {
                f = times(f, reciprocal(power()));
            } else if (take("*") || starts_juxtaposed_factor()) {
                f = times(f, power());
            } else {
                return f;
            }
        }
    }

    [[nodiscard]] bool starts_juxtaposed_factor() const {
        std::string_view ahead = rest_;
        if (notation_.has_spaced_products) skip_spaces(ahead);
        return !ahead.empty() && (is_letter(ahead.front()) || ahead.front() == '(');
    }

    Polynomial power() {
        bool is_negative = false;
        for (bool is_minus = false; (is_minus = take("-")) || take("+");) is_negative = is_negative != is_minus;
        Polynomial f = atom();
        if (take("^") || take("**")) f = raised(f, exponent());
        return is_negative ? -f : f;
    }

    std::int64_t exponent() {
        const std::string_view closing = take("(") ? ")" : take("{") ? "}" : "";
        const bool is_negative = take("-");
        skip_spaces(rest_);
        const std::int64_t size = digits_of_exponent(take_while(rest_, is_digit));
        if (rest_.starts_with('.') || (!closing.empty() && !take(closing))) fail("an exponent must be a whole number");
        return is_negative ? -size : size;
    }

    [[nodiscard]] std::int64_t digits_of_exponent(std::string_view digits) const {
        if (digits.empty()) fail("an exponent must be a whole number");
        std::int64_t value = 0;
        for (const char c : digits) require_degree(value = 10 * value + (c - '0'));
        return value;
    }

    Polynomial atom() {
        skip_spaces(rest_);
        source_.tick(rest_.data());
        if (rest_.empty()) fail("a term is missing at the end");
        if (is_digit(rest_.front()) || rest_.front() == '.') return reduced(number());
        if (take("(")) {
            Polynomial f = sum();
            expect(")");
            return f;
        }
        if (!is_letter(rest_.front())) fail(excerpt(rest_) + " was not expected");
        const std::string_view name = take_while(rest_, [](char c) { return is_name_character(c) && c != '.'; });
        if (name == ring_.variable() && match_start(rest_, "(#)"))
            fail("a variable with an index is a second variable");
        if (name == ring_.variable()) return Polynomial::monomial(1);
        if (name == "Mod" && take("(")) return residue();
        if (std::string_view digits = name; take_prefix(digits, ring_.variable()) && is_digits(digits)) {
            if (notation_.has_bare_exponents) return Polynomial::monomial(digits_of_exponent(digits));
            fail(excerpt(name) + " could be a second variable; write a power with ^");
        }
        fail(excerpt(name) + " is not the variable of " + ring_.to_string() + ", which has only one");
    }

    Integer number() {
        const std::string_view token = take_while(rest_, [](char c) { return is_digit(c) || c == '.'; });
        if (token.size() > 1 && token.front() == '0' && is_digit(token[1]))
            fail(excerpt(token) + " starts with 0, as a group of thousands does");
        if (const std::size_t point = token.find('.');
            point != std::string_view::npos && !consists_of(token.substr(point + 1), "0")) {
            fail(excerpt(token) + " is a decimal, and may be rounded; write a fraction");
        }
        return source_.integer(token);
    }

    /// PARI's Mod(a, p).
    Polynomial residue() {
        Polynomial f = sum();
        expect(",");
        skip_spaces(rest_);
        if (rest_.empty() || !is_digit(rest_.front())) fail("the modulus of Mod must be a number");
        if (const Integer m = number(); m != ring_.characteristic() || m == 0)
            fail("a residue modulo " + excerpt(m.to_string()) + " is not in " + ring_.to_string());
        expect(")");
        return f;
    }

    [[nodiscard]] Polynomial reciprocal(const Polynomial& f) const {
        if (f.is_zero())
            fail("there is a division by zero" + (ring_.characteristic() == 0 ? "" : " in " + ring_.to_string()));
        if (f.numerators().size() > 1) fail("a division by a polynomial leaves " + ring_.to_string());
        if (f.lowest_power() != 0 && !ring_.is_laurent()) {
            std::string laurent = ring_.to_string();
            laurent.insert(laurent.size() - 1, ",1/" + ring_.variable());
            fail("a division by the variable leaves " + ring_.to_string() + "; negative powers need " + laurent);
        }
        return reduced(reciprocal_of_term(f));
    }

    void require_degree(std::int64_t degree) const {
        if (std::cmp_greater(std::abs(degree), limits::degree))
            fail("a degree or an exponent is past the limit of " + std::to_string(limits::degree));
    }

    /// Of the sum of the sizes of the numerators, and of the denominator. It at most adds up in a product.
    static std::size_t height_bits(const Polynomial& f) {
        return max_bit_length(f.numerators()) + std::bit_width(f.numerators().size() - 1) + bit_length(f.denominator());
    }

    void require_room(std::size_t terms, std::size_t bits) const {
        constexpr std::size_t most_bits = limits::digits * 10 / 3;
        if (ring_.characteristic() != 0) bits = 0;
        if (bits > most_bits / terms)
            fail("a product may have more digits than the limit of " + std::to_string(limits::digits));
        source_.require_memory(terms, sizeof(Integer) + (bits + 2 * bit_length(ring_.characteristic())) / 8);
    }

    Polynomial times(const Polynomial& f, const Polynomial& g) const {
        if (f.is_zero() || g.is_zero()) return {};
        require_degree(f.degree() + g.degree());
        require_degree(f.lowest_power() + g.lowest_power());
        const std::size_t terms = f.numerators().size() + g.numerators().size() - 1;
        require_room(terms, height_bits(f) + height_bits(g));
        if (terms > 1) source_.context.poll();
        return reduced(f * g);
    }

    Polynomial raised(const Polynomial& f, std::int64_t exponent) const {
        if (exponent < 0) return raised(reciprocal(f), -exponent);
        if (exponent == 0 || f.is_zero()) return exponent == 0 ? 1 : 0;
        require_degree(f.degree() * exponent);
        require_degree(f.lowest_power() * exponent);
        if (f.numerators().size() == 1 && f.numerators().front() == f.denominator())
            return Polynomial::monomial(f.degree() * exponent);
        const auto count = static_cast<std::size_t>(exponent);
        require_room((f.numerators().size() - 1) * count + 1, height_bits(f) * count);
        Polynomial result = f;
        for (auto bit = std::bit_width(count) - 1; bit-- > 0;) {
            result = times(result, result);
            if ((count >> bit) % 2 == 1) result = times(result, f);
        }
        return result;
    }

    std::string_view entry_, rest_;
    std::size_t row_, col_;
    const PolynomialRing& ring_;
    Notation notation_;
    Source& source_;
    std::size_t depth_ = 0;
};

}  // namespace

Polynomial read_polynomial(std::string_view entry, std::size_t row, std::size_t col, const PolynomialRing& ring,
                           Notation notation, Source& source) {
    return ExpressionParser(entry, row, col, ring, notation, source).run();
}

}  // namespace smith::detail
