// Coreductions and collapses against the full boundary maps, pairs against cones, and cubes against triangulations.
#include <numeric>

#include "objects/complexes.hpp"
#include "objects/spaces/products.hpp"
#include "operations/request.hpp"
#include "smith/error.hpp"
#include "smith/topology.hpp"
#include "support/settings.hpp"

namespace smith::testing {
namespace {

using Degrees = std::vector<std::size_t>;

/// All three details agree with each other, and with the full boundary maps.
void expect_answers(const SimplicialComplex& complex, const HomologyKind& kind, const Degrees& degrees) {
    const SimplicialFaces faces = simplicial_faces(complex);
    Groups groups = homology_groups(faces.boundaries, kind);
    groups.resize(20);
    for (const Space& space : {Space{complex}, Space{faces.boundaries}}) {
        const SpaceHomology plain = space_homology(space, {kind, degrees});
        const SpaceHomology cycles = space_homology(space, {kind, degrees, HomologyDetail::cycles});
        const SpaceHomology full = space_homology(space, {kind, degrees, HomologyDetail::coordinates});
        for (std::size_t i = 0; i < plain.degrees.size(); ++i) {
            const std::size_t k = plain.degrees[i];
            EXPECT_EQ(plain.groups[i], groups[k]);
            EXPECT_EQ(full.groups[i], groups[k]);
            EXPECT_EQ(cycles.bases[i].fingerprint, full.bases[i].fingerprint);
            if (k >= faces.cells.size()) continue;
            EXPECT_TRUE(full.bases[i].cell_size == 0 || full.bases[i].cells == faces.cells[k]);
            expect_basis(faces.boundaries, kind, k, full.bases[i].basis);
        }
    }
}

SimplicialComplex suspension_of(const SimplicialComplex& complex, std::uint32_t pole) {
    SimplicialComplex both;
    for (const OrientedSimplex& facet : complex.facets) {
        for (const std::uint32_t apex : {pole, pole + 1}) both.facets.emplace_back(facet).push_back(apex);
    }
    return both;
}

TEST(Spaces, ChosenDegreesOfEveryKind) {
    Random random(1);
    const std::vector<Degrees> choices{{}, {0}, {1}, {2, 1, 2}, {0, 2}, {3, 9}, {9}};
    std::size_t trial = 0;
    for (const HomologyKind& kind : all_kinds(true)) {
        SimplicialComplex complex = random_complex(random, 14, 12, 4);
        for (const OrientedSimplex& facet : projective_plane.facets)
            complex.facets.push_back({facet[0] + 13, facet[1] + 13, facet[2] + 13});
        for (int i = 0; i < 2; ++i) expect_answers(complex, kind, choices[trial++ % choices.size()]);
        expect_answers({{{0}, {3}}}, kind, choices[trial % choices.size()]);
    }
}

TEST(Spaces, HighDegreesAreFoundFromTheTop) {
    SimplicialComplex complex = projective_plane;
    for (const std::uint32_t pole : {6U, 8U, 10U}) complex = suspension_of(complex, pole);
    for (const HomologyKind& kind : {HomologyKind{}, {true}, {false, true, 4}, {true, false, 6}})
        expect_answers(complex, kind, {5});
    // All the faces of this sphere would fit in no memory.
    SimplicialComplex sphere{std::vector<OrientedSimplex>(61)};
    for (std::uint32_t i = 0; i < 61 * 60; ++i) sphere.facets[i / 60].push_back((i / 60 + i % 60) % 61);
    const SpaceHomology top = space_homology({sphere}, {{}, {58, 59}, HomologyDetail::cycles});
    EXPECT_EQ(top.groups, (Groups{{}, {1, {}}}));
    EXPECT_EQ(top.bases[1].basis.cycles.entries().size(), 61);
    const SpaceHomology all = space_homology({sphere}, {{}, {}, HomologyDetail::cycles});
    EXPECT_TRUE(all.bases[0].basis.is_shaped_by_memory);
    EXPECT_EQ(all.bases[58].fingerprint, top.bases[0].fingerprint);
    EXPECT_EQ(all.bases[59].basis.cycles.entries().size(), 61);
    EXPECT_EQ(space_homology({sphere}, {{}, {1}, HomologyDetail::coordinates}).groups, Groups(1));
}

TEST(Spaces, BasesComeBackThroughStrongCollapses) {
    SimplicialComplex thick = projective_plane;
    thick.facets[0].insert(thick.facets[0].end(), {6, 7, 8, 9, 10});
    thick.facets.insert(thick.facets.end(), {{10, 11}, {11, 5}, {12}});
    for (const HomologyKind& kind : {HomologyKind{}, {true, true}, {false, true, 4}, {true, false, 6}}) {
        expect_answers(thick, kind, {});
        expect_answers(thick, kind, {2, 4});
    }
    for (std::uint32_t vertex = 13; vertex < 100'000; ++vertex) thick.facets[0].push_back(vertex);
    const SpaceHomology answer = space_homology({thick}, {{}, {1, 5000}, HomologyDetail::cycles});
    EXPECT_EQ(answer.groups, (Groups{{1, {2}}, {}}));
    EXPECT_THROW(space_homology({thick}, {{}, {3}, HomologyDetail::coordinates}), ResourceError);
}

TEST(Spaces, ALongShapeCollapsesFromItsEnds) {
    const auto with_tail = [](std::uint32_t length, std::uint32_t width) {
        SimplicialComplex complex = projective_plane;
        for (std::uint32_t i = 0; i < length; ++i) {
            OrientedSimplex& facet = complex.facets.emplace_back(width);
            std::iota(facet.begin(), facet.end(), 5 + i);
        }
        return complex;
    };
    expect_answers(with_tail(6, 8), {.cohomology = true, .modulus = 2}, {0, 1, 2});
    const Groups groups = space_homology({with_tail(3000, 40)}, {{}, {}, HomologyDetail::cycles}).groups;
    EXPECT_EQ(groups[1], (AbelianGroup{0, {2}}));
    EXPECT_EQ(std::ranges::count(groups, AbelianGroup()), 38);
}

TEST(Spaces, SuspensionsShiftTheGroups) {
    SimplicialComplex complex = projective_plane;
    complex.facets.push_back({6});
    for (std::uint32_t pole = 7; pole < 21; pole += 2) complex = suspension_of(complex, pole);
    Groups expected(10);
    expected[0] = expected[7] = {1, {}};
    expected[8] = {0, {2}};
    EXPECT_EQ(simplicial_homology(complex), expected);
    EXPECT_EQ(space_homology({complex}, {{true, true}, {0, 1, 7, 9}}).groups, (Groups{{}, {}, {1, {}}, {0, {2}}}));
    EXPECT_EQ(space_homology({complex}, {{.modulus = 4}, {0, 9}}).groups, (Groups{{0, {4}}, {0, {2}}}));
}

TEST(Spaces, LongImagesLeaveTheCutToElimination) {
    Random random(2);
    const SimplicialComplex complex = random_complex(random, 70, 2500, 3);
    Stats stats;
    const SpaceHomology answer = space_homology({complex}, {{}, {1}, HomologyDetail::coordinates}, {.stats = &stats});
    EXPECT_TRUE(std::ranges::any_of(stats.steps, [](auto& step) { return step.starts_with("coreductions"); }));
    const SimplicialFaces faces = simplicial_faces(complex);
    EXPECT_EQ(answer.groups[0], homology(faces.boundaries)[1]);
    expect_basis(faces.boundaries, {}, 1, answer.bases[0].basis);
}

/// Whether the image of `into` is the kernel of `out`, for maps between groups that are all over one field.
void expect_exact(const SparseMatrix& into, const SparseMatrix& out, const Ring& field) {
    EXPECT_EQ(smith_form(out.dense() * into.dense(), field).rank, 0);
    EXPECT_EQ(smith_form(into, field).rank + smith_form(out, field).rank, into.rows());
}

void expect_exact_sequence(const Space& pair, const HomologyKind& kind) {
    const ExactSequence sequence = exact_sequence(pair, {kind});
    std::vector<SparseMatrix> arrows;
    for (std::size_t k = sequence.pair.degrees.size(); k-- > 0;) {
        arrows.insert(arrows.end(), {sequence.inclusion[k], sequence.projection[k]});
        if (const auto& connecting = sequence.connecting[k]) arrows.push_back(*connecting);
    }
    if (kind.cohomology) std::ranges::reverse(arrows);
    arrows.insert(arrows.begin(), SparseMatrix(arrows.front().cols(), 0, {}));
    arrows.emplace_back(0, arrows.back().rows(), std::vector<SparseMatrix::Entry>());
    for (std::size_t i = 1; i < arrows.size(); ++i) expect_exact(arrows[i - 1], arrows[i], Ring::modulo(kind.modulus));
}

TEST(Spaces, WidePairsAreShrunkForTheirGroups) {
    Random random(4);
    for (const HomologyKind& kind : all_kinds(true)) {
        SimplicialComplex complex = random_complex(random, 14, 5, 4), part;
        complex.facets.insert(complex.facets.end(), projective_plane.facets.begin(), projective_plane.facets.end());
        complex.facets.insert(complex.facets.end(), {{12, 13, 14, 15, 16, 17, 18, 19}, {20}});
        for (OrientedSimplex face : complex.facets) {
            face.resize(std::min(face.size(), below(random, 4)));
            if (!face.empty()) part.facets.push_back(face);
        }
        for (const Degrees& degrees : {Degrees{}, Degrees{1}, Degrees{0, 2}, Degrees{2, 3}}) {
            EXPECT_EQ(space_homology({complex, part}, {kind, degrees}).groups,
                      space_homology({complex, part}, {kind, degrees, HomologyDetail::cycles}).groups);
        }
    }
    SimplicialComplex simplex{{OrientedSimplex(500)}};
    std::iota(simplex.facets[0].begin(), simplex.facets[0].end(), 0);
    const auto groups = [&](const SimplicialComplex& part) {
        return space_homology({simplex, part}, {{}, {0, 1, 2}}).groups;
    };
    EXPECT_EQ(groups({}), (Groups{{1, {}}, {}, {}}));
    EXPECT_EQ(groups(projective_plane), (Groups{{}, {}, {0, {2}}}));
    EXPECT_THROW(groups({{{0, 500}}}), InputError);
}

TEST(Spaces, APairHasTheGroupsOfItsCone) {
    Random random(3);
    for (const HomologyKind& kind : all_kinds(true)) {
        SimplicialComplex complex = random_complex(random, 11, 10, 4), part, coned;
        complex.facets.insert(complex.facets.end(), projective_plane.facets.begin(), projective_plane.facets.end());
        for (std::size_t i = 0; i < complex.facets.size(); i += 1 + below(random, 3)) {
            OrientedSimplex& face = part.facets.emplace_back(complex.facets[i]);
            face.resize(std::min(face.size(), 2 + below(random, 3)));
            coned.facets.emplace_back(face).push_back(11);
        }
        coned.facets.insert(coned.facets.end(), complex.facets.begin(), complex.facets.end());
        const SimplicialFaces faces = simplicial_faces(complex), own = simplicial_faces(part);
        std::vector<std::uint32_t> same(11);
        std::iota(same.begin(), same.end(), 0);
        CellsByDegree cells;
        for (const SparseMatrix& inclusion : simplicial_chain_map(own, faces, same)) {
            cells.emplace_back();
            for (const auto& entry : inclusion.entries()) cells.back().push_back(entry.row);
        }
        const Degrees degrees = kind.reduced ? Degrees{1} : Degrees{0, 1, 2, 3, 4};
        const Groups groups = space_homology({coned}, {{kind.cohomology, true, kind.modulus}, degrees}).groups;
        for (const Space& pair : {Space{complex, part}, Space{faces.boundaries, cells}}) {
            EXPECT_EQ(space_homology(pair, {kind, degrees}).groups, groups);
            const SpaceHomology answer = space_homology(pair, {kind, degrees, HomologyDetail::coordinates});
            EXPECT_EQ(answer.groups, groups);
            for (const auto& [basis, size, listed, fingerprint] : answer.bases)
                EXPECT_EQ(basis.coordinates(basis.cycles).dense(), Matrix::identity(basis.cycles.rows()));
            if (kind.modulus == 2) expect_exact_sequence(pair, kind);
        }
    }
}

/// Each cube is cut into a simplex for each order of the axes.
SimplicialComplex triangulation_of(const CubicalComplex& cubes) {
    SimplicialComplex complex;
    std::vector<std::uint32_t> strides{1};
    for (std::size_t axis = cubes.shape.size(); axis-- > 1;)
        strides.push_back(strides.back() * static_cast<std::uint32_t>(cubes.shape[axis] + 1));
    for (std::size_t place = 0; place < cubes.is_filled.size(); ++place) {
        if (cubes.is_filled[place] == 0) continue;
        std::size_t corner = 0;
        for (std::size_t axis = cubes.shape.size(), rest = place; axis-- > 0; rest /= cubes.shape[axis])
            corner += rest % cubes.shape[axis] * strides[strides.size() - 1 - axis];
        do {
            OrientedSimplex& facet = complex.facets.emplace_back(1, static_cast<std::uint32_t>(corner));
            for (const std::uint32_t stride : strides) facet.push_back(facet.back() + stride);
        } while (std::ranges::next_permutation(strides).found);
    }
    return complex;
}

TEST(Spaces, CubesHaveTheGroupsOfTheirTriangulation) {
    Random random(4);
    for (const Degrees& shape : {Degrees{9}, {7, 9}, {1, 5, 6}, {6, 5, 7}, {4, 3, 4, 3}}) {
        for (const std::size_t percent : {35U, 80U}) {
            CubicalComplex cubes{shape, {1}}, part{shape, {1}};
            while (cubes.is_filled.size() < std::accumulate(shape.begin(), shape.end(), 1U, std::multiplies())) {
                cubes.is_filled.push_back(below(random, 100) < percent ? 7 : 0);
                part.is_filled.push_back(below(random, 3) == 0 ? cubes.is_filled.back() : 0);
            }
            const HomologyKind kind{percent == 35, shape.size() == 2, 3};
            EXPECT_EQ(space_homology({cubes}).groups, simplicial_homology(triangulation_of(cubes)));
            EXPECT_EQ(space_homology({cubes, part}, {kind, {1, 2}, HomologyDetail::cycles}).groups,
                      space_homology({triangulation_of(cubes), triangulation_of(part)}, {kind, {1, 2}}).groups);
            expect_exact_sequence({cubes, part}, kind);
        }
    }
    EXPECT_EQ(space_homology({CubicalComplex{{0, 3}, {}}}).groups, Groups(3));
}

TEST(Spaces, BadSpacesAreRefused) {
    const CubicalComplex square{{1, 2}, {1, 0}};
    const BoundaryMaps interval{SparseMatrix(Matrix{{-1}, {1}})};
    for (const Space& space :
         {Space{CubicalComplex{{2, 2}, {1}}}, Space{CubicalComplex{}}, Space{square, CubicalComplex{{1, 2}, {0, 1}}},
          Space{square, CubicalComplex{{2, 1}, {1, 0}}}, Space{square, projective_plane}, Space{BoundaryMaps()},
          Space{interval, CellsByDegree{{0}, {0}}}, Space{interval, CellsByDegree{{2}}},
          Space{projective_plane, SimplicialComplex{{{0, 1, 3}}}}, Space{projective_plane, SimplicialComplex{{{9}}}}}) {
        EXPECT_THROW(space_homology(space), InputError);
        EXPECT_THROW(space_homology(space, {{}, {0}}), InputError);
    }
    EXPECT_THROW(space_homology({projective_plane, SimplicialComplex()}, {{.reduced = true}}), InputError);
    EXPECT_THROW(exact_sequence({projective_plane}), InputError);
    EXPECT_THROW(cup_products({square}), InputError);
    EXPECT_THROW(space_maps({square}, {square}, {}), InputError);
    EXPECT_THROW(space_homology({CubicalComplex{Degrees(40, 1), {1}}}), ResourceError);
    // The degree that is asked for does not show the fault.
    const std::vector<std::uint32_t> swap{1, 0, 2, 3, 4, 5};
    EXPECT_THROW(space_maps({projective_plane}, {projective_plane}, swap, {{}, {0}}), InputError);
}

TEST(Spaces, SignaturesOfPlantedForms) {
    Random random(5);
    for (int trial = 0; trial < 60; ++trial) {
        constexpr std::size_t n = 7;
        // Two hyperbolic planes, whose diagonal is zero, and three numbers.
        Matrix form(n, n), change = Matrix::identity(n);
        std::int64_t signature = 0;
        for (std::size_t i = 0; i < 4; ++i) form(i, i ^ 1) = 1 + i / 2;
        for (std::size_t i = 4; i < n; ++i) signature += detail::sign(form(i, i) = random.between(-2, 2));
        for (int step = 0; step < trial / 3; ++step) {
            const std::size_t i = below(random, n), j = (i + 1 + below(random, n - 1)) % n;
            for (std::size_t k = 0; k < n; ++k) change(i, k) += step % 2 == 0 ? change(j, k) : -change(j, k);
        }
        Setting setting;
        EXPECT_EQ(detail::signature_of(change * form * change.transposed(), setting.context), signature);
    }
}

/// A part of the reply to a request, as a dense matrix.
Matrix reply_part(const char* request, const std::vector<Matrix>& inputs, const std::string& name) {
    const std::vector<MatrixView> views(inputs.begin(), inputs.end());
    const detail::Reply reply = detail::Request(request, views, {}).run();
    const auto part = std::ranges::find(reply.parts, name, &detail::Reply::Part::name);
    if (part == reply.parts.end()) return {};
    if (const auto* list = std::get_if<std::vector<Integer>>(&part->value)) return {1, list->size(), *list};
    if (const auto* number = std::get_if<Integer>(&part->value)) return {{*number}};
    return to_dense(std::get<AnyMatrix>(part->value));
}

TEST(Spaces, RequestsSpellThemAsMatrices) {
    const Matrix disc{{0, 1, 2}}, circle{{0, 1}, {1, 2}, {0, 2}}, zero{{0}}, one{{1}}, two{{2}};
    const Matrix sphere{{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}}, ring{{1, 1, 1}, {1, 0, 1}, {1, 1, 1}};
    const auto is_unit = [](const Matrix& a) { return a == Matrix{{1}} || a == Matrix{{-1}}; };
    EXPECT_EQ(reply_part("homology facets relative", {disc, circle}, "free_ranks"), (Matrix{{0, 0, 1}}));
    EXPECT_EQ(reply_part("homology degrees", {zero, two, {{2, 1}}}, "degrees"), one);
    EXPECT_EQ(reply_part("homology relative degrees", {zero, two, {{0, 0}, {1, 0}}, two}, "free_ranks"), one);
    EXPECT_TRUE(is_unit(reply_part("homology facets degrees classes", {circle, one, {{1, -1, 1}}, one}, "classes")));
    EXPECT_EQ(reply_part("homology cubical", {ring, {{3, 3}}}, "free_ranks"), (Matrix{{1, 1, 0}}));
    EXPECT_EQ(reply_part("homology cubical cycles", {ring, {{3, 3}}}, "cells1").cols(), 4);
    EXPECT_EQ(reply_part("homology cubical relative", {{{1, 1, 1}}, {{3}}, {{1, 0, 1}}}, "free_ranks"),
              (Matrix{{0, 1}}));
    EXPECT_EQ(reply_part("homology coordinate_maps", {zero, two}, "differential2"), two);
    EXPECT_EQ(reply_part("induced_maps facets relative", {disc, disc, {{1, 0, 2}}, circle, circle}, "map2"),
              (Matrix{{-1}}));
    EXPECT_EQ(reply_part("induced_maps relative", {zero, zero, one, two, {{0, 0}}, {{0, 0}}}, "map1"), two);
    EXPECT_TRUE(is_unit(reply_part("exact_sequence facets relative", {disc, circle}, "connecting2")));
    EXPECT_EQ(reply_part("cup_products modulus", {sphere, two}, "products"),
              (Matrix{{0, 0, 0, 0, 0, 1}, {0, 0, 2, 0, 0, 1}, {2, 0, 0, 0, 0, 1}}));
    EXPECT_EQ(reply_part("intersection_form", {sphere}, "signature"), zero);
    EXPECT_EQ(reply_part("linking_form", {circle}, "denominator"), one);
    EXPECT_EQ(reply_part("simplicial_faces", {disc}, "D2"), (Matrix{{1}, {-1}, {1}}));
    EXPECT_THROW(reply_part("homology relative", {}, ""), InputError);
    EXPECT_THROW(reply_part("homology degrees", {zero, Matrix()}, ""), InputError);
    EXPECT_THROW(reply_part("homology cubical", {ring, {{3, 4}}}, ""), InputError);
    EXPECT_THROW(reply_part("homology facets degrees classes", {circle, one, {{1, 0, 0}}, zero}, ""), InputError);
}

}  // namespace
}  // namespace smith::testing
