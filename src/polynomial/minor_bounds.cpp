#include <algorithm>
#include <numeric>

#include "base/fmpz.hpp"
#include "polynomial/rational.hpp"

namespace smith::detail {

void MinorBounds::Lines::add(std::size_t line, const Integer& norm, std::size_t degree) {
    squares.resize(std::max(squares.size(), line + 1));
    degrees.resize(squares.size());
    add_product(squares[line], norm, norm);
    degrees[line] = std::max(degrees[line], degree);
}

void MinorBounds::Lines::sort() {
    std::erase(squares, 0);
    std::ranges::sort(squares, std::greater());
    std::ranges::sort(degrees, std::greater());
}

MinorBounds::MinorBounds(const PolynomialMatrix& a) {
    for (std::size_t k = 0; k < a.entries().size(); ++k) {
        const Polynomial& f = a.entries()[k];
        if (f.is_zero()) continue;
        Integer norm;
        for (const Integer& c : f.numerators()) c < 0 ? norm -= c : norm += c;
        rows_.add(k / a.cols(), norm, static_cast<std::size_t>(f.degree()));
        cols_.add(k % a.cols(), norm, static_cast<std::size_t>(f.degree()));
    }
    rows_.sort();
    cols_.sort();
}

MinorBounds::MinorBounds(const RationalMatrix& a) {
    const auto add = [&](std::size_t i, std::size_t j, const Integer& norm) {
        rows_.add(i, norm, 1);
        cols_.add(j, norm, 1);
    };
    for (std::size_t i = 0; i < a.numerator.rows(); ++i) {
        for (std::size_t j = 0; j < a.numerator.cols(); ++j) {
            if (i != j && !is_zero(a.numerator(i, j))) add(i, j, a.numerator(i, j));
        }
        add(i, i, abs(a.numerator(i, i)) + abs(a.denominator));
    }
    rows_.sort();
    cols_.sort();
}

std::size_t MinorBounds::bits(std::size_t order) const {
    const auto bound = [&](const Lines& lines) {
        return bit_length(product(std::span(lines.squares).first(std::min(order, lines.squares.size()))));
    };
    return (std::min(bound(rows_), bound(cols_)) + 1) / 2;
}

std::size_t MinorBounds::degree(std::size_t order) const {
    const auto bound = [&](const Lines& lines) {
        const auto largest = std::span(lines.degrees).first(std::min(order, lines.degrees.size()));
        return std::accumulate(largest.begin(), largest.end(), std::size_t{0});
    };
    return std::min(bound(rows_), bound(cols_));
}

}  // namespace smith::detail
