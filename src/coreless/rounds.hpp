// Sparse elimination modulo a word, until what is left is better treated as dense. Every unit is a pivot, and no entry
// grows.
#pragma once

#include <cmath>
#include <optional>

#include "backend/ring.hpp"
#include "coreless/compressed.hpp"

namespace smith::detail {

/// With the pivots' rows and columns first, A = L diag(pivots, rest) U modulo m, for unit triangular L and U.
struct Rounds {
    struct Entry {
        std::uint32_t col;
        /// A symmetric residue.
        std::int32_t value;
    };
    using Rows = std::vector<std::vector<Entry>>;

    std::size_t modulus = 0;
    /// Those of the pivots, in their order.
    Indices pivot_rows{}, pivot_cols{};
    std::vector<double> pivots{};
    /// For each row of A, its entries of -L, by the number of the pivot.
    Rows lower{};
    /// By the rows and columns of A: a pivot's row of -U without its diagonal, or a row of the rest.
    Rows rows{};
    /// Those of the rest. Its zero rows are left out.
    Indices rest_rows{}, rest_cols{};
    /// The model's time for all this, and the entries of L and U.
    double nanoseconds = 0;
    std::size_t terms = 0;
    Reservation held{};

    /// How the ranks of the call divide the rows of the rest.
    [[nodiscard]] Division rest_division(const Context& context) const;
    /// Those that this rank holds. Frees the sparse rows of the rest.
    template <class Word>
    Grid<Word> take_rest(Context& context);
};

/// When rounds give up.
struct RoundLimits {
    /// For the model's time of the rounds, and of inverting the rest.
    double nanoseconds = INFINITY;
    double rest_nanoseconds = INFINITY;
    std::size_t zero_columns = SIZE_MAX;
};

/// For m up to double_modulus_limit. Empty if a limit is passed, or the fill passes the memory.
std::optional<Rounds> eliminate_in_rounds(const Compressed& a, std::size_t m, RoundLimits limits, Context& context);

}  // namespace smith::detail
