// What the three sorts of space have in common. Each lists its cells, and shrinks to a chain complex.
#pragma once

#include <functional>
#include <memory>

#include "objects/composition.hpp"
#include "objects/coreduction.hpp"
#include "smith/topology.hpp"

namespace smith::detail {

/// X, A, or X modulo A. All three use the numbering of the cells of X.
enum class PairPart { complex, subcomplex, quotient };

/// What stands at a number.
enum CellPlace : unsigned char { no_cell, outside_subcomplex, in_subcomplex };

inline bool belongs_to(PairPart part, unsigned char place) {
    return part == PairPart::complex ? place != no_cell
                                     : place == (part == PairPart::subcomplex ? in_subcomplex : outside_subcomplex);
}

/// A chain complex with the homology of a part, in the degrees that were asked for.
struct Retract {
    /// The degree of the rows of the first map.
    std::size_t first = 0;
    BoundaryMaps own_maps{};
    /// Those, or the caller's.
    Maps maps{};
    /// As Coreduction::lifted. Null if the maps are the space's own, or only the groups were asked for.
    std::function<Vectors(std::size_t degree, Vectors vectors, bool are_cochains, Context& context)> lifted{};
    bool is_coreduced = false;
};

class SpaceModel {
public:
    using OnEntry = std::function<void(std::size_t row, std::size_t col, const Integer& value)>;

    virtual ~SpaceModel() = default;

    /// The model must outlive `lifted`.
    [[nodiscard]] virtual Retract retract(PairPart part, Context& context) const = 0;
    /// A CellPlace for each number of that degree.
    [[nodiscard]] virtual Mask places(std::size_t degree, Context& context) const = 0;
    /// The boundary or coboundary of each cell that `rows` marks. It may have numbers of no cell.
    virtual void differential(std::size_t degree, const Mask& rows, bool is_coboundary, const OnEntry& on_entry,
                              Context& context) const = 0;
    /// As in CellBasis.
    [[nodiscard]] virtual std::size_t cell_size(std::size_t degree) const = 0;
    virtual void append_cell(std::size_t degree, std::size_t cell, std::vector<std::uint32_t>& cells) const = 0;

    /// There is no homology above it.
    std::size_t top = 0;
    /// For the groups alone: the space is what is modelled, suspended so often.
    std::size_t suspensions = 0;
    /// The same: a cone stands for the subcomplex, and its apex counts for nothing.
    bool has_extra_point = false;
};

/// The part of a model that is the same for simplices and cubes.
class CellModel : public SpaceModel {
public:
    [[nodiscard]] Retract retract(PairPart part, Context& context) const override;
    void differential(std::size_t degree, const Mask& rows, bool is_coboundary, const OnEntry& on_entry,
                      Context& context) const override;

protected:
    [[nodiscard]] virtual const Cells& cells() const = 0;

    Sweep sweep_;
};

/// From degree 0 up to what the highest of the degrees needs.
Sweep upward_sweep(std::size_t highest, std::size_t top, HomologyDetail detail);

// The question's degrees must ascend, and not be empty. Each checks its input, which must outlive the model. The
// subcomplex may be null.

std::unique_ptr<SpaceModel> model_of(const BoundaryMaps& maps, const CellsByDegree* subcomplex,
                                     const HomologyQuestion& question, Context& context);
std::unique_ptr<SpaceModel> model_of(const SimplicialComplex& complex, const SimplicialComplex* subcomplex,
                                     const HomologyQuestion& question, Context& context);
std::unique_ptr<SpaceModel> model_of(const CubicalComplex& complex, const CubicalComplex* subcomplex,
                                     const HomologyQuestion& question, Context& context);
std::unique_ptr<SpaceModel> model_of(const Space& space, const HomologyQuestion& question, Context& context);

std::size_t dimension_of(const SimplicialComplex& complex);
std::size_t dimension_of(const Space& space);

/// With its kind checked, and its degrees listed in order.
HomologyQuestion settled(HomologyQuestion question, std::size_t dimension);

/// Throws InputError if the groups are reduced, and the complex or the subcomplex has no point.
void require_points(const HomologyKind& kind, bool is_complex_empty, bool is_subcomplex_empty);

}  // namespace smith::detail
