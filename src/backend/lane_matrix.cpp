#include "backend/lane_matrix.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "runtime/pages.hpp"

namespace smith::detail {

LaneMatrix::LaneMatrix(std::size_t rows, std::size_t n, std::size_t lanes, const Context& context)
    : rows_(rows),
      n_(n),
      blocks_(lanes / block_lanes),
      band_(std::max<std::size_t>(rows, 1)),
      entries_(1, rows * n * lanes,
               suits_huge_pages(rows * n * lanes * sizeof(float), context) ? Use::whole : Use::partial) {
    constexpr std::size_t few_rows = 16;
    const std::size_t share = round_up(ceil_div(rows, static_cast<std::size_t>(context.threads())), tile_rows);
    if (share <= few_rows && rows >= 4 * few_rows) band_ = share;
}

std::size_t LaneMatrix::offset(std::size_t block, std::size_t i) const {
    const std::size_t top = i - i % band_;
    return (top * blocks_ + block * std::min(band_, rows_ - top) + i - top) * n_ * block_lanes;
}

void LaneMatrix::set_lanes(std::size_t first, std::span<const Grid<double>> residues, Context& context) {
    parallel_for(context, residues.size() / block_lanes * rows_, static_cast<double>(n_ * block_lanes),
                 [&](std::size_t index) {
                     const std::size_t block = index / rows_;
                     const std::size_t i = index % rows_;
                     float* target = entries_.row(0) + offset(first / block_lanes + block, i);
                     for (std::size_t lane = 0; lane < block_lanes; ++lane) {
                         const double* source = residues[block * block_lanes + lane].row(i);
                         for (std::size_t j = 0; j < n_; ++j)
                             target[j * block_lanes + lane] = static_cast<float>(source[j]);
                     }
                 });
}

void LaneMatrix::add_product(View<double> c, View<const double> x, std::size_t top, std::size_t bottom,
                             Context& context) const {
    const std::size_t height = std::min<std::size_t>(band_, 32);  // rows that meet every vector while they are in cache
    const std::size_t runs = ceil_div(bottom - top, height);
    const auto kernel = kernels(context).add_lane_products;
    const double nanoseconds = 0.12 * static_cast<double>(height * x.rows() * block_lanes);
    parallel_for(context, blocks_ * runs, nanoseconds, [&](std::size_t index) {
        // In the order of the storage.
        const std::size_t block = band_ < rows_ ? index % blocks_ : index / runs;
        const std::size_t i = top + (band_ < rows_ ? index / blocks_ : index % runs) * height;
        for (std::size_t first = 0; first < x.rows(); first += n_) {
            kernel(&c(first / n_ * rows_ + i, block * block_lanes), c.stride(), entries_.row(0) + offset(block, i),
                   std::min(height, bottom - i), n_, &x(first, block * block_lanes), x.stride());
        }
    });
}

}  // namespace smith::detail
