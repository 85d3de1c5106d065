// The statements by which GAP, Sage, Magma and SymPy make a free group and its quotients. Nothing is evaluated: a
// statement is one of those known here, or the text is refused.
#include <algorithm>
#include <map>

#include "io/objects/fields.hpp"
#include "io/objects/name_rows.hpp"
#include "io/objects/presentations/presentations.hpp"
#include "io/objects/presentations/relations.hpp"
#include "io/source/limits.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// F, a and b in "F.<a, b>", "F<a, b>" and "F, a, b".
std::vector<std::string_view> variables_in(std::string_view text) {
    const auto separates = [](char c) { return is_space(c) || contains(".,<>()[]", c); };
    std::vector<std::string_view> names;
    while (take_while(text, separates), !text.empty())
        names.push_back(take_while(text, [&](char c) { return !separates(c); }));
    return names;
}

std::optional<std::string_view> string_in(std::string_view text) {
    if (text.size() < 2 || !contains("\"'", text.front()) || text.find(text.front(), 1) != text.size() - 1)
        return std::nullopt;
    return text.substr(1, text.size() - 2);
}

class GroupProgram {
public:
    explicit GroupProgram(Source& source) : source_(source), reader_(source) {}

    void add(const Statement& statement) {
        if (statement.is_idle() || is_about_known_group(statement)) return;
        if (make_free_group(statement) || bind_generators(statement) || keep_list(statement) ||
            make_quotient(statement))
            return;
        if (add_shown(statement)) {
            unread_.reset();  // a session shows the group as it is then, whatever has made it
        } else if (!unread_) {
            unread_ = statement;
        }
    }

    NamedPresentations finish() {
        if (unread_) refuse_statement(*unread_, source_);
        if (groups_.empty() && !lists_.empty())
            source_.fail(lists_.begin()->second.data(), "the list is never used; divide the free group by it");
        if (groups_.empty() && alphabet_)
            groups_.push_back({*alphabet_->free_group, {alphabet_->names(), {0, alphabet_->names().size(), {}}}});
        return std::move(groups_);
    }

private:
    [[nodiscard]] bool is_free_group(std::string_view name) const {
        return alphabet_ && !name.empty() && name == alphabet_->free_group;
    }

    /// Whether it only shows a group that has been read, or asks for a part of it.
    [[nodiscard]] bool is_about_known_group(const Statement& statement) const {
        std::string_view name = statement.displayed();
        for (const char* pattern : {"RelatorsOfFpGroup( @ )", "Size( @ )", "Order( @ )", "AbelianQuotient( @ )"}) {
            if (const std::optional<Captures> asked = match_all(statement.value, pattern)) name = (*asked)[0];
        }
        return !name.empty() && (is_free_group(name) ||
                                 std::ranges::any_of(groups_, [&](const auto& group) { return group.name == name; }));
    }

    bool make_free_group(const Statement& statement) {
        const std::optional<CallText> call = call_in(statement.value);
        if (!call || !is_one_of(call->function, {"FreeGroup", "free_group"})) return false;
        const std::vector<std::string_view> variables = variables_in(statement.name);
        const std::optional<std::vector<std::string>> names = generator_names(*call, statement, variables);
        if (!names) return false;
        const char* at = statement.at();
        if (variables.size() > 1 && variables.size() != names->size() + 1)
            source_.fail(
                at, "the free group has " + std::to_string(names->size()) + " generators, and another number is named");
        lists_.clear();
        Alphabet& alphabet = alphabet_.emplace(source_);
        const std::string& group = alphabet.free_group.emplace(variables.empty() ? "" : variables[0]);
        for (std::size_t k = 0; k < names->size(); ++k) {
            source_.tick(at);
            alphabet.declare((*names)[k], at);
            // GAP and Magma count from 1, and Sage from 0.
            alphabet.variables[group + "." + std::to_string(statement.has_colon() ? k + 1 : k)] = k;
        }
        bind_own_names();
        for (std::size_t k = 1; k < variables.size(); ++k) alphabet.variables[std::string(variables[k])] = k - 1;
        return true;
    }

    /// From the arguments, which are names, or a count and perhaps a prefix, or else from the variables.
    std::optional<std::vector<std::string>> generator_names(const CallText& call, const Statement& statement,
                                                            std::span<const std::string_view> variables) {
        std::vector<std::string_view> arguments = reader_.items(call.arguments);
        std::optional<std::size_t> count;
        if (!arguments.empty() && is_digits(arguments[0])) {
            count = source_.bounded(source_.integer(arguments[0]), 0, limits::implied_entries,
                                    "the number of generators", arguments[0].data());
            source_.require_memory(*count, bytes_per_generator);
            arguments.erase(arguments.begin());
        }
        if (arguments.size() == 1 && opens_list(arguments[0])) arguments = reader_.items(arguments[0]);
        std::vector<std::string> names;
        for (const std::string_view argument : arguments) {
            const std::optional<std::string_view> text = string_in(argument);
            // SymPy's "x:3" is a range.
            if (!text || contains(*text, ':')) return std::nullopt;
            if (statement.has_colon()) names.emplace_back(*text);
            for (const std::string_view name : variables_in(statement.has_colon() ? "" : *text))
                names.emplace_back(name);
        }
        if (names.empty() && variables.size() > 1) names.assign(variables.begin() + 1, variables.end());
        const bool is_prefix =
            count && !arguments.empty() && names.size() == 1 && (*count > 1 || statement.has_colon());
        if (!count || (!is_prefix && !names.empty()))
            return count.value_or(names.size()) == names.size() ? std::optional(names) : std::nullopt;
        const std::string prefix = is_prefix ? names[0] : statement.has_colon() ? "f" : "x";
        names.clear();
        for (std::size_t k = 0; k < *count; ++k)
            names.push_back(prefix + std::to_string(statement.has_colon() ? k + 1 : k));
        return names;
    }

    void bind_own_names() {
        for (std::size_t k = 0; k < alphabet_->names().size(); ++k) alphabet_->variables[alphabet_->names()[k]] = k;
    }

    /// "a := F.1", "a, b = F.gens()" and "AssignGeneratorVariables(F)".
    bool bind_generators(const Statement& statement) {
        if (!alphabet_) return false;
        const std::string& group = *alphabet_->free_group;
        const std::string_view value = statement.value;
        const std::vector<std::string_view> variables = variables_in(statement.name);
        const auto generator = alphabet_->variables.find(value);
        if (variables.empty() &&
            (value == "AssignGeneratorVariables(" + group + ")" || value == group + ".inject_variables()" ||
             value == "AssignGeneratorVariables( " + group + " )")) {
            bind_own_names();
        } else if (match_all(statement.name, "@") && generator != alphabet_->variables.end()) {
            alphabet_->variables[std::string(statement.name)] = generator->second;
        } else if (contains(statement.name, ',') && variables.size() == alphabet_->names().size() &&
                   (value == group + ".gens()" || value == group + ".generators()" || value == group + ".generators")) {
            for (std::size_t k = 0; k < variables.size(); ++k) alphabet_->variables[std::string(variables[k])] = k;
        } else {
            return false;
        }
        lists_.clear();  // their names may have meant other generators
        return true;
    }

    bool keep_list(const Statement& statement) {
        if (!alphabet_ || !match_all(statement.name, "@") || !statement.value.starts_with('[')) return false;
        lists_[statement.name] = statement.value;
        return true;
    }

    /// The text of the relations in "F / R", "F.quotient(R)", "FpGroup(F, R)" or "quo<F | R>".
    std::optional<std::string_view> divisor_in(std::string_view value) {
        if (const std::optional<CallText> call = call_in(value)) {
            const std::vector<std::string_view> arguments = reader_.items(call->arguments);
            if (arguments.size() == 1 && call->function == "quotient" &&
                is_free_group(value.substr(0, value.find('.'))))
                return arguments[0];
            const bool divides =
                is_one_of(call->function, {"FpGroup", "FactorGroupFpGroupByRels", "FactorFreeGroupByRelators"});
            return divides && arguments.size() == 2 && is_free_group(arguments[0]) ? std::optional(arguments[1])
                                                                                   : std::nullopt;
        }
        std::optional<Captures> group = take_pattern(value, "@ / ");
        if (!group && take_suffix(value, ">")) group = take_pattern(value, "quo < @ | ");
        return group && is_free_group((*group)[0]) ? std::optional(trimmed(value)) : std::nullopt;
    }

    bool make_quotient(const Statement& statement) {
        const std::vector<std::string_view> variables = variables_in(statement.name);
        const std::string name(variables.empty() ? "" : variables[0]);
        const std::optional<std::string_view> divisor = divisor_in(statement.value);
        if (!divisor) {
            const bool is_framed =
                contains(statement.value, '|') && statement.value.ends_with('>') && !statement.value.starts_with("quo");
            if (is_framed) add_all(name, read_framed(statement.value, source_));
            return is_framed;
        }
        const bool is_magma = statement.value.starts_with("quo");
        const auto list = lists_.find(*divisor);
        std::string_view relations = list == lists_.end() ? *divisor : list->second;
        if (const std::optional<CallText> call = call_in(relations); call && call->function == "ParseRelators") {
            const std::vector<std::string_view> arguments = reader_.items(call->arguments);
            if (arguments.size() != 2 || !is_free_group(arguments[0]) || !string_in(arguments[1])) return false;
            groups_.push_back({name, {alphabet_->names(), parsed_relators(*string_in(arguments[1]))}});
        } else if (is_magma && (relations.empty() || !contains("[{", relations.front()))) {
            Symbols symbols(relations, source_);
            groups_.push_back({name, {alphabet_->names(), read_words(symbols, *alphabet_)}});
            if (symbols.peek().kind != Symbol::end) symbols.fail("a comma or '>'");
        } else {
            groups_.push_back({name, {alphabet_->names(), read_listed_words(relations, *alphabet_, source_)}});
        }
        if (is_free_group(name)) alphabet_.reset();
        return true;
    }

    /// GAP reads this string as people write, in the generators' own names.
    SparseMatrix parsed_relators(std::string_view text) {
        Alphabet written(source_);
        for (const std::string& name : alphabet_->names()) written.add(name, text.data());
        Symbols symbols(text, source_);
        SparseMatrix relations = read_words(symbols, written, WordLayout::printed);
        if (symbols.peek().kind != Symbol::end) symbols.fail("a comma");
        return relations;
    }

    void add_all(const std::string& name, NamedPresentations&& presentations) {
        for (auto& [own, presentation] : presentations)
            groups_.push_back({name.empty() ? own : name, std::move(presentation)});
    }

    bool add_shown(const Statement& statement) {
        const std::string_view output =
            statement.output.empty() && statement.name.empty() ? statement.value : statement.output;
        const std::string name(statement.name.empty() ? statement.displayed() : statement.name);
        if (std::string_view rest = output; take_prefix(rest, "<fp group") && take_suffix(rest, ">")) {
            take_until(rest, "on the generators");
            shown_generators_[name] = rest;
            return false;
        }
        const std::optional<Captures> asked = match_all(statement.value, "RelatorsOfFpGroup( @ )");
        if (const auto shown = asked ? shown_generators_.find(std::string((*asked)[0])) : shown_generators_.end();
            shown != shown_generators_.end()) {
            groups_.push_back({shown->first, presentation_of_lists(shown->second, statement.output, source_)});
        } else if (is_printed_presentation(output)) {
            add_all(name, read_printed_presentations(output, source_));
        } else if (output.starts_with("Finitely presented group <") ||
                   (output.starts_with('<') && contains(output, '|'))) {
            add_all(name, read_framed(output, source_));
        } else {
            return false;
        }
        return true;
    }

    Source& source_;
    FieldReader reader_;
    /// Of the latest free group.
    std::optional<Alphabet> alphabet_;
    std::map<std::string_view, std::string_view> lists_;
    std::map<std::string, std::string_view> shown_generators_;
    NamedPresentations groups_;
    std::optional<Statement> unread_;
};

/// The body of the function by which SnapPy hands a group to GAP, without its locals and its "return".
std::optional<std::vector<Statement>> snappy_statements(std::string_view text, Source& source) {
    if (!take_pattern(text, "CallFuncList( function( ) local") || !text.ends_with("end,[])")) return std::nullopt;
    take_until(text, ";");
    text.remove_suffix(std::min(text.size(), std::string_view("end,[])").size()));
    std::vector<Statement> body = statements_in(text, source);
    if (body.empty() || !take_pattern(body.back().value, "return ")) return std::nullopt;
    return body;
}

}  // namespace

bool is_group_program(std::string_view text) {
    for (const std::string_view line : content_lines(opening_of(text))) {
        if (contains(line, "FreeGroup(") || contains(line, "free_group(") || contains(line, "FreeGroup (")) return true;
    }
    return false;
}

NamedPresentations read_group_program(std::span<const Statement> statements, Source& source) {
    GroupProgram program(source);
    for (const Statement& statement : statements) {
        for (const Statement& part : snappy_statements(statement.value, source).value_or(std::vector{statement}))
            program.add(part);
    }
    return program.finish();
}

}  // namespace smith::detail
