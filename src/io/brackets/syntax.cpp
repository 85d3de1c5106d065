#include "io/brackets/syntax.hpp"

#include "io/brackets/tokens.hpp"
#include "io/matrix/residues.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

Syntax make_syntax(Syntax::Kind kind, std::string_view text) {
    Syntax node;
    node.kind = kind;
    node.text = text;
    return node;
}

/// Turns a list's numbers into items.
void spread_numbers(Syntax& list) {
    for (Integer& number : list.numbers) {
        list.items.push_back(make_syntax(Syntax::number, list.text));
        list.items.back().numbers.push_back(std::move(number));
    }
    list.numbers.clear();
}

class SyntaxParser {
public:
    SyntaxParser(Source& source, std::string_view text) : source_(source), tokens_(source, text) {}

    std::vector<Syntax> parse() {
        std::vector<Syntax> parts;
        parts.push_back(expression(0));
        while (token().is("[") && token().follows_line_end && parts.back().is_flat()) parts.push_back(expression(0));
        if (token().is("*") && source_.modulus) take_unit_factor();
        while (token().is(";") || token().is(":") || token().is("$")) tokens_.advance();
        if (token().kind != Token::end)
            source_.fail(token().text.data(), excerpt(token().text) + " follows the end of the matrix");
        return parts;
    }

private:
    Token& token() { return tokens_.current(); }
    [[nodiscard]] bool at_opener() { return token().kind == Token::symbol && contains("[{(<", token().text); }

    bool accept(std::string_view symbol) {
        if (!token().is(symbol)) return false;
        tokens_.advance();
        return true;
    }

    [[noreturn]] void refuse_token() {
        if (token().kind == Token::end) source_.fail_cut_off("a bracket is never closed");
        source_.fail(token().text.data(), "unexpected " + excerpt(token().text));
    }

    Integer take_value() {
        if (token().kind != Token::number) refuse_token();
        Integer value = std::move(token().value);
        tokens_.advance();
        return value;
    }

    [[nodiscard]] bool is_at_residue() {
        return token().kind == Token::name && tokens_.is_before('(') &&
               is_one_of(token().text, {"Mod", "ZmodnZObj", "ZmodpZObj", "Z"});
    }

    /// Mod(a, m) and its like, or GAP's Z(p)^k.
    Integer take_residue() {
        const std::string_view name = token().text;
        tokens_.advance();
        accept("(");
        Integer first = take_value();
        if (name != "Z") {
            if (!accept(",")) refuse_token();
            require_residues(take_value(), name, source_);
        }
        if (!accept(")")) refuse_token();
        return name == "Z" ? power_of_primitive_root(first, accept("^") ? take_value() : 1, name, source_) : first;
    }

    /// GAP's zero is 0*Z(p).
    void take_zero_factor() {
        accept("*");
        if (!is_at_residue()) refuse_token();
        take_residue();
    }

    /// PARI and GAP move a matrix to Z/m by multiplying it with their 1.
    void take_unit_factor() {
        const char* at = token().text.data();
        accept("*");
        if (is_at_residue() && take_residue() == 1) return;
        if (token().kind == Token::name && token().text == "One") {
            const Syntax one = expression(1);
            const Syntax* ring = one.items.size() == 1 ? one.items.data() : nullptr;
            if (ring != nullptr && names_residue_ring(ring->text) && ring->items.size() == 1 &&
                ring->items[0].kind == Syntax::number)
                return require_residue_ring(ring->text, ring->items[0].numbers[0], source_);
        }
        source_.fail(at, "the matrix is multiplied by something other than 1");
    }

    void charge(std::size_t bytes) {
        constexpr std::size_t between_checks = 1 << 20;
        if ((bytes_ + bytes) / between_checks != bytes_ / between_checks) source_.require_memory(bytes_ + bytes, 2);
        bytes_ += bytes;
    }

    Syntax expression(std::size_t depth) {
        if (depth >= limits::nesting) {
            source_.fail(token().text.data(),
                         "brackets nest deeper than the limit of " + std::to_string(limits::nesting));
        }
        charge(sizeof(Syntax));
        Syntax node = primary(depth);
        if (accept("~") || accept("'")) node.is_transposed = true;
        if (node.kind == Syntax::call && accept("!")) node.items.push_back(expression(depth + 1));  // Magma's coercion
        if (depth == 0 || !(token().is("=") || token().is(":") || token().is("->"))) return node;
        const std::string_view sign = token().text;
        if (node.kind != Syntax::name && !(node.is_flat() && node.numbers.size() == 2)) refuse_token();
        tokens_.advance();
        if (node.kind == Syntax::name) {
            node.kind = Syntax::setting;
            node.items.push_back(expression(depth + 1));
        } else {
            node.kind = Syntax::entry;
            node.text = sign;
            node.numbers.push_back(take_value());
        }
        return node;
    }

    Syntax primary(std::size_t depth) {
        if (at_opener()) return list(depth);
        Syntax node = make_syntax(token().kind == Token::number ? Syntax::number : Syntax::name, token().text);
        if (token().kind != Token::name) {
            node.numbers.push_back(take_value());
            return node;
        }
        tokens_.advance();
        if (node.text == "Rational" && token().is("{")) list(depth);  // Julia's type of the numerators
        if (!at_opener() || token().is("<")) return node;
        node.kind = Syntax::call;
        Syntax arguments = list(depth);
        // In ZZ[1 2; 3 4] and matrix{{1, 2}} the brackets belong to the entries.
        if (arguments.text == "(" || is_one_of(node.text, {"SparseArray", "MatrixForm"})) {
            spread_numbers(arguments);
            node.items = std::move(arguments.items);
        } else {
            node.items.push_back(std::move(arguments));
        }
        return node;
    }

    Syntax list(std::size_t depth) {
        Syntax node = make_syntax(Syntax::list, token().text);
        const std::string_view closer = std::string_view("]})>").substr(std::string_view("[{(<").find(node.text), 1);
        tokens_.advance();
        if (node.text == "[") accept(";");  // gp's empty matrix
        bool has_spaces = false;
        while (!accept(closer)) {
            append_item(node, depth);
            if (token().is("..")) complete_range(node, closer);
            if (token().is(closer)) continue;
            const bool is_bar = token().is("|");
            if (accept(",")) {
                node.has_commas = true;
            } else if (token().is(";") || (is_bar && node.text == "<")) {
                const char sign = token().text.front();
                tokens_.advance();
                if (sign == ';' && accept(";") && !token().is(closer)) refuse_token();  // Julia ends a column with ;;
                if (!token().is(closer)) add_break(node, sign);
            } else if (token().follows_line_end && !is_bar) {
                add_break(node, '\n');
            } else if (is_bar || token().follows_space || (at_opener() && !node.items.empty())) {
                // Spaces amid commas would be a missing comma, or "1 -2" a subtraction.
                has_spaces = true;
                if (node.has_commas) refuse_token();
                while (accept("|")) continue;
            } else {
                refuse_token();
            }
            if (node.has_commas && has_spaces)
                source_.fail(token().text.data(), "both commas and spaces separate the entries");
        }
        return node;
    }

    void append_item(Syntax& node, std::size_t depth) {
        if ((token().kind == Token::number || is_at_residue()) && node.items.empty()) {
            charge(sizeof(Integer));
            node.numbers.push_back(token().kind == Token::number ? take_value() : take_residue());
            if (token().is("*") && node.numbers.back() == 0) take_zero_factor();
            return;
        }
        Syntax item = expression(depth + 1);
        charge(node.numbers.size() * sizeof(Syntax));
        spread_numbers(node);
        node.items.push_back(std::move(item));
    }

    void add_break(Syntax& node, char sign) {
        if (sign != '\n' && node.break_sign != '\0' && node.break_sign != '\n' && node.break_sign != sign)
            refuse_token();
        if (sign != '\n' || node.break_sign == '\0') node.break_sign = sign;
        charge(sizeof(Syntax::Break));
        node.breaks.push_back({node.numbers.size() + node.items.size(), token().text.data()});
    }

    /// GAP's [first .. last] and [first, second .. last].
    void complete_range(Syntax& node, std::string_view closer) {
        const char* at = token().text.data();
        if (closer != "]" || !node.items.empty() || node.numbers.size() > 2 || !node.breaks.empty()) refuse_token();
        tokens_.advance();
        const Integer last = take_value();
        if (!token().is(closer)) refuse_token();
        const Integer step = node.numbers.size() == 2 ? node.numbers[1] - node.numbers[0] : 1;
        const Integer span = last - node.numbers.back();
        if (step == 0 || span % step != 0 || span / step < 0) {
            source_.fail(at, "the range does not reach its last entry in whole steps");
        }
        append_range(node.numbers, node.numbers.back() + step, step, last, implied_, at, source_);
    }

    Source& source_;
    Tokenizer tokens_;
    std::size_t bytes_ = 0;
    std::size_t implied_ = 0;
};

}  // namespace

std::vector<Syntax> parse_syntax(Source& source, std::string_view text) { return SyntaxParser(source, text).parse(); }

}  // namespace smith::detail
