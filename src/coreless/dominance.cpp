#include "coreless/dominance.hpp"

#include <algorithm>
#include <cmath>

namespace smith::detail {
namespace {

/// Of row i beside the diagonal, with the columns scaled.
double weight_beside(const Compressed& a, std::size_t i, const std::vector<double>& scales) {
    double sum = 0;
    a.for_each_in_row(i, [&](std::size_t j, double value) { sum += j == i ? 0 : std::abs(value) * scales[j]; });
    return sum;
}

/// The scales are positive integers up to 2^26, so every sum is exact.
bool dominates(const Compressed& a, const std::vector<double>& diagonal, const std::vector<double>& scales, Pace pace) {
    Mask is_reached(a.rows());
    Indices reached;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        pace.count(a.length(i));
        const double excess = diagonal[i] * scales[i] - weight_beside(a, i, scales);
        if (excess < 0) return false;
        is_reached[i] = excess > 0 ? 1 : 0;
        if (excess > 0) reached.push_back(i);
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {
        a.for_each_in_row(reached[next], [&](std::size_t j, double) {
            if (std::exchange(is_reached[j], 1) == 0) reached.push_back(j);
        });
    }
    return reached.size() == a.rows();
}

}  // namespace

std::vector<double> diagonal_of(const Compressed& a) {
    std::vector<double> diagonal(a.rows());
    for (std::size_t i = 0; i < a.rows(); ++i)
        a.for_each_in_row(i, [&](std::size_t j, double value) { diagonal[i] += j == i ? value : 0; });
    return diagonal;
}

bool is_shown_dominant(const Compressed& a, Pace pace) {
    constexpr int most_sweeps = 40;
    constexpr double unit = 1 << 10;
    const std::vector<double> diagonal = diagonal_of(a);
    if (std::ranges::min(diagonal) <= 0) return false;
    std::vector<double> scales(a.rows(), unit);
    // Each sweep raises the scale of a row until it outweighs the others as they are. That settles if it can.
    for (int sweep = 0; sweep < most_sweeps; ++sweep) {
        if (dominates(a, diagonal, scales, pace)) return true;
        for (std::size_t i = 0; i < a.rows(); ++i) {
            pace.count(a.length(i));
            scales[i] = std::ceil(weight_beside(a, i, scales) / diagonal[i] + (sweep == 0 ? unit : unit / (sweep + 1)));
            if (scales[i] > Compressed::largest_norm) return false;
        }
    }
    return false;
}

}  // namespace smith::detail
