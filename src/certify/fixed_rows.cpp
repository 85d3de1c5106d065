// An entry is a sum of symmetric digits in base 2^23, held in doubles. A step multiplies each plane of digits by the
// same short integer matrix, which is exact, then carries, and shifts each row back to unit length. The only error is
// that of the planes that were dropped, and a step multiplies it by no more than the sum of the sizes in a row of the
// step.
#include "certify/fixed_rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "arith/chunks.hpp"
#include "backend/cholesky.hpp"
#include "backend/parallel.hpp"
#include "base/assert.hpp"

namespace smith::detail {
namespace {

constexpr slong plane_bits = 23;
constexpr double plane_base = 0x1p23;
/// A unit of the first plane is 2^-point_bits, which leaves room in it for an entry of 2.
constexpr slong point_bits = plane_bits - 3;
/// A sum has up to 52 bits, and then a shift of up to a plane.
constexpr std::size_t carry_planes = 3;
constexpr std::size_t leading_planes = 3;
constexpr std::size_t band_rows = 96;
constexpr double infinite = std::numeric_limits<double>::infinity();
/// Covers the rounding errors of each logarithm and sum in the bounds.
constexpr double slack_bits = 0.01;

static_assert(2 * FixedRows::most_weight * plane_base / 2 <= exact_limit);

/// A bound on log2(2^a + 2^b).
double sum_bits(double a, double b) {
    return std::max(a, b) + std::log2(1 + std::exp2(std::min(a, b) - std::max(a, b))) + slack_bits;
}

/// Multiplies by `factor` and brings each digit into range. The first rows must leave room for that.
void carry_planes_up(View<double> digits, double factor, std::vector<double>& carried,
                     const RowOperations& operations) {
    std::ranges::fill(carried, 0);
    for (std::size_t k = digits.rows(); k-- > 0;) {
        operations.add_multiple(carried.data(), digits.row(k), carried.size(), factor);
        operations.divide(carried.data(), carried.data(), digits.row(k), carried.size(), modulus_of(plane_base));
    }
    SMITH_ASSERT(std::ranges::count(carried, 0) == std::ssize(carried));
}

bool is_zero_plane(View<const double> digits, std::size_t k) {
    return std::all_of(digits.row(k), digits.row(k) + digits.cols(), [](double digit) { return digit == 0; });
}

/// The first planes as one row of numbers, with an error below 2^-52 of a row of unit length. Returns its squared
/// length.
double join_leading(View<const double> digits, double* result) {
    std::fill_n(result, digits.cols(), 0);
    for (std::size_t k = std::min(leading_planes, digits.rows()); k-- > 0;) {
        const double unit = std::ldexp(1, -static_cast<int>(point_bits + plane_bits * static_cast<slong>(k)));
        for (std::size_t j = 0; j < digits.cols(); ++j) result[j] += unit * digits(k, j);
    }
    double square = 0;
#pragma omp simd reduction(+ : square)
    for (std::size_t j = 0; j < digits.cols(); ++j) square += result[j] * result[j];
    return square;
}

}  // namespace

FixedRows::FixedRows(const Operand& a, std::size_t bits, Context& context)
    : n_(a.rows()),
      context_(context),
      scaling_(a, context),
      lengths_(n_),
      leading_(n_, n_),
      determinant_bits_(scaling_.determinant_bits()),
      error_bits_(-infinite) {
    // The scaled entries are below 1, so they fit the first plane.
    const std::size_t count =
        1 + ceil_div(std::min(bits, a.bits() - std::min<std::size_t>(a.bits(), point_bits)), plane_bits);
    const slong kept_bits = point_bits + plane_bits * static_cast<slong>(count - 1);
    for (std::size_t top = 0; top < n_; top += band_rows) {
        const std::size_t rows = std::min(band_rows, n_ - top);
        make_room(count);
        parallel_for(context, rows, real(n_) * (2 * rate::integer_call + real(count)), [&](std::size_t offset) {
            Integer scaled;
            std::vector<Integer> room;
            const std::span<const Integer> row = a.entries().own_row(top + offset, room);
            std::vector<double> chunks(count);
            for (std::size_t j = 0; j < n_; ++j) {
                const slong shift = kept_bits - scaling_.rows[top + offset] - scaling_.cols[j];
                (shift >= 0 ? fmpz_mul_2exp : fmpz_tdiv_q_2exp)(raw(scaled), raw(row[j]),
                                                                static_cast<ulong>(std::abs(shift)));
                split_into_chunks(scaled, plane_bits, chunks.data(), count, 1);
                for (std::size_t k = 0; k < count; ++k)
                    sums_(offset * sum_planes_ + carry_planes + k, j) = chunks[count - 1 - k];
            }
        });
        for (const slong shift : store(top, rows)) growth_bits_ = std::max(growth_bits_, real(shift));
    }
    if (kept_bits < static_cast<slong>(a.bits())) error_bits_ = std::max(error_bits_, growth_bits_ - real(kept_bits));
}

void FixedRows::make_room(std::size_t planes) {
    sum_planes_ = carry_planes + planes;
    const std::size_t rows = std::min(band_rows, n_) * sum_planes_;
    if (sums_.rows() < rows) sums_ = Grid<double>(rows + rows / 4, n_);
    // Planes that are never written take no memory.
    context_.require_memory(real(sum_planes_ * n_ * n_ * sizeof(double)), "conditioning");
    while (planes_.size() < sum_planes_) planes_.emplace_back(n_, n_);
}

View<double> FixedRows::sums_of_plane(std::size_t plane, std::size_t count) {
    return {sums_.row(carry_planes + plane), count, n_, sum_planes_ * sums_.view().stride()};
}

slong FixedRows::store_row(std::size_t i, View<double> sums) {
    const RowOperations operations(context_);
    std::vector<double> carried(n_);
    carry_planes_up(sums, 1, carried, operations);
    std::size_t first = 1;
    while (first < sums.rows() && is_zero_plane(sums, first)) ++first;
    slong shift = 0;
    std::size_t length = 0;
    if (first < sums.rows()) {
        // A shift to the right is one to the left by the rest of a plane, with the point moved by a plane.
        const double square = join_leading(sums.row_range(first, sums.rows()), carried.data());
        const slong bits = -(std::ilogb(square) >> 1);
        shift = bits + plane_bits * (static_cast<slong>(first) - static_cast<slong>(carry_planes));
        if (bits < 0) --first;
        const View<double> digits = sums.row_range(first, sums.rows());
        carry_planes_up(digits, std::ldexp(1, static_cast<int>(bits < 0 ? bits + plane_bits : bits)), carried,
                        operations);
        for (length = digits.rows(); is_zero_plane(digits, length - 1);) --length;
        join_leading(digits, leading_.row(i));
    }
    for (std::size_t k = 0; k < std::max(length, lengths_[i]); ++k) {
        if (k < length) {
            std::copy_n(sums.row(first + k), n_, planes_[k].row(i));
            std::fill_n(sums.row(first + k), n_, 0);
        } else {
            std::fill_n(planes_[k].row(i), n_, 0);
        }
    }
    lengths_[i] = length;
    return shift;
}

std::vector<slong> FixedRows::store(std::size_t top, std::size_t count) {
    std::vector<slong> shifts(count);
    parallel_for(context_, count, 5 * rate::word_pass * real(sum_planes_ * n_), [&](std::size_t offset) {
        shifts[offset] =
            store_row(top + offset, sums_.view().row_range(offset * sum_planes_, (offset + 1) * sum_planes_));
    });
    for (std::size_t offset = 0; offset < count; ++offset) {
        determinant_bits_ -= shifts[offset];
        if (lengths_[top + offset] == 0) error_bits_ = infinite;
    }
    return shifts;
}

void FixedRows::truncate(double bits) {
    const double kept_bits = std::min(bits, -error_bits_);
    if (kept_bits >= real(plane_bits) * real(planes())) return;
    const std::size_t kept =
        std::max(leading_planes, static_cast<std::size_t>(std::max(0.0, kept_bits) / plane_bits) + 2);
    if (kept >= planes()) return;
    // The dropped digits sum to less than one unit of the last that is kept.
    error_bits_ = sum_bits(error_bits_, -real(point_bits) - real(plane_bits) * real(kept - 1));
    for (std::size_t i = 0; i < n_; ++i) {
        for (; lengths_[i] > kept; --lengths_[i]) std::fill_n(planes_[lengths_[i] - 1].row(i), n_, 0);
    }
}

void FixedRows::transform(View<const double> t) {
    const std::size_t first_row = n_ - t.rows();
    const std::size_t bands = ceil_div(t.rows(), band_rows);
    double growth = 0;
    // From the last band up, so that each finds the rows above it unchanged.
    for (std::size_t band = bands; band-- > 0;) {
        const std::size_t top = first_row + band * t.rows() / bands;
        const std::size_t bottom = first_row + (band + 1) * t.rows() / bands;
        const View<const double> weights = t.row_range(top - first_row, bottom - first_row);
        const std::size_t count = planes();
        make_room(count);
        // Threads take whole planes if there are enough of them.
        const double nanoseconds = count < 4 ? 0 : real((bottom - top) * bottom * n_) * rate::double_product;
        parallel_for(
            context_, count, nanoseconds,
            [&](std::size_t k) {
                std::size_t begin = 0;
                while (begin < bottom && lengths_[begin] <= k) ++begin;
                add_real_product(sums_of_plane(k, bottom - top), 1, weights.col_range(begin, bottom),
                                 planes_[k].view().row_range(begin, bottom), Transposed::neither, context_);
            },
            IndexCosts::uneven);
        const std::vector<slong> shifts = store(top, bottom - top);
        for (std::size_t i = 0; i < weights.rows(); ++i) {
            double weight = 0;
            for (std::size_t j = 0; j < bottom; ++j) weight += std::abs(weights(i, j));
            const int diagonal_bits = std::ilogb(weights(i, top + i));
            require_sound_arithmetic(weight <= most_weight && weights(i, top + i) == std::ldexp(1, diagonal_bits),
                                     "the weights of a conditioning pass are out of their range");
            determinant_bits_ -= diagonal_bits;
            growth = std::max(growth, std::log2(weight) + real(shifts[i]) + slack_bits);
        }
    }
    error_bits_ += growth;
    growth_bits_ += growth;
}

void FixedRows::swap_rows(std::size_t i, std::size_t j) {
    const auto swap = [&](Grid<double>& grid) { std::swap_ranges(grid.row(i), grid.row(i) + n_, grid.row(j)); };
    for (std::size_t k = 0; k < std::max(lengths_[i], lengths_[j]); ++k) swap(planes_[k]);
    swap(leading_);
    std::swap(lengths_[i], lengths_[j]);
}

DeterminantBound FixedRows::bound() const {
    // B = V + E for the leading bits V, so B B^T <= (1 + c)(V V^T + E E^T / c) for any c > 0, and E E^T <= (n e)^2 I if
    // no entry of E passes e. With c = 2^-10 / n the first factor raises the bound by less than one part in 2^10.
    constexpr int share_bits = 10;
    constexpr double leading_error_bits = -51;
    const double n = real(n_);
    const double diagonal = std::exp2(2 * sum_bits(error_bits_, leading_error_bits) + share_bits) * n * n * n;
    SMITH_ASSERT(std::isfinite(diagonal));
    Grid<double> h = gram_matrix(leading(), context_);
    for (std::size_t i = 0; i < n_; ++i) h(i, i) += diagonal;
    DeterminantBound bound = bound_from_gram(std::move(h), Division(n_), n + 4, determinant_bits_, context_);
    bound.value += (bound.value + 1) / (1 << share_bits) + 1;
    bound.inverse_bits += scaling_.inverse_bits() + static_cast<slong>(std::ceil(growth_bits_ + std::log2(n) / 2));
    return bound;
}

}  // namespace smith::detail
