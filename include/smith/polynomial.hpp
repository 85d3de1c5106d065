// Polynomials in one variable, their rings and their matrices. polynomial_form.hpp has the computations.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "smith/integer.hpp"

namespace smith {

/// A polynomial with rational coefficients, which may have negative powers. It knows no ring: its operators work over
/// Q, and a computation over GF(p) reduces its arguments and returns coefficients in [0, p).
class SMITH_API Polynomial {
public:
    Polynomial() = default;
    Polynomial(Integer constant);  // NOLINT(google-explicit-constructor): every integer is a polynomial
    template <std::integral T>
    Polynomial(T constant) : Polynomial(Integer(constant)) {}  // NOLINT(google-explicit-constructor): the same

    /// The sum of numerators[k] x^(lowest_power + k), over the denominator. Throws InputError if that is 0.
    static Polynomial from_coefficients(std::vector<Integer> numerators, Integer denominator = 1,
                                        std::int64_t lowest_power = 0);
    /// x^power
    static Polynomial monomial(std::int64_t power) { return from_coefficients({1}, 1, power); }

    /// From the lowest power up. Neither the first nor the last is 0, and the zero polynomial has none.
    [[nodiscard]] std::span<const Integer> numerators() const noexcept { return numerators_; }
    /// The least positive one.
    [[nodiscard]] const Integer& denominator() const noexcept { return denominator_; }
    [[nodiscard]] std::int64_t lowest_power() const noexcept { return lowest_power_; }
    /// The highest power; -1 for zero.
    [[nodiscard]] std::int64_t degree() const noexcept { return lowest_power_ + std::ssize(numerators_) - 1; }
    [[nodiscard]] bool is_zero() const noexcept { return numerators_.empty(); }

    /// As "x^2 - 4*x + 1/3" or "t - 1 + t^-1".
    [[nodiscard]] std::string to_string(std::string_view variable = "x") const;

    friend Polynomial operator+(const Polynomial& f, const Polynomial& g) { return f.plus(g, 1); }
    friend Polynomial operator-(const Polynomial& f, const Polynomial& g) { return f.plus(g, -1); }
    friend Polynomial operator-(const Polynomial& f) { return Polynomial().plus(f, -1); }
    friend Polynomial operator*(const Polynomial& f, const Polynomial& g) { return f.times(g); }
    friend bool operator==(const Polynomial&, const Polynomial&) = default;

private:
    [[nodiscard]] Polynomial plus(const Polynomial& other, int sign) const;
    [[nodiscard]] Polynomial times(const Polynomial& other) const;

    std::vector<Integer> numerators_;
    Integer denominator_ = 1;
    std::int64_t lowest_power_ = 0;
};

/// The polynomials, or the Laurent polynomials, over Q or a prime field.
class SMITH_API PolynomialRing {
public:
    /// From "Q[x]", "GF(7)[x]", "Q[t,1/t]" or "GF(7)[t,1/t]", with any name for the variable. Throws InputError on
    /// anything else, or if the number is no prime.
    explicit PolynomialRing(std::string_view name);

    /// 0 for Q.
    [[nodiscard]] const Integer& characteristic() const noexcept { return characteristic_; }
    [[nodiscard]] const std::string& variable() const noexcept { return variable_; }
    [[nodiscard]] bool is_laurent() const noexcept { return is_laurent_; }
    [[nodiscard]] std::string to_string() const;

    friend bool operator==(const PolynomialRing&, const PolynomialRing&) = default;

private:
    Integer characteristic_;
    std::string variable_;
    bool is_laurent_ = false;
};

/// A dense matrix of polynomials, stored by rows. Either dimension may be 0.
class SMITH_API PolynomialMatrix {
public:
    PolynomialMatrix() = default;
    /// The zero matrix.
    PolynomialMatrix(std::size_t rows, std::size_t cols);
    /// From rows * cols entries, row after row. Throws InputError on another count.
    PolynomialMatrix(std::size_t rows, std::size_t cols, std::vector<Polynomial> entries);
    /// Throws InputError on rows of different lengths.
    PolynomialMatrix(std::initializer_list<std::initializer_list<Polynomial>> rows);

    [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
    [[nodiscard]] std::size_t cols() const noexcept { return cols_; }

    Polynomial& operator()(std::size_t i, std::size_t j) { return entries_[i * cols_ + j]; }
    const Polynomial& operator()(std::size_t i, std::size_t j) const { return entries_[i * cols_ + j]; }
    [[nodiscard]] std::span<Polynomial> entries() noexcept { return entries_; }
    [[nodiscard]] std::span<const Polynomial> entries() const noexcept { return entries_; }

    [[nodiscard]] PolynomialMatrix transposed() const;

    friend bool operator==(const PolynomialMatrix&, const PolynomialMatrix&) = default;

private:
    std::size_t rows_ = 0;
    std::size_t cols_ = 0;
    std::vector<Polynomial> entries_;
};

}  // namespace smith
