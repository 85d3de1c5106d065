// A complex whose boundary maps have the entries 1 and -1 alone, seen one cell at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace smith::detail {

/// Of one degree.
inline constexpr std::size_t most_cells = INT32_MAX;

/// A cell with a sign.
struct Incidence {
    static Incidence of(std::size_t cell, bool is_negative) {
        return {static_cast<std::uint32_t>(2 * cell + (is_negative ? 1 : 0))};
    }
    [[nodiscard]] std::uint32_t cell() const { return packed >> 1; }
    [[nodiscard]] bool is_negative() const { return (packed & 1) != 0; }
    [[nodiscard]] int sign() const { return is_negative() ? -1 : 1; }

    std::uint32_t packed;
};
using Incidences = std::span<const Incidence>;

/// The cells of a degree are numbered, perhaps with gaps. Cofaces may include numbers that no cell has.
class Cells {
public:
    /// For incidences that are not stored.
    using Room = std::array<Incidence, 64>;

    virtual ~Cells() = default;

    /// Below 64. Lower ones are paired first: cycles are short if it is the level of the smallest of some nested blocks
    /// that holds the cell.
    [[nodiscard]] virtual std::size_t scale(std::size_t /*degree*/, std::uint32_t /*cell*/) const { return 0; }
    /// The sides of a cell, or else the cells that it is a side of.
    [[nodiscard]] virtual Incidences neighbours(std::size_t degree, std::uint32_t cell, bool are_cofaces,
                                                Room& room) const = 0;
};

/// The degrees from `first` to `last`.
struct Window {
    std::size_t first = 0;
    std::size_t last = 0;

    [[nodiscard]] bool has(std::size_t degree) const { return first <= degree && degree <= last; }
};

}  // namespace smith::detail
