#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "smith/export.h"

namespace smith {

/// An integer of any size. One word, laid out as FLINT's fmpz; below 2^62 it allocates nothing.
class SMITH_API Integer {
public:
    Integer() noexcept = default;

    template <std::integral T>
    requires(sizeof(T) <= sizeof(long))
        Integer(T value) {  // NOLINT(google-explicit-constructor): every machine integer is an Integer
        if constexpr (sizeof(T) < sizeof(long)) {
            word_ = static_cast<long>(+value);
        } else if (std::cmp_less(value, small_limit) && std::cmp_greater(value, -small_limit)) {
            word_ = static_cast<long>(value);
        } else if constexpr (std::signed_integral<T>) {
            set_signed(value);
        } else {
            set_unsigned(value);
        }
    }

    /// Decimal digits after an optional sign. Throws InputError on anything else.
    explicit Integer(std::string_view decimal);

    Integer(const Integer& other) {
        if (other.is_small()) {
            word_ = other.word_;
        } else {
            copy_large(other);
        }
    }
    Integer(Integer&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
    Integer& operator=(Integer other) noexcept {
        std::swap(word_, other.word_);
        return *this;
    }
    ~Integer() {
        if (!is_small()) release();
    }

    [[nodiscard]] std::string to_string() const;
    /// Empty if the value does not fit.
    [[nodiscard]] std::optional<std::int64_t> to_int64() const;

    Integer& operator+=(const Integer& other);
    Integer& operator-=(const Integer& other);
    Integer& operator*=(const Integer& other);
    /// Division truncates, as for int. A zero divisor throws InputError.
    Integer& operator/=(const Integer& other);
    Integer& operator%=(const Integer& other);
    Integer operator-() const;

    friend Integer operator+(Integer a, const Integer& b) { return std::move(a += b); }
    friend Integer operator-(Integer a, const Integer& b) { return std::move(a -= b); }
    friend Integer operator*(Integer a, const Integer& b) { return std::move(a *= b); }
    friend Integer operator/(Integer a, const Integer& b) { return std::move(a /= b); }
    friend Integer operator%(Integer a, const Integer& b) { return std::move(a %= b); }

    friend bool operator==(const Integer& a, const Integer& b) {
        return a.word_ == b.word_ || (!a.is_small() && !b.is_small() && a.compare(b) == 0);
    }
    friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
        return a.is_small() && b.is_small() ? a.word_ <=> b.word_ : a.compare(b) <=> 0;
    }

private:
    static constexpr long small_limit = 1L << 62;

    [[nodiscard]] bool is_small() const noexcept { return word_ < small_limit; }
    [[nodiscard]] int compare(const Integer& other) const;
    void set_signed(long value);
    void set_unsigned(unsigned long value);
    void copy_large(const Integer& other);
    void release() noexcept;

    long word_ = 0;
};

SMITH_API std::ostream& operator<<(std::ostream& out, const Integer& value);

}  // namespace smith
