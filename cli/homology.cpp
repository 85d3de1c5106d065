// The homology command, for boundary maps, facets and cubes.
#include <algorithm>
#include <charconv>

#include "commands.hpp"
#include "homology_classes.hpp"
#include "objects.hpp"
#include "smith/error.hpp"
#include "spaces.hpp"

namespace smith::cli {
namespace {

bool wants_form(const Session& session) { return session.has("--intersection-form") || session.has("--linking-form"); }

void check_homology_files(const Session& session) {
    const char* sort = session.has("--facets") ? "--facets" : session.has("--cubical") ? "--cubical" : nullptr;
    std::ptrdiff_t standard_inputs = 0;
    for (const std::string key : {"FILE", "--coordinates", "--map", "--target", "--relative"}) {
        if (!session.has(key)) continue;
        if (sort != nullptr && key != "--relative" && session.values(key).size() > 1)
            throw InputError(sort + (" takes one " + key));
        standard_inputs += std::ranges::count(session.values(key), "-");
    }
    if (standard_inputs > 1) throw InputError("only one file can be standard input");
    if (session.has("--relative") && session.values("--relative").size() != (session.has("--target") ? 2 : 1))
        throw InputError("give --relative once, or with --target twice: for the source, and then for the target");
}

void check_homology_usage(const Session& session) {
    if (!session.has("--map")) refuse_options(session, {"--target"}, "needs --map");
    if (!session.has("--coordinates")) refuse_options(session, {"--degree"}, "needs --coordinates; see also --degrees");
    if (!session.has("--relative")) refuse_options(session, {"--exact-sequence"}, "needs --relative");
    if (session.has("--facets")) {
        refuse_options(session, {"--rows", "--degree", "--format", "--cubical"},
                       "is for matrices, and not for --facets");
    } else {
        refuse_options(session, {"--products", "--intersection-form", "--linking-form"}, "needs --facets");
    }
    if (session.has("--cubical")) refuse_options(session, {"--rows", "--coordinates", "--map"}, "is not for --cubical");
    const char* task = nullptr;
    for (const char* key : {"--map", "--exact-sequence", "--products", "--intersection-form", "--linking-form"}) {
        if (task != nullptr) refuse_options(session, {key}, std::string("cannot go with ") + task);
        if (session.has(key)) task = key;
    }
    if (wants_form(session)) {
        refuse_options(session, {"--reduced", "--modulus", "--degrees", "--relative"},
                       std::string("cannot go with ") + task);
    }
    check_homology_files(session);
}

std::vector<std::size_t> degrees_in(const std::string& list) {
    std::vector<std::size_t> degrees;
    const char* const end = list.data() + list.size();
    for (const char* at = list.data();; ++at) {
        const auto [after, error] = std::from_chars(at, end, degrees.emplace_back());
        if (error != std::errc() || (after != end && *after != ','))
            throw InputError("--degrees takes whole numbers between commas, such as 1,2, not '" + list + "'");
        if ((at = after) == end) return degrees;
    }
}

HomologyQuestion question_in(const Session& session) {
    const bool is_cohomology = session.has("--cohomology") || session.has("--products") || wants_form(session);
    HomologyQuestion question{{is_cohomology, session.has("--reduced"), session.modulus().value_or(0)}};
    if (session.has("--degrees")) question.degrees = degrees_in(session.value("--degrees"));
    if (session.has("--cycles")) question.detail = HomologyDetail::cycles;
    if (session.has("--coordinates")) question.detail = HomologyDetail::coordinates;
    return question;
}

std::vector<const SparseMatrix*> addresses(const std::vector<SparseMatrix>& matrices) {
    std::vector<const SparseMatrix*> all;
    all.reserve(matrices.size());
    for (const SparseMatrix& matrix : matrices) all.push_back(&matrix);
    return all;
}

/// Each task prints the groups first, then the classes of any chains, and then what is its own.
class HomologyTask {
public:
    HomologyTask(Session& session, HomologyQuestion question)
        : session_(session),
          question_(std::move(question)),
          space_(read_space(session, false)),
          chains_(session, space_),
          print_(session, question_.kind.cohomology) {}

    void find_groups() { print_groups(space_homology(space_, question_, session_.options())); }

    void find_maps() {
        std::optional<Space> other;
        if (session_.has("--target")) other = read_space(session_, true);
        const Space& target = other ? *other : space_;
        const SpaceMaps maps =
            space_maps(space_, target, read_space_map(session_, space_, target), question_, session_.options());
        const auto classes = chains_.classes_in(maps.source);
        print_.groups("homology", maps.source, space_);
        if (other) print_.groups("target", maps.target, target);
        if (classes) print_.classes(*classes);
        print_.maps("maps", "map on", maps.source.degrees, addresses(maps.matrices));
    }

    void find_sequence() {
        const ExactSequence sequence = exact_sequence(space_, question_, session_.options());
        print_groups(sequence.pair);
        print_.groups("subcomplex", sequence.subcomplex, space_);
        print_.groups("complex", sequence.complex, space_);
        const std::vector<std::size_t>& degrees = sequence.pair.degrees;
        print_.maps("inclusion", "inclusion on", degrees, addresses(sequence.inclusion));
        print_.maps("projection", "projection on", degrees, addresses(sequence.projection));
        std::vector<const SparseMatrix*> connecting;
        connecting.reserve(degrees.size());
        for (const auto& map : sequence.connecting) connecting.push_back(map ? &*map : nullptr);
        print_.maps("connecting", question_.kind.cohomology ? "connecting map to" : "connecting map from", degrees,
                    connecting);
    }

    void find_products() {
        const CupProducts products = cup_products(space_, question_, session_.options());
        print_groups(products.cohomology);
        print_.products(products.terms);
    }

    void find_intersection_form() {
        const IntersectionForm found =
            intersection_form(std::get<SimplicialComplex>(space_.complex), session_.options());
        if (!session_.has("--json") && question_.detail == HomologyDetail::groups)
            return session_.print_alone("form", found.form);
        print_groups(found.cohomology);
        session_.print("form", found.form);
        if (JsonObject* object = session_.json()) {
            object->key("signature") << found.signature;
            object->string("parity", found.is_even ? "even" : "odd");
        }
    }

    void find_linking_form() {
        const LinkingForm found = linking_form(std::get<SimplicialComplex>(space_.complex), session_.options());
        print_groups(found.cohomology);
        session_.print("denominator", found.denominator);
        session_.print("numerators", found.numerators);
    }

private:
    void print_groups(const SpaceHomology& answer) {
        const auto classes = chains_.classes_in(answer);
        print_.groups("homology", answer, space_);
        if (classes) print_.classes(*classes);
    }

    Session& session_;
    HomologyQuestion question_;
    Space space_;
    GivenChains chains_;
    HomologyPrinter print_;
};

Status run_homology(Session& session) {
    check_homology_usage(session);
    HomologyQuestion question = question_in(session);
    session.open_output();
    HomologyTask task(session, std::move(question));
    if (session.has("--map")) {
        task.find_maps();
    } else if (session.has("--exact-sequence")) {
        task.find_sequence();
    } else if (session.has("--products")) {
        task.find_products();
    } else if (session.has("--intersection-form")) {
        task.find_intersection_form();
    } else if (session.has("--linking-form")) {
        task.find_linking_form();
    } else {
        task.find_groups();
    }
    return Status::done;
}

}  // namespace

Command homology_command() {
    return {"homology",
            "The homology of a chain complex, a simplicial complex or an array",
            {{Parameter::operands, "FILE", "The maps D1 D2 ...; each column of Dk is the boundary of a k-cell"},
             {Parameter::flag, "--facets", "FILE lists the facets of a simplicial complex"},
             {Parameter::flag, "--cubical", "FILE is an array, with a closed unit cube at each nonzero"},
             {Parameter::flag, "--rows", "Each row is the boundary of a cell"},
             {Parameter::flag, "--cohomology", "Cohomology, with cocycles in place of cycles"},
             {Parameter::flag, "--reduced", "The reduced groups"},
             {Parameter::option, "--modulus", "Coefficients in Z/M", "M"},
             {Parameter::option, "--degrees", "Only these degrees, such as 1,2", "LIST"},
             {Parameter::repeatable, "--relative",
              "Relative to this subcomplex: its facets, its array, or a row\n"
              "'degree number' for each cell; again for that of --target",
              "FILE"},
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
             {Parameter::flag, "--exact-sequence", "Give the groups and maps of the long exact sequence of the pair"},
             {Parameter::flag, "--products", "Give the cohomology, and the cup products of its generators"},
             {Parameter::flag, "--intersection-form", "Give that of a closed orientable manifold of even dimension"},
             {Parameter::flag, "--linking-form", "Give that of a closed orientable manifold of odd dimension"},
             parameter::output},
            run_homology};
}

}  // namespace smith::cli
