// The product of long words, written once over a description of the instruction set:
//
//     Words              a vector of eight unsigned words of 64 bits
//     add_low(s, a, b)   s plus the low half of the product of the low 52 bits of a and b
//     add_high(s, a, b)  the same with its high half
#pragma once

#include "backend/kernels/kernels.hpp"
#include "backend/kernels/unrolled.hpp"

namespace smith::detail {

template <class Isa, bool IsWide>
[[gnu::flatten]] static void multiply_long_tile(const LongProduct& product, LongTile& tile) {
    using Words = typename Isa::Words;
    constexpr std::size_t lanes = sizeof(Words) / sizeof(std::uint64_t);
    constexpr std::size_t vectors = LongTile::cols / lanes;
    Words low[LongTile::rows * vectors] = {};
    Words high[LongTile::rows * vectors] = {};
    const std::size_t stride = product.a_stride;
    const std::uint64_t* b = product.strip;
    for (const std::uint64_t *a = product.a, *const end = a + product.depth; a != end; ++a, b += LongTile::cols) {
        Words strip[vectors];
        unrolled<vectors>([&](std::size_t v) { __builtin_memcpy(&strip[v], b + v * lanes, sizeof(Words)); });
        unrolled<LongTile::rows>([&](std::size_t i) {
            const Words factor = Words{} + a[i * stride];
            unrolled<vectors>([&](std::size_t v) {
                low[i * vectors + v] = Isa::add_low(low[i * vectors + v], factor, strip[v]);
                high[i * vectors + v] = Isa::add_high(high[i * vectors + v], factor, strip[v]);
            });
        });
        if constexpr (IsWide) {
            unrolled<vectors>([&](std::size_t v) { strip[v] >>= 52; });
            unrolled<LongTile::rows>([&](std::size_t i) {
                const Words factor = Words{} + a[i * stride];
                unrolled<vectors>([&](std::size_t v) {
                    high[i * vectors + v] = Isa::add_low(high[i * vectors + v], factor, strip[v]);
                });
            });
        }
    }
    unrolled<LongTile::rows * vectors>([&](std::size_t s) {
        const Words sums[] = {low[s], high[s]};
        __builtin_memcpy(tile.low + s * lanes, &sums[0], sizeof(Words));
        __builtin_memcpy(tile.high + s * lanes, &sums[1], sizeof(Words));
    });
}

template <class Isa>
static void multiply_longs(const LongProduct& product, LongTile& tile) {
    (product.is_wide ? multiply_long_tile<Isa, true> : multiply_long_tile<Isa, false>)(product, tile);
}

}  // namespace smith::detail
