// The requests on complexes.
#include <algorithm>
#include <array>

#include "operations/space_inputs.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

/// A request, once its options have taken their inputs.
struct SpaceRequest {
    explicit SpaceRequest(Request& words)
        : request(words), question{{words.has("cohomology"), words.has("reduced"), words.ring().modulus()}} {
        if (words.has("classes")) {
            chain_degree = words.take_last_number("the degree");
            chains = sparse_copy(words.take_last("the chains"), words.options());
        }
        if (!words.has("degrees")) return;
        Matrix room;
        for (const Integer& degree : as_dense(words.take_last("the degrees"), room, words.options()).entries())
            question.degrees.push_back(number_below(INT32_MAX, degree, "a degree"));
        if (question.degrees.empty()) throw InputError("the list of degrees is empty");
    }

    const Request& request;
    HomologyQuestion question;
    Integer chain_degree;
    SparseMatrix chains;
};

Matrix matrix_of_cells(const std::vector<std::uint32_t>& cells, std::size_t size) {
    return {cells.size() / size, size, {cells.begin(), cells.end()}};
}

void add_homology(Reply& result, SpaceHomology answer, const Request& request, const std::string& prefix = "") {
    std::string fingerprints;
    for (std::size_t i = 0; i < answer.bases.size(); ++i) {
        auto [basis, cell_size, cells, fingerprint] = std::move(answer.bases[i]);
        const auto name = [&](const char* part) { return prefix + part + std::to_string(answer.degrees[i]); };
        result.matrix(name("cycles"), std::move(basis.cycles));
        if (cell_size != 0) result.matrix(name("cells"), matrix_of_cells(cells, cell_size));
        fingerprints.append(fingerprint).append("\n");
        if (!request.has("coordinate_maps")) continue;
        result.matrix(name("coordinate_map"), std::move(basis.coordinate_map));
        result.matrix(name("differential"), std::move(basis.differential));
    }
    result.groups(std::move(answer.groups), "degrees", prefix);
    for (Integer& index : std::get<std::vector<Integer>>(result.parts.back().value))
        index = answer.degrees[number_below(answer.degrees.size(), index, "an index")];
    if (answer.bases.empty()) return;
    result.text(prefix + "bases", fingerprints);
    result.truth(prefix + "shaped_by_memory", answer.bases[0].basis.is_shaped_by_memory);
}

void answer_homology(SpaceRequest& asked, const GivenSpaces& given, Reply& result) {
    const Request& request = asked.request;
    // The cells of a simplicial complex are all listed, so that a later request can spell a chain in them.
    const bool lists_faces = request.has("cycles") && std::holds_alternative<SimplicialComplex>(given.source.complex);
    if (request.has("cycles")) asked.question.detail = HomologyDetail::cycles;
    if (lists_faces || request.has("classes") || request.has("coordinate_maps"))
        asked.question.detail = HomologyDetail::coordinates;
    SpaceHomology answer = space_homology(given.source, asked.question, request.options());
    if (request.has("classes")) {
        const std::size_t degree = number_below(answer.degrees.back() + 1, asked.chain_degree, "the degree");
        const auto found = std::ranges::find(answer.degrees, degree);
        if (found == answer.degrees.end()) throw InputError("the degree of the chains is not among the degrees");
        result.matrix("classes", answer.bases[found - answer.degrees.begin()].basis.coordinates(asked.chains));
    }
    add_homology(result, std::move(answer), request);
}

void answer_induced_maps(SpaceRequest& asked, const GivenSpaces& given, Reply& result) {
    SpaceMaps maps = space_maps(given.source, given.target ? *given.target : given.source, given.map, asked.question,
                                asked.request.options());
    for (std::size_t i = 0; i < maps.matrices.size(); ++i)
        result.matrix("map" + std::to_string(maps.source.degrees[i]), std::move(maps.matrices[i]));
    add_homology(result, std::move(maps.source), asked.request);
    add_homology(result, std::move(maps.target), asked.request, "target_");
}

void answer_exact_sequence(SpaceRequest& asked, const GivenSpaces& given, Reply& result) {
    ExactSequence sequence = exact_sequence(given.source, asked.question, asked.request.options());
    for (std::size_t i = 0; i < sequence.pair.degrees.size(); ++i) {
        const std::string degree = std::to_string(sequence.pair.degrees[i]);
        result.matrix("inclusion" + degree, std::move(sequence.inclusion[i]));
        result.matrix("projection" + degree, std::move(sequence.projection[i]));
        if (auto& connecting = sequence.connecting[i]) result.matrix("connecting" + degree, *std::move(connecting));
    }
    add_homology(result, std::move(sequence.pair), asked.request);
    add_homology(result, std::move(sequence.subcomplex), asked.request, "subcomplex_");
    add_homology(result, std::move(sequence.complex), asked.request, "complex_");
}

void answer_cup_products(SpaceRequest& asked, const GivenSpaces& given, Reply& result) {
    CupProducts products = cup_products(given.source, asked.question, asked.request.options());
    std::vector<Integer> entries;
    for (const CupTerm& term : products.terms)
        entries.insert(entries.end(), {term.p, term.left, term.q, term.right, term.result, term.coefficient});
    result.matrix("products", Matrix(products.terms.size(), 6, std::move(entries)));
    add_homology(result, std::move(products.cohomology), asked.request);
}

void answer_intersection_form(SpaceRequest& asked, const GivenSpaces& given, Reply& result) {
    IntersectionForm found =
        intersection_form(std::get<SimplicialComplex>(given.source.complex), asked.request.options());
    result.matrix("form", std::move(found.form));
    result.number("signature", found.signature);
    result.truth("even", found.is_even);
    result.number("degree", found.cohomology.degrees[0]);
    add_homology(result, std::move(found.cohomology), asked.request);
}

void answer_linking_form(SpaceRequest& asked, const GivenSpaces& given, Reply& result) {
    LinkingForm found = linking_form(std::get<SimplicialComplex>(given.source.complex), asked.request.options());
    result.matrix("numerators", std::move(found.numerators));
    result.number("denominator", std::move(found.denominator));
    result.number("degree", found.cohomology.degrees[0]);
    add_homology(result, std::move(found.cohomology), asked.request);
}

void answer_simplicial_faces(SpaceRequest& asked, const GivenSpaces& given, Reply& result) {
    SimplicialFaces faces =
        simplicial_faces(std::get<SimplicialComplex>(given.source.complex), asked.request.options());
    result.number("dimension", faces.cells.size() - 1);
    for (std::size_t k = 0; k < faces.cells.size(); ++k)
        result.matrix("cells" + std::to_string(k), matrix_of_cells(faces.cells[k], k + 1));
    for (std::size_t k = 0; k < faces.boundaries.size(); ++k)
        result.matrix("D" + std::to_string(k + 1), std::move(faces.boundaries[k]));
}

struct SpaceOperation {
    const char* name;
    std::string_view words;
    void (*answer)(SpaceRequest& asked, const GivenSpaces& given, Reply& result);
};

/// One that has no option `facets` takes nothing else.
constexpr std::array space_operations{
    SpaceOperation{"homology",
                   "facets cubical cohomology reduced cycles coordinate_maps relative degrees classes modulus",
                   answer_homology},
    SpaceOperation{"induced_maps", "facets cohomology reduced coordinate_maps relative degrees modulus",
                   answer_induced_maps},
    SpaceOperation{"exact_sequence", "facets cubical cohomology reduced coordinate_maps relative degrees modulus",
                   answer_exact_sequence},
    SpaceOperation{"cup_products", "coordinate_maps relative degrees modulus", answer_cup_products},
    SpaceOperation{"intersection_form", "coordinate_maps", answer_intersection_form},
    SpaceOperation{"linking_form", "coordinate_maps", answer_linking_form},
    SpaceOperation{"simplicial_faces", "", answer_simplicial_faces},
};

template <std::size_t index>
void run_on_spaces(Request& request, Reply& result) {
    const SpaceOperation& operation = space_operations[index];
    SpaceRequest asked(request);
    const bool are_facets = request.has("facets") || !operation.words.starts_with("facets");
    operation.answer(asked, spaces_in(request, operation.answer == answer_induced_maps, are_facets), result);
}

template <std::size_t... indices>
constexpr auto rows_on_spaces(std::index_sequence<indices...> /*all*/) {
    return std::array{
        Operation{space_operations[indices].name, space_operations[indices].words, run_on_spaces<indices>}...};
}

constexpr std::array on_complexes = rows_on_spaces(std::make_index_sequence<space_operations.size()>());

}  // namespace

std::span<const Operation> operations_on_complexes() { return on_complexes; }

Reply reply_for_spaces(std::string_view operation, Request& request, const GivenSpaces& given) {
    SpaceRequest asked(request);
    Reply result;
    for (const SpaceOperation& row : space_operations) {
        if (row.name == operation) row.answer(asked, given, result);
    }
    return result;
}

}  // namespace smith::detail
