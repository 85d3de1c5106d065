// A residue is cut into balanced digits, and so becomes a polynomial in 2^width. The matrices are multiplied at as many
// points as the product has coefficients, which interpolation then recovers. Each product runs only so deep that the
// sizes of its terms add up to at most 2^53, so it is exact in whatever order the BLAS sums them.
#include "backend/long_product.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "backend/long_kernel.hpp"
#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

struct LowDigit {
    Long digit, rest;

    LowDigit(Long x, int width)
        : digit(static_cast<Long>(static_cast<std::uint64_t>(x) << (64 - width)) >> (64 - width)),
          rest((x >> width) - (digit >> 63)) {}
};

/// Bounds on the lower digits and on the top one of a residue that has `count` of them.
struct DigitBounds {
    double low, top;

    DigitBounds(double half, int width, int count)
        : low(std::ldexp(1, width - 1)), top(std::ldexp(half, -width * (count - 1)) + 1) {}
};

/// Only A is cut in two.
struct HalvedLeft {
    using Values = std::array<Long, 2>;
    static Values left(Long x, int width) {
        const LowDigit low(x, width);
        return {low.digit, low.rest};
    }
    static Values right(Long x, int /*width*/) { return {x, x}; }
    static Values coefficients(const Values& v) { return v; }
    static double largest_term(double half, int width) {
        const DigitBounds digits(half, width, 2);
        return std::max(digits.low, digits.top) * half;
    }
};

/// Two digits, at 0, 1 and infinity.
struct Karatsuba {
    using Values = std::array<Long, 3>;
    static Values left(Long x, int width) {
        const LowDigit low(x, width);
        return {low.digit, low.digit + low.rest, low.rest};
    }
    static Values right(Long x, int width) { return left(x, width); }
    static Values coefficients(const Values& v) { return {v[0], v[1] - v[0] - v[2], v[2]}; }
    static double largest_term(double half, int width) {
        const DigitBounds digits(half, width, 2);
        return (digits.low + digits.top) * (digits.low + digits.top);
    }
};

/// Three digits, at 0, 1, -1, 2 and infinity.
struct Toom {
    using Values = std::array<Long, 5>;
    static Values left(Long x, int width) {
        const LowDigit low(x, width);
        const LowDigit middle(low.rest, width);
        const Long even = low.digit + middle.rest;
        return {low.digit, even + middle.digit, even - middle.digit, low.digit + 2 * middle.digit + 4 * middle.rest,
                middle.rest};
    }
    static Values right(Long x, int width) { return left(x, width); }
    static Values coefficients(const Values& v) {
        constexpr std::uint64_t one_third = 0xAAAAAAAAAAAAAAAB;
        const Long odd = (v[1] - v[2]) >> 1;
        const Long second = v[1] - odd - v[0] - v[4];
        const Long thrice_third = ((v[3] - v[0]) >> 1) - 2 * second - 8 * v[4] - odd;
        const auto third = static_cast<Long>(static_cast<std::uint64_t>(thrice_third) * one_third);
        return {v[0], odd - third, second, third, v[4]};
    }
    static double largest_term(double half, int width) {
        const DigitBounds digits(half, width, 3);
        return (3 * digits.low + 4 * digits.top) * (3 * digits.low + 4 * digits.top);
    }
};

/// The width of digits that lets an exact sum have the most terms, and that number.
struct DigitCut {
    int width = 0;
    std::size_t run = 0;
};

template <class Scheme>
DigitCut best_cut(const LongModulus& m) {
    constexpr int digits = std::is_same_v<Scheme, Toom> ? 3 : 2;
    const int even_width = std::max(1, static_cast<int>(std::bit_width(m.half())) / digits);
    DigitCut best;
    for (const int width : {even_width, even_width + 1}) {
        // A little under 2^53, for the rounding of the bound itself.
        const double run = std::min(0x1p20, 0x1.ffp52 / Scheme::largest_term(static_cast<double>(m.half()), width));
        if (run > static_cast<double>(best.run)) best = {width, static_cast<std::size_t>(run)};
    }
    return best;
}

/// Updates one tile after another, with room for the values of its three matrices at all points.
template <class Scheme>
class LongTiles {
public:
    static constexpr std::size_t points = std::tuple_size_v<typename Scheme::Values>;

    LongTiles(std::size_t rows, std::size_t depth, std::size_t cols, Layout layout, int width, const LongModulus& m)
        : is_transposed_(layout == Layout::transposed),
          width_(width),
          m_(m),
          left_(points * rows, depth),
          right_(points * (is_transposed_ ? cols : depth), is_transposed_ ? depth : cols),
          sums_(points * rows, cols) {
        Long power = -1;
        for (Long& weight : weights_) {
            weight = m.weight(power);
            power = m.times(Long{1} << width, power);
        }
    }

    void subtract_product(View<Long> c, View<const Long> a, View<const Long> b, Context& context) {
        evaluate<Scheme::left>(a, left_);
        evaluate<Scheme::right>(b, right_);
        for (std::size_t point = 0; point < points; ++point) {
            add_real_product(plane(sums_, point, c), 1, plane(left_, point, a), plane(right_, point, b),
                             is_transposed_ ? Transposed::right : Transposed::neither, context);
        }
        for (std::size_t i = 0; i < c.rows(); ++i) take_sums(c.row(i), c.cols(), rows_at(sums_, i));
    }

private:
    using Rows = std::array<double*, points>;

    static View<double> plane(Grid<double>& planes, std::size_t point, View<const Long> shape) {
        return planes.view().block(point * (planes.rows() / points), 0, shape.rows(), shape.cols());
    }

    static Rows rows_at(Grid<double>& planes, std::size_t i) {
        Rows rows;
        for (std::size_t point = 0; point < points; ++point)
            rows[point] = planes.row(point * (planes.rows() / points) + i);
        return rows;
    }

    template <auto values_of>
    void evaluate(View<const Long> source, Grid<double>& planes) const {
        const int width = width_;
        for (std::size_t i = 0; i < source.rows(); ++i) {
            const Rows rows = rows_at(planes, i);
            for (std::size_t j = 0; j < source.cols(); ++j) {
                const auto values = values_of(source(i, j), width);
                for (std::size_t point = 0; point < points; ++point)
                    rows[point][j] = static_cast<double>(values[point]);
            }
        }
    }

    /// Leaves the sums zero for the next tile.
    void take_sums(Long* row, std::size_t count, Rows sums) const {
        // Copies, which a store to the row cannot change.
        const LongModulus m = m_;
        const auto weights = weights_;
        const Long one = m.weight(1);
        for (std::size_t j = 0; j < count; ++j) {
            typename Scheme::Values values;
            for (std::size_t point = 0; point < points; ++point) values[point] = static_cast<Long>(sums[point][j]);
            values = Scheme::coefficients(values);
            LongModulus::Sum sum = LongModulus::term(row[j], one);
            for (std::size_t k = 0; k < points; ++k) sum += LongModulus::term(values[k], weights[k]);
            row[j] = m.residue(sum);
        }
        for (double* sum : sums) std::fill_n(sum, count, 0);
    }

    bool is_transposed_;
    int width_;
    LongModulus m_;
    /// -2^(k width) mod m
    typename Scheme::Values weights_;
    Grid<double> left_, right_, sums_;
};

/// The size of the fewest equal pieces of at most `limit`.
std::size_t even_piece(std::size_t total, std::size_t limit) { return ceil_div(total, ceil_div(total, limit)); }

template <class Scheme>
void subtract_by_tiles(View<Long> c, View<const Long> a, View<const Long> b, Layout layout, DigitCut cut,
                       const LongModulus& m, Context& context) {
    // Large enough to hide the cutting of the operands, and small enough for the shared cache.
    constexpr std::size_t tile_side = 384;
    const std::size_t height = even_piece(c.rows(), tile_side);
    const std::size_t width = even_piece(c.cols(), tile_side);
    const std::size_t depth = even_piece(a.cols(), std::min(cut.run, tile_side));
    const std::size_t across = ceil_div(c.cols(), width);
    const auto nanoseconds = static_cast<double>(height * width * LongTiles<Scheme>::points * (a.cols() + 20)) / 20;
    parallel_ranges(context, across * ceil_div(c.rows(), height), nanoseconds, [&](std::size_t begin, std::size_t end) {
        LongTiles<Scheme> tiles(height, depth, width, layout, cut.width, m);
        for (std::size_t tile = begin; tile < end; ++tile) {
            const std::size_t top = tile / across * height;
            const std::size_t left = tile % across * width;
            const View<Long> target =
                c.block(top, left, std::min(height, c.rows() - top), std::min(width, c.cols() - left));
            for (std::size_t first = 0; first < a.cols(); first += depth) {
                const std::size_t count = std::min(depth, a.cols() - first);
                tiles.subtract_product(target, a.block(top, first, target.rows(), count),
                                       layout == Layout::plain ? b.block(first, left, count, target.cols())
                                                               : b.block(left, first, target.cols(), count),
                                       context);
            }
        }
    });
}

}  // namespace

void subtract_long_product(View<Long> c, View<const Long> a, View<const Long> b, Layout layout, const LongModulus& m,
                           Context& context) {
    if (c.empty() || a.empty()) return;
    if (kernels(context).multiply_longs != nullptr) return subtract_by_long_kernel(c, a, b, layout, m, context);
    // With shorter runs, the remainders after each cost more than a further product would.
    const std::size_t least_run = std::min<std::size_t>(a.cols(), 96);
    if (const DigitCut cut = best_cut<HalvedLeft>(m); cut.run >= least_run) {
        return subtract_by_tiles<HalvedLeft>(c, a, b, layout, cut, m, context);
    }
    if (const DigitCut cut = best_cut<Karatsuba>(m); cut.run >= least_run) {
        return subtract_by_tiles<Karatsuba>(c, a, b, layout, cut, m, context);
    }
    subtract_by_tiles<Toom>(c, a, b, layout, best_cut<Toom>(m), m, context);
}

}  // namespace smith::detail
