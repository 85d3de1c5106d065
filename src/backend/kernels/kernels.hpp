// The table of vector kernels: the only code that knows an instruction set.
//
// Residues are symmetric: |x| <= m/2. "Shorts" are 16-bit integers and "doubles" hold integers exactly.
// This header is compiled with every instruction set, so it holds no inline function.
#pragma once

#include <cstddef>
#include <cstdint>

namespace smith::detail {

using Short = std::int16_t;

/// Sums in doubles stay at or below this, so that they and their reduction are exact.
constexpr double exact_limit = 0x1p52;

struct Modulus {
    double value;
    double reciprocal;
};

/// Some rows of A times one packed strip of B. The strip holds rows 2k and 2k+1 together, in the table's order.
struct ShortProduct {
    const Short* a;
    std::size_t a_stride;
    const Short* strip;
    std::size_t rows;
    std::size_t cols;         ///< At most Kernels::strip_width.
    std::size_t pairs;        ///< Half the inner dimension, rounded up. At most 2^14.
    std::size_t run;          ///< How many pairs of products a 32-bit sum that starts below 2^16 can take.
    const Short* next_strip;  ///< Brought into the cache meanwhile. It has as many pairs.
};

/// A tile of a product of unsigned words. Each sum is low + 2^52 high.
struct LongTile {
    static constexpr std::size_t rows = 4;
    static constexpr std::size_t cols = 24;
    /// Each term adds less than 2^52 to either word.
    static constexpr std::size_t most_depth = 2048;

    alignas(64) std::uint64_t low[rows * cols];
    alignas(64) std::uint64_t high[rows * cols];
};

/// LongTile::rows rows of A, and a strip of LongTile::cols columns of B. Either all entries are below 2^52, or the
/// product is `wide` and those of A are below 2^32.
struct LongProduct {
    const std::uint64_t* a;
    std::size_t a_stride;
    const std::uint64_t* strip;
    std::size_t depth;
    bool is_wide;
};

/// A number is held as its residues modulo several primes side by side, in blocks of this many lanes.
constexpr std::size_t block_lanes = 8;

/// A modulus for each lane.
struct LaneModuli {
    const double* values;
    const double* reciprocals;
};

/// The same operations for rows of shorts and of doubles.
template <class Word>
struct RowKernels {
    /// x = (alpha x + beta y) mod m. The factors and x must be reduced, and for shorts m <= 2^15. y may be x.
    void (*combine)(Word* x, const Word* y, std::size_t count, Word alpha, Word beta, Modulus m);
    /// x = quotient m + remainder, for |x| <= exact_limit and |x| / m < 2^51. The quotient may replace x.
    void (*divide)(const double* x, double* quotient, Word* remainder, std::size_t count, Modulus m);
};

/// The rows [begin, end) of a sparse matrix, whose entries are exact as floats.
struct SparseRows {
    const std::size_t* starts;
    const std::uint32_t* cols;
    const float* values;
    std::size_t begin, end;
};

/// Sparse matrices meet this many vectors of floats at once, which are stored entry by entry. The caches limit
/// these loops, so more lanes would gain less than two such groups on two threads.
constexpr std::size_t float_lanes = 8;

/// Each pointer to vectors is that of entry 0, and each to factors or sums has one for each lane.
struct SparseKernels {
    // One step of conjugate gradients, with the reciprocals of the diagonal as weights. None is exact.
    /// q = A p, and sums = p . q
    void (*product)(SparseRows a, const float* p, float* q, float* sums);
    /// x += alpha p and r -= alpha q, and sums = r . (weights r)
    void (*descend)(std::size_t begin, std::size_t end, const float* alpha, const float* p, const float* q,
                    const float* weights, float* x, float* r, float* sums);
    /// p = weights r + beta p
    void (*turn)(std::size_t begin, std::size_t end, const float* beta, const float* r, const float* weights, float* p);
    /// In doubles: energies = x . A x and sizes = x . (|A| 1) x, each a sum of its products in some order.
    void (*energies)(SparseRows a, const float* x, double* energies, double* sizes);

    // These take block_lanes vectors of doubles. No sum may pass exact_limit.
    /// sums += sign A x
    void (*add_product)(SparseRows a, double sign, const double* x, double* sums);
    /// x_i = (x_i + row i . x) mod m for one row after another, upwards or downwards.
    void (*substitute)(SparseRows a, bool is_backwards, double* x, Modulus m);
};

struct Kernels {
    const char* name;
    /// Whether products of shorts beat BLAS on doubles, bit for bit.
    bool has_fast_shorts;
    std::size_t strip_width;
    std::size_t tile_height;

    /// Packs depth x cols entries of B, or of the transpose of b, into a zeroed strip.
    void (*pack)(const Short* b, std::size_t stride, std::size_t depth, std::size_t cols, Short* strip);
    void (*pack_transposed)(const Short* b, std::size_t stride, std::size_t depth, std::size_t cols, Short* strip);
    /// C += sign A B, exactly.
    void (*add_product)(const ShortProduct& product, double* c, std::size_t c_stride, double sign);
    /// C = (C - A B) mod m.
    void (*subtract_product_mod)(const ShortProduct& product, Short* c, std::size_t c_stride, Modulus m);

    RowKernels<Short> shorts;
    RowKernels<double> doubles;

    /// x = x mod m, for |x| <= exact_limit.
    void (*reduce)(double* x, std::size_t count, Modulus m);
    /// x += factor y
    void (*add_multiple)(double* x, const double* y, std::size_t count, double factor);
    /// c[i c_stride] += sign (row i of a) . y for each i < rows: a few rows meet y while it is in cache.
    void (*add_dots)(double* c, std::size_t c_stride, const double* a, std::size_t a_stride, std::size_t rows,
                     const double* y, std::size_t count, double sign);

    /// x = x y mod m in each lane, or x mod m if y is null, for |x y| <= exact_limit.
    void (*multiply_lanes)(double* x, const double* y, std::size_t count, LaneModuli m);
    /// In one block of lanes: c_i += sum a_ij x_j for i < rows and j < depth, exactly. The a_ij follow one another.
    void (*add_lane_products)(double* c, std::size_t c_stride, const float* a, std::size_t rows, std::size_t depth,
                              const double* x, std::size_t x_stride);

    SparseKernels sparse;

    // These are null where the processor has nothing faster.

    /// As the two products of shorts, where each short is two bytes: signed in A, and unsigned in B.
    decltype(add_product) add_byte_product;
    decltype(subtract_product_mod) subtract_byte_product_mod;
    void (*multiply_longs)(const LongProduct& product, LongTile& tile);
};

extern const Kernels portable_kernels;
#ifdef __x86_64__
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;
extern const Kernels avx512_vnni_kernels;
extern const Kernels avx512_ifma_kernels;
void multiply_longs_by_ifma(const LongProduct& product, LongTile& tile);
#elif defined(__aarch64__)
extern const Kernels neon_kernels;
#endif

}  // namespace smith::detail
