// The steps that take d bits off two numbers show in their leading 2d bits, and are found in two halves. The last few
// may differ from Euclid's own, which costs nothing: they are unimodular too, and keep the lengths.
#include "arith/half_gcd.hpp"

#include <algorithm>
#include <utility>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"

namespace smith::detail {
namespace {

/// Beyond the 2d bits, so that the dropped ones move a remainder by far less than its bound.
constexpr std::size_t guard_bits = 64;
/// Up to this gain Lehmer's quadratic method is the faster.
constexpr std::size_t lehmer_bits = 2000;

/// The 2 x 2 matrix `steps` times one with two rows.
template <std::size_t Size>
std::array<Integer, Size> after_steps(const std::array<Integer, 4>& steps, const std::array<Integer, Size>& x,
                                      Context& context) {
    constexpr std::size_t cols = Size / 2;
    std::array<Integer, 2 * Size> terms;
    parallel_for(context, terms.size(), integer_product(bit_length(steps.back()), bit_length(x.back())),
                 [&](std::size_t k) { terms[k] = steps[k / cols] * x[k % Size]; });
    std::array<Integer, Size> result;
    for (std::size_t k = 0; k < Size; ++k) {
        const std::size_t first = k / cols * Size + k % cols;
        result[k] = std::move(terms[first]);
        result[k] += terms[first + cols];
    }
    return result;
}

Remainders by_lehmer(const Integer& a, const Integer& b, std::size_t bits) {
    Remainders r{a, b};
    // FLINT's cofactors c have c b + remainder = 0 mod a.
    fmpz_xgcd_partial(raw(r.steps[1]), raw(r.steps[3]), raw(r.a), raw(r.b), raw(power(2, bits) - 1));
    for (const std::size_t row : {0, 2}) {
        r.steps[row + 1] = -r.steps[row + 1];
        r.steps[row] = exact_quotient((row == 0 ? r.a : r.b) - r.steps[row + 1] * b, a);
    }
    return r;
}

void restore_order(Remainders& r) {
    for (const std::size_t row : {0, 2}) {
        Integer& x = row == 0 ? r.a : r.b;
        if (sign(x) >= 0) continue;
        for (Integer* y : {&x, &r.steps[row], &r.steps[row + 1]}) fmpz_neg(raw(*y), raw(*y));
    }
    if (r.a >= r.b) return;
    std::swap(r.a, r.b);
    std::rotate(r.steps.begin(), r.steps.begin() + 2, r.steps.end());
}

Remainders by_leading_bits(Integer a, Integer b, std::size_t bits, std::size_t dropped, Context& context) {
    std::array<Integer, 2> low;
    for (const std::size_t k : {0, 1}) {
        Integer& x = k == 0 ? a : b;
        fmpz_fdiv_r_2exp(raw(low[k]), raw(x), dropped);
        fmpz_fdiv_q_2exp(raw(x), raw(x), dropped);
    }
    Remainders r = remainders_near(std::move(a), std::move(b), bits - dropped, context);
    low = after_steps(r.steps, low, context);
    for (const std::size_t k : {0, 1}) {
        Integer& x = k == 0 ? r.a : r.b;
        fmpz_mul_2exp(raw(x), raw(x), dropped);
        x += low[k];
    }
    restore_order(r);
    return r;
}

}  // namespace

void Remainders::divide() {
    Integer quotient;
    fmpz_tdiv_qr(raw(quotient), raw(a), raw(a), raw(b));
    std::swap(a, b);
    for (const std::size_t col : {0, 1}) {
        sub_product(steps[col], quotient, steps[col + 2]);
        std::swap(steps[col], steps[col + 2]);
    }
}

Remainders remainders_near(Integer a, Integer b, std::size_t bits, Context& context) {
    if (bit_length(b) <= bits) return {std::move(a), std::move(b)};
    const std::size_t gain = bit_length(a) - bits;
    if (bits > gain + 2 * guard_bits)
        return by_leading_bits(std::move(a), std::move(b), bits, bits - gain - guard_bits, context);
    if (gain <= lehmer_bits) {
        Remainders r = by_lehmer(a, b, bits);
        restore_order(r);
        return r;
    }
    Remainders first = remainders_near(std::move(a), std::move(b), bits + gain / 2, context);
    if (bit_length(first.b) <= bits) return first;
    first.divide();  // now a too has lost half of the gain
    Remainders second = remainders_near(std::move(first.a), std::move(first.b), bits, context);
    second.steps = after_steps(second.steps, first.steps, context);
    return second;
}

}  // namespace smith::detail
