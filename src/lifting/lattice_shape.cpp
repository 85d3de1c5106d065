// A reduced basis is well conditioned, so the rounding errors of its shape add up but do not grow.
#include "lifting/lattice_shape.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace smith::detail {
namespace {

/// A coefficient is reduced once it passes 1/2, with room for rounding errors.
constexpr double reduced_coefficient = 0.51;
/// Only neighbours decide a swap. The other coefficients just have to stay below this.
constexpr double tolerated_coefficient = 2;
/// Lovasz's condition, loosely: a tighter one takes more swaps than it saves digits.
constexpr double swap_gain = 0.6;
/// Adding and subtracting this rounds a double below 2^51 to an integer.
constexpr double rounding_offset = 0x1.8p52;
constexpr double rounding_limit = 0x1p51;
/// The squares start here and rise by at most the widest ratio, so that all of them stay in the range of a double.
constexpr double first_square = 0x1p-940;
constexpr double widest_ratio = 0x1p40;
/// By chance alone two squares are this far apart far less than once in a million digits.
constexpr double telling_ratio = 0x1p32;
/// Row operations run on into the zeros past the diagonal, so that they end with a whole vector.
constexpr std::size_t vector_doubles = 8;

}  // namespace

LatticeShape::LatticeShape(std::size_t dimension, const Context& context)
    : dimension_(dimension), row_operations_(context), storage_(dimension, round_up(2 * dimension, vector_doubles)) {
    for (std::size_t i = 0; i < dimension; ++i) {
        rows_[i] = storage_.row(i) + dimension;
        rows_[i][i] = squares_[i] = 1;
    }
}

void LatticeShape::shrink(View<double> transform) {
    for (std::size_t i = dimension_; i-- > 0;) {
        double* __restrict row = rows_[i];
        for (std::size_t j = 0; j <= i; ++j) row[j] *= transform(i, i);
        for (std::size_t k = 0; k < i; ++k) {
            const double factor = transform(i, k);
            const double* source = rows_[k];
            for (std::size_t j = 0; factor != 0 && j <= k; ++j) row[j] += factor * source[j];
        }
        std::copy_n(transform.row(i), dimension_, row - dimension_);
    }
    for (std::size_t j = 0; j < dimension_; ++j) {
        const double stretch = std::exchange(rows_[j][j], 1);
        if (stretch == 1) continue;
        squares_[j] *= stretch * stretch;
        const double reciprocal = 1 / stretch;
        for (std::size_t i = j + 1; i < dimension_; ++i) rows_[i][j] *= reciprocal;
    }
    reduce();
    limit_gaps();
    for (std::size_t i = 0; i < dimension_; ++i) std::copy_n(rows_[i] - dimension_, dimension_, transform.row(i));
}

inline void LatticeShape::size_reduce(std::size_t k, std::size_t i) {
    if (const double size = std::abs(rows_[k][i]); !(size > reduced_coefficient && size < rounding_limit)) return;
    const double multiple = (rows_[k][i] + rounding_offset) - rounding_offset;
    row_operations_.add_multiple(rows_[k] - dimension_, rows_[i] - dimension_,
                                 round_up(dimension_ + i + 1, vector_doubles), -multiple);
}

/// Swaps the vectors k - 1 and k. `square` is what the former's square becomes.
inline void LatticeShape::exchange(std::size_t k, double square) {
    const double coefficient = rows_[k][k - 1];
    const double ratio = squares_[k - 1] / square;
    const double new_coefficient = coefficient * ratio;
    squares_[k] *= ratio;
    squares_[k - 1] = square;
    std::swap(rows_[k], rows_[k - 1]);
    rows_[k - 1][k - 1] = rows_[k][k] = 1;
    rows_[k - 1][k] = 0;
    rows_[k][k - 1] = new_coefficient;
    for (std::size_t i = k + 1; i < dimension_; ++i) {
        double* pair = rows_[i] + k - 1;
        const double across = pair[0] - coefficient * pair[1];
        pair[0] = pair[1] + new_coefficient * across;
        pair[1] = across;
    }
}

void LatticeShape::reduce() {
    for (std::size_t k = 1; k < dimension_;) {
        size_reduce(k, k - 1);
        const double square = squares_[k] + rows_[k][k - 1] * rows_[k][k - 1] * squares_[k - 1];
        if (square < swap_gain * squares_[k - 1]) {
            exchange(k, square);
            k = std::max<std::size_t>(k - 1, 1);
        } else {
            if (std::any_of(rows_[k], rows_[k] + k - 1, [](double x) { return std::abs(x) > tolerated_coefficient; })) {
                for (std::size_t i = k - 1; i-- > 0;) size_reduce(k, i);
            }
            ++k;
        }
    }
}

/// A gap that goes on widening would leave the range of a double. Narrowing it only changes the metric.
void LatticeShape::limit_gaps() {
    double previous = std::exchange(squares_[0], first_square);
    for (std::size_t i = 1; i < dimension_; ++i) {
        const double square = squares_[i];
        squares_[i] = squares_[i - 1] * std::min(square / std::exchange(previous, square), widest_ratio);
    }
}

bool LatticeShape::has_gap_after(std::size_t count) const {
    return squares_[count] > telling_ratio * squares_[count - 1];
}

}  // namespace smith::detail
