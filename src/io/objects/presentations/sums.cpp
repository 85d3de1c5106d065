// Relations that are written as sums, with integer coefficients and no constant but 0.
#include "io/objects/fields.hpp"
#include "io/objects/presentations/relations.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

class SumReader {
public:
    SumReader(Symbols& symbols, Alphabet& alphabet, bool declares_names)
        : symbols_(symbols),
          source_(symbols.source),
          alphabet_(alphabet),
          declares_names_(declares_names),
          terms_(symbols) {}

    SparseMatrix read() {
        while (!is_at_end()) {
            std::size_t sides = 0;
            terms_.read_chain([&] {
                ++sides;
                read_sum();
            });
            if (symbols_.accept(',') || symbols_.accept(';') || is_at_end()) continue;
            if (symbols_.is_at(".") && symbols_.peek(1).starts_line) symbols_.take();
            if (!symbols_.peek().starts_line) fail_after_term();
            if (sides == 1 && symbols_.is_at("+-")) {
                source_.note("sign", symbols_.peek().text.data(),
                             "read the line as a new relation; to go on with the last, end that with the sign");
            }
        }
        return terms_.finish(alphabet_.names().size());
    }

private:
    [[nodiscard]] bool is_at_end() const { return symbols_.is_at(">}]") || symbols_.peek().kind == Symbol::end; }
    /// Outside brackets, a line end after a whole term ends the relation.
    [[nodiscard]] bool goes_on_with(std::string_view kinds) const {
        return symbols_.is_at(kinds) && (depth_ > 1 || !symbols_.peek().starts_line);
    }

    [[noreturn]] void fail_after_term() const {
        if (!symbols_.is_at("a^s*(")) symbols_.fail("+, -, = or the end of the relation");
        source_.fail(symbols_.peek().text.data(),
                     "the relation is not linear at " + excerpt(symbols_.peek().text) +
                         "; relations that are products go in a presentation, as in < a, b | a^2, a*b >");
    }

    void read_sum() {
        const Nesting nesting(depth_, symbols_);
        do {
            read_term();
        } while (goes_on_with("+-"));
    }

    void read_term() {
        const std::size_t start = terms_.size();
        bool is_negative = false;
        while (symbols_.is_at("+-")) is_negative ^= symbols_.take().kind == '-';
        const char* at = symbols_.peek().text.data();
        std::vector<Integer> coefficients{is_negative ? -1 : 1};
        bool has_element = false;
        do {
            if (starts_signed_integer(symbols_)) {
                coefficients.push_back(take_integer_power(symbols_, depth_));
            } else {
                if (std::exchange(has_element, true)) fail_after_term();
                read_element();
            }
        } while (symbols_.accept('*') || (!has_element && goes_on_with("a(")));
        if (symbols_.is_at("/") || (symbols_.is_at(".") && !has_element && !symbols_.peek(1).starts_line)) {
            source_.fail(at, "a coefficient must be an integer");
        }
        if (!has_element && coefficients.back() != 0) {
            source_.fail(at, excerpt(symbols_.text_since(at)) + " is a constant, and a relation has none but 0");
        }
        for (const Integer& coefficient : coefficients) terms_.multiply(start, coefficient);
    }

    void read_element() {
        if (symbols_.is_at("({")) {
            const char closer = closer_of(symbols_.take().kind);
            read_sum();
            return symbols_.expect(closer);
        }
        if (symbols_.peek().kind != Symbol::name) symbols_.fail("a generator");
        const Symbol& name = symbols_.take();
        const std::size_t known = alphabet_.names().size();
        const std::size_t generator = alphabet_.add(name);
        if (generator == known && !declares_names_) {
            source_.fail(name.text.data(), excerpt(name.text) + " is not a generator");
        }
        terms_.add(generator, 1);
    }

    Symbols& symbols_;
    Source& source_;
    Alphabet& alphabet_;
    bool declares_names_;
    RelationTerms terms_;
    std::size_t depth_ = 0;
};

}  // namespace

bool has_sums(const Symbols& symbols) {
    std::ptrdiff_t depth = 0;
    bool is_in_exponent = false;
    for (std::size_t i = 0, end = symbols.distance_to(">"); i < end; ++i) {
        const Symbol& symbol = symbols.peek(i);
        if (is_in_exponent) {
            depth += brackets_opened(symbol.kind);
            is_in_exponent = depth > 0 || contains("+-", symbol.kind);
        } else if (contains("+-", symbol.kind) || (symbol.kind == Symbol::number && symbol.text != "1")) {
            return true;
        } else {
            is_in_exponent = symbol.kind == '^';
        }
    }
    return false;
}

SparseMatrix read_sums(Symbols& symbols, Alphabet& alphabet, bool declares_names) {
    return SumReader(symbols, alphabet, declares_names).read();
}

}  // namespace smith::detail
