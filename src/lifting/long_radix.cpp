#include "lifting/long_radix.hpp"

#include <algorithm>
#include <bit>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "cost/operations.hpp"

namespace smith::detail {

namespace {

/// How many digits of an entry one thread takes, a power of 2: all of them, unless the entries are too few to share.
std::size_t run_length(std::size_t digits, std::size_t entries, const Context& context) {
    std::size_t run = std::bit_ceil(digits);
    while (run > 2 && entries * ceil_div(digits, run) < static_cast<std::size_t>(context.threads())) run /= 2;
    return run;
}

}  // namespace

std::size_t LongRadix::digits_for(std::size_t bits) const { return ceil_div(bits, bit_length(base()) - 1); }

void LongRadix::prepare(std::size_t digits) {
    while (std::size_t{1} << squares_.size() < digits) squares_.push_back(squares_.back() * squares_.back());
}

void LongRadix::split_entry(Integer x, std::span<Matrix> digits, std::size_t index) const {
    if (digits.size() == 1 || is_zero(x)) {
        digits.front().entries()[index] = std::move(x);
        return;
    }
    const std::size_t half = std::bit_floor(digits.size() - 1);
    Integer high;
    fmpz_tdiv_qr(raw(high), raw(x), raw(x), raw(squares_[std::countr_zero(half)]));
    split_entry(std::move(x), digits.first(half), index);
    split_entry(std::move(high), digits.subspan(half), index);
}

Integer LongRadix::join_entry(std::span<const Matrix> digits, std::size_t index) const {
    if (digits.size() == 1) return digits.front().entries()[index];
    const std::size_t half = std::bit_floor(digits.size() - 1);
    Integer x = join_entry(digits.first(half), index);
    add_product(x, join_entry(digits.subspan(half), index), squares_[std::countr_zero(half)]);
    return x;
}

std::vector<Matrix> LongRadix::split(const Matrix& a, Context& context) {
    const std::size_t bits = std::max<std::size_t>(1, max_bit_length(a.entries()));
    const std::size_t entries = a.entries().size();
    std::vector<Matrix> digits(digits_for(bits), Matrix(a.rows(), a.cols()));
    prepare(digits.size());
    const std::size_t run = run_length(digits.size(), entries, context);
    // Each run's number waits in its lowest digit.
    const auto source = [&](std::size_t first, std::size_t index, bool is_whole) {
        return is_whole ? Integer(a.entries()[index]) : std::move(digits[first].entries()[index]);
    };
    for (std::size_t half = std::bit_ceil(digits.size()) / 2; half >= run; half /= 2) {
        const double nanoseconds = 2 * integer_product(half * bit_length(base()), half * bit_length(base()));
        parallel_for(context, ceil_div(digits.size() - half, 2 * half) * entries, nanoseconds, [&](std::size_t k) {
            const std::size_t first = k / entries * 2 * half;
            const std::size_t index = k % entries;
            const Integer x = source(first, index, 2 * half >= digits.size());
            fmpz_tdiv_qr(raw(digits[first + half].entries()[index]), raw(digits[first].entries()[index]), raw(x),
                         raw(squares_[std::countr_zero(half)]));
        });
    }
    const std::size_t run_bits = std::min(bits, run * bit_length(base()));
    const double nanoseconds = run == 1 ? rate::integer_call : 2 * integer_product(run_bits, run_bits);
    parallel_for(context, ceil_div(digits.size(), run) * entries, nanoseconds, [&](std::size_t k) {
        const std::size_t first = k / entries * run;
        split_entry(source(first, k % entries, run >= digits.size()),
                    std::span(digits).subspan(first, std::min(run, digits.size() - first)), k % entries);
    });
    return digits;
}

Matrix LongRadix::join(std::span<const Matrix> digits, Context& context) {
    prepare(digits.size());
    const std::size_t entries = digits.front().entries().size();
    const std::size_t run = run_length(digits.size(), entries, context);
    std::vector<Matrix> runs(ceil_div(digits.size(), run), Matrix(digits.front().rows(), digits.front().cols()));
    std::size_t bits = std::min(run, digits.size()) * bit_length(base());
    parallel_for(context, runs.size() * entries, integer_product(bits, bits), [&](std::size_t k) {
        const std::size_t first = k / entries * run;
        runs[k / entries].entries()[k % entries] =
            join_entry(digits.subspan(first, std::min(run, digits.size() - first)), k % entries);
    });
    for (std::size_t half = 1; half < runs.size(); half *= 2, bits *= 2) {
        const Integer& shift = squares_[std::countr_zero(half * run)];
        parallel_for(
            context, ceil_div(runs.size() - half, 2 * half) * entries, integer_product(bits, bits), [&](std::size_t k) {
                const std::size_t first = k / entries * 2 * half;
                add_product(runs[first].entries()[k % entries], runs[first + half].entries()[k % entries], shift);
            });
    }
    return std::move(runs.front());
}

}  // namespace smith::detail
