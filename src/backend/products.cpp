#include "backend/products.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "backend/exact_product.hpp"
#include "backend/parallel.hpp"
#include "base/assert.hpp"

namespace smith::detail {
namespace {

double largest_product(Modulus m) { return std::floor(m.value / 2) * std::floor(m.value / 2); }

/// How many terms a sum that starts at `start` can take without passing `limit`.
std::size_t terms_within(double limit, double start, double max_term) {
    return static_cast<std::size_t>(std::min(0x1p30, (limit - start) / std::max(1.0, max_term)));
}

/// Moves each entry to the nearest multiple of the odd p that it is congruent to modulo 2^32.
void unwrap_multiples(View<double> c, Modulus p) {
    // Each of Newton's steps doubles the three bits that are right at first.
    const auto odd = static_cast<std::uint32_t>(p.value);
    std::uint32_t inverse = odd;
    for (int step = 0; step < 4; ++step) inverse *= 2 - odd * inverse;
    for (std::size_t i = 0; i < c.rows(); ++i) {
        for (double& x : std::span(c.row(i), c.cols())) {
            const auto near = static_cast<std::int64_t>(x * p.reciprocal);
            const std::uint32_t low = static_cast<std::uint32_t>(static_cast<std::int64_t>(x)) * inverse;
            const auto distance = static_cast<std::int32_t>(low - static_cast<std::uint32_t>(near));
            x = static_cast<double>(near + distance) * p.value;
        }
    }
}

}  // namespace

template <>
void Packed<Short>::for_each_strip(
    std::size_t top, std::size_t left, View<const Short> a, std::size_t cols, double max_term, Context& context,
    const std::function<void(const ShortProduct&, std::size_t, std::size_t)>& kernel) const {
    constexpr std::size_t most_pairs = std::size_t{1} << 14;
    constexpr std::size_t height = 96;  // rows that meet a strip while it is in cache
    const std::size_t width = kernels(context).strip_width;
    const std::size_t run = terms_within(0x1p31 - 1, 0x1p16 - 1, max_term) / 2;
    SMITH_ASSERT(run != 0 && left % width == 0 && top % 2 == 0);
    const std::size_t across = ceil_div(cols, width);
    const std::size_t pairs = ceil_div(a.cols(), 2);  // an entry read past an odd row meets a zero of the strip
    const auto rows = static_cast<double>(std::min(height, a.rows()));
    const double nanoseconds =
        static_cast<double>(width) * ((rows + 2) * 0.025 * static_cast<double>(pairs) + rows / 3);
    parallel_ranges(context, across * ceil_div(a.rows(), height), nanoseconds, [&](std::size_t begin, std::size_t end) {
        for (std::size_t piece = begin; piece < end; ++piece) {
            const std::size_t i = piece / across * height;
            const std::size_t j = piece % across * width;
            for (std::size_t pair = 0; pair < pairs; pair += most_pairs) {
                const Short* strip = data_.row((left + j) / width) + (top + 2 * pair) * width;
                const Short* next = j + width < cols ? strip + data_.view().stride() : strip;
                kernel(ShortProduct{a.row(i) + 2 * pair, a.stride(), strip, std::min(height, a.rows() - i),
                                    std::min(width, cols - j), std::min(most_pairs, pairs - pair), run, next},
                       i, j);
            }
        }
    });
}

std::size_t exact_modulus_bound(std::size_t terms) {
    terms = std::max<std::size_t>(terms, 1);
    auto p = static_cast<std::size_t>(std::sqrt(0x1p53 / static_cast<double>(terms))) + 2;
    while (terms * (p - 1) * (p - 1) + (p - 1) >= (std::size_t{1} << 53) - 1) --p;
    return std::min(p, double_modulus_limit);
}

template <class Word>
Packed<Word>::Packed(View<const Word> source, Layout layout, Context& context) {
    const bool is_transposed = layout == Layout::transposed;
    const std::size_t depth = is_transposed ? source.cols() : source.rows();
    const std::size_t cols = is_transposed ? source.rows() : source.cols();
    const Kernels& table = kernels(context);
    const std::size_t width = table.strip_width;
    data_ = is_short<Word> ? Grid<Word>(ceil_div(cols, width), round_up(depth, 2) * width) : Grid<Word>(cols, depth);
    if (depth == 0) return;
    const double nanoseconds = static_cast<double>(depth * width) * (is_short<Word> ? 0.15 : 1);
    parallel_for(context, ceil_div(cols, width), nanoseconds, [&](std::size_t strip) {
        const std::size_t first = strip * width;
        const std::size_t count = std::min(width, cols - first);
        if constexpr (is_short<Word>) {
            (is_transposed ? table.pack_transposed : table.pack)(is_transposed ? source.row(first) : &source(0, first),
                                                                 source.stride(), depth, count, data_.row(strip));
        } else if (is_transposed) {
            for (std::size_t j = first; j < first + count; ++j) std::copy_n(source.row(j), depth, data_.row(j));
        } else {
            for (std::size_t k = 0; k < depth; ++k) {
                for (std::size_t j = first; j < first + count; ++j) data_(j, k) = source(k, j);
            }
        }
    });
}

template <class Word>
void Packed<Word>::add_product(View<double> c, double sign, View<const Word> a, double max_term, Context& context,
                               std::size_t top, std::size_t left) const {
    SMITH_ASSERT(static_cast<double>(a.cols()) * max_term <= exact_limit);
    if constexpr (is_short<Word>) {
        const auto kernel = kernels(context).add_product;
        const auto add = [&](const ShortProduct& product, std::size_t i, std::size_t j) {
            kernel(product, &c(i, j), c.stride(), sign);
        };
        for_each_strip(top, left, a, c.cols(), max_term, context, std::cref(add));
    } else {
        add_exact_product(c, sign, a, data_.view().block(left, top, c.cols(), a.cols()), Transposed::right, context);
    }
}

template <class Word>
void Packed<Word>::complete_multiples(View<double> c, View<const Word> a, double max_term, Modulus p, Context& context,
                                      std::size_t left) const {
    // A wrapped sum is no larger than the true one, so the quotients by p differ by less than 2^31, with room to spare.
    const double largest_sum = static_cast<double>(a.cols()) * max_term;
    constexpr double carries_to_repay_unwrapping = 32;
    const bool wraps =
        is_short<Word> && largest_sum > carries_to_repay_unwrapping * 0x1p31 && largest_sum < (0x1p30 - 4) * p.value;
    add_product(c, 1, a, wraps ? 0 : max_term, context, 0, left);
    if (wraps) unwrap_multiples(c, p);
}

template <class Word>
void Packed<Word>::subtract_product_mod(View<Word> c, View<const Word> a, Modulus m, Context& context,
                                        std::size_t left) const {
    if constexpr (is_short<Word>) {
        const auto kernel = kernels(context).subtract_product_mod;
        const auto subtract = [&](const ShortProduct& product, std::size_t i, std::size_t j) {
            kernel(product, &c(i, j), c.stride(), m);
        };
        for_each_strip(0, left, a, c.cols(), largest_product(m), context, std::cref(subtract));
    } else {
        add_product_mod(c, -1, a, data_.view().row_range(left, left + c.cols()), Layout::transposed, m, context);
    }
}

// Only the kernels know the order within a strip, so they multiply it by the identity.
template <class Word>
void Packed<Word>::unpack_transposed(View<Word> target, Context& context) const {
    constexpr std::size_t band = 24;
    Grid<Word> identity(band, band);
    for (std::size_t i = 0; i < band; ++i) identity(i, i) = 1;
    parallel_for(context, ceil_div(target.cols(), band), static_cast<double>(band * target.rows()), [&](std::size_t k) {
        const std::size_t count = std::min(band, target.cols() - k * band);
        Grid<double> rows(count, target.rows());
        add_product(rows.view(), 1, identity.view().block(0, 0, count, count), double_modulus_limit, context, k * band);
        for (std::size_t j = 0; j < target.rows(); ++j) {
            for (std::size_t i = 0; i < count; ++i) target(j, k * band + i) = static_cast<Word>(rows(i, j));
        }
    });
}

void add_product_mod(View<double> c, double sign, View<const double> a, View<const double> b, Layout layout, Modulus m,
                     Context& context) {
    const std::size_t run = terms_within(exact_limit, m.value, largest_product(m));
    const auto reduce_row = kernels(context).reduce;
    for (std::size_t first = 0; first < a.cols(); first += run) {
        const std::size_t last = std::min(first + run, a.cols());
        if (layout == Layout::transposed) {
            add_exact_product(c, sign, a.col_range(first, last), b.col_range(first, last), Transposed::right, context);
        } else {
            add_exact_product(c, sign, a.col_range(first, last), b.row_range(first, last), Transposed::neither,
                              context);
        }
        parallel_for(context, c.rows(), 0.4 * static_cast<double>(c.cols()),
                     [&](std::size_t i) { reduce_row(c.row(i), c.cols(), m); });
    }
}

template class Packed<Short>;
template class Packed<double>;

}  // namespace smith::detail
