// The vectors (c, y) with y = c X mod p^t form a lattice of determinant p^(tl) in dimension k + l. Its reduced basis
// grows evenly with t until the k vectors (c, c X) are among it; those then stay as they are, and soon stand out as
// short. Each digit takes a small LLL in doubles. The transforms of a few digits are multiplied together in base p,
// and only then into the long numbers of the basis.
#include "lifting/simultaneous.hpp"

#include <algorithm>
#include <cmath>

#include "arith/divided.hpp"
#include "arith/product.hpp"
#include "backend/exact_product.hpp"
#include "backend/parallel.hpp"
#include "backend/products.hpp"
#include "lifting/digits.hpp"

namespace smith::detail {
namespace {

double division_nanoseconds(const Integer& x, const Integer& divisor) {
    return 2 * integer_product(bit_length(x), bit_length(divisor));
}

}  // namespace

SimultaneousReconstruction::SimultaneousReconstruction(std::size_t rows, std::size_t cols, const Radix& radix,
                                                       Context& context, const Division& ranks)
    : rows_(rows),
      cols_(cols),
      dimension_(rows + cols),
      radix_(radix),
      context_(context),
      ranks_(ranks),
      field_(radix.base(), context),
      state_(Matrix::identity(dimension_)),
      shape_(dimension_, context),
      work_(dimension_, cols + dimension_),
      transform_(work_.view().col_range(cols, cols + dimension_)) {}

bool SimultaneousReconstruction::feed(const Matrix& pieces, std::size_t length,
                                      const std::function<void()>& meanwhile) {
    const Matrix added = multiply_together(to_matrix(view(state_).col_range(0, rows_)), pieces, ranks_, context_);
    for (std::size_t i = 0; i < dimension_; ++i) {
        for (std::size_t j = 0; j < cols_; ++j) state_(i, rows_ + j) += added(i, j);
    }
    std::vector<double> errors = lowest_error_digits(length);
    std::vector<Step> steps;
    const auto find_steps = [&] { steps = cancel(std::move(errors), length); };
    if (meanwhile) {
        run_beside(context_, find_steps, meanwhile);
    } else {
        find_steps();
    }
    // Each rank finds some rows of the new state.
    const Division dealt = ranks_.of(dimension_, 1);
    Matrix own = multiply(select_rows(product_of(steps), dealt.lines()), state_, context_);
    const Integer cancelled = radix_.power(length);
    parallel_for(context_, is_over_ ? 0 : own.rows() * cols_, division_nanoseconds(state_(0, rows_), cancelled),
                 [&](std::size_t place) {
                     Integer& error = own(place / cols_, rows_ + place % cols_);
                     fmpz_divexact(raw(error), raw(error), raw(cancelled));
                 });
    state_ = gather_rows(std::move(own), dealt);
    return is_over_;
}

std::vector<double> SimultaneousReconstruction::lowest_error_digits(std::size_t length) const {
    const View<const Integer> errors = view(state_).col_range(rows_, dimension_);
    const std::size_t error_plane = cols_ * dimension_;
    std::vector<double> error_digits(length * error_plane);
    const Integer modulus = radix_.power(length);
    parallel_ranges(
        context_, error_plane, division_nanoseconds(errors(0, 0), modulus), [&](std::size_t begin, std::size_t end) {
            std::vector<std::int32_t> digits(length);
            for (std::size_t place = begin; place < end; ++place) {
                radix_.split_into(symmetric_mod(errors(place % dimension_, place / dimension_), modulus), digits);
                for (std::size_t t = 0; t < length; ++t) error_digits[t * error_plane + place] = digits[t];
            }
        });
    return error_digits;
}

auto SimultaneousReconstruction::cancel(std::vector<double> errors, std::size_t length) -> std::vector<Step> {
    std::vector<Step> steps;
    std::vector<double> results;
    for (std::span<const double> rest = errors; length != 0 && !is_over_; --length) {
        steps.push_back(cancel_digit(rest.data()));
        apply(steps.back(), rest, cols_, length, results);
        errors.swap(results);
        rest = std::span(errors).subspan(cols_ * dimension_);
    }
    return steps;
}

Matrix SimultaneousReconstruction::product_of(const std::vector<Step>& steps) const {
    const Division dealt = ranks_.of(dimension_, 1);
    Matrix product(dimension_, dealt.held());
    const double nanoseconds = rate::double_product * real(steps.size() * steps.size() * dimension_ * dimension_) / 2;
    parallel_ranges(context_, dealt.held(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        const std::size_t plane = (end - begin) * dimension_;
        std::vector<double> columns(plane);
        std::vector<double> results;
        for (std::size_t j = begin; j < end; ++j) columns[(j - begin) * dimension_ + dealt.line(j)] = 1;
        const auto by_power = [&] { return View<const double>(columns.data(), columns.size() / plane, plane, plane); };
        for (const Step& step : steps) {
            apply(step, columns, end - begin, by_power().rows() + radix_.digits_for(std::ilogb(step.norm) + 1),
                  results);
            columns.swap(results);
            columns.resize(significant_rows(by_power()) * plane);
        }
        std::vector<Integer> values = to_integers(by_power(), radix_, context_);
        for (std::size_t k = 0; k < plane; ++k) product(k % dimension_, begin + k / dimension_) = std::move(values[k]);
    });
    return gather_columns(std::move(product), dealt);
}

auto SimultaneousReconstruction::cancel_digit(const double* errors) -> Step {
    eliminate(errors);
    shape_.shrink(transform_);
    is_over_ = shape_.has_gap_after(rows_);
    Step step{Grid<double>(dimension_, dimension_)};
    for (std::size_t i = 0; i < dimension_; ++i) {
        double norm = 0;
        for (std::size_t j = 0; j < dimension_; ++j) norm += std::abs(transform_(i, j));
        // The last step's long vectors may be too long for exact sums, but are not needed. Any other such vector
        // means that the reduction has broken down; the search then ends with a guess that fails.
        const bool fits = norm * static_cast<double>(radix_.base()) <= exact_limit;
        for (std::size_t j = 0; j < dimension_; ++j) step.transposed(j, i) = fits ? transform_(i, j) : 0;
        if (fits) step.norm = std::max(step.norm, norm);
        is_over_ = is_over_ || !fits;
    }
    return step;
}

void SimultaneousReconstruction::eliminate(const double* errors) {
    // Modulo p, on [errors, I]. A pivot row becomes p e_i and the others keep a 1 on the diagonal.
    for (std::size_t i = 0; i < dimension_; ++i) {
        std::fill_n(work_.row(i), work_.cols(), 0);
        for (std::size_t j = 0; j < cols_; ++j) work_(i, j) = errors[j * dimension_ + i];
        transform_(i, i) = 1;
    }
    const std::size_t whole_lines = round_up(work_.cols(), 8);
    for (std::size_t j = 0; j < cols_; ++j) {
        std::size_t pivot = 0;
        while (pivot < dimension_ && work_(pivot, j) == 0) ++pivot;
        if (pivot == dimension_) continue;
        double* pivot_row = work_.row(pivot);
        field_.combine(pivot_row, pivot_row, whole_lines, 0, field_.inverse(pivot_row[j]));
        for (std::size_t i = pivot + 1; i < dimension_; ++i) {
            // An earlier pivot row is passed over here, so its p is not reduced.
            if (work_(i, j) != 0) field_.combine(work_.row(i), pivot_row, whole_lines, 1, -work_(i, j));
        }
        std::fill_n(pivot_row, work_.cols(), 0);
        transform_(pivot, pivot) = static_cast<double>(radix_.base());
    }
}

void SimultaneousReconstruction::apply(const Step& step, std::span<const double> digits, std::size_t width,
                                       std::size_t length, std::vector<double>& results) const {
    const std::size_t plane = width * dimension_;
    const std::size_t rows = digits.size() / dimension_;
    results.assign(length * plane, 0);
    add_exact_product({results.data(), rows, dimension_, dimension_}, 1, {digits.data(), rows, dimension_, dimension_},
                      step.transposed.view(), Transposed::neither, context_);
    carry_in_place({results.data(), length, plane, plane}, radix_, context_);
}

}  // namespace smith::detail
