// The residue number system: an integer matrix as its residues modulo word-size primes.
#pragma once

#include <cstddef>
#include <vector>

#include "backend/products.hpp"
#include "smith/matrix.hpp"

namespace smith::detail {

/// One matrix of symmetric residues for each prime of a basis.
using RnsMatrix = std::vector<Grid<double>>;

/// Distinct odd primes p_i with product P, and the constants of the Chinese remainder theorem.
///
/// With y_i = x (P/p_i)^-1 mod p_i, the value is x = sum y_i P/p_i - alpha P, where alpha is the integer nearest to
/// sum y_i / p_i. That sum is alpha + x/P, and in doubles it is off by less than epsilon = size^2 2^-52. So alpha is
/// right whenever |x| < (1/2 - epsilon) P. Otherwise the result is still congruent to x, and below (1/2 + epsilon) P.
class RnsBasis {
public:
    RnsBasis(const std::vector<std::size_t>& primes, Context& context);

    /// Consecutive primes below `below` whose product is at least `least`; none if they run out.
    static std::vector<std::size_t> consecutive_primes(std::size_t below, const Integer& least);

    [[nodiscard]] std::size_t size() const { return primes_.size(); }
    [[nodiscard]] Modulus modulus(std::size_t i) const { return {primes_[i], reciprocals_[i]}; }
    [[nodiscard]] LaneModuli lane_moduli() const { return {primes_.data(), reciprocals_.data()}; }
    [[nodiscard]] const Integer& product() const { return product_; }
    /// x mod p_i
    [[nodiscard]] double residue(const Integer& x, std::size_t i) const;
    /// The (P/p_i)^-1 mod p_i.
    [[nodiscard]] const std::vector<double>& inverse_interpolants() const { return inverse_interpolants_; }
    /// Row i holds P/p_i modulo each prime of `other`, and a last row -P.
    [[nodiscard]] Grid<double> interpolants_modulo(const RnsBasis& other, Context& context) const;

    [[nodiscard]] RnsMatrix zeros(std::size_t rows, std::size_t cols) const;
    /// The same, with the page faults on all threads.
    [[nodiscard]] RnsMatrix zeros(std::size_t rows, std::size_t cols, Context& context) const;
    [[nodiscard]] RnsMatrix to_residues(const Matrix& a, Context& context) const;
    [[nodiscard]] Matrix to_integers(const RnsMatrix& a, Context& context) const;

    /// C += sign A B
    void add_product(RnsMatrix& c, double sign, const RnsMatrix& a, const RnsMatrix& b, Context& context) const;

private:
    friend class RnsConversion;

    /// The y_i of the rows [top, bottom) of a, one after the other, and then alpha, in size() + 1 rows.
    [[nodiscard]] Grid<double> coordinates(const RnsMatrix& a, std::size_t top, std::size_t bottom,
                                           Context& context) const;

    /// The widest chunks of which `terms` products with residues have an exact sum.
    [[nodiscard]] std::size_t chunk_bits(std::size_t terms) const;

    std::vector<double> primes_, reciprocals_;
    Integer product_ = 1;
    std::vector<double> inverse_interpolants_;
};

/// Changes the basis without forming the integers. Exact under the condition that RnsBasis states.
class RnsConversion {
public:
    /// The bases must outlive the conversion.
    RnsConversion(const RnsBasis& from, const RnsBasis& to, Context& context)
        : from_(from), to_(to), interpolants_(from.interpolants_modulo(to, context)) {}
    RnsMatrix operator()(const RnsMatrix& source, Context& context) const;

private:
    const RnsBasis& from_;
    const RnsBasis& to_;
    /// The interpolants of `from` modulo each prime of `to`.
    Grid<double> interpolants_;
};

}  // namespace smith::detail
