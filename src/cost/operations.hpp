// The time and space of single operations, from their counts and the rates.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "cost/rates.hpp"

namespace smith::detail {

/// Time is summed over the threads. Memory is what the step takes at its peak, beside its matrix.
struct Cost {
    double nanoseconds = 0;
    double bytes = 0;

    /// One after the other.
    friend Cost operator+(Cost a, Cost b) { return {a.nanoseconds + b.nanoseconds, std::max(a.bytes, b.bytes)}; }
    /// That many times over.
    friend Cost operator*(double count, Cost a) { return {count * a.nanoseconds, a.bytes}; }
};

/// On t threads, work that cannot be shared counts t times. The plan must not depend on t, so it takes one weight w for
/// all, and the choice between a serial and a shared route is then wrong by a factor of at most max(w, t / w). The
/// square root balances the losses on one thread and on the four of a small machine.
constexpr double serial_weight = 2;
constexpr double serial(double nanoseconds) { return serial_weight * nanoseconds; }

template <class Count>
constexpr double real(Count count) {
    return static_cast<double>(count);
}

/// Of one entry of a Matrix. A long one has GMP's header and the allocator's.
inline double integer_bytes(double bits) { return bits <= 62 ? 8 : 40 + bits / 8; }

/// A product of integers of these lengths.
template <class Bits>
double integer_product(Bits a_bits, Bits b_bits) {
    // Past this many limbs GMP leaves the schoolbook, and its time grows with about the power 1.55 of the length.
    constexpr double schoolbook_limbs = 24;
    const double a = real(a_bits) / 64 + 1;
    const double b = real(b_bits) / 64 + 1;
    const double shorter = std::min(a, b);
    const double saving = shorter <= schoolbook_limbs ? 1 : std::pow(shorter / schoolbook_limbs, -0.45);
    return rate::integer_call + rate::limb_product * a * b * saving;
}

/// With the reduction, which takes two products more.
inline double modular_product(std::size_t bits) { return 3 * integer_product(bits, bits); }
/// A gcd, an inverse or a rational reconstruction.
inline double integer_gcd(double bits) { return (3 + std::log2(bits / 64 + 1)) * integer_product(bits, bits) + bits; }
/// A step of Bareiss's elimination on one entry: two products and an exact division.
constexpr double bareiss_products = 3.5;

/// Reducing k vectors of that length, whose lattice has a volume of that many bits, and some more modulo them.
inline double lattice_reduction(std::size_t k, std::size_t more, std::size_t length, std::size_t bits) {
    const double swaps = real(k) * real(bits + k);
    const double each = real(k * std::min(length, 2 * k + 8)) * (1 + real(bits) / real(512 * k)) * rate::scalar_update;
    return serial(swaps * each) + 3 * real(k + more) * real(length) * integer_product(bits, bits);
}

/// Reading that much again and again, as lifting does.
inline double repeated_reading(double bytes) {
    constexpr double own_caches = 2e6;
    constexpr double shared_cache = 12e6;
    return bytes < own_caches ? 0 : bytes * (bytes < shared_cache ? rate::cached_byte : rate::memory_byte);
}

/// The work of sparse elimination, which it counts as it goes.
namespace sparse_work {
/// A pass over compressed rows.
inline double pass(std::size_t terms, std::size_t lines) { return 10 * rate::scalar_update * real(terms + 2 * lines); }
/// All the passes of a step over one long entry, each of which misses the cache.
constexpr double long_entry = 15 * rate::integer_call;
/// Adding a multiple of a row of machine integers.
inline double row_update(std::size_t terms) { return rate::scalar_update * real(terms + 5); }
/// The same for one long entry.
inline double long_update(double limb_products) {
    return 2 * (rate::integer_call + rate::limb_product * limb_products);
}
/// Writing into fresh memory.
inline double writing(double bytes) { return 5 * rate::memory_byte * bytes; }
/// A sweep of a block with `terms` nonzeros, which leaves `left` of that many bits.
inline Cost sweep(std::size_t terms, double updates, double left, std::size_t bits) {
    const double update = 3 * rate::scalar_update + (bits < 60 ? 0 : rate::limb_product * real(bits) / 32);
    const double bytes = left * (sizeof(std::size_t) + integer_bytes(real(bits)));
    return {8 * pass(terms, 0) + updates * update + 3 * writing(bytes), 2 * bytes};
}
/// Going on with the nonzeros that a sweep leaves, where the rank of those is at least `rank`. Some hundred pivots more
/// are assumed, in an array of which a third is nonzero.
inline double after_sweep(double terms, std::size_t rank) {
    return terms * (20 * rate::scalar_update + 3 * rate::double_product * real(rank + 256));
}
/// A pass over a full array that applies that many pivots.
inline double array_pass(double area, std::size_t pivots) {
    return area * (4 * rate::word_pass + rate::double_product * real(pivots));
}
/// The least that rounds take for each nonzero to get anywhere.
constexpr double least_rounds = 15 * rate::integer_call;
}  // namespace sparse_work

}  // namespace smith::detail
