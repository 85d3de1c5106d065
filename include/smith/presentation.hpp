// The abelianisations of finitely presented groups. docs/objects.md describes the notation.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "smith/cokernel.hpp"
#include "smith/io.hpp"

namespace smith {

/// As much of a presentation as its abelianisation depends on.
struct SMITH_API GroupPresentation {
    /// The names of the generators, as they were first spelled.
    std::vector<std::string> generators;
    /// A row for each relation, with the sum of each generator's exponents or coefficients.
    SparseMatrix relations;
    /// Whether the relations were written as sums.
    bool additive = false;

    /// Each row of `elements`, as "a^2*b^-1" or "2*x - y". Throws InputError unless each generator has a column.
    [[nodiscard]] std::vector<std::string> spell(const SparseMatrix& elements) const;

    friend bool operator==(const GroupPresentation&, const GroupPresentation&) = default;
};

SMITH_API AbelianGroup abelianization(const GroupPresentation& presentation, const Options& options = {});
/// With generators of the summands, and the map that takes a word's sums of exponents to its coordinates.
SMITH_API SparseBasis abelianization_basis(const GroupPresentation& presentation, const Options& options = {});

/// Each "< a, b | a^2, (ab)^3 = b >" of a file, or the one group of its linear relations. "-" is standard input.
/// Throws InputError with the file, the line and the cause.
SMITH_API std::vector<GroupPresentation> read_presentations(const std::string& path, const ReadOptions& reading = {},
                                                            const Options& options = {});
/// The same for a file's contents.
SMITH_API std::vector<GroupPresentation> parse_presentations(std::string_view bytes, const ReadOptions& reading = {},
                                                             const Options& options = {});

}  // namespace smith
