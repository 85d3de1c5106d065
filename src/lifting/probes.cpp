#include "lifting/probes.hpp"

#include <algorithm>
#include <functional>

#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

/// Small, so that the probes' sums are exact in doubles and add few bits to the numerators.
constexpr int probe_limit = 7;

}  // namespace

template <class Word>
Probes<Word>::Probes(Lift<Word>& lift, std::size_t count, bool mixes, const Radix& radix, Context& context)
    : lift_(lift),
      radix_(radix),
      context_(context),
      count_(count),
      mixes_(mixes),
      mixers_(lift.size(), count),
      carries_(mixes ? count : lift.size() * count) {
    const auto draw = [&] { return static_cast<Word>(context.random().between(-probe_limit, probe_limit)); };
    const Indices held = lift.entries().lines();
    Grid<Word> weights(held.size(), count);
    std::vector<Word> drawn(lift.entries().count());
    for (std::size_t w = 0; w < count; ++w) {
        std::ranges::generate(drawn, draw);
        for (std::size_t i = 0; i < held.size(); ++i) weights(i, w) = drawn[held[i]];
        for (std::size_t j = 0; j < lift.size(); ++j) mixers_(j, w) = mixes && j != 0 ? draw() : 1;
    }
    weights_ = Packed<Word>(weights.view(), Layout::plain, context);
}

template <class Word>
void Probes<Word>::advance_to(std::size_t length) {
    lift_.advance_to(length);
    const std::size_t first = this->length();
    const std::size_t rows = lift_.length() - first;
    lift_.recall(first, first + rows);
    const std::size_t all = carries_.size();
    Grid<double> products(lift_.size() * rows, count_);
    const double nanoseconds =
        lift_.size() < 4 ? 0 : real(rows * count_ * lift_.entries().held()) * rate::short_product;
    parallel_for(context_, lift_.size(), nanoseconds, [&](std::size_t j) {
        weights_.add_product(products.view().row_range(j * rows, (j + 1) * rows), 1,
                             lift_.digits(j, first, first + rows), probe_limit * radix_.largest_digit(), context_);
    });
    std::vector<double> sums(rows * all);
    for (std::size_t j = 0; j < lift_.size(); ++j) {
        for (std::size_t t = 0; t < rows; ++t) {
            double* row = &sums[t * all + (mixes_ ? 0 : j * count_)];
            for (std::size_t w = 0; w < count_; ++w) row[w] += mixers_(j, w) * products(j * rows + t, w);
        }
    }
    lift_.entries().join(std::span(sums), std::plus());
    digits_.resize(lift_.length() * all);
    const RowOperations row_operations(context_);
    for (std::size_t t = 0; t < rows; ++t) {
        row_operations.add_multiple(carries_.data(), &sums[t * all], all, 1);
        row_operations.divide(carries_.data(), carries_.data(), &digits_[(first + t) * all], all, radix_.modulus());
    }
}

template <class Word>
Matrix Probes<Word>::values(std::size_t first, std::size_t last, std::size_t lowest) const {
    const View<const double> all(digits_.data(), length(), carries_.size(), carries_.size());
    Matrix result(carries_.size() / count_, last - first);
    for (std::size_t j = 0; j < result.rows(); ++j) {
        const View<const double> digits =
            all.row_range(lowest, length()).col_range(j * count_ + first, j * count_ + last);
        std::ranges::move(to_integers(digits, radix_, context_), result.row(j).begin());
    }
    return result;
}

template class Probes<Short>;
template class Probes<double>;

}  // namespace smith::detail
