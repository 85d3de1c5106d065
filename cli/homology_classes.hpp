// The chains of --coordinates, and their classes.
#pragma once

#include "homology_answer.hpp"

namespace smith::cli {

/// Read before the long work, so that a fault in the file shows at once.
class GivenChains {
public:
    /// Without the option there are none.
    GivenChains(Session& session, const Space& space);

    /// Empty without the option. The answer must have coordinates.
    [[nodiscard]] std::optional<std::vector<HomologyClass>> classes_in(const SpaceHomology& answer) const;

private:
    [[noreturn]] void fail(const std::string& cause) const;
    void place(const CellBasis& cells, std::size_t degree, const SparseMatrix& chains,
               std::vector<HomologyClass>& classes) const;

    const Session& session_;
    const Space& space_;
    std::vector<SimplicialChain> simplicial_;
    /// For boundary maps.
    SparseMatrix rows_;
    std::size_t degree_ = 0;
};

}  // namespace smith::cli
