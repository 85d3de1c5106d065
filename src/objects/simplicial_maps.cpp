#include "objects/simplicial_maps.hpp"

#include <algorithm>
#include <optional>

#include "arith/pace.hpp"
#include "cost/model.hpp"
#include "objects/faces.hpp"
#include "smith/error.hpp"

namespace smith::detail {

int orient(OrientedSimplex& simplex) {
    int sign = 1;
    for (std::size_t i = 1; i < simplex.size(); ++i) {
        for (std::size_t j = i; j > 0 && simplex[j - 1] > simplex[j]; --j, sign = -sign) {
            std::swap(simplex[j - 1], simplex[j]);
        }
    }
    return sign;
}

std::optional<std::size_t> find_cell(Vertices cells, Vertices sorted) {
    for (std::size_t low = 0, high = cells.size() / sorted.size(); low < high;) {
        const std::size_t middle = (low + high) / 2;
        const Vertices cell = cells.subspan(middle * sorted.size(), sorted.size());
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

SparseMatrix row_of_chain(const ListedFaces& faces, const SimplicialChain& chain, std::size_t degree) {
    std::vector<SparseMatrix::Entry> entries;
    for (const auto& [coefficient, simplex] : chain) {
        OrientedSimplex sorted = simplex;
        const bool may_be_face = simplex.size() == degree + 1 && !faces.cells.empty();
        const int sign = may_be_face ? orient(sorted) : 0;
        const auto cell = may_be_face ? find_cell(faces.cells, sorted) : std::nullopt;
        if (!cell) {
            throw InputError(simplex_text(simplex, faces.names) + " is not a face of dimension " +
                             std::to_string(degree));
        }
        entries.push_back({0, *cell, coefficient * sign});
    }
    return {1, faces.cells.size() / (degree + 1), std::move(entries)};
}

void require_images(std::size_t vertices, std::span<const std::string> names, Vertices images) {
    if (vertices <= images.size()) return;
    const auto last = static_cast<std::uint32_t>(vertices - 1);
    throw InputError("the vertex " + simplex_text({&last, 1}, names) + " has no image");
}

SparseMatrix map_of_faces(const ListedFaces& source, const ListedFaces& target, std::size_t degree, Vertices images,
                          Context& context) {
    const std::size_t width = degree + 1;
    context.require_memory(real(source.cells.size() / width) * sizeof(SparseMatrix::Entry), "a chain map");
    std::vector<SparseMatrix::Entry> entries;
    OrientedSimplex image;
    Pace pace(context);
    for (std::size_t j = 0; j < source.cells.size() / width; ++j) {
        pace.count(width);
        const Vertices face = source.cells.subspan(j * width, width);
        image.clear();
        for (const std::uint32_t vertex : face) image.push_back(images[vertex]);
        const int sign = orient(image);
        // A cell that is flattened goes to 0. Its image is also that of a smaller cell.
        if (std::ranges::adjacent_find(image) != image.end()) continue;
        const std::optional<std::size_t> cell = find_cell(target.cells, image);
        if (!cell) {
            throw InputError("the map is not simplicial: it takes " + simplex_text(face, source.names) + " to " +
                             simplex_text(image, target.names) + ", which is not a face");
        }
        entries.push_back({*cell, j, sign});
    }
    return {target.cells.size() / width, source.cells.size() / width, std::move(entries)};
}

}  // namespace smith::detail
