#include "smith/polynomial.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/fmpz_poly.h>

#include "base/polynomials.hpp"
#include "smith/error.hpp"

namespace smith {

Polynomial::Polynomial(Integer constant) {
    if (constant != 0) numerators_.push_back(std::move(constant));
}

Polynomial Polynomial::from_coefficients(std::vector<Integer> numerators, Integer denominator,
                                         std::int64_t lowest_power) {
    // Sums of powers then stay far from overflow.
    constexpr std::int64_t most_power = std::int64_t{1} << 40;
    if (denominator == 0) throw InputError("the denominator of a polynomial is 0");
    if (lowest_power > most_power || lowest_power < -most_power) throw InputError("a power is past 2^40");
    while (!numerators.empty() && detail::is_zero(numerators.back())) numerators.pop_back();
    Polynomial f;
    if (numerators.empty()) return f;
    const auto first = std::ranges::find_if_not(numerators, [](const Integer& c) { return detail::is_zero(c); });
    f.lowest_power_ = lowest_power + (first - numerators.begin());
    numerators.erase(numerators.begin(), first);
    if (denominator != 1) {
        const Integer common = detail::shared_content(detail::abs(denominator), numerators) * detail::sign(denominator);
        if (common != 1) {
            for (Integer& c : numerators) c = detail::exact_quotient(c, common);
        }
        denominator /= common;
        f.denominator_ = std::move(denominator);
    }
    f.numerators_ = std::move(numerators);
    return f;
}

Polynomial Polynomial::plus(const Polynomial& other, int sign) const {
    if (other.is_zero()) return *this;
    const std::int64_t lowest = is_zero() ? other.lowest_power_ : std::min(lowest_power_, other.lowest_power_);
    const std::int64_t highest = is_zero() ? other.degree() : std::max(degree(), other.degree());
    std::vector<Integer> sum(static_cast<std::size_t>(highest - lowest + 1));
    Integer common = detail::lcm(denominator_, other.denominator_);
    const auto add = [&](const Polynomial& f, int factor) {
        const Integer scale = detail::exact_quotient(common, f.denominator_) * factor;
        auto place = static_cast<std::size_t>(f.lowest_power_ - lowest);
        for (const Integer& c : f.numerators_) detail::add_product(sum[place++], c, scale);
    };
    add(*this, 1);
    add(other, sign);
    return from_coefficients(std::move(sum), std::move(common), lowest);
}

Polynomial Polynomial::times(const Polynomial& other) const {
    if (is_zero() || other.is_zero()) return {};
    if (numerators_.size() < other.numerators_.size()) return other.times(*this);
    std::vector<Integer> product(numerators_.size() + other.numerators_.size() - 1);
    _fmpz_poly_mul(detail::raw(product[0]), detail::raw(numerators_[0]), std::ssize(numerators_),
                   detail::raw(other.numerators_[0]), std::ssize(other.numerators_));
    return from_coefficients(std::move(product), denominator_ * other.denominator_,
                             lowest_power_ + other.lowest_power_);
}

std::string Polynomial::to_string(std::string_view variable) const {
    std::string text;
    for (std::int64_t power = degree(); power >= lowest_power_; --power) {
        const Integer& c = numerators_[static_cast<std::size_t>(power - lowest_power_)];
        if (detail::is_zero(c)) continue;
        text += text.empty() ? (c < 0 ? "-" : "") : (c < 0 ? " - " : " + ");
        const Integer size = detail::abs(c);
        if (power == 0 || size != denominator_) {
            const Integer common = detail::gcd(size, denominator_);
            text += (size / common).to_string();
            if (common != denominator_) text.append("/").append((denominator_ / common).to_string());
            if (power != 0) text += '*';
        }
        if (power != 0) text += variable;
        if (power != 0 && power != 1) text.append("^").append(std::to_string(power));
    }
    return text.empty() ? "0" : text;
}

PolynomialMatrix::PolynomialMatrix(std::size_t rows, std::size_t cols) : rows_(rows), cols_(cols) {
    if (cols != 0 && rows > entries_.max_size() / cols)
        throw ResourceError("a " + detail::shape_text(*this) + " matrix has too many entries");
    entries_.resize(rows * cols);
}

PolynomialMatrix::PolynomialMatrix(std::size_t rows, std::size_t cols, std::vector<Polynomial> entries)
    : rows_(rows), cols_(cols), entries_(std::move(entries)) {
    if (std::size_t count = 0; __builtin_mul_overflow(rows, cols, &count) || count != entries_.size()) {
        throw InputError("a " + detail::shape_text(*this) + " matrix cannot have " + std::to_string(entries_.size()) +
                         " entries");
    }
}

PolynomialMatrix::PolynomialMatrix(std::initializer_list<std::initializer_list<Polynomial>> rows)
    : rows_(rows.size()), cols_(rows.size() == 0 ? 0 : rows.begin()->size()) {
    for (const auto& row : rows) {
        if (row.size() != cols_) throw InputError("the rows of a matrix have different lengths");
        entries_.insert(entries_.end(), row.begin(), row.end());
    }
}

PolynomialMatrix PolynomialMatrix::transposed() const {
    PolynomialMatrix result(cols_, rows_);
    for (std::size_t k = 0; k < entries_.size(); ++k) result(k % cols_, k / cols_) = entries_[k];
    return result;
}

namespace detail {

Polynomial shifted(const Polynomial& f, std::int64_t power) {
    return Polynomial::from_coefficients({f.numerators().begin(), f.numerators().end()}, f.denominator(),
                                         f.lowest_power() + power);
}

Polynomial reciprocal_of_term(const Polynomial& f) {
    return Polynomial::from_coefficients({f.denominator()}, f.numerators().front(), -f.lowest_power());
}

bool has_residues(const Polynomial& f, const Integer& p) {
    const auto is_reduced = [&](const Integer& c) { return c >= 0 && c < p; };
    return p == 0 || (f.denominator() == 1 && std::ranges::all_of(f.numerators(), is_reduced));
}

std::optional<Polynomial> residues_of(Polynomial f, const Integer& p) {
    if (has_residues(f, p)) return f;
    if (divides(p, f.denominator())) return std::nullopt;
    const Integer scale = f.denominator() == 1 ? Integer(1) : inverse_mod(f.denominator(), p);
    std::vector<Integer> residues(f.numerators().begin(), f.numerators().end());
    for (Integer& c : residues) {
        if (scale != 1) c *= scale;
        reduce(c, p);
    }
    return Polynomial::from_coefficients(std::move(residues), 1, f.lowest_power());
}

void require_in_ring(const PolynomialMatrix& a, const PolynomialRing& ring, const std::string& name) {
    const Integer& p = ring.characteristic();
    for (std::size_t k = 0; k < a.entries().size(); ++k) {
        const Polynomial& f = a.entries()[k];
        const bool has_pole = f.lowest_power() < 0 && !ring.is_laurent();
        if (!has_pole && (p == 0 || f.denominator() == 1 || !divides(p, f.denominator()))) continue;
        throw InputError("row " + std::to_string(k / a.cols() + 1) + ", column " + std::to_string(k % a.cols() + 1) +
                         " of " + name + " is not in " + ring.to_string() + ": it has " +
                         (has_pole ? "a negative power" : p.to_string() + " in a denominator"));
    }
}

double stored_bytes(const Polynomial& f) {
    std::size_t bytes = sizeof(Polynomial) + f.numerators().size_bytes();
    for (const Integer& c : f.numerators()) bytes += is_small(c) ? 0 : sizeof(mpz_t) + bit_length(c) / 8;
    return static_cast<double>(bytes);
}

double stored_bytes(std::span<const Polynomial> entries) {
    double bytes = 0;
    for (const Polynomial& f : entries) bytes += stored_bytes(f);
    return bytes;
}

}  // namespace detail
}  // namespace smith
