// What the homology command has found, and how it prints that.
#pragma once

#include <optional>
#include <vector>

#include "session.hpp"
#include "smith/simplicial.hpp"

namespace smith::cli {

struct HomologyAnswer {
    /// One for each degree. Only the groups are set unless more was asked for.
    struct Complex {
        std::vector<HomologyBasis> bases;
        /// Empty for boundary maps, whose cells have numbers alone.
        std::optional<SimplicialFaces> faces;
    };
    struct Class {
        std::size_t degree;
        std::vector<Integer> coordinates;
    };

    Complex source;
    /// Empty if no map was given, or if it goes to the same complex.
    std::optional<Complex> target;
    std::vector<Class> classes;
    std::vector<SparseMatrix> maps;
};

/// Whether the question needs more than the groups.
bool wants_bases(const Session& session);
void print_homology(Session& session, const HomologyAnswer& answer);

}  // namespace smith::cli
