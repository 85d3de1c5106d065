// Linear algebra modulo a prime of one word, in short steps of FLINT's.
#pragma once

#include <optional>

#include "verify/steps.hpp"
// After base/fmpz.hpp, which includes GMP first.
#include <flint/nmod_mat.h>

namespace smith::detail::exact {

/// Every prime of the verifier passes 2^prime_bits, and is below twice that.
constexpr std::size_t prime_bits = 58;

/// The first prime of the verifier for 0, and otherwise the one after p.
ulong prime_after(ulong p);

/// A matrix modulo a prime.
class PrimeMatrix {
public:
    /// The zero matrix.
    PrimeMatrix(std::size_t rows, std::size_t cols, ulong p);
    /// a, followed by `spare_cols` zero columns.
    PrimeMatrix(const Matrix& a, ulong p, Context& context, std::size_t spare_cols = 0);
    PrimeMatrix(PrimeMatrix&& other) noexcept;
    ~PrimeMatrix() { nmod_mat_clear(&matrix_); }

    [[nodiscard]] std::size_t rows() const { return static_cast<std::size_t>(matrix_.r); }
    [[nodiscard]] std::size_t cols() const { return static_cast<std::size_t>(matrix_.c); }
    [[nodiscard]] ulong prime() const { return matrix_.mod.n; }
    [[nodiscard]] ulong& operator()(std::size_t i, std::size_t j) const { return nmod_mat_entry(&matrix_, i, j); }
    [[nodiscard]] nmod_mat_struct* get() { return &matrix_; }
    [[nodiscard]] const nmod_mat_struct* get() const { return &matrix_; }

private:
    nmod_mat_struct matrix_{};
};

/// det a mod p for each of the primes, for a square a.
std::vector<ulong> determinants_mod(const Matrix& a, std::span<const ulong> primes, Steps& steps);

/// Whether the columns of a are independent modulo p.
bool has_full_column_rank_mod(const Matrix& a, ulong p, Steps& steps);

/// Empty if the square matrix a is singular modulo p.
std::optional<PrimeMatrix> prime_inverse(const Matrix& a, ulong p, Steps& steps);

/// a b, with entries between -p/2 and p/2.
Matrix symmetric_product(const PrimeMatrix& a, const Matrix& b, Steps& steps);

}  // namespace smith::detail::exact
