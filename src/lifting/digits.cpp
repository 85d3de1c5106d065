// Digit t of f x is the sum of f[t - u] x[u] before carries: a Toeplitz matrix of f times the digit rows of x.
#include "lifting/digits.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"

namespace smith::detail {
namespace {

/// Carries upwards through the sums, dropping the last carry. `digits` may be `sums`.
template <class Word>
void carry_into(View<double> sums, View<Word> digits, const Radix& radix, Context& context) {
    constexpr std::size_t band = 128;
    const RowOperations row_operations(context);
    const Modulus p = radix.modulus();
    parallel_for(context, ceil_div(sums.cols(), band), static_cast<double>(sums.rows() * band), [&](std::size_t index) {
        const std::size_t left = index * band;
        const std::size_t count = std::min(band, sums.cols() - left);
        std::array<double, band> carried{};
        for (std::size_t t = 0; t < sums.rows(); ++t) {
            row_operations.add_multiple(carried.data(), &sums(t, left), count, 1);
            row_operations.divide(carried.data(), carried.data(), &digits(t, left), count, p);
        }
    });
}

/// The digits of a factor, highest first, so that each row of its Toeplitz matrix is a piece of them.
template <class Word>
std::vector<Word> reversed_digits(const Integer& factor, const Radix& radix) {
    const std::vector<std::int32_t> digits = radix.split(factor);
    return {digits.rbegin(), digits.rend()};
}

/// The sums of one window, from its guard digits up.
template <class Word>
class WindowSums {
public:
    WindowSums(const Window& window, std::size_t all_terms, std::size_t cols, const Radix& radix, Context& context)
        : radix_(radix),
          context_(context),
          low_(window.low),
          // The sums below the guard digits add up to less than all_terms p^(first + 1).
          first_(low_ - std::min(low_, radix.digits_for(std::bit_width(all_terms) + 8) + 1)),
          sums_(window.high - first_, cols),
          max_term_(radix.largest_digit() * radix.largest_digit()),
          // Half of the exact range stays free for carries.
          most_terms_(static_cast<std::size_t>(std::min(0x1p30, exact_limit / 4 / max_term_)) / 2 * 2) {}

    void add(const std::vector<Word>& digits, const Packed<Word>& vector, std::size_t length) {
        for (std::size_t begin = 0; begin < length && !digits.empty(); begin += most_terms_) {
            const std::size_t end = std::min(begin + most_terms_, length);
            if (terms_ + end - begin > most_terms_) {
                carry_in_place(sums_.view(), radix_, context_);
                terms_ = 0;
            }
            terms_ += end - begin;
            // The matrix is triangular, and a block of rows also multiplies the zeros beside the diagonal.
            const std::size_t height = sums_.rows() < 400 ? 24 : 96;
            for (std::size_t top = 0; top < sums_.rows(); top += height) {
                add_block(digits, vector, begin, end, top, std::min(top + height, sums_.rows()));
            }
        }
    }

    void finish(View<Word> result) {
        const Digits<Word> digits = carry<Word>(sums_.view(), radix_, context_);
        for (std::size_t t = 0; t < result.rows(); ++t)
            std::copy_n(digits.row(low_ - first_ + t), result.cols(), result.row(t));
    }

private:
    /// Adds the terms with u in [begin, end) to the rows [top, bottom).
    void add_block(const std::vector<Word>& factor, const Packed<Word>& vector, std::size_t begin, std::size_t end,
                   std::size_t top, std::size_t bottom) {
        const auto lowest_term = [&](std::size_t t) { return t + 1 - std::min(t + 1, factor.size()); };
        begin = std::max(begin, lowest_term(first_ + top) / 2 * 2);
        end = std::min(end, round_up(first_ + bottom, 2));
        if (begin >= end) return;
        Grid<Word> toeplitz(bottom - top, end - begin);
        for (std::size_t i = 0; i < toeplitz.rows(); ++i) {
            const std::size_t t = first_ + top + i;
            const std::size_t from = std::max(begin, lowest_term(t));
            const std::size_t to = std::min(end, t + 1);
            if (from < to) std::copy_n(&factor[factor.size() - 1 - (t - from)], to - from, &toeplitz(i, from - begin));
        }
        vector.add_product(sums_.view().row_range(top, bottom), 1, toeplitz.view(), max_term_, context_, begin);
    }

    const Radix& radix_;
    Context& context_;
    std::size_t low_;
    std::size_t first_;
    Grid<double> sums_;
    double max_term_;
    std::size_t most_terms_;
    std::size_t terms_ = 0;
};

}  // namespace

template <class Word>
Digits<Word> carry(View<double> sums, const Radix& radix, Context& context) {
    Digits<Word> digits(sums.rows(), sums.cols());
    carry_into(sums, digits.view(), radix, context);
    return digits;
}

void carry_in_place(View<double> sums, const Radix& radix, Context& context) { carry_into(sums, sums, radix, context); }

template <class Word>
std::size_t significant_rows(View<const Word> digits) {
    std::size_t rows = digits.rows();
    const auto is_zero_digit = [](Word digit) { return digit == 0; };
    while (rows != 0 && std::all_of(digits.row(rows - 1), digits.row(rows - 1) + digits.cols(), is_zero_digit)) --rows;
    return rows;
}

template <class Word>
std::vector<Integer> to_integers(View<const Word> digits, const Radix& radix, Context& context) {
    const std::size_t groups = ceil_div(digits.rows(), radix.group_size());
    const std::vector<Integer> powers = radix.join_powers(groups);
    const auto p = static_cast<std::int64_t>(radix.base());
    std::vector<Integer> values(digits.cols());
    const double nanoseconds = static_cast<double>(groups) * (15 + std::min(static_cast<double>(groups), 400.0) / 3);
    parallel_ranges(context, values.size(), nanoseconds, [&](std::size_t begin, std::size_t end) {
        std::vector<std::int64_t> group_values(groups);
        for (std::size_t j = begin; j < end; ++j) {
            for (std::size_t g = 0; g < groups; ++g) {
                const std::size_t first = g * radix.group_size();
                std::int64_t group = 0;
                for (std::size_t t = std::min(first + radix.group_size(), digits.rows()); t-- > first;) {
                    group = group * p + static_cast<std::int64_t>(digits(t, j));
                }
                group_values[g] = group;
            }
            values[j] = radix.join(group_values, powers);
        }
    });
    return values;
}

template <class Word>
std::vector<Digits<Word>> multiply_windows(std::span<const View<const Word>> vectors, std::span<const Window> windows,
                                           const Radix& radix, Context& context) {
    std::size_t all_terms = 0;
    for (const View<const Word>& vector : vectors) all_terms += vector.rows();
    const std::size_t cols = vectors.front().cols();
    std::vector<Digits<Word>> results;
    std::vector<std::vector<Word>> factors;
    double terms = 0;
    for (const Window& window : windows) {
        results.emplace_back(window.high - window.low, cols);
        for (const Integer& factor : window.factors) factors.push_back(reversed_digits<Word>(factor, radix));
        terms += static_cast<double>(all_terms * (window.high - window.low));
    }
    // A band of entries stays in cache for all the windows. Whole bands go to the threads, unless there are few or one
    // takes too long to leave it unpolled.
    const std::size_t band = !is_short<Word> ? 256 : cols < 512 ? 64 : 128;
    const double nanoseconds = static_cast<double>(band) * terms * sizeof(Word) / 300;
    const bool shares_bands = cols >= 3 * band && nanoseconds < 300e6;
    parallel_for(context, ceil_div(cols, band), shares_bands ? nanoseconds : 0, [&](std::size_t index) {
        const std::size_t left = index * band;
        const std::size_t right = std::min(left + band, cols);
        std::vector<Packed<Word>> packed;
        packed.reserve(vectors.size());
        for (const View<const Word>& vector : vectors)
            packed.emplace_back(vector.col_range(left, right), Layout::plain, context);
        for (std::size_t i = 0; i < windows.size(); ++i) {
            WindowSums<Word> sums(windows[i], all_terms, right - left, radix, context);
            for (std::size_t j = 0; j < vectors.size(); ++j)
                sums.add(factors[i * vectors.size() + j], packed[j], vectors[j].rows());
            sums.finish(results[i].view().col_range(left, right));
        }
    });
    return results;
}

template Digits<Short> carry(View<double>, const Radix&, Context&);
template Digits<double> carry(View<double>, const Radix&, Context&);
template std::size_t significant_rows(View<const Short>);
template std::size_t significant_rows(View<const double>);
template std::vector<Integer> to_integers(View<const Short>, const Radix&, Context&);
template std::vector<Integer> to_integers(View<const double>, const Radix&, Context&);
template std::vector<Digits<Short>> multiply_windows(std::span<const View<const Short>>, std::span<const Window>,
                                                     const Radix&, Context&);
template std::vector<Digits<double>> multiply_windows(std::span<const View<const double>>, std::span<const Window>,
                                                      const Radix&, Context&);

}  // namespace smith::detail
