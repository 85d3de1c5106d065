// The homology of spaces triangulated here.
#include "smith/homology.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "drivers/invariants.hpp"
#include "smith/error.hpp"
#include "support/matrices.hpp"

namespace smith::testing {
namespace {

using Simplex = std::vector<int>;
using Names = std::vector<std::string>;

/// The boundary maps of the complex with these facets, all of one dimension.
/// `glue` takes a face to the one that stands for all those identified with it, keeping the order of vertices.
std::vector<SparseMatrix> boundary_maps(const std::vector<Simplex>& facets,
                                        const std::function<Simplex(Simplex)>& glue = std::identity()) {
    std::map<Simplex, std::size_t> cells;
    for (Simplex facet : facets) {
        std::sort(facet.begin(), facet.end());
        cells.emplace(glue(facet), cells.size());
    }
    std::vector<SparseMatrix> maps;
    while (cells.begin()->first.size() > 1) {
        std::map<Simplex, std::size_t> faces;
        std::vector<SparseMatrix::Entry> entries;
        for (const auto& [cell, col] : cells) {
            for (int k = 0; k < std::ssize(cell); ++k) {
                Simplex face = cell;
                face.erase(face.begin() + k);
                entries.push_back({faces.emplace(glue(face), faces.size()).first->second, col, k % 2 == 0 ? 1 : -1});
            }
        }
        maps.insert(maps.begin(), SparseMatrix(faces.size(), cells.size(), entries));
        cells = faces;
    }
    return maps;
}

/// An n x n grid with opposite sides glued, one pair of them reversed for a Klein bottle.
std::vector<SparseMatrix> glued_square(int n, bool is_twisted) {
    const auto vertex = [&](int x, int y) { return x % n * n + (x == n && is_twisted ? n - y : y) % n; };
    std::vector<Simplex> facets;
    for (int x = 0; x < n; ++x) {
        for (int y = 0; y < n; ++y) {
            facets.push_back({vertex(x, y), vertex(x + 1, y), vertex(x + 1, y + 1)});
            facets.push_back({vertex(x, y), vertex(x, y + 1), vertex(x + 1, y + 1)});
        }
    }
    return boundary_maps(facets);
}

/// The 3-sphere as the join of two circles of 2 m p vertices, modulo turning them by 1/p and q/p.
/// Even vertices are numbered before odd ones, so that turning keeps the order within each simplex.
std::vector<SparseMatrix> lens_space(int p, int q, int m) {
    const int half = m * p;
    std::vector<Simplex> facets;
    for (int i = 0; i < 2 * half; ++i) {
        for (int j = 0; j < 2 * half; ++j) {
            facets.push_back({i / 2, half + (i + 1) / 2 % half, 2 * half + j / 2, 3 * half + (j + 1) / 2 % half});
        }
    }
    return boundary_maps(facets, [=](Simplex face) {
        Simplex least = face;
        for (int turn = 1; turn < p; ++turn) {
            for (int& v : face) v = v / half * half + (v + (v < 2 * half ? m : m * q)) % half;
            least = std::min(least, face);
        }
        return least;
    });
}

Names homology_names(const std::vector<SparseMatrix>& maps) {
    Names names;
    for (const AbelianGroup& group : homology(maps)) names.push_back(group.to_string());
    return names;
}

std::string homology_refusal(const std::vector<SparseMatrix>& maps) {
    try {
        homology(maps);
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

TEST(AbelianGroup, GroupsEqualOrders) {
    EXPECT_EQ(AbelianGroup{}.to_string(), "0");
    EXPECT_EQ((AbelianGroup{1, {}}).to_string(), "Z");
    EXPECT_EQ((AbelianGroup{0, {5, 5}}).to_string(), "(Z/5)^2");
    EXPECT_EQ((AbelianGroup{2, {2, 2, 2, 12}}).to_string(), "Z^2 + (Z/2)^3 + Z/12");
}

TEST(Homology, OfSurfaces) {
    for (const int n : {4, 30}) {
        EXPECT_EQ(homology_names(glued_square(n, false)), (Names{"Z", "Z^2", "Z"}));
        EXPECT_EQ(homology_names(glued_square(n, true)), (Names{"Z", "Z + Z/2", "0"}));
    }
    // The projective plane: a Moebius band on five vertices, and a cone over its rim.
    std::vector<Simplex> facets;
    for (int i = 0; i < 5; ++i) facets.insert(facets.end(), {{i, (i + 1) % 5, (i + 2) % 5}, {i, (i + 2) % 5, 5}});
    EXPECT_EQ(homology_names(boundary_maps(facets)), (Names{"Z", "Z/2", "0"}));
}

TEST(Homology, OfLensSpaces) {
    for (const auto& [p, q, m] : {std::array{2, 1, 1}, {5, 2, 1}, {7, 3, 2}, {12, 5, 2}}) {
        EXPECT_EQ(homology_names(lens_space(p, q, m)), (Names{"Z", AbelianGroup{0, {p}}.to_string(), "0", "Z"}));
    }
}

TEST(Homology, OfAMatchingComplexThatFillsIn) {
    // Sets of disjoint edges among 9 points. Its H_2 is known to be Z^42 + (Z/3)^8.
    std::vector<Simplex> faces{{}};
    for (int size = 0; size < 4; ++size) {
        std::vector<Simplex> larger;
        for (const Simplex& face : faces) {
            for (int edge = face.empty() ? 0 : face.back() + 1; edge < 1 << 9; ++edge) {
                if (__builtin_popcount(edge) != 2) continue;
                if (std::any_of(face.begin(), face.end(), [&](int other) { return (edge & other) != 0; })) continue;
                larger.emplace_back(face).push_back(edge);
            }
        }
        faces = larger;
    }
    EXPECT_EQ(homology_names(boundary_maps(faces)), (Names{"Z", "0", "Z^42 + (Z/3)^8", "Z^70"}));
}

TEST(Homology, DropsOnlyRowsThatOthersImply) {
    // a = [x 0] v and b = v^-1 [0; y] compose to zero. They have few units, so elimination mixes columns.
    Random random(1);
    constexpr std::size_t n = 8;
    for (int trial = 0; trial < 200; ++trial) {
        Matrix a(n / 2, n);
        Matrix b(n, n / 2);
        for (std::size_t i = 0; i < n / 2; ++i) {
            a(i, i) = random.between(1, 6);
            b(n / 2 + i, i) = random.between(0, 6);
        }
        for (int step = 0; step < 20; ++step) {
            const std::size_t j = random.below(n);
            const std::size_t k = (j + 1 + random.below(n - 1)) % n;
            const Integer factor = random.between(2, 3);
            for (std::size_t i = 0; i < n / 2; ++i) {
                a(i, j) += factor * a(i, k);
                b(k, i) -= factor * b(j, i);
            }
        }
        detail::Context context(default_options);
        context.tuning.sparse_least_area = 0;
        context.tuning.sparse_input_density = context.tuning.sparse_round_density = 2;
        context.tuning.sparse_patience = trial % 4 == 0 ? 0 : 1e9;
        detail::Indices dependent;
        EXPECT_EQ(boundary_smith_form(SparseMatrix(a), a.rows(), dependent, context).diagonal(), oracle_diagonal(a));
        EXPECT_EQ(boundary_smith_form(SparseMatrix(b), b.rows(), dependent, context).diagonal(), oracle_diagonal(b));
    }
}

TEST(Homology, AllowsEmptyAndHugeChainGroups) {
    constexpr std::size_t n = 1'000'000'000;
    EXPECT_EQ(homology_names({{1, 0, {}}, {0, n, {}}, {n, 1, {{n - 1, 0, 3}}}}),
              (Names{"Z", "0", "Z^999999999 + Z/3", "0"}));
}

TEST(Homology, RefusesWhatIsNotAComplex) {
    EXPECT_EQ(homology_refusal({}), "a chain complex needs at least one boundary map");
    const std::vector<SparseMatrix> torus = glued_square(4, false);
    EXPECT_EQ(homology_refusal({torus[0], torus[0]}),
              "D1 is 16 x 48 and D2 is 16 x 48, but each map needs as many columns as the next has rows");
    EXPECT_NE(homology_refusal({torus[0].transposed(), torus[1].transposed()}).find("the transposes would fit"),
              std::string::npos);
    EXPECT_EQ(homology_refusal(
                  {{1, 2, {}}, SparseMatrix(Matrix{{1, 1}, {0, 2}}), SparseMatrix(Matrix{{0, 0, 1}, {0, 0, -1}})}),
              "the maps do not compose to zero: D2 D3 has -2 in row 2, column 3");
}

}  // namespace
}  // namespace smith::testing
