// Smith forms over polynomial rings, and the Frobenius form. Every answer is proved; docs/polynomials.md says how.
//
// An invariant factor is monic, and over a Laurent ring a polynomial with a nonzero constant term. Each function throws
// InputError on an entry that is not in the ring: one with a negative power, or with p in its denominator.
#pragma once

#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "smith/io.hpp"
#include "smith/polynomial.hpp"
#include "smith/solve.hpp"
#include "smith/verify.hpp"

namespace smith {

/// The Smith form diag(1, ..., 1, torsion..., 0, ..., 0) of a rows x cols matrix.
struct SMITH_API PolynomialForm {
    std::size_t rows = 0;
    std::size_t cols = 0;
    std::size_t rank = 0;
    /// The invariant factors other than 1 and 0, each dividing the next.
    std::vector<Polynomial> torsion;

    /// All min(rows, cols) invariant factors: ones first, zeros last.
    [[nodiscard]] std::vector<Polynomial> diagonal() const;

    friend bool operator==(const PolynomialForm&, const PolynomialForm&) = default;
};

/// The module R^free_rank + R/(torsion[0]) + R/(torsion[1]) + ... over a polynomial ring R.
struct SMITH_API PolynomialModule {
    std::size_t free_rank = 0;
    /// Each divides the next.
    std::vector<Polynomial> torsion;

    /// As "Q[x]^2 + (Q[x]/(x))^3 + Q[x]/(x^2 - x)"; the trivial module is "0".
    [[nodiscard]] std::string to_string(const PolynomialRing& ring) const;

    friend bool operator==(const PolynomialModule&, const PolynomialModule&) = default;
};

/// U A V = S with U and V invertible over the ring. Holds the multipliers that were asked for and no others.
struct PolynomialTransform {
    std::vector<Polynomial> S;
    std::optional<PolynomialMatrix> U, V, Uinv, Vinv;

    friend bool operator==(const PolynomialTransform&, const PolynomialTransform&) = default;
};

struct IrreduciblePower {
    Polynomial base;
    std::size_t exponent = 0;

    friend bool operator==(const IrreduciblePower&, const IrreduciblePower&) = default;
};

/// Order n and degree d cost about n^3 d^2 operations modulo p, and over Q the same for each word of the minors.
SMITH_API PolynomialForm smith_form(const PolynomialMatrix& a, const PolynomialRing& ring, const Options& options = {});
/// A full rank usually costs one elimination of constants.
SMITH_API std::size_t rank(const PolynomialMatrix& a, const PolynomialRing& ring, const Options& options = {});
/// With its unit. Throws InputError unless a is square.
SMITH_API Polynomial determinant(const PolynomialMatrix& a, const PolynomialRing& ring, const Options& options = {});
/// R^rows modulo the columns, or R^cols modulo the rows.
SMITH_API PolynomialModule cokernel(const PolynomialMatrix& a, const PolynomialRing& ring,
                                    Side relations = Side::columns, const Options& options = {});
/// H_0, ..., H_n from D_1, ..., D_n, as for integer maps.
SMITH_API std::vector<PolynomialModule> homology(std::span<const PolynomialMatrix> boundaries,
                                                 const PolynomialRing& ring, const Options& options = {});

/// By Euclid's algorithm, which costs far more than the form: over Q the multipliers are long by nature.
SMITH_API PolynomialTransform transform(const PolynomialMatrix& a, const PolynomialRing& ring,
                                        Multipliers wanted = {.U = true, .V = true}, const Options& options = {});
/// Whether S is the Smith form of a, and the multipliers belong to one factorisation. It needs U or Uinv, and V or
/// Vinv, and costs their products and determinants.
SMITH_API Verdict verify(const PolynomialMatrix& a, const PolynomialTransform& transform, const PolynomialRing& ring,
                         const Options& options = {});

/// The monic irreducibles whose product is f times a unit, by degree. Throws InputError if f is 0.
SMITH_API std::vector<IrreduciblePower> irreducible_factors(const Polynomial& f, const PolynomialRing& ring);

/// A P = P F, with P invertible. F has the companion matrices of the factors along its diagonal, each with ones below
/// its own diagonal and the negated coefficients in its last column.
struct FrobeniusTransform {
    std::vector<Polynomial> factors;
    RationalMatrix F;
    Matrix P;

    friend bool operator==(const FrobeniusTransform&, const FrobeniusTransform&) = default;
};

/// The invariant factors of x I - A other than 1, each dividing the next: over Q for Ring::integers(), and otherwise
/// modulo a prime. Two matrices are similar exactly when these agree. It costs a few products of matrices modulo p, and
/// over Q the same for each word of the answer. Throws InputError unless a is square and the modulus is prime.
SMITH_API std::vector<Polynomial> frobenius_form(const RationalMatrix& a, const Ring& ring = Ring::integers(),
                                                 const Options& options = {});
SMITH_API FrobeniusTransform frobenius_transform(const RationalMatrix& a, const Ring& ring = Ring::integers(),
                                                 const Options& options = {});

/// Reads a file, or standard input for "-". Throws InputError, with the place and the cause, on anything but one
/// matrix over the ring.
SMITH_API PolynomialMatrix read_matrix(const std::string& path, const PolynomialRing& ring,
                                       const ReadOptions& reading = {}, const Options& options = {});
/// The same for a file's contents.
SMITH_API PolynomialMatrix parse_matrix(std::string_view bytes, const PolynomialRing& ring,
                                        const ReadOptions& reading = {}, const Options& options = {});
/// In any format that can be written but mtx and sms, which throw InputError.
SMITH_API void write_matrix(std::ostream& out, const PolynomialMatrix& a, const PolynomialRing& ring,
                            Format format = Format::plain, const Options& options = {});

}  // namespace smith
