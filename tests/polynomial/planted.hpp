// Random polynomials, and matrices with a known form.
#pragma once

#include <gtest/gtest.h>

#include "base/polynomials.hpp"
#include "base/random.hpp"
#include "polynomial/domains.hpp"

namespace smith {

inline void PrintTo(const Polynomial& f, std::ostream* out) { *out << f.to_string(); }

namespace testing {

/// One for each kind of word, and for the smallest fields.
inline const std::vector<Integer> characteristics{
    0, 2, 3, 32749, 65521, 1073741789, Integer("18446744073709551557"), Integer("618970019642690137449562111")};

inline PolynomialRing ring_over(const Integer& p, bool is_laurent = false) {
    return PolynomialRing((p == 0 ? "Q" : "GF(" + p.to_string() + ")") + (is_laurent ? "[x,1/x]" : "[x]"));
}

inline Polynomial random_element(const detail::PolynomialDomain& domain, std::size_t length, detail::Random& random) {
    std::vector<Integer> coefficients(length);
    for (Integer& c : coefficients) c = random.between(-3, 3);
    const std::int64_t denominator = domain.characteristic() == 0 ? random.between(1, 2) : 1;
    return domain.element(
        Polynomial::from_coefficients(coefficients, denominator, domain.is_laurent() ? random.between(-1, 0) : 0));
}

/// Canonical, each dividing the next, and often equal or with repeated irreducibles. Ones come first.
inline std::vector<Polynomial> random_chain(const detail::PolynomialDomain& domain, std::size_t count,
                                            detail::Random& random) {
    std::vector<Polynomial> chain;
    Polynomial factor = 1, quotient = Polynomial::monomial(1);
    while (chain.size() < count) {
        if (random.below(2) == 0)
            quotient = domain.element(Polynomial::monomial(2) + random_element(domain, 2, random));
        if (random.below(3) == 0) factor = domain.canonical(domain.product(factor, quotient));
        chain.push_back(factor);
    }
    return chain;
}

/// With this diagonal before random steps on rows and columns, which keep the determinant.
inline PolynomialMatrix planted_matrix(const detail::PolynomialDomain& domain, std::size_t rows, std::size_t cols,
                                       const std::vector<Polynomial>& diagonal, detail::Random& random) {
    PolynomialMatrix a(rows, cols);
    for (std::size_t i = 0; i < diagonal.size(); ++i) a(i, i) = diagonal[i];
    for (int side = 0; side < 2; ++side, a = a.transposed()) {
        for (std::size_t step = 0; a.rows() > 1 && step < 2 * a.rows(); ++step) {
            const std::size_t i = random.below(a.rows()), k = (i + 1 + random.below(a.rows() - 1)) % a.rows();
            const Polynomial q = random_element(domain, step % 4 == 0 ? 2 : 1, random);
            for (std::size_t j = 0; j < a.cols(); ++j) domain.subtract_product(a(i, j), q, a(k, j));
        }
    }
    return a;
}

}  // namespace testing
}  // namespace smith
