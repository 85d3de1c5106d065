// The constants are from profiles. A unit is about 1/80 ns on one core.
#include "massager/costs.hpp"

#include <algorithm>
#include <cmath>

#include "lifting/relations.hpp"
#include "massager/tail.hpp"

namespace smith::detail {
namespace {

constexpr double nanosecond = 80;
/// A multiply-add of doubles.
constexpr double in_doubles = 4;

double limbs_of(std::size_t bits) { return static_cast<double>(bits) / 64 + 1; }

/// Lifting cuts the long columns alone into planes.
double average_planes(const Operand& a) {
    if (a.fits_shorts()) return 1;
    const auto share =
        static_cast<double>(a.long_lines(12, Layout::plain).size() + 32) / static_cast<double>(a.cols() + 32);
    return 1 + share * static_cast<double>(a.bits()) / 14;
}

}  // namespace

Costs::Costs(const Operand& a, Context& context)
    : a_(a),
      context_(context),
      has_shorts_(kernels(context).has_fast_shorts),
      n_(static_cast<double>(std::min(a.rows(), a.cols()))),
      entries_(static_cast<double>(a.rows()) * static_cast<double>(a.cols())),
      step_{(average_planes(a) + 1) * (entries_ + 32 * n_) * (has_shorts_ ? 2 : 8)} {}

std::size_t Costs::first_batch() const {
    // A block of k solutions takes k times fewer steps, but its lattice costs k^2 times more. On random and Vandermonde
    // matrices of orders 100 to 5000 this stays within a third of the best k for either.
    return static_cast<std::size_t>(std::min(std::ceil(n_ / 120), n_ < 3500 ? 12.0 : 18.0));
}

double Costs::lifting(std::size_t vectors, std::size_t bits, std::size_t all_bits) const {
    const auto digits = [&](std::size_t length) {
        return static_cast<double>(length + a_.bits() + 48) / (has_shorts_ ? 14 : 22);
    };
    const auto time = [&](std::size_t length, double per_digit, std::size_t products) {
        const double proof = static_cast<double>(products) * n_ * digits(length) / 2 * (has_shorts_ ? 1 : in_doubles);
        return digits(length) * (2 * per_digit * nanosecond + proof) + 5000 * nanosecond;
    };
    const BlockShape shape = cheapest_blocks(vectors, step_, digits(all_bits));
    return std::min(time(bits, step_.nanoseconds(vectors), vectors),
                    time(all_bits, shape.nanoseconds, ceil_div(vectors, shape.vectors)));
}

double Costs::core(std::size_t vectors, std::size_t bits) const {
    const auto count = static_cast<double>(vectors);
    const double entries = count * (count + static_cast<double>(context_.tuning.spare_vectors));
    return entries * nanosecond * (100 + 3 * std::pow(limbs_of(bits), 1.7) + 10 * count);
}

double Costs::elimination(const Integer& modulus) const {
    const double reading = a_.fits_shorts() ? 2 : 3 + 2 * limbs_of(a_.bits());
    double multiply_add = has_shorts_ && modulus <= short_modulus_limit ? 1.5 : 1.3 * in_doubles;
    double overhead = reading + multiply_add;
    if (modulus > double_modulus_limit) {
        const double limbs = limbs_of(bit_length(modulus));
        multiply_add = limbs * (120 + 3 * limbs);
        overhead += 600 + 20 * limbs * limbs;
    }
    return entries_ * (n_ / 3 * multiply_add + overhead * nanosecond) + 200 * n_ * nanosecond;
}

double Costs::tail(const Integer& m) const {
    // Looking for small factors of a long modulus would cost more than the estimate is worth.
    if (bit_length(m) > 2000) return elimination(m);
    double total = 0;
    for (const Integer& modulus : elimination_moduli(m, context_)) total += elimination(modulus);
    return total;
}

double Costs::determinants(std::size_t bits) const {
    const double primes = std::ceil(static_cast<double>(bits) / (has_shorts_ ? 14 : 23));
    return primes * elimination(has_shorts_ ? short_modulus_limit : double_modulus_limit);
}

double Costs::unimodularity_test(std::size_t factors, std::size_t witness_bits) const {
    const double order = n_ + static_cast<double>(factors);
    const double entry_bits = static_cast<double>(std::max(a_.bits(), witness_bits)) + 3 * std::log2(order) + 16;
    const double products = 4 * std::ceil(entry_bits / 21) * std::log2(order);
    return products * order * order * (order + 40 + entry_bits) * in_doubles;
}

}  // namespace smith::detail
