#include "io/objects/presentations/relations.hpp"

#include <cmath>
#include <numbers>

#include "base/fmpz.hpp"
#include "io/objects/fields.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// For a number of at least about so many bits. It passes with up to a digit too many.
void require_short_enough(const Integer& bits, const Symbols& symbols) {
    constexpr std::size_t most_bits = limits::digits * 33'219'281 / 10'000'000 + 3;
    if (bits > most_bits) {
        symbols.source.fail(symbols.previous().text.data(),
                            "a number has more than " + std::to_string(limits::digits) + " digits");
    }
    symbols.source.require_memory(static_cast<std::size_t>(*raw(bits)), 1);
    symbols.source.context.poll();
}

Integer take_integer_product(Symbols& symbols, std::size_t& depth) {
    Integer value = take_integer_power(symbols, depth);
    while (symbols.accept('*')) {
        const Integer factor = take_integer_power(symbols, depth);
        require_short_enough(bit_length(value) + bit_length(factor), symbols);
        value *= factor;
    }
    return value;
}

}  // namespace

void RelationTerms::add(std::size_t generator, Integer exponent) {
    growth_.add(2 * sizeof(SparseMatrix::Entry) + stored_bytes(exponent));
    terms_.push_back({rows_, generator, std::move(exponent)});
}

void RelationTerms::multiply(std::size_t start, const Integer& factor) {
    for (std::size_t i = start; i < size(); ++i) {
        Integer& value = terms_[i].value;
        if (!is_small(value) || !is_small(factor)) {
            require_short_enough(bit_length(value) + bit_length(factor), symbols_);
            growth_.add(stored_bytes(factor));
        }
        value *= factor;
    }
}

void RelationTerms::end_equation(std::size_t right, bool continues) {
    ++rows_;
    for (std::size_t i = right, end = size(); i < end; ++i) {
        if (continues) add(terms_[i].col, terms_[i].value);
        terms_[i].value = -terms_[i].value;
    }
}

bool starts_signed_integer(const Symbols& symbols) {
    std::ptrdiff_t depth = 0;
    for (std::size_t i = 0;; ++i) {
        const char kind = symbols.peek(i).kind;
        if (kind == Symbol::end || !contains(depth == 0 ? "+-0({" : "+-*^0s(){}", kind)) return false;
        depth += brackets_opened(kind);
        if (depth == 0 && kind != '+' && kind != '-') return true;
    }
}

Integer take_signed_integer(Symbols& symbols, std::size_t& depth) {
    const Nesting nesting(depth, symbols);
    if (symbols.is_at("+-")) {
        const bool is_negative = symbols.take().kind == '-';
        return take_signed_integer(symbols, depth) * (is_negative ? -1 : 1);
    }
    if (symbols.peek().kind == Symbol::number) return symbols.take_integer();
    if (!symbols.is_at("({")) symbols.fail("a number");
    const char closer = closer_of(symbols.take().kind);
    Integer sum = take_integer_product(symbols, depth);
    while (symbols.is_at("+-")) sum += take_integer_product(symbols, depth);
    symbols.expect(closer);
    return sum;
}

Integer take_integer_power(Symbols& symbols, std::size_t& depth) {
    int sign = 1;
    while (symbols.is_at("+-")) sign *= symbols.take().kind == '-' ? -1 : 1;
    const Integer base = take_signed_integer(symbols, depth);
    if (!symbols.is_at("^s")) return base * sign;
    const Integer exponent = symbols.accept('^') ? take_signed_integer(symbols, depth) : symbols.take_integer();
    if (exponent < 0) symbols.source.fail(symbols.previous().text.data(), "a negative power is no integer");
    if (abs(base) <= 1) return (exponent == 0 || (base != 0 && exponent % 2 == 0) ? 1 : base) * sign;
    constexpr int fraction_bits = 30;
    const auto logarithm =
        static_cast<std::int64_t>(std::ldexp(fmpz_dlog(raw(abs(base))) / std::numbers::ln2, fraction_bits));
    require_short_enough(exponent * logarithm / (1 << fraction_bits), symbols);
    return power(base, static_cast<std::size_t>(*raw(exponent))) * sign;
}

}  // namespace smith::detail
