// Presentations as SnapPy, Magma and GAP print them: the generators, and then the relations under a heading.
#include <algorithm>

#include "io/objects/fields.hpp"
#include "io/objects/name_rows.hpp"
#include "io/objects/presentations/presentations.hpp"
#include "io/objects/presentations/relations.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool take_heading(std::string_view& text, std::initializer_list<std::string_view> headings) {
    std::string_view rest = from_first_content(text);
    if (!is_one_of(take_name(rest), headings)) return false;
    if (!take_prefix(rest, ":") && !trimmed(std::string_view(rest).substr(0, rest.find('\n'))).empty()) return false;
    text = rest;
    return true;
}

bool take_generators_heading(std::string_view& text) { return take_heading(text, {"Generators", "generators"}); }
bool take_relations_heading(std::string_view& text) {
    return take_heading(text, {"Relators", "Relations", "relators", "relations"});
}

/// The name of the group, which may be absent, and the number of its generators.
std::optional<Captures> take_magma_heading(std::string_view& text) {
    std::string_view rest = from_first_content(text);
    std::string_view line = take_line(rest);
    if (!take_pattern(line, "Finitely presented group ")) return std::nullopt;
    const std::string_view name = line.starts_with("on ") ? line.substr(0, 0) : take_name(line);
    const std::optional<Captures> count = take_pattern(line, " on # generator");
    if (!count || !is_one_of(trimmed(line), {"", "s", "(free)", "s (free)"})) return std::nullopt;
    text = rest;
    return Captures{name, (*count)[0]};
}

bool starts_presentation(std::string_view text) { return take_generators_heading(text) || take_magma_heading(text); }

/// Removes whole lines, up to one that passes the test.
template <class Test>
std::string_view take_lines_until(std::string_view& text, Test test) {
    const char* start = text.data();
    do {
        take_line(text);
    } while (!text.empty() && !test(std::string_view(text).substr(0, text.find('\n'))));
    return {start, text.data()};
}

void declare_all(Symbols& symbols, Alphabet& alphabet) {
    for (; symbols.peek().kind == Symbol::name; symbols.accept(',')) {
        const Symbol& name = symbols.take();
        alphabet.declare(name.text, name.text.data());
    }
}

void expect_end(const Symbols& symbols, const char* wanted) {
    if (symbols.peek().kind != Symbol::end) symbols.fail(wanted);
}

GroupPresentation with_printed_relations(Symbols& symbols, Alphabet& alphabet) {
    const bool additive = has_sums(symbols);
    SparseMatrix relations =
        additive ? read_sums(symbols, alphabet, false) : read_words(symbols, alphabet, WordLayout::printed);
    expect_end(symbols, "a relation");
    return {alphabet.names(), std::move(relations), additive};
}

GroupPresentation take_headed_presentation(std::string_view& text, Source& source) {
    Alphabet alphabet(source);
    Symbols generators(take_lines_until(text, [](std::string_view line) { return take_relations_heading(line); }),
                       source);
    declare_all(generators, alphabet);
    expect_end(generators, "a generator");
    if (!take_relations_heading(text)) source.fail_cut_off("'Relators:' should follow");
    Symbols relations(take_lines_until(text, starts_presentation), source);
    return with_printed_relations(relations, alphabet);
}

/// Magma does not list the generators. They are G.1, G.2, ..., or have names that only the relations show.
GroupPresentation take_magma_presentation(std::string_view& text, const Captures& heading, Source& source) {
    const std::size_t count = source.bounded(source.integer(heading[1]), 0, limits::implied_entries,
                                             "the number of generators", heading[1].data());
    source.require_memory(count, bytes_per_generator);
    const bool has_relations = take_relations_heading(text);
    Symbols relations(has_relations ? take_lines_until(text, starts_presentation) : text.substr(0, 0), source);
    const std::string group(heading[0].empty() ? "$" : heading[0]);
    Alphabet alphabet(source);
    alphabet.free_group = group;
    for (std::size_t i = 0; relations.peek(i).kind != Symbol::end; ++i) {
        const Symbol& symbol = relations.peek(i);
        if (symbol.kind != Symbol::name || symbol.text == "Id" || symbol.text == group ||
            symbol.text.starts_with(group + "."))
            continue;
        alphabet.variables.emplace(symbol.text, alphabet.add(symbol));
    }
    const std::size_t named = alphabet.names().size();
    if (named > count) source.fail(heading[1].data(), "the relations have " + std::to_string(named) + " generators");
    for (std::size_t k = named; k < count; ++k) {
        source.tick(heading[1].data());
        const std::string name =
            named == 0 ? group + "." + std::to_string(k + 1) : "unnamed" + std::to_string(k + 1 - named);
        alphabet.declare(name, heading[1].data());
        if (named == 0) alphabet.variables.emplace(name, k);
    }
    return with_printed_relations(relations, alphabet);
}

}  // namespace

bool is_printed_presentation(std::string_view text) {
    if (match_start(from_first_content(text), "generators = [") || take_magma_heading(text)) return true;
    if (!take_generators_heading(text)) return false;
    take_lines_until(text, [](std::string_view line) { return take_relations_heading(line); });
    return !text.empty();
}

GroupPresentation presentation_of_lists(std::string_view generators, std::string_view relators, Source& source) {
    Alphabet alphabet(source);
    Symbols names(generators, source);
    names.expect('[');
    declare_all(names, alphabet);
    names.expect(']');
    expect_end(names, "the end of the list");
    alphabet.free_group = "";
    for (std::size_t k = 0; k < alphabet.names().size(); ++k) alphabet.variables.emplace(alphabet.names()[k], k);
    return {alphabet.names(), read_listed_words(relators, alphabet, source), false};
}

NamedPresentations read_printed_presentations(std::string_view text, Source& source) {
    NamedPresentations presentations;
    while (!(text = from_first_content(text)).empty()) {
        if (const std::optional<Captures> heading = take_magma_heading(text)) {
            presentations.push_back({std::string((*heading)[0]), take_magma_presentation(text, *heading, source)});
        } else if (take_generators_heading(text)) {
            presentations.push_back({"", take_headed_presentation(text, source)});
        } else {
            const Statement generators = take_statement(text, source);
            const Statement relators = take_statement(text, source);
            if (generators.name != "generators" || relators.name != "relators")
                refuse_statement(generators.name != "generators" || relators.value.empty() ? generators : relators,
                                 source);
            presentations.push_back({"", presentation_of_lists(generators.value, relators.value, source)});
        }
    }
    return presentations;
}

}  // namespace smith::detail
