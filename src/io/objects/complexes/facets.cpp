// From bytes to a complex: finds its facets in a mesh, a program's text, a JSON object, or rows that stand alone.
#include <algorithm>

#include "io/matrix/readers.hpp"
#include "io/matrix/remarks.hpp"
#include "io/objects/complexes/complexes.hpp"
#include "io/objects/document.hpp"
#include "io/objects/listing.hpp"
#include "io/objects/name_rows.hpp"
#include "io/source/foreign.hpp"
#include "io/source/pick.hpp"
#include "io/source/text.hpp"

namespace smith {
namespace detail {
namespace {

constexpr std::array<std::string_view, 8> complex_constructors{"SimplicialComplex",
                                                               "simplicial_complex",
                                                               "simplicialComplex",
                                                               "Complex",
                                                               "AbstractSimplicialComplex",
                                                               "SC",
                                                               "SCFromFacets",
                                                               "MaximalSimplicesToSimplicialComplex"};
constexpr std::array<std::string_view, 6> facet_queries{"facets",   "maximal_faces", "Facets",
                                                        "SCFacets", "FACETS",        "simplices"};

/// polymake says what the object is, and all its other keys follow from the facets.
std::string_view facets_of_polymake(const std::vector<KeyedText>& members, const KeyedText& type,
                                    const Source& source) {
    if (!contains(type.value, "SimplicialComplex"))
        source.fail(type.key.at, "polymake's object is a " + excerpt(type.value) + ", and no simplicial complex");
    for (const std::string_view key : {"FACETS", "INPUT_FACES"}) {
        const auto found = std::ranges::find(members, key, [](const KeyedText& member) { return member.key.name; });
        if (found != members.end()) return found->value;
    }
    source.fail(type.key.at, "polymake's object has no FACETS; ask for them before you save it");
}

std::string_view facets_in_dictionary(std::string_view text, FieldReader& reader, Source& source) {
    const std::vector<KeyedText> members = reader.members(text);
    std::vector<NamedText> lists;
    const KeyedText* unknown = nullptr;
    for (const KeyedText& member : members) {
        if (member.key.name == "_type") return facets_of_polymake(members, member, source);
        if (opens_list(member.value) && !opens_dictionary(member.value) && member.key.is_quoted()) {
            lists.push_back({member.key.name, member.value});
        } else if (!is_descriptive_key(member.key.name)) {
            unknown = &member;
        }
    }
    if (unknown != nullptr && (!source.pick || lists.empty())) {
        source.fail(unknown->key.at,
                    "the key " + excerpt(unknown->key.name) + " has no list of facets, and may say how to read them" +
                        (lists.empty() ? "" : "; --pick " + excerpt(lists[0].name) + " reads that one key"));
    }
    const bool is_picked = source.pick.has_value();
    const NamedText& picked = pick_from(lists, source);
    if (!is_picked && is_one_of(lowercase(picked.name), {"vertices", "points", "coordinates", "cubes", "matrix"}))
        source.fail(picked.text.data(),
                    "the key " + excerpt(picked.name) + " does not name facets; --pick reads it as such");
    return picked.text;
}

SimplicialComplex complex_in(Document& document) {
    Source& source = document.source;
    if (is_matrix_market(source.text)) source.fail(nullptr, "a Matrix Market file holds a matrix, not facets");
    if (std::optional<SimplicialComplex> mesh = read_mesh(source)) return *std::move(mesh);
    FieldReader reader(source);
    const std::optional<Listing> listing =
        pick_listing(source, reader, {"facets", complex_constructors, facet_queries}, document.room);
    std::string_view text = listing ? listing->text : from_first_content(source.text);
    if (listing && !opens_list(text)) source.fail(text.data(), excerpt(text) + " is not a list of facets");
    if (opens_dictionary(text)) text = facets_in_dictionary(text, reader, source);
    return read_facet_rows(text, reader, source);
}

SimplicialComplex facets_in(Document& document) {
    SimplicialComplex complex;
    read_or_name_format(document.source, [&] { complex = complex_in(document); });
    document.finish();
    return complex;
}

}  // namespace
}  // namespace detail

SimplicialComplex read_facets(const std::string& path, const ReadOptions& reading, const Options& options) {
    detail::Document document(path, detail::Subject::complex, reading, options);
    document.load();
    return detail::facets_in(document);
}

SimplicialComplex parse_facets(std::string_view bytes, const ReadOptions& reading, const Options& options) {
    detail::Document document("", detail::Subject::complex, reading, options);
    document.open(bytes);
    return detail::facets_in(document);
}

}  // namespace smith
