// A list of facets.
#include <algorithm>
#include <numeric>

#include "io/objects/name_rows.hpp"
#include "io/objects/object_readers.hpp"
#include "io/readers.hpp"
#include "io/text.hpp"

namespace smith {
namespace detail {
namespace {

/// Renumbers the vertices in the order of their names, if those are all numbers.
void sort_vertices(SimplicialComplex& complex) {
    std::vector<std::string>& names = complex.names;
    if (!std::ranges::all_of(names, is_digits)) return;
    std::vector<std::uint32_t> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](std::uint32_t v) { return std::pair(names[v].size(), std::string_view(names[v])); });
    std::vector<std::uint32_t> place(names.size());
    std::vector<std::string> sorted;
    for (const std::uint32_t v : order) {
        place[v] = static_cast<std::uint32_t>(sorted.size());
        sorted.push_back(std::move(names[v]));
    }
    names = std::move(sorted);
    for (OrientedSimplex& facet : complex.facets) {
        for (std::uint32_t& v : facet) v = place[v];
    }
}

void note_size_line(const SimplicialComplex& complex, Source& source) {
    const std::vector<OrientedSimplex>& facets = complex.facets;
    if (facets.size() < 3 || facets[0].size() > 2) return;
    const auto states = [&](std::size_t i, std::size_t value) {
        return complex.names[facets[0][i]] == std::to_string(value);
    };
    const std::size_t width = facets[1].size();
    if (states(0, facets.size() - 1) && (facets[0].size() == 1 || states(1, width)) &&
        std::all_of(facets.begin() + 1, facets.end(), [&](auto& facet) { return facet.size() == width; })) {
        source.note("size", nullptr, "read the first row as a facet; if it is the size of the list, put # before it");
    }
}

SimplicialComplex facets_in(Document& document) {
    Source& source = document.source;
    if (is_matrix_market(source.text)) source.fail(nullptr, "a Matrix Market file holds a matrix, not facets");
    FieldReader reader(source);
    NameTable table(source);
    Growth growth(source);
    SimplicialComplex complex;
    std::vector<std::size_t> last_facet_of;
    read_name_rows(source, reader, Neighbours::rows, [&](std::span<const Field> fields) {
        growth.add(2 * sizeof(OrientedSimplex) + fields.size() * sizeof(std::uint32_t));
        OrientedSimplex& facet = complex.facets.emplace_back();
        facet.reserve(fields.size());
        for (const Field& field : fields) {
            const std::uint32_t vertex = facet.emplace_back(table.number(field));
            if (vertex == last_facet_of.size()) last_facet_of.push_back(0);
            if (std::exchange(last_facet_of[vertex], complex.facets.size()) == complex.facets.size()) {
                source.fail(field.at, "the facet has the vertex " + excerpt(field.name) + " twice");
            }
        }
    });
    if (complex.facets.empty()) source.fail(nullptr, "the list has no facet");
    table.review(complex.facets[0].size());
    complex.names.assign(table.names().begin(), table.names().end());
    note_size_line(complex, source);
    sort_vertices(complex);
    document.finish();
    return complex;
}

}  // namespace
}  // namespace detail

SimplicialComplex read_facets(const std::string& path, const ReadOptions& reading, const Options& options) {
    detail::Document document(path, reading, options);
    document.load();
    return detail::facets_in(document);
}

SimplicialComplex parse_facets(std::string_view bytes, const ReadOptions& reading, const Options& options) {
    detail::Document document("", reading, options);
    document.open(bytes);
    return detail::facets_in(document);
}

}  // namespace smith
