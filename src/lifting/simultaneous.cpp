// The vectors (c, y) with y = c x mod p^k form a lattice of determinant p^(kd) in dimension d + 1. Its reduced basis
// grows evenly with k until (s, s x) is among it; that vector then stays as it is, and soon stands out as short.
// Each digit takes a small LLL in doubles, and the transforms are multiplied by divide and conquer. A reduced basis
// is well conditioned, so the rounding errors of its shape add up but do not grow.
#include "lifting/simultaneous.hpp"

#include <cmath>

#include "modular/product.hpp"

namespace smith::detail {

SimultaneousReconstruction::SimultaneousReconstruction(std::size_t fractions, const Radix& radix, Context& context)
    : dimension_(fractions + 1),
      radix_(radix),
      context_(context),
      field_(radix.base(), context),
      state_(Matrix::identity(dimension_)) {
    for (std::size_t i = 0; i < dimension_; ++i) shape_[i][i] = 1;
}

const Integer& SimultaneousReconstruction::power_of_base(std::size_t exponent) {
    const auto [place, is_new] = powers_.try_emplace(exponent);
    if (is_new) place->second = radix_.power(exponent);
    return place->second;
}

std::optional<Integer> SimultaneousReconstruction::feed(std::span<const Integer> pieces, std::size_t length) {
    for (std::size_t i = 0; i < dimension_; ++i) {
        for (std::size_t j = 1; j < dimension_; ++j) add_product(state_(i, j), state_(i, 0), pieces[j - 1]);
    }
    state_ = multiply_by_entries(cancel(to_matrix(view(state_).col_range(1, dimension_)), length), state_, context_);
    if (is_skew_) return abs(state_(0, 0));
    for (std::size_t i = 0; i < dimension_; ++i) {
        for (Integer& error : state_.row(i).subspan(1)) error = exact_quotient(error, power_of_base(length));
    }
    return std::nullopt;
}

Matrix SimultaneousReconstruction::cancel(Matrix errors, std::size_t length) {
    if (length == 1) return cancel_digit(errors);
    const Integer& modulus = power_of_base(length);
    for (Integer& error : errors.entries()) reduce(error, modulus);
    const std::size_t half = length / 2;
    Matrix first = cancel(errors, half);
    if (is_skew_) return first;
    errors = multiply_by_entries(first, errors, context_);
    const Integer& cancelled = power_of_base(half);
    for (Integer& error : errors.entries()) fmpz_divexact(raw(error), raw(error), raw(cancelled));
    return multiply_by_entries(cancel(std::move(errors), length - half), first, context_);
}

Matrix SimultaneousReconstruction::cancel_digit(const Matrix& errors) {
    // Elimination modulo p on [errors, I]. A pivot row becomes p e_i and the others keep a 1 on the diagonal.
    const std::size_t fractions = dimension_ - 1;
    std::array<std::array<double, 2 * most_fractions + 1>, most_fractions + 1> rows{};
    for (std::size_t i = 0; i < dimension_; ++i) {
        for (std::size_t j = 0; j < fractions; ++j) rows[i][j] = field_.from_integer(errors(i, j));
        rows[i][fractions + i] = 1;
    }
    for (std::size_t j = 0; j < fractions; ++j) {
        std::size_t pivot = 0;
        while (pivot < dimension_ && rows[pivot][j] == 0) ++pivot;
        if (pivot == dimension_) continue;
        const double inverse = field_.inverse(rows[pivot][j]);
        for (std::size_t i = pivot + 1; i < dimension_; ++i) {
            if (rows[i][j] == 0) continue;  // as in an earlier pivot row, whose p must not be reduced
            field_.combine(rows[i].data(), rows[pivot].data(), fractions + dimension_, 1,
                           field_.times(-rows[i][j], inverse));
        }
        rows[pivot].fill(0);
        rows[pivot][fractions + pivot] = static_cast<double>(radix_.base());
    }

    Square transform{};
    const Square old_shape = std::exchange(shape_, {});
    for (std::size_t i = 0; i < dimension_; ++i) {
        for (std::size_t k = 0; k <= i; ++k) {
            transform[i][k] = rows[i][fractions + k];
            const double factor = transform[i][k] / old_shape[0][0];
            for (std::size_t j = 0; j <= k; ++j) shape_[i][j] += factor * old_shape[k][j];
        }
    }
    reduce_shape(transform);
    // By chance alone a vector is this much shorter than the last far less than once in a million digits.
    is_skew_ = std::abs(shape_[0][0]) < 0x1p-14 * std::abs(shape_[fractions][fractions]);
    Matrix result(dimension_, dimension_);
    for (std::size_t i = 0; i < dimension_; ++i) {
        for (std::size_t j = 0; j < dimension_; ++j) result(i, j) = static_cast<std::int64_t>(transform[i][j]);
    }
    return result;
}

void SimultaneousReconstruction::reduce_shape(Square& transform) {
    const auto size_reduce = [&](std::size_t k, std::size_t i) {
        const double multiple = (shape_[k][i] / shape_[i][i] + 0x1.8p52) - 0x1.8p52;
        if (multiple == 0) return;
        for (std::size_t j = 0; j <= i; ++j) shape_[k][j] -= multiple * shape_[i][j];
        for (std::size_t j = 0; j < dimension_; ++j) transform[k][j] -= multiple * transform[i][j];
    };
    for (std::size_t k = 1; k < dimension_;) {
        // Against all earlier rows, or their coefficients would outgrow a double.
        for (std::size_t i = k; i-- > 0;) size_reduce(k, i);
        const double along = shape_[k][k - 1];
        const double across = shape_[k][k];
        const double square = along * along + across * across;
        if (!(square < 0.6 * shape_[k - 1][k - 1] * shape_[k - 1][k - 1])) {
            ++k;
            continue;
        }
        std::swap(shape_[k], shape_[k - 1]);
        std::swap(transform[k], transform[k - 1]);
        // A rotation makes the shape triangular again.
        const double scale = 1 / std::sqrt(square);
        for (std::size_t i = k - 1; i < dimension_; ++i) {
            const double x = shape_[i][k - 1];
            const double y = shape_[i][k];
            shape_[i][k - 1] = (x * along + y * across) * scale;
            shape_[i][k] = (y * along - x * across) * scale;
        }
        shape_[k - 1][k] = 0;
        k = std::max<std::size_t>(k - 1, 1);
    }
}

}  // namespace smith::detail
