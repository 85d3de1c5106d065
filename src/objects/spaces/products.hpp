// Cup products, and the forms that they give on a manifold.
#pragma once

#include "objects/simplicial_maps.hpp"
#include "smith/topology.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {

/// Cochains of one degree, ready to be evaluated.
class SimplicialCochains {
public:
    /// Each row of the matrix is one, on those cells, which must outlive this.
    SimplicialCochains(const SparseMatrix& rows, Vertices cells, std::size_t degree, Context& context);

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::size_t width() const { return width_; }
    /// The nonzero values on a face, by the numbers of the cochains.
    [[nodiscard]] Terms on(Vertices face) const;

private:
    std::size_t count_, width_;
    Vertices cells_;
    Reservation held_;
    Vectors by_cell_;
};

/// Entry (i, j) is the value of u_i v_j on a chain of those cells.
SparseMatrix products_on(Terms chain, Vertices cells, const SimplicialCochains& u, const SimplicialCochains& v,
                         Context& context);

/// CupProducts::terms, for simplicial cohomology with coordinates.
std::vector<CupTerm> cup_terms(const SpaceHomology& cohomology, Context& context);

IntersectionForm compute_intersection_form(const SimplicialComplex& manifold, Context& context);
LinkingForm compute_linking_form(const SimplicialComplex& manifold, Context& context);

/// Of a symmetric matrix.
std::int64_t signature_of(Matrix form, Context& context);

}  // namespace smith::detail
