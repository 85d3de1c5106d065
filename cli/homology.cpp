// The homology command, for boundary maps and for facets.
#include <algorithm>

#include "api/job_input.hpp"
#include "commands.hpp"
#include "homology_answer.hpp"
#include "lookalikes.hpp"
#include "objects.hpp"
#include "smith/error.hpp"

namespace smith::cli {
namespace {

constexpr const char* facets_hint = "if it lists the facets of a simplicial complex, give --facets";

void check_homology_usage(const Session& session) {
    if (!session.has("--map")) refuse_options(session, {"--target"}, "needs --map");
    if (!session.has("--coordinates")) refuse_options(session, {"--degree"}, "needs --coordinates");
    if (!session.has("--facets")) return;
    refuse_options(session, {"--rows", "--degree", "--format"}, "is for matrices, and not for --facets");
    std::size_t standard_inputs = 0;
    for (const char* key : {"FILE", "--coordinates", "--map", "--target"}) {
        if (!session.has(key)) continue;
        if (session.values(key).size() > 1) throw InputError(std::string("--facets takes one ") + key);
        standard_inputs += session.value(key) == "-" ? 1 : 0;
    }
    if (standard_inputs > 1) throw InputError("only one file can be standard input");
}

std::vector<HomologyBasis> groups_alone(std::vector<AbelianGroup> groups) {
    std::vector<HomologyBasis> bases(groups.size());
    for (std::size_t k = 0; k < groups.size(); ++k) bases[k].group = std::move(groups[k]);
    return bases;
}

[[noreturn]] void fail_in_chains(const Session& session, const std::string& cause) {
    const std::string& path = session.value("--coordinates");
    throw InputError((path == "-" ? "standard input" : path) + ": " + cause);
}

/// Row i of `chains` is chain i of the file if that has this degree, and otherwise zero.
void place_classes(HomologyAnswer& answer, const Session& session, std::size_t degree, const SparseMatrix& chains) {
    const HomologyBasis& basis = answer.source.bases[degree];
    SparseMatrix coordinates;
    try {
        coordinates = basis.coordinates(chains);
    } catch (const InputError& error) {
        fail_in_chains(session,
                       error.what() + std::string(answer.source.faces ? ", counted in lexicographic order" : ""));
    }
    session.require_room(coordinates.rows(), coordinates.cols(), sizeof(Integer));
    for (HomologyAnswer::Class& found : answer.classes) {
        if (found.degree == degree) found.coordinates.resize(coordinates.cols());
    }
    for (const auto& [chain, summand, value] : coordinates.entries())
        answer.classes[chain].coordinates[summand] = value;
}

void classify_chains(HomologyAnswer& answer, const Session& session, const std::vector<SimplicialChain>& chains) {
    const SimplicialFaces& faces = *answer.source.faces;
    std::vector<std::vector<SparseMatrix::Entry>> entries(faces.cells.size());
    for (std::size_t i = 0; i < chains.size(); ++i) {
        const std::size_t degree = chains[i].front().simplex.size() - 1;
        answer.classes.push_back({degree, {}});
        try {
            const SparseMatrix row = faces.row(chains[i], degree);
            for (const auto& entry : row.entries()) entries[degree].push_back({i, entry.col, entry.value});
        } catch (const InputError& error) {
            fail_in_chains(session, "chain " + std::to_string(i + 1) + ": " + error.what());
        }
    }
    for (std::size_t k = 0; !chains.empty() && k < entries.size(); ++k) {
        place_classes(answer, session, k, {chains.size(), faces.cells[k].size() / (k + 1), std::move(entries[k])});
    }
}

void take_maps(HomologyAnswer& answer, InducedMaps induced) {
    answer.source.bases = std::move(induced.source);
    if (answer.target) answer.target->bases = std::move(induced.target);
    answer.maps = std::move(induced.matrices);
}

HomologyAnswer answer_for_facets(Session& session, const HomologyKind& kind) {
    const Options& options = session.options();
    const ReadOptions reading = object_reading(session);
    const SimplicialComplex complex = read_facets(session.value("FILE"), object_reading(session, 0), options);
    detail::claim_input("facets", complex, options);
    HomologyAnswer answer;
    if (!wants_bases(session)) {
        answer.source.bases = groups_alone(simplicial_homology(complex, kind, options));
        return answer;
    }
    std::vector<SimplicialChain> chains;
    if (session.has("--coordinates"))
        chains = read_chains(session.value("--coordinates"), complex.names, reading, options);
    const SimplicialFaces& faces = answer.source.faces.emplace(simplicial_faces(complex, options));
    if (session.has("--target")) {
        const SimplicialComplex other = read_facets(session.value("--target"), object_reading(session, 1), options);
        detail::claim_input("target", other, options);
        answer.target = {{}, simplicial_faces(other, options)};
    }
    const SimplicialFaces& target = answer.target ? *answer.target->faces : faces;
    if (session.has("--map")) {
        const auto images = read_vertex_map(session.value("--map"), faces.names, target.names, reading, options);
        const std::vector<SparseMatrix> chain_map = simplicial_chain_map(faces, target, images, options);
        take_maps(answer, induced_maps(faces.boundaries, target.boundaries, chain_map, kind, options));
        answer.maps.resize(std::min(faces.cells.size(), target.cells.size()));
    } else {
        answer.source.bases = homology_bases(faces.boundaries, kind, options);
    }
    // Points alone have a map D1, but no H1 to print.
    answer.source.bases.resize(faces.cells.size());
    if (answer.target) answer.target->bases.resize(target.cells.size());
    classify_chains(answer, session, chains);
    return answer;
}

SparseMatrix as_sparse_map(AnyMatrix any) {
    return std::visit([](auto a) { return SparseMatrix(std::move(a)); }, std::move(any));
}

/// The only file of a command line is often a list of facets.
AnyMatrix read_only_map(Session& session, const std::string& path) {
    try {
        AnyMatrix a = session.read(path);
        if (looks_like_facets(a)) session.note(std::string("read the file as the boundary map D1; ") + facets_hint);
        return a;
    } catch (const InputError& error) {
        if (std::string_view(error.what()).find(": line ") == std::string_view::npos) throw;
        throw InputError(error.what() + std::string("; ") + facets_hint);
    }
}

std::vector<SparseMatrix> read_maps(Session& session, const std::string& key) {
    std::vector<SparseMatrix> maps;
    for (const std::string& path : session.values(key)) {
        const bool is_only = key == "FILE" && session.values(key).size() == 1;
        maps.push_back(as_sparse_map(is_only ? read_only_map(session, path) : session.read(path)));
        if (session.has("--rows")) maps.back() = maps.back().transposed();
    }
    return maps;
}

std::size_t degree_of_rows(const Session& session, const std::vector<SparseMatrix>& maps, std::size_t length) {
    if (session.has("--degree")) return session.number("--degree", 0, maps.size());
    std::vector<std::size_t> degrees;
    for (std::size_t k = 0; k <= maps.size(); ++k) {
        if ((k == 0 ? maps[0].rows() : maps[k - 1].cols()) == length) degrees.push_back(k);
    }
    if (degrees.size() == 1) return degrees[0];
    throw InputError("the rows of " + session.value("--coordinates") + " have " + std::to_string(length) +
                     " entries, and " + (degrees.empty() ? "no degree has" : "several degrees have") +
                     " that many cells" + (degrees.empty() ? "" : "; give --degree"));
}

HomologyAnswer answer_for_maps(Session& session, const HomologyKind& kind) {
    const Options& options = session.options();
    const std::vector<SparseMatrix> maps = read_maps(session, "FILE");
    SparseMatrix chains;
    if (session.has("--coordinates")) chains = as_sparse_map(session.read(session.value("--coordinates")));
    const std::size_t degree = session.has("--coordinates") ? degree_of_rows(session, maps, chains.cols()) : 0;
    HomologyAnswer answer;
    if (session.has("--map")) {
        std::vector<SparseMatrix> other;
        if (session.has("--target")) {
            other = read_maps(session, "--target");
            answer.target = HomologyAnswer::Complex{};
        }
        take_maps(answer, induced_maps(maps, answer.target ? other : maps, read_maps(session, "--map"), kind, options));
    } else {
        answer.source.bases = wants_bases(session) ? homology_bases(maps, kind, options)
                                                   : groups_alone(homology_groups(maps, kind, options));
    }
    answer.classes.resize(chains.rows(), {degree, {}});
    if (session.has("--coordinates")) place_classes(answer, session, degree, chains);
    return answer;
}

Status run_homology(Session& session) {
    check_homology_usage(session);
    const HomologyKind kind{session.has("--cohomology"), session.has("--reduced"), session.modulus().value_or(0)};
    session.open_output();
    print_homology(session,
                   session.has("--facets") ? answer_for_facets(session, kind) : answer_for_maps(session, kind));
    return Status::done;
}

}  // namespace

Command homology_command() {
    return {"homology",
            "The homology of a chain complex, or of a simplicial complex",
            {{Parameter::operands, "FILE", "The maps D1 D2 ...; each column of Dk is the boundary of a k-cell"},
             {Parameter::flag, "--facets", "FILE lists the facets of a simplicial complex"},
             {Parameter::flag, "--rows", "Each row is the boundary of a cell"},
             {Parameter::flag, "--cohomology", "Cohomology, with cocycles in place of cycles"},
             {Parameter::flag, "--reduced", "The reduced groups"},
             {Parameter::option, "--modulus", "Coefficients in Z/M", "M"},
             {Parameter::flag, "--cycles", "Give a cycle for each cyclic summand"},
             {Parameter::option, "--coordinates",
              "Give the class of each cycle in this file: a row of a matrix,\n"
              "or for facets a line such as [a, b] - [a, c] + [b, c]",
              "FILE"},
             {Parameter::option, "--degree", "The degree of those rows, where their length leaves it open", "K"},
             {Parameter::repeatable, "--map",
              "Give the maps that this one induces: for facets pairs of vertices,\n"
              "and otherwise F0, F1, ..., with --map before each",
              "FILE"},
             {Parameter::repeatable, "--target",
              "The complex that the map goes to, as FILE, with --target before\n"
              "each of its files (default: the same complex)",
              "FILE"},
             parameter::output},
            run_homology};
}

}  // namespace smith::cli
