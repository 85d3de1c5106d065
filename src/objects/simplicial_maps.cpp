#include "objects/simplicial_maps.hpp"

#include <algorithm>
#include <optional>

#include "objects/composition.hpp"
#include "objects/faces.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// Sorts the vertices, and returns the sign of that permutation.
int orient(OrientedSimplex& simplex) {
    int sign = 1;
    for (std::size_t i = 1; i < simplex.size(); ++i) {
        for (std::size_t j = i; j > 0 && simplex[j - 1] > simplex[j]; --j, sign = -sign) {
            std::swap(simplex[j - 1], simplex[j]);
        }
    }
    return sign;
}

std::optional<std::size_t> find_cell(const SimplicialFaces& faces, const OrientedSimplex& sorted) {
    const std::size_t degree = sorted.size() - 1;
    if (degree >= faces.cells.size()) return std::nullopt;
    for (std::size_t low = 0, high = faces.cells[degree].size() / sorted.size(); low < high;) {
        const std::size_t middle = (low + high) / 2;
        const auto cell = faces.cell(degree, middle);
        const auto [ours, theirs] = std::mismatch(sorted.begin(), sorted.end(), cell.begin());
        if (ours == sorted.end()) return middle;
        if (*ours < *theirs) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return std::nullopt;
}

}  // namespace

SparseMatrix row_of_chain(const SimplicialFaces& faces, const SimplicialChain& chain, std::size_t degree) {
    std::vector<SparseMatrix::Entry> entries;
    for (const auto& [coefficient, simplex] : chain) {
        OrientedSimplex sorted = simplex;
        const int sign = simplex.size() <= faces.cells.size() ? orient(sorted) : 0;
        const auto cell = simplex.size() == degree + 1 ? find_cell(faces, sorted) : std::nullopt;
        if (!cell) {
            throw InputError(simplex_text(simplex, faces.names) + " is not a face of dimension " +
                             std::to_string(degree));
        }
        entries.push_back({0, *cell, coefficient * sign});
    }
    return {1, cell_count(faces.boundaries, degree), std::move(entries)};
}

std::vector<SparseMatrix> chain_map_of_vertices(const SimplicialFaces& source, const SimplicialFaces& target,
                                                std::span<const std::uint32_t> images, Context& context) {
    if (!source.cells[0].empty() && source.cells[0].back() >= images.size()) {
        throw InputError("the vertex " + simplex_text({&source.cells[0].back(), 1}, source.names) + " has no image");
    }
    constexpr std::size_t between_polls = 1 << 12;
    std::vector<SparseMatrix> maps;
    OrientedSimplex image;
    for (std::size_t k = 0; k <= source.boundaries.size(); ++k) {
        std::vector<SparseMatrix::Entry> entries;
        for (std::size_t j = 0; j < cell_count(source.boundaries, k); ++j) {
            if (j % between_polls == 0) context.poll();
            image.clear();
            for (const std::uint32_t vertex : source.cell(k, j)) image.push_back(images[vertex]);
            const int sign = orient(image);
            // A cell that is flattened goes to 0. Its image is also that of a smaller cell, which has been checked.
            if (std::ranges::adjacent_find(image) != image.end()) continue;
            const std::optional<std::size_t> cell = find_cell(target, image);
            if (!cell) {
                throw InputError("the map is not simplicial: it takes " +
                                 simplex_text(source.cell(k, j), source.names) + " to " +
                                 simplex_text(image, target.names) + ", which is not a face");
            }
            entries.push_back({*cell, j, sign});
        }
        if (k > target.boundaries.size()) continue;
        maps.emplace_back(cell_count(target.boundaries, k), cell_count(source.boundaries, k), std::move(entries));
    }
    return maps;
}

}  // namespace smith::detail
