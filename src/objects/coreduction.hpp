// A far smaller chain complex with the same homology, and the way back from it.
#pragma once

#include <vector>

#include "objects/cells.hpp"
#include "sparse/vectors.hpp"

namespace smith::detail {

struct Sweep {
    /// At least two degrees.
    Window window;
    /// From the top, by collapses, and otherwise from the bottom.
    bool is_downward = false;
    /// Whether the homology in the degree where it ends is not wanted.
    bool is_cut = false;
    bool keeps_way_back = false;
};

class Coreduction {
public:
    /// `present` marks the cells of a subcomplex or a quotient, for each degree of the window. The cells are used again
    /// by `lifted` alone.
    Coreduction(const Cells& cells, std::vector<Mask> present, const Sweep& sweep, Context& context);

    /// Once only: the maps between the degrees of the window, ascending.
    std::vector<SparseMatrix> take_boundaries() { return std::move(boundaries_); }

    /// Chains of the small complex under a chain equivalence to the large one, or cochains under the transpose of a
    /// left inverse of that. It costs about the size of the result.
    [[nodiscard]] Vectors lifted(std::size_t degree, Vectors vectors, bool are_cochains, Context& context) const;

    /// A cell and its last side, with the sign between them. In a downward sweep, read coface for side.
    struct Pair {
        Incidence side;
        std::uint32_t cell;
    };

private:
    /// One degree, in the order of the sweep.
    struct Stage {
        std::size_t size = 0;
        /// The cells that stay, ascending.
        std::vector<std::uint32_t> critical;
        /// With the cells of the next stage, in the order in which they went.
        std::vector<Pair> pairs;
    };

    [[nodiscard]] std::size_t degree_at(std::size_t stage) const {
        return sweep_.is_downward ? sweep_.window.last - stage : sweep_.window.first + stage;
    }

    const Cells& cells_;
    Sweep sweep_;
    std::vector<Stage> stages_;
    std::vector<SparseMatrix> boundaries_;
    Reservation held_;
};

}  // namespace smith::detail
