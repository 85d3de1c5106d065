// What readers, checks and computations all need of a Polynomial.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "base/grid.hpp"
#include "smith/polynomial_form.hpp"

namespace smith::detail {

inline View<Polynomial> view(PolynomialMatrix& a) { return {a.entries().data(), a.rows(), a.cols(), a.cols()}; }

/// f x^power
Polynomial shifted(const Polynomial& f, std::int64_t power);
/// 1 / f over Q, for an f with one term.
Polynomial reciprocal_of_term(const Polynomial& f);
/// Whether p is 0, or the coefficients lie in [0, p).
bool has_residues(const Polynomial& f, const Integer& p);
/// With coefficients in [0, p), or f itself for p = 0. Empty if p divides the denominator.
std::optional<Polynomial> residues_of(Polynomial f, const Integer& p);
/// Throws InputError, which names the matrix and the entry, unless all are in the ring.
void require_in_ring(const PolynomialMatrix& a, const PolynomialRing& ring, const std::string& name);

/// For the ledger.
double stored_bytes(const Polynomial& f);
double stored_bytes(std::span<const Polynomial> entries);

struct PolynomialMultiplier {
    const char* name;
    bool Multipliers::*wanted;
    std::optional<PolynomialMatrix> PolynomialTransform::*matrix;
};

inline constexpr std::array polynomial_multipliers{
    PolynomialMultiplier{"U", &Multipliers::U, &PolynomialTransform::U},
    PolynomialMultiplier{"V", &Multipliers::V, &PolynomialTransform::V},
    PolynomialMultiplier{"Uinv", &Multipliers::Uinv, &PolynomialTransform::Uinv},
    PolynomialMultiplier{"Vinv", &Multipliers::Vinv, &PolynomialTransform::Vinv}};

/// Proved.
bool is_prime(const Integer& p);

}  // namespace smith::detail
