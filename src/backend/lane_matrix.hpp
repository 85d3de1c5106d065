// Rows of a square matrix modulo many primes at once, packed for products with a few vectors.
#pragma once

#include <cstddef>
#include <span>

#include "backend/words.hpp"
#include "base/grid.hpp"

namespace smith::detail {

/// A product with one vector is bound by reading the matrix, so the residues are floats. They must be at most 2^23.
class LaneMatrix {
public:
    LaneMatrix() = default;
    /// That many rows of n entries, laid out for the threads of the call. The number of lanes is a multiple of
    /// block_lanes.
    LaneMatrix(std::size_t rows, std::size_t n, std::size_t lanes, const Context& context);

    /// Fills whole blocks of lanes from `first` on, each lane from one matrix.
    void set_lanes(std::size_t first, std::span<const Grid<double>> residues, Context& context);

    /// c += A x in each lane. Row j of x holds the lanes of its entry j, and further vectors follow. Sums must stay
    /// exact.
    void add_product(View<double> c, View<const double> x, Context& context) const {
        add_product(c, x, 0, rows_, context);
    }
    /// The same for the entries [top, bottom) of each vector in c, where top is a multiple of grain().
    void add_product(View<double> c, View<const double> x, std::size_t top, std::size_t bottom, Context& context) const;
    [[nodiscard]] std::size_t grain() const { return band_ < rows_ ? band_ : tile_rows; }

private:
    /// The kernel takes this many rows at once.
    static constexpr std::size_t tile_rows = 4;

    /// Where row i of that block of lanes starts.
    [[nodiscard]] std::size_t offset(std::size_t block, std::size_t i) const;

    std::size_t rows_ = 0;
    std::size_t n_ = 0;
    std::size_t blocks_ = 0;
    /// All blocks of this many rows lie together, so that a thread with few rows still reads one stream.
    std::size_t band_ = 0;
    Grid<float> entries_;
};

}  // namespace smith::detail
