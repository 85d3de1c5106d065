#include "io/objects/listing.hpp"

#include <algorithm>

#include "io/matrix/remarks.hpp"
#include "io/source/limits.hpp"
#include "io/source/pick.hpp"
#include "io/source/statements.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

bool is_listed(std::span<const std::string_view> words, std::string_view word) {
    return std::ranges::find(words, word) != words.end();
}

bool is_literal(std::string_view text) {
    return opens_list(text) || text.starts_with('"') || text.starts_with('\'') || text.starts_with("b'");
}

/// These change no entry of a list.
bool is_container(std::string_view function) {
    return is_one_of(function, {"array", "asarray", "TrackedArray", "tensor", "list", "List", "tuple", "set", "Set",
                                "frozenset", "sorted", "dict", "Immutable"});
}

bool is_harmless_option(std::string_view argument) {
    const std::optional<Captures> option = match_start(argument, "@ =");
    return option &&
           is_one_of((*option)[0], {"dtype", "shape", "name", "sparse", "immutable", "is_mutable", "is_immutable",
                                    "maximality_check", "sort_facets", "multiedges", "loops", "weighted"});
}

bool is_program(std::string_view text, const Source& source) {
    std::string_view rest = text;
    const std::string_view line = take_content_line(rest).substr(0, limits::opening_bytes);
    if (opens_list(line) || line.starts_with('"') || line.find_first_of("=<( ") == std::string_view::npos) return false;
    if (!has_letter(line) && !contains(line, '=')) return false;
    if (std::string_view copy = line; take_stated_separator(copy)) return false;
    if (line.starts_with("Simplicial complex with")) return true;
    const Statement first = take_statement(text, source);
    if (first.name.empty()) return first.is_idle() || call_in(first.value);
    return is_literal(first.value) || first.value.find_first_of("([{") != std::string_view::npos;
}

class ListingCollector {
public:
    ListingCollector(Source& source, FieldReader& reader, const Vocabulary& vocabulary)
        : source_(source), reader_(reader), vocabulary_(vocabulary) {}

    void add(const Statement& statement) {
        if (statement.is_idle() || named(statement.displayed()) != nullptr) return;
        if (!statement.output.empty() && shows_list(statement)) {
            // What a session shows is the object as it is then, whatever has made it.
            if (unread_) listings_.clear();
            unread_.reset();
            const std::string_view owner = owner_in(statement.value);
            std::erase_if(listings_, [&](const Listing& listing) { return listing.name == owner; });
            return add({owner, statement.output});
        }
        Listing listing{statement.name, {}, statement.value};
        unwrap(listing);
        if (Listing* given = named(listing.text); given != nullptr && given->constructor.empty()) {
            listing.text = given->text;
            *given = listing;
        } else if (is_literal(listing.text) && !changes_a_listing(statement.name)) {
            listings_.push_back(listing);
        } else if (!unread_) {
            unread_ = statement;
        }
    }

    Listing finish() {
        if (!unread_) return pick_from(listings_, source_);
        const std::optional<CallText> call = call_in(unread_->value);
        if (!call || !listings_.empty() || is_listed(vocabulary_.constructors, call->function))
            refuse_statement(*unread_, source_);
        source_.fail(unread_->at(), excerpt(call->function) + " is not known to take " + vocabulary_.contents +
                                        "; if its list holds those, give the list alone");
    }

private:
    Listing* named(std::string_view name) {
        // Files of thousands of named lists must not cost a search for each.
        if (!match_all(name, "@")) return nullptr;
        const auto found = std::find_if(listings_.rbegin(), listings_.rend(),
                                        [&](const Listing& listing) { return listing.name == name; });
        return found == listings_.rend() ? nullptr : &*found;
    }

    /// As "K[2] := [1, 3]" and "K += [[1, 3]]" do.
    static bool changes_a_listing(std::string_view name) {
        return !name.empty() && (name.back() == ']' || contains("+-|&", name.back()));
    }

    static std::string_view without_containers(std::string_view query) {
        for (std::optional<CallText> call;
             (call = call_in(query)) && (is_container(call->function) || call->function == "print");)
            query = call->arguments.substr(1, call->arguments.size() - 2);
        return query;
    }

    /// X in X.facets(), Facets(X) and $X->FACETS.
    static std::string_view owner_in(std::string_view query) {
        query = without_containers(query);
        if (const std::optional<Captures> argument = match_all(query, "@( @ )")) return (*argument)[1];
        const std::string_view name = take_name(query);
        return name.substr(0, name.find('.'));
    }

    [[nodiscard]] bool shows_list(const Statement& statement) const {
        if (!statement.displayed().empty()) return true;
        const std::string_view query = without_containers(statement.value);
        // NetworkX adds keys to the edges on request, which would pass for multiplicities.
        if (contains(query, "keys")) return false;
        const std::optional<CallText> call = call_in(query);
        return is_listed(vocabulary_.queries, call ? call->function : query.substr(query.find_last_of(".>") + 1));
    }

    void unwrap(Listing& listing) {
        if (std::string_view text = listing.text; text.starts_with("Simplicial complex with vertex set")) {
            take_until(text, "and facets ");
            if (!text.empty() && source_.subject == Subject::complex) listing.text = text;
        }
        take_prefix(listing.text, "Set of elements of ");  // as Sage shows a long set
        for (std::size_t depth = 0; depth < limits::nesting; ++depth) {
            const std::optional<CallText> call = call_in(listing.text);
            if (!call) return;
            const bool is_constructor = is_listed(vocabulary_.constructors, call->function);
            if (is_constructor ? !listing.constructor.empty() : !is_container(call->function)) return;
            const std::vector<std::string_view> arguments = reader_.items(call->arguments);
            if (arguments.empty() || !std::all_of(arguments.begin() + 1, arguments.end(), is_harmless_option)) return;
            if (is_constructor) listing = {listing.name, call->function, {}, call->arguments};
            listing.text = arguments[0];
            for (const char* key : {"FACETS => ", "INPUT_FACES => ", "maximal_faces = "})
                take_pattern(listing.text, key);
        }
    }

    Source& source_;
    FieldReader& reader_;
    const Vocabulary& vocabulary_;
    std::vector<Listing> listings_;
    std::optional<Statement> unread_;
};

}  // namespace

std::optional<Listing> pick_listing(Source& source, FieldReader& reader, const Vocabulary& vocabulary,
                                    std::string& room) {
    const bool has_prompts = is_session(source.text);
    if (!has_prompts && !is_program(source.text, source)) return std::nullopt;
    ListingCollector collector(source, reader, vocabulary);
    for (const Statement& statement :
         has_prompts ? session_statements(source, room) : statements_in(source.text, source))
        collector.add(statement);
    return collector.finish();
}

}  // namespace smith::detail
