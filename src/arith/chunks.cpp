#include "arith/chunks.hpp"

#include <vector>

namespace smith::detail {

void split_into_several_chunks(const Integer& x, std::size_t bits, double* chunks, std::size_t count,
                               std::size_t stride) {
    const auto only_limb = static_cast<ulong>(is_small(x) ? std::abs(*raw(x)) : 0);
    const ulong* limbs = is_small(x) ? &only_limb : COEFF_TO_PTR(*raw(x))->_mp_d;
    const std::size_t size = is_small(x) ? 1 : fmpz_size(raw(x));
    const double direction = is_small(x) ? (*raw(x) < 0 ? -1 : 1) : sign(x);
    const auto limb = [&](std::size_t index) { return index < size ? limbs[index] : 0; };
    for (std::size_t u = 0, position = 0; u < count; ++u, position += bits) {
        const __uint128_t window = __uint128_t{limb(position / 64 + 1)} << 64 | limb(position / 64);
        const ulong chunk = static_cast<ulong>(window >> (position % 64)) & ((ulong{1} << bits) - 1);
        chunks[u * stride] = direction * static_cast<double>(static_cast<slong>(chunk));
    }
}

namespace {

template <class Chunk>
Integer join_any_chunks(const Chunk* chunks, std::size_t count, std::size_t stride, std::size_t bits) {
    if (count == 1) return static_cast<slong>(chunks[0]);
    // Two's complement, limb by limb. `pending` is the sum so far without the limbs written.
    thread_local std::vector<ulong> limbs;
    limbs.clear();
    __int128_t pending = 0;
    for (std::size_t u = 0, shift = 0; u < count; ++u, shift += bits) {
        if (shift >= 64) {
            limbs.push_back(static_cast<ulong>(pending));
            pending >>= 64;
            shift -= 64;
        }
        pending += static_cast<__int128_t>(static_cast<__uint128_t>(static_cast<slong>(chunks[u * stride])) << shift);
    }
    if (limbs.empty() && pending == static_cast<slong>(pending)) return static_cast<slong>(pending);
    limbs.push_back(static_cast<ulong>(pending));
    limbs.push_back(static_cast<ulong>(pending >> 64));
    Integer result;
    fmpz_set_signed_ui_array(raw(result), limbs.data(), static_cast<slong>(limbs.size()));
    return result;
}

}  // namespace

Integer join_chunks(const double* chunks, std::size_t count, std::size_t stride, std::size_t bits) {
    return join_any_chunks(chunks, count, stride, bits);
}

Integer join_diagonals(View<const double> chunks, std::size_t bits) {
    thread_local std::vector<slong> sums;
    sums.assign(chunks.rows() + chunks.cols() - 1, 0);
    for (std::size_t u = 0; u < chunks.rows(); ++u) {
        for (std::size_t v = 0; v < chunks.cols(); ++v) sums[u + v] += static_cast<slong>(chunks(u, v));
    }
    return join_any_chunks(sums.data(), sums.size(), 1, bits);
}

}  // namespace smith::detail
