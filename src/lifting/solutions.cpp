#include "lifting/solutions.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numeric>

#include "arith/divided.hpp"
#include "arith/entries.hpp"
#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/model.hpp"

namespace smith::detail {

template <class Word>
std::vector<Digits<Word>> multiply_solutions(const Matrix& d, std::span<const View<const Word>> x, std::size_t low,
                                             const Radix& radix, Context& context) {
    std::vector<Window> windows;
    for (std::size_t i = 0; i < d.rows(); ++i)
        windows.push_back({{d.row(i).begin(), d.row(i).end()}, low, x.front().rows()});
    if (d.rows() == x.size()) return multiply_windows<Word>(x, windows, radix, context);
    std::vector<Digits<Word>> results(x.size());
    const double nanoseconds =
        real(x.front().cols() * x.front().rows()) * (1 + real(x.front().rows() - low) * rate::short_product);
    // A few vectors leave the threads to the products within them.
    parallel_for(context, x.size(), x.size() < 8 ? 0 : nanoseconds, [&](std::size_t j) {
        results[j] = std::move(multiply_windows<Word>(x.subspan(j, 1), windows, radix, context).front());
    });
    return results;
}

template <class Word>
void Solutions<Word>::add(Group group) {
    const double digits = real(std::reduce(group.lengths.begin(), group.lengths.end()));
    group.held = context_.hold(sizeof(Word) * digits * real(entries_.count()) / real(entries_.holders()));
    group_of_.insert(group_of_.end(), group.vectors.size(), groups_.size());
    groups_.push_back(std::move(group));
}

template <class Word>
void Solutions<Word>::clear() {
    groups_.clear();
    group_of_.clear();
}

template <class Word>
void Solutions<Word>::apply_relations() const {
    for (Group& group : groups_) {
        if (group.relations.rows() == 0) continue;
        std::vector<View<const Word>> x;
        for (std::size_t j = 0; j < group.vectors.size(); ++j) x.push_back(group.digits(j));
        if (const Matrix d = std::exchange(group.relations, {}); d.rows() != 1 || d(0, 0) != 1) {
            group.vectors = multiply_solutions<Word>(d, x, 0, radix_, context_);
        }
        for (std::size_t j = 0; j < x.size(); ++j) group.lengths[j] = significant_rows<Word>(group.digits(j));
        entries_.join(std::span(group.lengths), std::ranges::max);
    }
}

template <class Word>
template <class Convert>
Matrix Solutions<Word>::scaled_rows(const Division& cols, const Integer& s, const Convert& convert) const {
    Matrix result(size(), cols.held());
    Integer* next = result.entries().data();
    for (const Group& group : groups_) {
        Matrix rows(group.vectors.size(), cols.count());
        const double nanoseconds = rows.rows() < 8 ? 0 : rate::scalar_update * real(n_ * group.lengths.back());
        parallel_for(context_, rows.rows(), nanoseconds,
                     [&](std::size_t j) { std::ranges::move(convert(group.digits(j)), rows.row(j).begin()); });
        cols.join(rows.entries(), std::plus());
        if (cols.is_divided()) rows = select_columns(rows, cols.lines());
        if (const Matrix& d = group.relations; d.rows() != 0) {
            rows = d.rows() == 1 ? times(std::move(rows), d(0, 0)) : multiply(d, rows, context_);
            const Integer modulus = radix_.power(group.lengths.front());
            parallel_for(context_, rows.entries().size(), integer_product(bit_length(modulus), bit_length(modulus)),
                         [&](std::size_t k) { rows.entries()[k] = symmetric_mod(rows.entries()[k], modulus); });
        }
        rows = times(std::move(rows), exact_quotient(s, group.denominator));
        if (group.weights.rows() != 0) rows = multiply(group.weights, rows, context_);
        next = std::ranges::move(rows.entries(), next).out;
    }
    return gather_columns(std::move(result), cols);
}

template <class Word>
Matrix Solutions<Word>::numerators(const Integer& s) const {
    apply_relations();
    return gather_columns(
        scaled_rows(Division(n_), s, [&](View<const Word> digits) { return to_integers(digits, radix_, context_); }),
        entries_);
}

template <class Word>
Matrix Solutions<Word>::project(const Matrix& rows, const Integer& s) const {
    // Many rows would take the relations to more numbers than the vectors have, and long ones would not fit.
    if (max_bit_length(rows.entries()) >= short_digit_bits || 4 * rows.rows() > entries_.count()) apply_relations();
    return entries_.is_divided() ? project_own(select_columns(rows, entries_.lines()), s) : project_own(rows, s);
}

template <class Word>
Matrix Solutions<Word>::project_own(const Matrix& rows, const Integer& s) const {
    const std::size_t bits = max_bit_length(rows.entries());
    if (bits >= short_digit_bits) {
        const Matrix columns = rows.transposed();
        return scaled_rows(entries_.of(rows.rows(), 1), s, [&](View<const Word> digits) {
            const Matrix row = multiply(Matrix(1, n_, to_integers(digits, radix_, context_)), columns, context_);
            return std::vector<Integer>(row.entries().begin(), row.entries().end());
        });
    }
    const double largest_entry = std::ldexp(1, static_cast<int>(bits));
    Grid<Word> words(rows.rows(), n_);
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        for (std::size_t j = 0; j < n_; ++j) words(i, j) = static_cast<Word>(*raw(rows(i, j)));
    }
    const Packed<Word> packed(words.view(), Layout::transposed, context_);
    const std::size_t growth = radix_.digits_for(std::bit_width(n_ * static_cast<std::size_t>(largest_entry)));
    return scaled_rows(entries_.of(rows.rows(), 1), s, [&](View<const Word> digits) {
        Grid<double> sums(digits.rows() + growth, rows.rows());
        packed.add_product(sums.view().row_range(0, digits.rows()), 1, digits, largest_entry * radix_.largest_digit(),
                           context_);
        return to_integers<Word>(carry<Word>(sums.view(), radix_, context_).view(), radix_, context_);
    });
}

template <class Word>
Matrix Solutions<Word>::fractions(const Matrix& factors, std::span<const Integer> scales) const {
    Matrix result(factors.rows(), n_);
    if (factors.rows() == 0) return Matrix(0, entries_.count());
    // Each factor / denominator is cut off at `high` digits after the point. That moves the sum by less than
    // 2^-8 of digit `low`, so the window is the sum's fractional part, within one unit of its last digit.
    apply_relations();
    std::vector<View<const Word>> vectors;
    std::size_t longest = 0;
    // The same combinations in terms of the vectors N.
    Matrix weighted = factors;
    for (auto group = groups_.begin(); vectors.size() < factors.cols(); ++group) {
        const Indices places = index_range(vectors.size(), vectors.size() + group->vectors.size());
        if (group->weights.rows() != 0)
            set_columns(weighted, places, multiply(select_columns(factors, places), group->weights, context_));
        for (std::size_t j = 0; j < places.size(); ++j) vectors.push_back(group->digits(j));
        longest = std::max(longest, std::ranges::max(group->lengths));
    }
    const std::size_t low = longest + radix_.digits_for(std::bit_width(factors.cols()) + 8);
    std::vector<Window> windows(factors.rows());
    const double nanoseconds = 2 * real(factors.cols()) * modular_product(bit_length(denominator(0)));
    parallel_for(context_, windows.size(), nanoseconds, [&](std::size_t i) {
        windows[i] = {std::vector<Integer>(factors.cols()), low, low + radix_.digits_for(bit_length(scales[i]) + 4)};
        const Integer one = radix_.power(windows[i].high);
        for (std::size_t j = 0; j < factors.cols(); ++j) {
            windows[i].factors[j] = mod(weighted(i, j), denominator(j)) * one / denominator(j);
        }
    });
    const std::vector<Digits<Word>> fractions = multiply_windows<Word>(vectors, windows, radix_, context_);
    for (std::size_t i = 0; i < factors.rows(); ++i) {
        const View<const Word> fraction = fractions[i].view();
        const Window upper{{scales[i]}, fraction.rows(), 2 * fraction.rows()};
        const std::vector<Digits<Word>> scaled = multiply_windows<Word>({&fraction, 1}, {&upper, 1}, radix_, context_);
        std::ranges::move(to_integers(scaled.front().view(), radix_, context_), result.row(i).begin());
    }
    return gather_columns(std::move(result), entries_);
}

template std::vector<Digits<Short>> multiply_solutions(const Matrix&, std::span<const View<const Short>>, std::size_t,
                                                       const Radix&, Context&);
template std::vector<Digits<double>> multiply_solutions(const Matrix&, std::span<const View<const double>>, std::size_t,
                                                        const Radix&, Context&);
template class Solutions<Short>;
template class Solutions<double>;

}  // namespace smith::detail
