// Every kernel, written once over a description of the instruction set:
//
//     Lanes                   a vector of 32-bit integers, each also read as two shorts
//     tile_rows, tile_vectors the shape of the accumulators
//     multiply_add(s, a, b)   s + a.low b.low + a.high b.high in each lane, modulo 2^32
//     multiply_add_bytes      optional: the same for four signed bytes of a and four unsigned ones of b
//     pair_operand(pair)      optional: the a of multiply_add, if that does not need the pair in every lane
//     Floats                  a vector of at most float_lanes floats
//     Doubles, widen(p)       a vector of doubles, and as many floats converted to one
//
// The plain loops are for the compiler to vectorise. Nothing here calls an inline function of another header,
// since the linker could pick a copy that was compiled for a newer CPU.
#pragma once

#include "backend/kernels/sparse.hpp"
#include "backend/kernels/unrolled.hpp"

namespace smith::detail {

template <class Isa>
class GenericKernels {
public:
    static constexpr Kernels table(const char* name, bool has_fast_shorts) {
        Kernels result{name,
                       has_fast_shorts,
                       width,
                       Isa::tile_rows,
                       pack,
                       pack_transposed,
                       add_product<false>,
                       subtract_product_mod<false>,
                       {combine_shorts, divide<Short>},
                       {combine_doubles, divide<double>},
                       reduce,
                       add_multiple,
                       add_dots,
                       multiply_lanes,
                       add_lane_products,
                       GenericSparseKernels<Isa>::table(),
                       nullptr,
                       nullptr,
                       nullptr};
        if constexpr (requires(Lanes x) { Isa::multiply_add_bytes(x, x, x); }) {
            result.add_byte_product = add_product<true>;
            result.subtract_byte_product_mod = subtract_product_mod<true>;
        }
        return result;
    }

private:
    using Lanes = typename Isa::Lanes;
    using Int = std::int32_t;
    using Size = std::size_t;
    static constexpr Size lanes = sizeof(Lanes) / sizeof(Int);
    static constexpr Size vectors = Isa::tile_vectors;
    static constexpr Size width = lanes * vectors;

    /// The nearest integer, for |x| < 2^51: the sum has no bits left for a fraction.
    static double nearest(double x) { return (x + 0x1.8p52) - 0x1.8p52; }
    /// x mod m for |x| <= 2^50. The quotient is off by under 1/(4m), too little to pass m/2.
    static double residue(double x, Modulus m) { return x - nearest(x * m.reciprocal) * m.value; }
    /// Up to exact_limit the first pass may miss m/2 by 1.
    static double wide_residue(double x, Modulus m) { return residue(residue(x, m), m); }

    /// Each sum of a tile is 2^16 high + low.
    struct Tile {
        alignas(sizeof(Lanes)) Int low[Isa::tile_rows * width];
        alignas(sizeof(Lanes)) Int high[Isa::tile_rows * width];
    };

    static Lanes load(const void* source) {
        Lanes value;
        __builtin_memcpy(&value, source, sizeof value);
        return value;
    }
    static void store(void* target, Lanes value) { __builtin_memcpy(target, &value, sizeof value); }
    static auto pair_operand(Int pair) {
        if constexpr (requires { Isa::pair_operand(pair); }) {
            return Isa::pair_operand(pair);
        } else {
            return Lanes{} + pair;
        }
    }

    /// The part of the next strip that a tile fetches: `step` shorts for each pair.
    struct Ahead {
        const Short* start;
        Size step;
    };

    template <bool InBytes>
    static Lanes multiply_add(Lanes sum, Int pair, Lanes b) {
        if constexpr (InBytes) {
            return Isa::multiply_add_bytes(sum, Lanes{} + pair, b);
        } else {
            return Isa::multiply_add(sum, pair_operand(pair), b);
        }
    }

    template <bool InBytes, Size Rows>
    [[gnu::noinline, gnu::flatten]] static void multiply_tile(const ShortProduct& product, const Short* a, Ahead ahead,
                                                              Tile& tile) {
        constexpr Size count = Rows * vectors;
        Lanes sums[count] = {};
        unrolled<count>([&](Size s) { store(tile.high + s * lanes, Lanes{}); });
        const Size stride = product.a_stride;
        const Size longest_run = product.run;
        const Short* b = product.strip;
        // A tile that is alone fetches whole lines ahead. Several share them, so each takes shorter steps.
        constexpr Size lines = (2 * width + 31) / 32;
        const Size spacing = Rows == Isa::tile_rows && ahead.step < 2 * width ? ahead.step / lines : 32;
        for (Size left = product.pairs; left != 0;) {
            const Size run = left < longest_run ? left : longest_run;
            left -= run;
            const Short* const end = a + 2 * run;
            do {
                unrolled<lines>([&](Size line) { __builtin_prefetch(ahead.start + line * spacing, 0, 2); });
                ahead.start += ahead.step;
                Lanes strip[vectors];
                unrolled<vectors>([&](Size v) { strip[v] = load(b + 2 * v * lanes); });
                unrolled<Rows>([&](Size i) {
                    Int pair = 0;
                    __builtin_memcpy(&pair, a + i * stride, sizeof pair);
                    unrolled<vectors>([&](Size v) {
                        sums[i * vectors + v] = multiply_add<InBytes>(sums[i * vectors + v], pair, strip[v]);
                    });
                });
                a += 2;
                b += 2 * width;
            } while (a != end);
            if (left == 0) break;
            unrolled<count>([&](Size s) {
                store(tile.high + s * lanes, load(tile.high + s * lanes) + (sums[s] >> 16));
                sums[s] &= 0xffff;
            });
        }
        unrolled<count>([&](Size s) { store(tile.low + s * lanes, sums[s]); });
    }

    template <bool InBytes, Size Rows = Isa::tile_rows>
    static void multiply_rows(Size rows, const ShortProduct& product, const Short* a, Ahead ahead, Tile& tile) {
        if constexpr (Rows > 1) {
            if (rows < Rows) return multiply_rows<InBytes, Rows - 1>(rows, product, a, ahead, tile);
        }
        multiply_tile<InBytes, Rows>(product, a, ahead, tile);
    }

    /// c = update(c, high, low) for each entry of the product.
    template <bool InBytes, class Word, class Update>
    static void update_by_product(const ShortProduct& product, Word* c, Size c_stride, Update update) {
        Tile tile;
        // The hardware alone does not run far enough ahead of a strip that comes from memory. Several tiles share the
        // next strip among them, so that its reading hides behind their arithmetic.
        const Size tiles = (product.rows + Isa::tile_rows - 1) / Isa::tile_rows;
        Ahead ahead =
            tiles == 1 ? Ahead{product.strip + 1024, 2 * width} : Ahead{product.next_strip, 2 * width / tiles};
        for (Size top = 0; top < product.rows; top += Isa::tile_rows) {
            const Size rows = product.rows - top < Isa::tile_rows ? product.rows - top : Isa::tile_rows;
            multiply_rows<InBytes>(rows, product, product.a + top * product.a_stride, ahead, tile);
            ahead.start += ahead.step * product.pairs;
            for (Size i = 0; i < rows; ++i) {
                Word* __restrict row = c + (top + i) * c_stride;
                const auto update_row = [&](Size cols) {
#pragma omp simd
                    for (Size j = 0; j < cols; ++j) {
                        row[j] = update(row[j], tile.high[i * width + j], tile.low[i * width + j]);
                    }
                };
                if (product.cols == width) {
                    update_row(width);  // a constant, so that the loop unrolls
                } else {
                    update_row(product.cols);
                }
            }
        }
    }

    template <bool InBytes>
    static void add_product(const ShortProduct& product, double* c, Size c_stride, double sign) {
        update_by_product<InBytes>(product, c, c_stride,
                                   [sign](double x, Int high, Int low) { return x + sign * (high * 65536.0 + low); });
    }

    /// A sum is at most 2^43, so a quotient from four roundings in floats leaves a rest below 2^21 + 2m. That is known
    /// from its low 32 bits, and its own quotient is off by under 1/(2m), too little to pass m/2.
    template <bool InBytes>
    static void subtract_product_mod(const ShortProduct& product, Short* c, Size c_stride, Modulus m) {
        using Bits = std::uint32_t;
        const auto modulus = static_cast<float>(m.value);
        const auto reciprocal = static_cast<float>(m.reciprocal);
        const auto whole = static_cast<Bits>(m.value);
        update_by_product<InBytes>(product, c, c_stride, [=](Short x, Int high, Int low) {
            const auto estimate =
                static_cast<Int>((static_cast<float>(high) * 0x1p16F + static_cast<float>(low)) * reciprocal);
            const Bits excess =
                (static_cast<Bits>(high) << 16) + static_cast<Bits>(low) - static_cast<Bits>(estimate) * whole;
            const auto rest = static_cast<float>(x - static_cast<Int>(excess));
            return static_cast<Short>(static_cast<Int>(rest - ((rest * reciprocal + 0x1.8p23F) - 0x1.8p23F) * modulus));
        });
    }

    static void pack(const Short* __restrict b, Size stride, Size depth, Size cols, Short* __restrict strip) {
        const auto interleave = [&](Size count) {
            for (; depth >= 2; depth -= 2, b += 2 * stride, strip += 2 * width) {
#pragma omp simd
                for (Size j = 0; j < count; ++j) {
                    strip[2 * j] = b[j];
                    strip[2 * j + 1] = b[stride + j];
                }
            }
        };
        if (cols == width) {
            interleave(width);
        } else {
            interleave(cols);
        }
        for (Size j = 0; depth == 1 && j < cols; ++j) strip[2 * j] = b[j];
    }

    static void pack_transposed(const Short* b, Size stride, Size depth, Size cols, Short* strip) {
        constexpr Size line = 32;  // shorts of each row to take while its cache line is at hand
        const Size even = depth - depth % 2;
        for (Size first = 0; first < even; first += line) {
            const Size last = first + line < even ? first + line : even;
            for (Size j = 0; j < cols; ++j) {
                for (Size k = first; k < last; k += 2) {
                    __builtin_memcpy(strip + k * width + 2 * j, b + j * stride + k, 2 * sizeof(Short));
                }
            }
        }
        for (Size j = 0; even != depth && j < cols; ++j) strip[even * width + 2 * j] = b[j * stride + even];
    }

    /// Multiplies shorts by a reduced factor, in 16 bits throughout.
    struct ShortFactor {
        Short factor, scaled, modulus, half;

        ShortFactor(Short value, Modulus m)
            : factor(value),
              modulus(static_cast<Short>(static_cast<Int>(m.value))),
              half(static_cast<Short>(m.value / 2)) {
            const double ratio = nearest(value * 65536.0 * m.reciprocal);
            scaled = static_cast<Short>(ratio < 32767 ? ratio : 32767);
        }
        /// `scaled` is within 1 of 2^16 factor / m, so the rest lies strictly between -m/2 and 3m/2.
        [[nodiscard]] Short times(Short y) const {
            const auto quotient = static_cast<Short>((y * scaled) >> 16);
            const auto rest = static_cast<Short>(y * factor - quotient * modulus);
            return static_cast<Short>(static_cast<Short>(rest - half) > 0 ? rest - modulus : rest);
        }
        /// For reduced terms. Only modulo 2^15 can their sum wrap around, which keeps its class.
        [[nodiscard]] Short add(Short x, Short y) const {
            const auto sum = static_cast<Short>(x + y);
            const auto lowered = static_cast<Short>(sum > half ? sum - modulus : sum);
            return static_cast<Short>(lowered < static_cast<Short>(-half) ? lowered + modulus : lowered);
        }
    };

    static void combine_shorts(Short* x, const Short* y, Size count, Short alpha, Short beta, Modulus m) {
        const ShortFactor left(alpha, m);
        const ShortFactor right(beta, m);
        const auto update = [=](auto value) {
#pragma omp simd
            for (Size j = 0; j < count; ++j) x[j] = value(x[j], right.times(y[j]));
        };
        if (alpha == 0) return update([](Short, Short term) { return term; });
        if (alpha == 1) return update([=](Short old, Short term) { return left.add(old, term); });
        update([=](Short old, Short term) { return left.add(left.times(old), term); });
    }

    static void combine_doubles(double* x, const double* y, Size count, double alpha, double beta, Modulus m) {
#pragma omp simd
        for (Size j = 0; j < count; ++j) x[j] = wide_residue(alpha * x[j] + beta * y[j], m);
    }

    template <class Word>
    static void divide(const double* x, double* quotient, Word* remainder, Size count, Modulus m) {
#pragma omp simd
        for (Size j = 0; j < count; ++j) {
            const double estimate = nearest(x[j] * m.reciprocal);
            const double rest = x[j] - estimate * m.value;
            const double correction = nearest(rest * m.reciprocal);
            quotient[j] = estimate + correction;
            remainder[j] = static_cast<Word>(rest - correction * m.value);
        }
    }

    static void reduce(double* x, Size count, Modulus m) {
#pragma omp simd
        for (Size j = 0; j < count; ++j) x[j] = wide_residue(x[j], m);
    }

    static void add_multiple(double* x, const double* y, Size count, double factor) {
#pragma omp simd
        for (Size j = 0; j < count; ++j) x[j] += factor * y[j];
    }

    static void add_dots(double* c, Size c_stride, const double* a, Size a_stride, Size rows, const double* y,
                         Size count, double sign) {
        constexpr Size group = 2 * lanes;  // four vectors of independent sums hide the latency of the additions
        for (Size i = 0; i < rows; ++i, a += a_stride) {
            double sums[group] = {};
            Size k = 0;
            for (; k + group <= count; k += group) {
#pragma GCC unroll 32
                for (Size s = 0; s < group; ++s) sums[s] += a[k + s] * y[k + s];
            }
            double total = 0;
            for (; k < count; ++k) total += a[k] * y[k];
#pragma omp simd reduction(+ : total)
            for (Size s = 0; s < group; ++s) total += sums[s];
            c[i * c_stride] += sign * total;
        }
    }

    static void multiply_lanes(double* x, const double* y, Size count, LaneModuli m) {
        const auto update = [=](auto value) {
#pragma omp simd
            for (Size j = 0; j < count; ++j) x[j] = wide_residue(value(j), {m.values[j], m.reciprocals[j]});
        };
        if (y == nullptr) return update([=](Size j) { return x[j]; });
        update([=](Size j) { return x[j] * y[j]; });
    }

    template <Size Rows>
    static void add_lane_tile(double* c, Size c_stride, const float* a, Size depth, const double* x, Size x_stride) {
        using Doubles = typename Isa::Doubles;
        constexpr Size size = sizeof(Doubles) / sizeof(double);
        constexpr Size parts = block_lanes / size;
        Doubles sums[Rows * parts] = {};
        const float* next = a + Rows * depth * block_lanes;
        for (Size j = 0; j < depth; ++j, a += block_lanes, x += x_stride) {
            // The next tile follows this one, and the hardware is slow to pick up its short streams.
#pragma GCC unroll 4
            for (Size line = 0; line < Rows * block_lanes; line += 16) __builtin_prefetch(next + line);
            next += Rows * block_lanes;
#pragma GCC unroll 4
            for (Size part = 0; part < parts; ++part) {
                Doubles factor;
                __builtin_memcpy(&factor, x + part * size, sizeof factor);
#pragma GCC unroll 4
                for (Size i = 0; i < Rows; ++i)
                    sums[i * parts + part] += Isa::widen(a + i * depth * block_lanes + part * size) * factor;
            }
        }
        for (Size i = 0; i < Rows; ++i) {
            for (Size lane = 0; lane < block_lanes; ++lane)
                c[i * c_stride + lane] += sums[i * parts + lane / size][lane % size];
        }
    }

    static void add_lane_products(double* c, Size c_stride, const float* a, Size rows, Size depth, const double* x,
                                  Size x_stride) {
        constexpr Size tile =
            sizeof(Lanes) >= 32 ? 4 : 2;  // enough independent sums to hide the latency of the additions
        Size i = 0;
        for (; i + tile <= rows; i += tile)
            add_lane_tile<tile>(c + i * c_stride, c_stride, a + i * depth * block_lanes, depth, x, x_stride);
        for (; i < rows; ++i)
            add_lane_tile<1>(c + i * c_stride, c_stride, a + i * depth * block_lanes, depth, x, x_stride);
    }
};

/// multiply_add by the compiler's own vector operations.
template <class Lanes>
static Lanes portable_multiply_add(Lanes sum, Lanes a, Lanes b) {
    const auto low = [](Lanes x) { return ((x & 0xffff) ^ 0x8000) - 0x8000; };
    using Unsigned [[gnu::vector_size(sizeof(Lanes))]] = std::uint32_t;
    return Lanes(Unsigned(sum) + Unsigned(low(a) * low(b)) + Unsigned((a >> 16) * (b >> 16)));
}

/// multiply_add_bytes likewise.
template <class Lanes>
static Lanes portable_multiply_add_bytes(Lanes sum, Lanes a, Lanes b) {
    for (int shift = 0; shift < 32; shift += 8) sum += ((((a >> shift) & 0xff) ^ 0x80) - 0x80) * ((b >> shift) & 0xff);
    return sum;
}

/// widen by the compiler's own.
template <class Doubles>
static Doubles portable_widen(const float* source) {
    Doubles result;
    for (std::size_t k = 0; k < sizeof result / sizeof(double); ++k) result[k] = source[k];
    return result;
}

}  // namespace smith::detail
