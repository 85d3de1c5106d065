// The constants are from profiles on an AMD Zen 3, where a unit is about 1/80 ns on one core.
#include "massager/costs.hpp"

#include <algorithm>
#include <cmath>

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
      planes_(average_planes(a)) {}

std::size_t Costs::free_vectors() const {
    const double bytes = (planes_ + 1) * entries_ * (has_shorts_ ? 2 : 8);
    return bytes < 1e6 ? 1 : bytes < 24e6 ? 2 : 6;
}

double Costs::lifting(std::size_t vectors, std::size_t bits) const {
    const double steps = static_cast<double>(bits + a_.bits() + 48) / (has_shorts_ ? 14 : 22);
    const auto count = static_cast<double>(vectors);
    const double products = std::max(count + 1, static_cast<double>(free_vectors() + 1)) * (planes_ + 1) * entries_;
    const double proof = count * n_ * (steps / 2 + 4 * nanosecond);
    return steps * ((products + proof) * (has_shorts_ ? 1 : in_doubles) + 200 * nanosecond) + 5000 * nanosecond;
}

double Costs::core(std::size_t vectors, std::size_t bits) const {
    const auto count = static_cast<double>(vectors);
    const double entries = count * (count + static_cast<double>(context_.tuning.spare_vectors));
    return entries * nanosecond * (100 + 3 * std::pow(limbs_of(bits), 1.7) + 10 * count);
}

double Costs::elimination(const Integer& modulus) const {
    const double reading = a_.fits_shorts() ? 2 : 8 + 3 * limbs_of(a_.bits());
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
