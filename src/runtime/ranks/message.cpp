// A small integer is sent as itself. A long one is a word past their range, with its sign and length, and its limbs.
#include "runtime/ranks/message.hpp"

#include "base/fmpz.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

constexpr slong long_mark = COEFF_MAX + 1;

}  // namespace

void Message::put(const Integer* values, std::size_t count) {
    for (const Integer* end = values + count; values != end;) {
        const Integer* run_end = values;
        while (run_end != end && is_small(*run_end)) ++run_end;
        put(raw(*values), static_cast<std::size_t>(run_end - values));
        if (values = run_end; values == end) return;
        const mpz_srcptr big = COEFF_TO_PTR(*raw(*values++));
        const slong head = long_mark + 2 * static_cast<slong>(mpz_size(big)) + (mpz_sgn(big) < 0 ? 1 : 0);
        put(&head, 1);
        put(mpz_limbs_read(big), mpz_size(big));
    }
}

void Received::take(Integer* values, std::size_t count) {
    std::vector<ulong> limbs;
    for (Integer& value : std::span(values, count)) {
        slong head = 0;
        take(&head, 1);
        if (head < long_mark) {
            fmpz_set_si(raw(value), head);
            continue;
        }
        const auto size = static_cast<std::size_t>(head - long_mark) / 2;
        const std::byte* bytes = next(size * sizeof(ulong));
        limbs.resize(size);
        std::memcpy(limbs.data(), bytes, size * sizeof(ulong));
        fmpz_set_ui_array(raw(value), limbs.data(), static_cast<slong>(size));
        if (head % 2 != 0) fmpz_neg(raw(value), raw(value));
    }
}

const std::byte* Received::next(std::size_t size) {
    if (size > rest_.size()) throw_out_of_step();
    const std::byte* first = rest_.data();
    rest_ = rest_.subspan(size);
    return first;
}

void throw_out_of_step() {
    throw Error("the ranks have taken different steps; they need the same input, program, BLAS and kind of processor");
}

}  // namespace smith::detail
