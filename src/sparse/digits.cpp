#include "sparse/digits.hpp"

#include <algorithm>
#include <array>

#include "cost/operations.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// No entry of a result is as large as 2^(bits - 1): the sweep of the absolute values, on all vectors at once.
std::size_t safe_bits(const Log& log, const Vectors& vectors, Replay task, Context& context) {
    const Reservation held = context.hold(real(log.bytes()));
    task.record = nullptr;
    Log sizes;
    Pace pace(context);
    for (std::size_t k = 0; k < log.size(); ++k) {
        pace.count(log[k].terms.size());
        for (const Term& term : log[k].terms) sizes.add_term(term.col, abs(term.value));
        sizes.end_step(log[k].kind, log[k].line);
    }
    RowSum sum(task.lines);
    for (const Vector& vector : vectors) {
        for (const Term& term : vector) sum.add(std::array{Term{term.col, abs(term.value)}}, 1);
    }
    const Vectors bounds = replay(sizes, {sum.take()}, task, context);
    std::size_t bits = 0;
    for (const Term& term : bounds[0]) bits = std::max(bits, bit_length(term.value));
    return bits + 1;
}

}  // namespace

Vectors replay_in_digits(const Log& log, const Vectors& vectors, const Replay& task, Context& context) {
    constexpr std::size_t packed_bits = 1 << 14;
    const std::size_t bits = safe_bits(log, vectors, task, context);
    const std::size_t digits = std::max<std::size_t>(1, packed_bits / bits);
    Vectors packed(ceil_div(vectors.size(), digits));
    RowSum sum(task.lines);
    for (std::size_t k = 0; k < packed.size(); ++k) {
        context.poll();
        for (std::size_t v = k * digits; v < std::min((k + 1) * digits, vectors.size()); ++v)
            sum.add(vectors[v], power(2, v % digits * bits));
        packed[k] = sum.take();
    }
    packed = replay(log, std::move(packed), task, context);
    Vectors results(vectors.size());
    const Integer radix = power(2, bits);
    run_in_shifts(context, packed.size(), task.nanoseconds / real(packed.size()), [&](std::size_t k) -> Resumable {
        return [&, k, next = std::size_t{0}](Shift& shift) mutable {
            while (next < packed[k].size()) {
                Term term = std::move(packed[k][next++]);
                for (std::size_t v = k * digits; !is_zero(term.value); ++v) {
                    Integer digit;
                    fmpz_fdiv_r_2exp(raw(digit), raw(term.value), bits);
                    if (bit_length(digit) == bits) digit -= radix;
                    term.value -= digit;
                    fmpz_fdiv_q_2exp(raw(term.value), raw(term.value), bits);
                    if (!is_zero(digit)) results[v].push_back({term.col, std::move(digit)});
                }
                if (shift.is_over_after(real(digits) * 4 * sparse_work::long_update(real(digits * bits) / 64)))
                    return false;
            }
            packed[k] = Vector();
            return true;
        };
    });
    return results;
}

}  // namespace smith::detail
