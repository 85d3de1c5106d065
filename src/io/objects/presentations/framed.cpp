// Presentations as people write them: in angle brackets, or as linear relations.
#include <algorithm>
#include <set>

#include "io/objects/fields.hpp"
#include "io/objects/presentations/presentations.hpp"
#include "io/objects/presentations/relations.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// The words just before a < may make something else of the brackets, as "Monoid", "sub" and "Z x" do.
void heed_words_before_frame(std::string_view words, Source& source) {
    const std::vector<std::string_view> tokens = tokens_of(words);
    if (tokens.empty() || (tokens.size() == 1 && !has_letter(words))) return;
    const std::string last = lowercase(tokens.back());
    const bool names_group = is_one_of(last, {"group", "fpgroup", "abeliangroup", "grp", "gp", "presentation"});
    const bool is_attached = *end_of(words) == '<' && is_letter(words.back()) && last.size() > 1;
    const std::string all = lowercase(words);
    const bool names_other =
        last == "x" ||
        std::ranges::any_of(std::array{"monoid", "semigroup", "subgroup", "algebra", "ring", "ideal", "quandle",
                                       "kernel", "commutator", "\\oplus", "\\rtimes", "\\wr"},
                            [&](const char* word) { return contains(" " + all, " " + std::string(word)); });
    if ((is_attached && !names_group) || (names_other && all != "x"))
        source.fail(words.data(),
                    excerpt(words) + " may not make a group of the brackets; if they hold one, end its name with '='");
    if (!names_group && tokens.size() > 1)
        source.note("label", words.data(), "skipped " + excerpt(words) + " as a label");
}

/// Passes over a label such as "G =", "\pi_1(X) =", "G<a, b> := Group" or "Finitely presented group", and the <.
/// Returns the name in it.
std::string take_label(Symbols& symbols) {
    const char* start = symbols.peek().text.data();
    std::string name;
    const std::size_t closing = symbols.distance_to(">");
    const bool names_generators = symbols.distance_to("<|") < closing && symbols.peek(closing + 1).text == ":=" &&
                                  symbols.distance_to("|>") == closing;
    if (names_generators) name = symbols.peek().text;
    for (std::size_t i = 0; names_generators && i < closing + 2; ++i) symbols.take();
    const std::size_t length = symbols.distance_to("<");
    if (symbols.peek(length).kind == Symbol::end) symbols.fail("a presentation in < >");
    // What is not on the line of the < might be relations, unless it ends as a label does.
    const bool may_wrap = length > 0 && contains("=:", symbols.peek(length - 1).kind);
    std::size_t words = 0;
    for (std::size_t i = 0; i < length; ++i) {
        const bool wraps = symbols.peek(i + 1).starts_line && !(may_wrap && i + 1 == length);
        if (wraps || contains("|>/*+", symbols.peek(i).kind)) symbols.fail("a presentation in < >");
        if (!contains("=:", symbols.peek(i).kind)) continue;
        if (name.empty()) name = trimmed({start, symbols.peek(i).text.data()});
        words = i + 1;
    }
    if (words < length) {
        const std::string_view before(symbols.peek(words).text.data(), end_of(symbols.peek(length - 1).text));
        heed_words_before_frame(before, symbols.source);
        if (name.empty() && length == 1) name = before;
    }
    for (std::size_t i = 0; i <= length; ++i) symbols.take();
    return name;
}

/// Whether the bracket that is next holds all the relations, as a set or a list, and is no commutator or power.
bool is_at_list_of_relations(Symbols& symbols) {
    if (!symbols.is_at("{[(")) return false;
    const std::size_t end = symbols.distance_to_closer();
    if (const char after = symbols.peek(end + 1).kind; after != '>' && after != Symbol::end) return false;
    if (symbols.is_at("{")) return true;
    std::size_t commas = 0;
    std::ptrdiff_t depth = 0;
    for (std::size_t i = 0; i < end; ++i) {
        depth += brackets_opened(symbols.peek(i).kind);
        commas += depth == 1 && symbols.peek(i).kind == ',' ? 1 : 0;
    }
    // [a, b] and [a, b, c] are commutators.
    if (commas == 0 || end == 2 * commas + 2) return false;
    const char* at = symbols.peek().text.data();
    if (commas > 1)
        symbols.source.fail(
            at,
            "the brackets may hold a list of relations or one commutator; remove them, or nest them as [[a, b], c]");
    symbols.source.note("commutator", at,
                        "read the brackets as a commutator; remove them if they hold a list of relations");
    return false;
}

/// What lies between the angle brackets.
GroupPresentation take_presentation(Symbols& symbols) {
    Alphabet alphabet(symbols.source);
    const bool is_set = symbols.accept('{');
    while (symbols.peek().kind == Symbol::name) {
        const Symbol& name = symbols.take();
        alphabet.declare(name.text, name.text.data());
        symbols.accept(',');
    }
    if (is_set) symbols.expect('}');
    if (!symbols.is_at("|:;>")) symbols.fail("a generator or '|'");
    if (!symbols.is_at(">")) symbols.take();
    const bool additive = has_sums(symbols);
    const bool is_list = is_at_list_of_relations(symbols) && symbols.accept('{');
    SparseMatrix relations = additive ? read_sums(symbols, alphabet, false) : read_words(symbols, alphabet);
    if (is_list) symbols.expect('}');
    alphabet.note_spellings();
    return {alphabet.names(), std::move(relations), additive};
}

/// A first line of names alone lists the generators. As relations they would each be zero, which nobody writes so.
bool take_generator_line(Symbols& symbols, Alphabet& alphabet) {
    const bool has_label =
        is_one_of(lowercase(symbols.peek().text), {"generators", "gens"}) && symbols.peek(1).kind == ':';
    std::size_t i = has_label ? 2 : 0;
    std::set<std::string> names;
    for (; symbols.peek(i).kind == Symbol::name && (names.empty() || !symbols.peek(i).starts_line);
         i += symbols.peek(i).kind == ',' ? 1 : 0)
        names.insert(canonical_name(symbols.peek(i++).text));
    const Symbol& next = symbols.peek(i);
    if (names.empty() || next.kind == Symbol::end || (!next.starts_line && next.kind != ';') ||
        contains("=*", next.kind))
        return false;
    const char* at = symbols.peek().text.data();
    bool covers_all = has_label || names.size() > 1;
    for (std::size_t k = i; covers_all && symbols.peek(k).kind != Symbol::end; ++k)
        covers_all =
            has_label || symbols.peek(k).kind != Symbol::name || names.contains(canonical_name(symbols.peek(k).text));
    symbols.source.note("generators", at,
                        covers_all ? "read the first line as the generators"
                                   : "read the first line as relations; generators are listed as in < x, y | 2x = y >");
    if (!covers_all) return false;
    for (std::size_t k = 0; k < i; ++k) {
        const Symbol& symbol = symbols.take();
        if (symbol.kind == Symbol::name && (k != 0 || !has_label)) alphabet.declare(symbol.text, symbol.text.data());
    }
    symbols.accept(';');
    return true;
}

/// In "r1 = 4u + 6v" the left side may name the relation.
void note_named_relations(const Symbols& symbols) {
    std::vector<std::string_view> left_sides;
    std::multiset<std::string_view> names;
    for (std::size_t i = 0; symbols.peek(i).kind != Symbol::end; ++i) {
        const Symbol& symbol = symbols.peek(i);
        const bool starts_relation = i == 0 || symbol.starts_line || contains(",;", symbols.peek(i - 1).kind);
        const bool is_named =
            symbol.kind == Symbol::name && symbols.peek(i + 1).kind == '=' && symbols.peek(i + 2).text != "0";
        if (starts_relation && !is_named) return;
        if (starts_relation) left_sides.push_back(symbol.text);
        if (symbol.kind == Symbol::name) names.insert(symbol.text);
    }
    if (std::ranges::any_of(left_sides, [&](std::string_view name) { return names.count(name) > 1; })) return;
    symbols.source.note(
        "named", left_sides[0].data(),
        "read " + excerpt(left_sides[0]) + " as a generator; if it is the name of a relation, remove it");
}

GroupPresentation take_linear_relations(Symbols& symbols) {
    Source& source = symbols.source;
    Alphabet alphabet(source);
    if (!symbols.has_ahead("0=+-^s*")) {
        source.fail(symbols.peek().text.data(),
                    "the file has names alone, and each would be one generator that is zero; "
                    "words go in a presentation, as in < a, b | aab, abAB >");
    }
    const bool is_declared = take_generator_line(symbols, alphabet);
    if (symbols.peek().kind != Symbol::end) note_named_relations(symbols);
    const bool has_arithmetic = symbols.has_ahead("+-") || has_sums(symbols);
    SparseMatrix relations = read_sums(symbols, alphabet, !is_declared);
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
    alphabet.note_spellings();
    return {alphabet.names(), std::move(relations), true};
}

}  // namespace

NamedPresentations read_framed(std::string_view text, Source& source) {
    Symbols symbols(text, source);
    NamedPresentations presentations;
    if (!symbols.has_ahead("<")) {
        if (symbols.peek().kind == Symbol::end) return presentations;
        presentations.push_back(
            {"", symbols.has_ahead("|") ? take_presentation(symbols) : take_linear_relations(symbols)});
        if (symbols.peek().kind != Symbol::end) symbols.fail("a comma or the end");
    }
    while (symbols.peek().kind != Symbol::end) {
        std::string name = take_label(symbols);
        presentations.push_back({std::move(name), take_presentation(symbols)});
        symbols.expect('>');
        const bool ends_statement = symbols.is_at(",;.");
        while (symbols.is_at(",;.")) symbols.take();
        if (!ends_statement && !symbols.peek().starts_line && !symbols.is_at("<")) symbols.fail("a new line");
    }
    return presentations;
}

}  // namespace smith::detail
