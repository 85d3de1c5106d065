// Integers in a base that is itself a big integer, by halving.
#pragma once

#include <span>
#include <vector>

#include "runtime/context.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

class LongRadix {
public:
    explicit LongRadix(Integer base) : squares_{std::move(base)} {}

    [[nodiscard]] const Integer& base() const { return squares_.front(); }
    /// A count k with base^k >= 2^bits.
    [[nodiscard]] std::size_t digits_for(std::size_t bits) const;

    /// One matrix for each digit of the entries, the lowest first. Each digit is below the base in size.
    std::vector<Matrix> split(const Matrix& a, Context& context);
    /// The sum of digits[t] base^t, for at least one matrix of digits of any size.
    Matrix join(std::span<const Matrix> digits, Context& context);

private:
    void prepare(std::size_t digits);
    void split_entry(Integer x, std::span<Matrix> digits, std::size_t index) const;
    [[nodiscard]] Integer join_entry(std::span<const Matrix> digits, std::size_t index) const;

    /// base^(2^k)
    std::vector<Integer> squares_;
};

}  // namespace smith::detail
