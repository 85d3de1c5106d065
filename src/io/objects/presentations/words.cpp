// Relations that are written as products. In the abelianisation a commutator is 1, and a conjugate is the element
// itself.
#include "io/objects/fields.hpp"
#include "io/objects/presentations/relations.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

class WordReader {
public:
    WordReader(Symbols& symbols, const Alphabet& alphabet, WordLayout layout)
        : symbols_(symbols),
          source_(symbols.source),
          alphabet_(alphabet),
          terms_(symbols),
          is_printed_(layout == WordLayout::printed) {}

    SparseMatrix read() {
        while (!symbols_.is_at(">}])") && symbols_.peek().kind != Symbol::end) {
            terms_.read_chain([&] { read_product(); });
            if (!symbols_.accept(',') && !symbols_.accept(';') && !is_at_printed_relation()) break;
        }
        // Where every product has its *, a generator's name can only be that generator.
        if (doubt_at_ != nullptr && (!has_stars_ || has_juxtaposition_)) source_.fail(doubt_at_, doubt_);
        if (doubt_at_ != nullptr) source_.note("whole", doubt_at_, doubt_ + "; read it as the first, as * is in use");
        return terms_.finish(alphabet_.names().size());
    }

private:
    [[nodiscard]] bool starts_factor() const { return symbols_.is_at("a0e([{"); }
    [[nodiscard]] bool is_at_printed_relation() const {
        return is_printed_ && depth_ <= 1 && symbols_.peek().starts_line;
    }

    static std::string two_readings(std::string_view text, const std::string& one, const std::string& other) {
        return excerpt(text) + " is ambiguous: it may be " + one + " or " + other;
    }

    /// Refuses "left mark middle rest", where the mark may or may not reach over the rest.
    [[noreturn]] void fail_on_reach(std::string_view left, const std::string& middle, const std::string& rest) const {
        const std::string start(left);
        source_.fail(left.data(), two_readings(start + middle + rest, excerpt("(" + start + middle + ")" + rest),
                                               excerpt(start + "(" + middle + rest + ")")));
    }

    void read_product() {
        const Nesting nesting(depth_, symbols_);
        const char* start = symbols_.peek().text.data();
        for (read_power();;) {
            if (symbols_.accept('*')) {
                has_stars_ = true;
                read_power();
            } else if (symbols_.accept('/')) {
                read_divisor(start);
            } else if (starts_factor() && !is_at_printed_relation()) {
                if (alphabet_.free_group) symbols_.fail("* or a comma");
                if (symbols_.peek().starts_line && depth_ == 1) {
                    source_.fail(symbols_.peek().text.data(),
                                 "the line may start a relation or go on with one: put a comma or a * before it");
                }
                has_juxtaposition_ = true;
                read_power();
            } else {
                return;
            }
        }
    }

    void read_divisor(const char* product) {
        const std::string_view left = symbols_.text_since(product);
        require_one_letter(left);
        const std::size_t start = terms_.size();
        const char* divisor = symbols_.peek().text.data();
        read_power();
        terms_.multiply(start, -1);
        if (!starts_factor()) return;
        fail_on_reach(left, std::string(symbols_.text_since(divisor)), " " + std::string(symbols_.peek().text));
    }

    /// After a / or a ^, a name of several letters leaves open how many are meant.
    void require_one_letter(std::string_view left) {
        if (symbols_.peek().kind != Symbol::name) return;
        const Alphabet::Word word = letters_of(symbols_.peek());
        if (word.size() < 2) return;
        std::string rest;
        for (std::size_t i = 1; i < word.size(); ++i) rest += alphabet_.names()[word[i].generator];
        fail_on_reach(left, alphabet_.names()[word[0].generator], rest);
    }

    void read_power() {
        const char* base = symbols_.peek().text.data();
        const std::size_t start = read_factor();
        if (!symbols_.is_at("^s")) return;
        const bool has_caret = symbols_.accept('^');
        const std::string_view left = symbols_.text_since(base);
        const char* exponent = symbols_.peek().text.data();
        if (!has_caret || starts_signed_integer(symbols_)) {
            terms_.multiply(start, has_caret ? take_signed_integer(symbols_, depth_) : symbols_.take_integer());
        } else {
            if (symbols_.accept('-')) terms_.multiply(start, -1);
            require_one_letter(left);
            const std::size_t conjugator = terms_.size();
            read_factor();
            terms_.drop(conjugator);
        }
        if (!symbols_.is_at("^s")) return;
        const std::string middle(has_caret ? symbols_.text_since(exponent) : "");
        if (!has_caret || symbols_.peek().kind != '^') symbols_.fail("brackets around a power that is raised again");
        fail_on_reach(left, middle, "^" + std::string(symbols_.peek(1).text));
    }

    /// Returns the start of what an exponent would apply to.
    std::size_t read_factor() {
        const std::size_t start = terms_.size();
        if (take_identity() || take_numbered_word()) return start;
        const bool is_call = symbols_.peek().text == "Comm" && symbols_.peek(1).kind == '(';
        if (is_call) symbols_.take();
        if (symbols_.is_at(alphabet_.free_group ? "(" : "([{")) {
            const char closer = closer_of(symbols_.take().kind);
            read_product();
            if (closer == '}' && symbols_.is_at(",")) {
                source_.fail(symbols_.peek().text.data(),
                             "a comma in braces makes no commutator; write [a, b], or put braces around all the "
                             "relations alone");
            }
            for (; symbols_.accept(','); terms_.drop(start)) read_product();
            symbols_.expect(closer);
            return start;
        }
        if (symbols_.peek().text != "1" && symbols_.peek().kind != Symbol::name) symbols_.fail("a generator");
        const Symbol& symbol = symbols_.take();
        if (symbol.kind != Symbol::name) return start;
        const Alphabet::Word word = letters_of(symbol);
        for (const Alphabet::Letter& letter : word) terms_.add(letter.generator, letter.is_inverse ? -1 : 1);
        return word.empty() ? start : terms_.size() - 1;
    }

    /// Id(G), One(F), F.one() and their like.
    bool take_identity() {
        const std::string_view name = symbols_.peek().text;
        std::size_t length = symbols_.is_at("e") ? 1 : 0;
        if (is_one_of(name, {"Id", "One", "Identity"}) && symbols_.peek(1).kind == '(' &&
            alphabet_.readings(name).empty()) {
            length = symbols_.peek(2).kind == ')'                                                        ? 3
                     : symbols_.peek(3).kind == ')' && alphabet_.readings(symbols_.peek(2).text).empty() ? 4
                                                                                                         : 0;
        } else if (name == alphabet_.free_group && symbols_.peek(1).kind == '.' &&
                   is_one_of(symbols_.peek(2).text, {"one", "identity"})) {
            length = symbols_.peek(3).kind == '(' && symbols_.peek(4).kind == ')' ? 5 : 3;
        }
        for (std::size_t i = 0; i < length; ++i) symbols_.take();
        return length != 0;
    }

    /// Sage's F([1, 2, -1]), which lists the numbers of the letters.
    bool take_numbered_word() {
        if (symbols_.peek().text != alphabet_.free_group || symbols_.peek(1).kind != '(') return false;
        symbols_.take();
        symbols_.take();
        if (!symbols_.is_at("[(")) symbols_.fail("a list of numbers");
        const char closer = closer_of(symbols_.take().kind);
        while (!symbols_.accept(closer)) {
            const bool is_inverse = symbols_.accept('-');
            if (symbols_.peek().kind != Symbol::number) symbols_.fail("a number");
            const char* at = symbols_.peek().text.data();
            const std::size_t number =
                source_.bounded(symbols_.take_integer(), 1, alphabet_.names().size(), "the generator", at);
            terms_.add(number - 1, is_inverse ? -1 : 1);
            if (symbols_.peek().kind != closer) symbols_.expect(',');
        }
        symbols_.expect(')');
        return true;
    }

    /// None for the identity.
    Alphabet::Word letters_of(const Symbol& name) {
        const char* at = name.text.data();
        std::vector<Alphabet::Word> words = alphabet_.readings(name.text);
        if (words.empty() && !alphabet_.free_group && is_one_of(name.text, {"e", "id", "Id", "\\varepsilon", "\u03B5"}))
            return {};
        if (words.empty()) {
            words = alphabet_.readings(name.text, true);
            if (words.empty()) source_.fail(at, excerpt(name.text) + " is not a generator, nor a product of them");
            if (!is_printed_)
                source_.note("case", at, "read " + excerpt(name.text) + " as " + alphabet_.quoted(words[0]));
        }
        has_juxtaposition_ = has_juxtaposition_ || words[0].size() > 1;
        if (words.size() > 1 && (doubt_at_ == nullptr || words[0].size() > 1)) {
            doubt_at_ = at;
            doubt_ = two_readings(name.text, alphabet_.quoted(words[0]), alphabet_.quoted(words[1]));
            if (words[0].size() > 1) source_.fail(at, doubt_);
        }
        return std::move(words[0]);
    }

    Symbols& symbols_;
    Source& source_;
    const Alphabet& alphabet_;
    RelationTerms terms_;
    bool is_printed_;
    std::size_t depth_ = 0;
    bool has_stars_ = false;
    bool has_juxtaposition_ = false;
    /// The first name that is both a generator and a product of others.
    const char* doubt_at_ = nullptr;
    std::string doubt_;
};

}  // namespace

SparseMatrix read_words(Symbols& symbols, const Alphabet& alphabet, WordLayout layout) {
    return WordReader(symbols, alphabet, layout).read();
}

SparseMatrix read_listed_words(std::string_view list, const Alphabet& alphabet, Source& source) {
    Symbols symbols(list, source);
    if (!symbols.is_at("[({")) symbols.fail("a list of relations");
    const char closer = closer_of(symbols.take().kind);
    SparseMatrix relations = read_words(symbols, alphabet);
    symbols.expect(closer);
    if (symbols.peek().kind != Symbol::end) symbols.fail("the end of the statement");
    return relations;
}

}  // namespace smith::detail
