// Faces against sets of sets, groups against FLINT, and cycles against their defining identities.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/fmpz.hpp"
#include "objects/collapse.hpp"
#include "objects/complexes.hpp"
#include "objects/unit_maps.hpp"
#include "objects/zero_product.hpp"
#include "smith/error.hpp"
#include "smith/simplicial.hpp"
#include "support/matrices.hpp"
#include "support/settings.hpp"

namespace smith::testing {
namespace {

/// A sum of complexes Z -> Z and Z, in random bases.
std::vector<SparseMatrix> planted_complex(Random& random) {
    constexpr std::size_t n = 6;
    std::vector<Matrix> maps(3, Matrix(n, n));
    for (Matrix& map : maps) {
        for (std::size_t i = 0; i < n / 2; ++i) map(i, n / 2 + i) = std::array{0, 1, 2, 3, 4, 12}[below(random, 6)];
    }
    for (int step = 0; step < 60; ++step) {
        const std::size_t k = below(random, 4);
        const std::size_t i = below(random, n);
        const std::size_t j = (i + 1 + below(random, n - 1)) % n;
        for (std::size_t t = 0; t < n; ++t) {
            if (k > 0) maps[k - 1](t, j) += maps[k - 1](t, i);
            if (k < 3) maps[k](i, t) -= maps[k](j, t);
        }
    }
    return {maps.begin(), maps.end()};
}

Groups oracle_homology(const std::vector<SparseMatrix>& maps) {
    Groups groups{{maps[0].rows(), {}}};
    for (const SparseMatrix& map : maps) {
        std::vector<Integer> diagonal = oracle_diagonal(map.dense());
        std::erase(diagonal, 0);
        groups.back().free_rank -= diagonal.size();
        const std::size_t rank = diagonal.size();
        std::erase(diagonal, 1);
        groups.back().torsion = diagonal;
        groups.push_back({map.cols() - rank, {}});
    }
    return groups;
}

void expect_bases(const std::vector<SparseMatrix>& maps, const HomologyKind& kind) {
    const Groups groups = homology_groups(maps, kind);
    const std::vector<HomologyBasis> bases = homology_bases(maps, kind);
    ASSERT_EQ(bases.size(), maps.size() + 1);
    for (std::size_t k = 0; k < bases.size(); ++k) {
        EXPECT_EQ(bases[k].group, groups[k]);
        expect_basis(maps, kind, k, bases[k]);
    }
}

TEST(Complexes, FacesAreTheSubsetsOfFacets) {
    Random random(1);
    // The strides make keys of one word and of several.
    for (const std::uint32_t stride : {1U, 1U, 3000U, 400'000'000U}) {
        const SimplicialComplex complex = random_complex(random, 10, 8, 7, stride);
        std::map<std::size_t, std::set<OrientedSimplex>> expected;
        for (OrientedSimplex facet : complex.facets) {
            std::ranges::sort(facet);
            for (unsigned mask = 1; mask < 1U << facet.size(); ++mask) {
                OrientedSimplex face;
                for (std::size_t i = 0; i < facet.size(); ++i) {
                    if ((mask >> i & 1) != 0) face.push_back(facet[i]);
                }
                expected[face.size() - 1].insert(face);
            }
        }
        const SimplicialFaces faces = simplicial_faces(complex);
        ASSERT_EQ(faces.cells.size(), expected.size());
        for (const auto& [k, cells] : expected) {
            OrientedSimplex flat;
            std::vector<SparseMatrix::Entry> entries;
            for (const OrientedSimplex& cell : cells) {
                for (std::ptrdiff_t i = 0; k > 0 && i < std::ssize(cell); ++i) {
                    OrientedSimplex side = cell;
                    side.erase(side.begin() + i);
                    const auto row = std::distance(expected[k - 1].begin(), expected[k - 1].find(side));
                    entries.push_back({static_cast<std::size_t>(row), flat.size() / (k + 1), i % 2 == 0 ? 1 : -1});
                }
                flat.insert(flat.end(), cell.begin(), cell.end());
            }
            EXPECT_EQ(faces.cells[k], flat);
            if (k == 0) continue;
            EXPECT_EQ(faces.boundaries[k - 1], SparseMatrix(expected[k - 1].size(), cells.size(), entries));
        }
    }
}

TEST(Complexes, GroupsAgreeWithFlint) {
    Random random(2);
    for (std::size_t trial = 0; trial < 20; ++trial) {
        // From many components to few holes, with the projective plane for torsion.
        SimplicialComplex complex = random_complex(random, 28 - trial, 12, 3 + trial % 2);
        if (trial % 3 == 0)
            complex.facets.insert(complex.facets.end(), projective_plane.facets.begin(), projective_plane.facets.end());
        EXPECT_EQ(simplicial_homology(complex), oracle_homology(simplicial_faces(complex).boundaries));
    }
}

/// The tensor product of two complexes of one map each. Its first map is not that of a graph.
std::vector<SparseMatrix> product_complex(const SparseMatrix& a, const SparseMatrix& b) {
    const std::size_t middle = a.cols() * b.rows();
    std::vector<SparseMatrix::Entry> first, second;
    for (const auto& [i, j, x] : a.entries()) {
        for (std::size_t k = 0; k < b.rows(); ++k) first.push_back({i * b.rows() + k, j * b.rows() + k, x});
        for (std::size_t k = 0; k < b.cols(); ++k) second.push_back({middle + i * b.cols() + k, j * b.cols() + k, -x});
    }
    for (const auto& [i, j, x] : b.entries()) {
        for (std::size_t k = 0; k < a.rows(); ++k) first.push_back({k * b.rows() + i, middle + k * b.cols() + j, x});
        for (std::size_t k = 0; k < a.cols(); ++k) second.push_back({k * b.rows() + i, k * b.cols() + j, x});
    }
    const std::size_t edges = middle + a.rows() * b.cols();
    return {{a.rows() * b.rows(), edges, std::move(first)}, {edges, a.cols() * b.cols(), std::move(second)}};
}

TEST(Complexes, CoreductionsKeepTheGroupsOfAnyMapsOfUnits) {
    Random random(8);
    const auto draw = [&](std::size_t rows, std::size_t cols, std::size_t thinning, int largest) {
        Matrix a(rows, cols);
        for (Integer& x : a.entries()) x = below(random, thinning) == 0 ? random.between(-largest, largest) : 0;
        return SparseMatrix(a);
    };
    const auto is_coreduced = [](const std::vector<SparseMatrix>& maps, const Groups& expected) {
        Setting setting;
        setting.context.tuning.least_coreduced_entries = 0;
        EXPECT_EQ(detail::homology_after_coreductions(maps, setting.context), expected);
        return std::ranges::any_of(setting.stats.phases,
                                   [](const auto& phase) { return phase.name == "coreductions"; });
    };
    for (std::size_t trial = 0; trial < 200 && !HasFailure(); ++trial) {
        SCOPED_TRACE(trial);
        const SparseMatrix a = draw(1 + trial % 5, 1 + trial % 7, 1 + trial % 3, 1);
        const auto maps = trial % 4 == 0 ? simplicial_faces(random_complex(random, 12, 12, 4)).boundaries
                                         : product_complex(a, draw(4, 1 + trial % 6, 1 + trial % 2, 1));
        EXPECT_EQ(is_coreduced(maps, oracle_homology(maps)), maps.size() > 1);
    }
    for (const int largest : {1, 2}) {
        // A cell with hundreds of sides is never paired.
        const auto maps = product_complex(draw(500, 2, 1, largest), draw(2, 3, 1, 1));
        EXPECT_EQ(is_coreduced(maps, homology(maps)), largest == 1);
    }
}

TEST(Complexes, KnownGroupsOfTheProjectivePlane) {
    EXPECT_EQ(simplicial_homology(projective_plane), (Groups{{1, {}}, {0, {2}}, {}}));
    EXPECT_EQ(simplicial_homology(projective_plane, {.cohomology = true}), (Groups{{1, {}}, {}, {0, {2}}}));
    EXPECT_EQ(simplicial_homology(projective_plane, {.modulus = 4}), (Groups{{0, {4}}, {0, {2}}, {0, {2}}}));
    EXPECT_EQ(simplicial_homology(projective_plane, {.reduced = true, .modulus = 3}), Groups(3));
}

TEST(Complexes, PointsAndNothing) {
    EXPECT_EQ(simplicial_homology({{{4}, {0}, {4}}}), (Groups{{2, {}}}));
    EXPECT_EQ(simplicial_homology({}), Groups(1));
    EXPECT_THROW(simplicial_homology({}, {.reduced = true}), InputError);
    EXPECT_THROW(simplicial_homology({{{1, 2, 1}}}), InputError);
    EXPECT_THROW(simplicial_homology(projective_plane, {.modulus = 1}), InputError);
    const std::vector<SparseMatrix> doubling{SparseMatrix(Matrix{{2}})};
    EXPECT_THROW(homology_groups(doubling, {.reduced = true}), InputError);
}

TEST(Complexes, CyclesOfEveryKind) {
    Random random(3);
    for (const HomologyKind& kind : all_kinds(true)) {
        expect_bases(simplicial_faces(projective_plane).boundaries, kind);
        expect_bases(simplicial_faces(random_complex(random, 9, 9, 3)).boundaries, kind);
        expect_bases(simplicial_faces({{{0}, {1}}}).boundaries, kind);
    }
    for (int trial = 0; trial < 5; ++trial) {
        const std::vector<SparseMatrix> maps = planted_complex(random);
        EXPECT_EQ(homology(maps), oracle_homology(maps));
        for (const HomologyKind& kind : all_kinds(false)) expect_bases(maps, kind);
    }
}

TEST(Complexes, AChainWithABoundaryHasNoClass) {
    const SimplicialFaces faces = simplicial_faces(projective_plane);
    const SparseMatrix all(Matrix(1, 10, std::vector<Integer>(10, 1)));
    EXPECT_THROW((void)homology_bases(faces.boundaries)[2].coordinates(all), InputError);
    EXPECT_THROW((void)homology_bases(faces.boundaries, {.modulus = 4})[2].coordinates(all), InputError);
    EXPECT_THROW((void)homology_bases(faces.boundaries)[1].coordinates(all), InputError);
    EXPECT_EQ(homology_bases(faces.boundaries, {.modulus = 2})[2].coordinates(all).dense(), (Matrix{{1}}));
}

TEST(Complexes, CollapsesKeepTheGroups) {
    Random random(4);
    std::size_t shrunk = 0;
    for (std::size_t trial = 0; trial < 40; ++trial) {
        SimplicialComplex complex = random_complex(random, 30, 2 + trial % 7, 11);
        if (trial % 2 == 0)
            complex.facets.insert(complex.facets.end(), projective_plane.facets.begin(), projective_plane.facets.end());
        EXPECT_EQ(simplicial_homology(complex), homology(simplicial_faces(complex).boundaries));
        Setting setting;
        const detail::Sets facets = detail::checked_facets(complex, setting.context);
        shrunk +=
            detail::smallest_equivalent(facets, {0, 11}, setting.context).facets.widest() < facets.widest() ? 1 : 0;
    }
    EXPECT_GT(shrunk, 30);
}

TEST(Complexes, HugeFacetsAreCollapsedOrRefused) {
    SimplicialComplex thick;
    for (const OrientedSimplex& facet : projective_plane.facets) {
        OrientedSimplex& copies = thick.facets.emplace_back();
        for (std::uint32_t i = 0; i < 60; ++i) copies.push_back(facet[i % 3] * 60 + i / 3);
    }
    Groups expected = simplicial_homology(projective_plane, {.cohomology = true});
    expected.resize(60);
    EXPECT_EQ(simplicial_homology(thick, {.cohomology = true}), expected);
    EXPECT_THROW(simplicial_faces(thick), ResourceError);

    // No vertex of this one can go, but its nerve is small. Each vertex lies in 4 of 9 facets.
    SimplicialComplex dual{std::vector<OrientedSimplex>(9)};
    for (std::uint32_t mask = 0; mask < 512; ++mask) {
        for (std::size_t i = 0; i < 9; ++i) {
            if (std::popcount(mask) == 4 && (mask >> i & 1) != 0) dual.facets[i].push_back(mask);
        }
    }
    EXPECT_EQ(simplicial_homology(dual)[3], (AbelianGroup{70, {}}));

    SimplicialComplex sphere{std::vector<OrientedSimplex>(61)};
    for (std::uint32_t i = 0; i < 61 * 60; ++i) sphere.facets[i / 60].push_back((i / 60 + i % 60) % 61);
    Groups of_sphere(60);
    of_sphere[0] = of_sphere[59] = {1, {}};
    EXPECT_EQ(simplicial_homology(sphere), of_sphere);
    EXPECT_THROW(simplicial_faces(sphere), ResourceError);
    Random random(7);
    EXPECT_THROW(simplicial_homology(random_complex(random, 100, 100, 80)), ResourceError);
    EXPECT_THROW(simplicial_faces(projective_plane, {.max_memory = 1000}), ResourceError);
}

InducedMaps induced_by(const SimplicialFaces& source, const SimplicialFaces& target, const OrientedSimplex& images,
                       const HomologyKind& kind = {}) {
    return induced_maps(source.boundaries, target.boundaries, simplicial_chain_map(source, target, images), kind);
}

TEST(Complexes, MapsOfCircles) {
    const SimplicialFaces hexagon = simplicial_faces(parse_facets("0 1; 1 2; 2 3; 3 4; 4 5; 5 0"));
    const SimplicialFaces triangle = simplicial_faces(parse_facets("0 1; 1 2; 2 0"));
    for (const bool cohomology : {false, true}) {
        const auto degree = [&](const SimplicialFaces& target, const OrientedSimplex& images) {
            return induced_by(hexagon, target, images, {.cohomology = cohomology}).matrices[1].dense()(0, 0);
        };
        EXPECT_EQ(detail::abs(degree(triangle, {0, 1, 2, 0, 1, 2})), 2);
        EXPECT_EQ(degree(triangle, {0, 0, 1, 1, 0, 0}), 0);
        EXPECT_EQ(degree(hexagon, {1, 2, 3, 4, 5, 0}), 1);
        EXPECT_EQ(degree(hexagon, {0, 5, 4, 3, 2, 1}), -1);
    }
    EXPECT_THROW(induced_by(hexagon, hexagon, {0, 2, 2, 3, 4, 5}), InputError);
    EXPECT_THROW(induced_by(hexagon, hexagon, {0, 1}), InputError);
    const SimplicialFaces disc = simplicial_faces(parse_facets("0 1 2"));
    EXPECT_THROW(induced_by(disc, triangle, {0, 1, 2}), InputError);
    EXPECT_EQ(induced_by(triangle, disc, {0, 1, 2}).matrices[1], SparseMatrix(0, 1, {}));
}

TEST(Complexes, InducedMapsCompose) {
    Random random(5);
    const auto image_of = [&](SimplicialComplex complex, OrientedSimplex& images) {
        for (int v = 0; v < 10; ++v) images.push_back(static_cast<std::uint32_t>(v < 8 ? 7 - v : below(random, 10)));
        for (OrientedSimplex& facet : complex.facets) {
            std::set<std::uint32_t> image;
            for (const std::uint32_t v : facet) image.insert(images[v]);
            facet.assign(image.begin(), image.end());
        }
        complex.facets.push_back(random_complex(random, 10, 1, 3).facets[0]);
        return complex;
    };
    for (const HomologyKind& kind : all_kinds(true)) {
        OrientedSimplex f, g, both;
        const SimplicialComplex first = random_complex(random, 10, 9, 3);
        const SimplicialComplex second = image_of(first, f);
        const std::array faces{simplicial_faces(first), simplicial_faces(second),
                               simplicial_faces(image_of(second, g))};
        for (const std::uint32_t v : f) both.push_back(g[v]);
        const InducedMaps whole = induced_by(faces[0], faces[2], both, kind);
        EXPECT_EQ(whole.source, homology_bases(faces[0].boundaries, kind));
        const Matrix a = induced_by(faces[0], faces[1], f, kind).matrices[1].dense();
        const Matrix b = induced_by(faces[1], faces[2], g, kind).matrices[1].dense();
        Matrix product = kind.cohomology ? a * b : b * a;
        const std::vector<Integer>& orders = (kind.cohomology ? whole.source : whole.target)[1].group.torsion;
        for (std::size_t i = 0; i < orders.size(); ++i) {
            for (Integer& x : product.row(i)) x = detail::mod(x, orders[i]);
        }
        EXPECT_EQ(product, whole.matrices[1].dense());
    }
}

TEST(Complexes, ChainMapsAreChecked) {
    const auto scalars = [](std::initializer_list<int> values) {
        std::vector<SparseMatrix> maps;
        for (const int value : values) maps.emplace_back(Matrix{{value}});
        return maps;
    };
    EXPECT_EQ(detail::gcd(induced_maps(scalars({2}), scalars({4}), scalars({2, 1})).matrices[0].dense()(0, 0), 4), 2);
    EXPECT_THROW(induced_maps(scalars({2}), scalars({4}), scalars({1, 1})), InputError);
    EXPECT_THROW(induced_maps(scalars({2}), scalars({4}), scalars({2})), InputError);
    EXPECT_THROW(induced_maps(scalars({0, 2}), scalars({0}), scalars({1, 1})), InputError);
}

TEST(ZeroProduct, FindsTheFirstNonzero) {
    Random random(6);
    for (std::size_t trial = 0; trial < 60; ++trial) {
        // (x, -x) times y above y is zero, until an entry changes. The trials cover words, long entries, dense
        // matrices and huge shapes.
        const std::size_t bits = std::array<std::size_t, 3>{3, 31, 90}[trial % 3];
        const std::size_t n = 30;
        const std::size_t spread = trial % 4 == 0 ? 1'000'000'000 : 1;
        const std::size_t sparseness = trial % 5 == 0 ? 1 : 8;
        Matrix a(n, 2 * n);
        Matrix b(2 * n, n);
        for (std::size_t i = 0; i < n * n / sparseness; ++i) {
            const std::size_t row = below(random, n);
            const std::size_t col = below(random, n);
            a(row, n + col) = -(a(row, col) = random_matrix(random, 1, 1, bits)(0, 0));
            b(n + col, row) = b(col, row) = random_matrix(random, 1, 1, bits)(0, 0);
        }
        if (trial % 7 != 0) b(below(random, n), below(random, n)) += 1;
        const auto spread_out = [&](const Matrix& dense) {
            std::vector<SparseMatrix::Entry> entries;
            const SparseMatrix sparse(dense);
            for (const auto& [row, col, value] : sparse.entries())
                entries.push_back({row * spread, col * spread, value});
            return SparseMatrix(dense.rows() * spread, dense.cols() * spread, entries);
        };
        Setting setting;
        setting.context.tuning.parallel_nanoseconds = 0;
        const SparseMatrix product = spread_out(a * b);
        EXPECT_EQ(detail::first_nonzero_of_product(spread_out(a), spread_out(b), setting.context),
                  product.entries().empty() ? std::nullopt : std::optional(product.entries()[0]));
    }
}

}  // namespace
}  // namespace smith::testing
