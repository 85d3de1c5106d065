// A file of presentations in angle brackets, or of linear relations.
#include <algorithm>

#include "io/objects/relations.hpp"
#include "io/text.hpp"
#include "smith/presentation.hpp"

namespace smith {
namespace detail {
namespace {

/// How far ahead the first symbol of these kinds is, or else the end.
std::size_t distance_to(const Symbols& symbols, std::string_view kinds) {
    std::size_t i = 0;
    while (symbols.peek(i).kind != Symbol::end && !contains(kinds, symbols.peek(i).kind)) ++i;
    return i;
}

bool has_ahead(const Symbols& symbols, std::string_view kinds) {
    return symbols.peek(distance_to(symbols, kinds)).kind != Symbol::end;
}

/// Whether the relations up to the > have a sign, or a number other than 1, outside their exponents.
bool has_sums(const Symbols& symbols) {
    std::ptrdiff_t depth = 0;
    bool is_in_exponent = false;
    for (std::size_t i = 0, end = distance_to(symbols, ">"); i < end; ++i) {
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

/// Passes over a label such as "G =", "\pi_1(X) =", "G<a, b> := Group" or "Finitely presented group".
void skip_label(Symbols& symbols) {
    const std::size_t closing = distance_to(symbols, ">");
    const bool names_generators = distance_to(symbols, "<|") < closing && symbols.peek(closing + 1).text == ":=" &&
                                  distance_to(symbols, "|>") == closing;
    for (std::size_t i = 0; names_generators && i < closing + 2; ++i) symbols.take();
    const std::size_t length = distance_to(symbols, "<");
    if (symbols.peek(length).kind == Symbol::end) symbols.fail("a presentation in < >");
    // What is not on the line of the < might be relations, unless it ends as a label does.
    const bool may_wrap = length > 0 && contains("=:", symbols.peek(length - 1).kind);
    for (std::size_t i = 0; i < length; ++i) {
        const bool wraps = symbols.peek(i + 1).starts_line && !(may_wrap && i + 1 == length);
        if (wraps || contains("|>/*+", symbols.peek(i).kind)) symbols.fail("a presentation in < >");
    }
    for (std::size_t i = 0; i <= length; ++i) symbols.take();
}

/// What lies between the angle brackets.
GroupPresentation take_presentation(Symbols& symbols) {
    Alphabet alphabet(symbols.source);
    while (symbols.peek().kind == Symbol::name) {
        const std::size_t known = alphabet.names().size();
        const Symbol& name = symbols.take();
        if (alphabet.add(name) != known) symbols.source.fail(name.text.data(), excerpt(name.text) + " is listed twice");
        symbols.accept(',');
    }
    if (!symbols.is_at("|:;>")) symbols.fail("a generator or '|'");
    if (!symbols.is_at(">")) symbols.take();
    const bool additive = has_sums(symbols);
    SparseMatrix relations = additive ? read_sums(symbols, alphabet, false) : read_words(symbols, alphabet);
    return {alphabet.names(), std::move(relations), additive};
}

GroupPresentation take_linear_relations(Symbols& symbols) {
    Source& source = symbols.source;
    Alphabet alphabet(source);
    const bool has_arithmetic = has_ahead(symbols, "+-") || has_sums(symbols);
    SparseMatrix relations = read_sums(symbols, alphabet, true);
    for (const std::string& name : alphabet.names()) {
        const std::vector<Alphabet::Word> words = alphabet.readings(name);
        if (words.size() > 1) {
            source.note("product", nullptr,
                        "read " + excerpt(name) + " as a generator, and not as " + alphabet.quoted(words[1]));
        } else if (!has_arithmetic && name.size() > 1 && std::ranges::all_of(name, is_letter)) {
            source.note("product", nullptr,
                        "read " + excerpt(name) + " as one generator; products go in a presentation < a, b | ... >");
        }
    }
    return {alphabet.names(), std::move(relations), true};
}

std::vector<GroupPresentation> presentations_in(Document& document) {
    Symbols symbols(document.source);
    std::vector<GroupPresentation> presentations;
    if (has_ahead(symbols, "<")) {
        while (symbols.peek().kind != Symbol::end) {
            skip_label(symbols);
            presentations.push_back(take_presentation(symbols));
            symbols.expect('>');
            const bool ends_statement = symbols.is_at(",;.");
            while (symbols.is_at(",;.")) symbols.take();
            if (!ends_statement && !symbols.peek().starts_line && !symbols.is_at("<")) symbols.fail("a new line");
        }
    } else {
        presentations.push_back(has_ahead(symbols, "|") ? take_presentation(symbols) : take_linear_relations(symbols));
        if (symbols.peek().kind != Symbol::end) symbols.fail("a comma or the end");
    }
    document.finish();
    return presentations;
}

}  // namespace
}  // namespace detail

std::vector<GroupPresentation> read_presentations(const std::string& path, const ReadOptions& reading,
                                                  const Options& options) {
    detail::Document document(path, reading, options);
    document.load();
    return detail::presentations_in(document);
}

std::vector<GroupPresentation> parse_presentations(std::string_view bytes, const ReadOptions& reading,
                                                   const Options& options) {
    detail::Document document("", reading, options);
    document.open(bytes);
    return detail::presentations_in(document);
}

}  // namespace smith
