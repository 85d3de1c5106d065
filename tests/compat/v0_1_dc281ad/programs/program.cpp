// Uses all that release dc281ad added to the C++ API. Takes the folder of the inputs, and a copy of the checkpoint that
// the release wrote for it. Prints each check that fails, then "done".
#include <flint/fmpz.h>

#include <iostream>
#include <smith/checkpoint.hpp>
#include <smith/each.hpp>
#include <smith/gmp.hpp>
#include <smith/graph.hpp>
#include <smith/modular.hpp>
#include <smith/presentation.hpp>
#include <smith/saturation.hpp>
#include <smith/simplicial.hpp>
#include <smith/smith.hpp>
#include <smith/sparse.hpp>
#include <sstream>
#include <type_traits>

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __LINE__)

bool verifies_identity();
bool has_no_forms();

namespace {

using namespace smith;
using Integers = std::vector<Integer>;
using Names = std::vector<std::string>;

static_assert(std::is_base_of_v<InputError, SingularMatrix> && Checkpoint::default_interval == 300);

void check(bool holds, const char* condition, int line) {
    if (!holds) std::cout << "line " << line << ": " << condition << '\n';
}

template <class Exception, class Work>
bool throws(const Work& work) {
    try {
        work();
    } catch (const Exception&) {
        return true;
    }
    return false;
}

bool is_zero_modulo(const Matrix& a, int m) {
    bool is_zero = true;
    for (const Integer& x : a.entries()) is_zero = is_zero && x % m == 0;
    return is_zero;
}

void use_sparse() {
    const Matrix a{{2, 4, 4}, {-6, 6, 12}, {-4, 10, 16}};
    const SparseMatrix s(a);
    const SparseBasis basis = sparse_cokernel_basis(s, Side::rows, Summands::all, {});
    const auto& [group, generators, coordinate_map] = basis;
    CHECK(group == AbelianGroup{1, {2, 6}} && basis.coordinates(generators).dense() == Matrix::identity(3));
    CHECK(basis == SparseBasis{.group = group, .generators = generators, .coordinate_map = coordinate_map});
    CHECK(sparse_cokernel_basis(s).generators.rows() == 3);
    CHECK(sparse_cokernel_basis(s, Side::columns, Summands::torsion).coordinate_map.rows() == 2);
    CHECK(a * sparse_integer_kernel(s).dense() == Matrix(3, 1) && sparse_integer_kernel(s, {}).cols() == 1);
    const SparseTransform t = sparse_transform(s, {true, true, true, true}, {});
    CHECK(t.S == Integers{2, 6, 0} &&
          t == SparseTransform{.S = t.S, .U = t.U, .V = t.V, .Uinv = t.Uinv, .Vinv = t.Vinv});
    CHECK(sparse_verify(s, t, {}).passed() && !sparse_transform(s).Uinv);
    CHECK(sparse_hermite_form(s).dense() == hermite_form(a));
    CHECK(sparse_hermite_form(s, Side::columns, {}).dense() == hermite_form(a, Side::columns));
    const SparseMatrix square(2, 2, {{0, 0, 2}, {1, 1, 3}});
    CHECK(sparse_verify(square, sparse_massager(square, {}), {}).passed());
    CHECK(throws<SingularMatrix>([&] { sparse_massager(s); }) && throws<SingularMatrix>([&] { massager(a); }));
    CHECK(sparse_solve(square, {{1}, {1}}) == RationalMatrix{{{3}, {2}}, 6});
    CHECK(sparse_solve_integer(square, {{2}, {3}}, {}).X == Matrix{{1}, {1}});
    CHECK(saturate({{2, 4}}) == Saturation{.basis = {{1, 2}}, .index = 2} && saturate(a, {}).index == 12);
    // A braced list is a dense matrix, even where it would also fit the constructor of a sparse one.
    CHECK(transform({}).S.empty() && hermite_form({}).rows() == 0 && integer_kernel({{1}, {2}, {3}}).cols() == 0);
    CHECK(transform(a, {}).S == t.S && massager({}).S.empty() && solve({}, {}) && saturate({}).index == 1);
    std::ostringstream text;
    write_sparse_matrix(text, square, Format::sms, {});
    write_sparse_matrix(text, square);
    CHECK(text.str().starts_with("2 2 M\n1 1 2\n2 2 3\n0 0 0\n%%MatrixMarket matrix coordinate"));
}

void use_modular() {
    const Matrix a{{4, 2}, {0, 6}};
    const SparseMatrix s(a);
    CHECK(smith_form_modulo(a, 8).torsion == Integers{2, 4} &&
          smith_form_modulo(s, 8, {}) == smith_form_modulo(a, 8, {}));
    CHECK(verify_modulo(a, transform_modulo(a, 8), 8).passed());
    CHECK(verify_modulo(a, transform_modulo(a, 8, {.V = true, .Uinv = true}, {}), 8, {}).passed());
    CHECK(sparse_verify_modulo(s, sparse_transform_modulo(s, 8), 8).passed());
    CHECK(sparse_verify_modulo(s, sparse_transform_modulo(s, 8, {.U = true, .Vinv = true}, {}), 8, {}).passed());
    CHECK(howell_form({{4, 1}}, 8) == Matrix{{4, 1}, {0, 2}});
    CHECK(sparse_howell_form(s, 8).dense() == howell_form(a, 8));
    CHECK(sparse_howell_form(s, 8, Side::columns, {}).dense() == howell_form(a, 8, Side::columns, {}));
    CHECK(howell_transform(a, 8).H == howell_form(a, 8) && howell_transform(a, 8, Side::columns, {}).U.rows() == 2);
    const auto [generators, orders] = kernel_modulo(a, 8);
    CHECK(orders == Integers{2, 4} && is_zero_modulo(a * generators, 8));
    CHECK(kernel_modulo(a, 8, {}) == ModularKernel{.generators = generators, .orders = orders});
    const SparseModularKernel kernel = sparse_kernel_modulo(s, 8, {});
    CHECK(kernel == SparseModularKernel{kernel.generators, {2, 4}} && sparse_kernel_modulo(s, 8).orders == orders);
    CHECK(solve_modulo({{3}}, {{1}}, 8) == Matrix{{3}} && !solve_modulo(a, {{1}, {0}}, 8, {}));
    CHECK(sparse_solve_modulo(s, {{2}, {6}}, 8).has_value() && !sparse_solve_modulo(s, {{1}, {0}}, 8, {}));
    CHECK(throws<InputError>([&] { smith_form_modulo(a, 1); }) && throws<InputError>([&] { howell_form(a, 0); }));
}

void use_many(const std::string& inputs) {
    const std::vector<std::int64_t> entries{2, 0, 0, 3, 1, 2, 2, 4};
    const MatrixStack stack{.entries = entries, .count = 2, .rows = 2, .cols = 2};
    CHECK(smith_diagonals(stack) == Matrix{{1, 6}, {1, 0}} && smith_diagonals(stack, {}).rows() == 2);
    std::vector<AnyMatrix> all;
    const auto keep = [&](std::span<const AnyMatrix> batch) { all.insert(all.end(), batch.begin(), batch.end()); };
    read_matrices(inputs + "/many.txt", keep, {}, {});
    CHECK(smith_forms(all)[0].torsion == Integers{6} && smith_forms(all, {})[1].rank == 1);
    CHECK(smith_forms_modulo(all, 4)[0].torsion == Integers{2} && smith_forms_modulo(all, 4, {}).size() == 2);
    CHECK(ranks(stack) == std::vector<std::size_t>{2, 1} && ranks(all, {}) == ranks(stack, {}));
    CHECK(determinants(stack) == Integers{6, 0} && determinants(all, {}) == determinants(stack, {}));
    const ReadOptions reading{std::nullopt, nullptr, "b", 2};
    CHECK(reading.pick == "b" && reading.column_length == 2);
    CHECK(std::get<Matrix>(parse_matrix("a = [1]\nb = [4, 9]", reading)) == Matrix{{4}, {9}});
    CHECK(printable("a\x1b") == "a\\x1b");
}

void use_complexes(const std::string& inputs) {
    const SimplicialComplex circle = parse_facets("a b\nb c\na c", {}, {});
    CHECK(circle.names == Names{"a", "b", "c"} && circle.facets[1] == OrientedSimplex{1, 2});
    CHECK(simplicial_homology({.facets = circle.facets})[1] == AbelianGroup{1, {}});
    const SimplicialComplex plane = read_facets(inputs + "/plane.txt", {}, {});
    const HomologyKind kind{.cohomology = true, .reduced = true, .modulus = 4};
    CHECK(simplicial_homology(plane, kind, {}) == homology_groups(simplicial_faces(plane).boundaries, kind, {}));
    CHECK(homology_groups(simplicial_faces(plane, {}).boundaries)[1].torsion == Integers{2});
    const SimplicialFaces faces = simplicial_faces(circle);
    CHECK(faces.names == circle.names && faces.cells[1].size() == 6 && faces.cell(1, 2)[0] == 1);
    const HomologyBasis basis = homology_bases(faces.boundaries, {}, {})[1];
    CHECK(basis == HomologyBasis{basis.group, basis.cycles, basis.modulus, basis.differential, basis.coordinate_map});
    const SimplicialChain chain = read_chains(inputs + "/chain.txt", circle.names, {}, {})[0];
    const SimplicialTerm& term = chain[0];
    CHECK(term.coefficient == 2 && term.simplex == OrientedSimplex{0, 1});
    const Integer winding = basis.coordinates(faces.row(chain, 1)).entries()[0].value;
    CHECK(winding * winding == 4);
    const std::vector<std::uint32_t> images = read_vertex_map(inputs + "/map.txt", circle.names, circle.names, {}, {});
    const auto [source, target, matrices] =
        induced_maps(faces.boundaries, faces.boundaries, simplicial_chain_map(faces, faces, images, {}), {}, {});
    CHECK(source == target && matrices[1].dense() == Matrix{{-1}});
}

void use_groups(const std::string& inputs) {
    const SandpileGraph graph{
        .vertices = 2, .edges = {{.from = 0, .to = 1, .multiplicity = 4}, {1, 0}}, .directed = true, .sink = 1};
    CHECK(sandpile_group(graph).torsion == Integers{4} && sandpile_group(graph, {}).free_rank == 0);
    const GraphReading reading{.directed = true, .sink = "b", .file = {}};
    CHECK(parse_graphs("a b 4\nb a", reading, {}) == std::vector{graph} && parse_graphs("Bw").size() == 1);
    std::vector<AbelianGroup> groups;
    const GraphBatch answer = [&](std::span<SandpileGraph> batch) { groups = sandpile_groups(batch, {}); };
    read_graphs(inputs + "/graphs.g6", answer, {}, {});
    CHECK(groups.size() == 2 && groups[1].to_string() == "(Z/4)^2");
    const GroupPresentation modular = read_presentations(inputs + "/presentation.txt", {}, {})[0];
    CHECK(modular == GroupPresentation{.generators = {"s", "t"},
                                       .relations = SparseMatrix(Matrix{{2, 0}, {3, 3}}),
                                       .additive = false});
    CHECK(abelianization(modular).torsion == Integers{6} &&
          abelianization(modular, {}) == abelianization_basis(modular, {}).group);
    CHECK(modular.spell(modular.relations) == Names{"s^2", "s^3*t^3"} && parse_presentations("2x", {}, {})[0].additive);
}

void use_gmp() {
    const Integer large = from_limbs(std::vector<std::uint64_t>{0, 1}, true);
    CHECK(large == Integer("-18446744073709551616") && to_limbs(large) == std::vector<std::uint64_t>{0, 1});
    mpz_t gmp;
    mpz_init(gmp);
    to_mpz(gmp, large);
    CHECK(from_mpz(gmp) == large);
    mpz_clear(gmp);
    fmpz flint = 0;
    to_fmpz(&flint, large);
    CHECK(from_fmpz(&flint) == large);
    fmpz_clear(&flint);
}

void use_checkpoint(const std::string& inputs, const std::string& folder) {
    const Matrix a = std::get<Matrix>(read_matrix(inputs + "/dense.txt"));
    {
        Checkpoint checkpoint(folder, "a job", 0, {});
        CHECK(smith_form(a, {.checkpoint = &checkpoint}) == smith_form(a));
    }
    CHECK(throws<InputError>([&] { const Checkpoint other(folder, "another job"); }));
}

}  // namespace

int main(int count, char** arguments) {
    try {
        const Names words(arguments, arguments + count);
        CHECK(verifies_identity() && has_no_forms());
        use_sparse();
        use_modular();
        use_many(words.at(1));
        use_complexes(words.at(1));
        use_groups(words.at(1));
        use_gmp();
        use_checkpoint(words.at(1), words.at(2));
        std::cout << "done\n";
    } catch (const std::exception& error) {
        std::cout << error.what() << '\n';
    }
}
