#include "arith/lanes.hpp"

#include <algorithm>
#include <cmath>

#include "backend/exact_product.hpp"
#include "backend/parallel.hpp"
#include "cost/operations.hpp"

namespace smith::detail {

Grid<double> to_lanes(const RnsBasis& basis, std::span<const Integer> values, Context& context) {
    if (values.empty()) return {0, basis.size()};
    const RnsMatrix residues = basis.to_residues(Matrix(1, values.size(), {values.begin(), values.end()}), context);
    Grid<double> lanes(values.size(), basis.size());
    for (std::size_t lane = 0; lane < basis.size(); ++lane) {
        for (std::size_t j = 0; j < values.size(); ++j) lanes(j, lane) = residues[lane](0, j);
    }
    return lanes;
}

std::vector<Integer> from_lanes(const RnsBasis& basis, View<const double> lanes, Context& context) {
    if (lanes.rows() == 0) return {};
    // In rows, so that the threads can share them.
    const std::size_t width = std::min<std::size_t>(lanes.rows(), 64);
    const std::size_t height = ceil_div(lanes.rows(), width);
    RnsMatrix residues = basis.zeros(height, width, context);
    parallel_for(context, height, real(width * basis.size()), [&](std::size_t i) {
        const std::size_t count = std::min(width, lanes.rows() - i * width);
        for (std::size_t lane = 0; lane < basis.size(); ++lane) {
            for (std::size_t j = 0; j < count; ++j) residues[lane](i, j) = lanes(i * width + j, lane);
        }
    });
    Matrix values = basis.to_integers(residues, context);
    return {std::make_move_iterator(values.entries().data()),
            std::make_move_iterator(values.entries().data() + lanes.rows())};
}

void multiply_lanes(const RnsBasis& basis, View<double> lanes, const double* factors, Context& context) {
    const RowOperations row_operations(context);
    parallel_for(context, lanes.rows(), 2 * rate::word_pass * real(basis.size()), [&](std::size_t i) {
        row_operations.multiply_lanes(lanes.row(i), factors, basis.size(), basis.lane_moduli());
    });
}

void LaneConversion::add(View<double> target, View<const double> source, Context& context) const {
    const RowOperations row_operations(context);
    const std::size_t count = from_.size();
    const LaneModuli moduli = from_.lane_moduli();
    Grid<double> coordinates(source.rows(), count + 1);
    parallel_for(context, source.rows(), 5 * rate::word_pass * real(count), [&](std::size_t i) {
        double* y = coordinates.row(i);
        std::copy_n(source.row(i), count, y);
        row_operations.multiply_lanes(y, nullptr, count, moduli);
        row_operations.multiply_lanes(y, from_.inverse_interpolants().data(), count, moduli);
        double alpha = 0;
#pragma omp simd reduction(+ : alpha)
        for (std::size_t lane = 0; lane < count; ++lane) alpha += y[lane] * moduli.reciprocals[lane];
        y[count] = std::round(alpha);
    });
    // Many threads, each with a few rows, would queue for the BLAS's buffers.
    constexpr std::size_t few_rows = 12;
    constexpr std::size_t few_lanes = 96;
    if (source.rows() <= few_rows && std::max(count, to_.size()) <= few_lanes) {
        for (std::size_t k = 0; k <= count; ++k) {
            for (std::size_t i = 0; i < source.rows(); ++i)
                row_operations.add_multiple(target.row(i), interpolants_.row(k), target.cols(), coordinates(i, k));
        }
    } else {
        add_exact_product(target, 1, coordinates.view(), interpolants_.view(), Transposed::neither, context);
    }
    multiply_lanes(to_, target, nullptr, context);
}

}  // namespace smith::detail
