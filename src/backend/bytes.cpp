// Two bytes that follow each other in a sum stand as one short, so the strips and tiles are those of shorts. The
// kernels take B unsigned. So a residue is the least that is not negative, and an integer is raised by 128.
#include "backend/bytes.hpp"

#include <numeric>
#include <span>

#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

constexpr int byte_offset = 128;

/// Joins neighbours within each row, or with `joins_rows` those of two rows. A last one alone is joined with 0.
template <class Byte>
Grid<Short> pairs_of(View<const Short> source, bool joins_rows, Context& context, Byte convert) {
    Grid<Short> pairs(ceil_div(source.rows(), joins_rows ? 2 : 1), ceil_div(source.cols(), joins_rows ? 1 : 2));
    parallel_for(context, pairs.rows(), 0.1 * static_cast<double>(source.cols()), [&](std::size_t i) {
        // Copies, which a store to the target cannot change.
        const std::size_t cols = source.cols();
        const auto alone = [byte = convert](Short x) { return static_cast<Short>(byte(x) & 0xff); };
        const auto join = [alone](Short x, Short y) { return static_cast<Short>(alone(x) | alone(y) << 8); };
        Short* __restrict target = pairs.row(i);
        const Short* row = source.row(joins_rows ? 2 * i : i);
        if (!joins_rows) {
            for (std::size_t j = 0; j < cols / 2; ++j) target[j] = join(row[2 * j], row[2 * j + 1]);
            if (cols % 2 != 0) target[cols / 2] = alone(row[cols - 1]);
        } else if (2 * i + 1 < source.rows()) {
            const Short* next = source.row(2 * i + 1);
            for (std::size_t j = 0; j < cols; ++j) target[j] = join(row[j], next[j]);
        } else {
            for (std::size_t j = 0; j < cols; ++j) target[j] = alone(row[j]);
        }
    });
    return pairs;
}

Grid<Short> signed_pairs(View<const Short> a, Context& context) {
    return pairs_of(a, false, context, [](Short x) { return x; });
}

/// Of the two products in a pair together.
constexpr double largest_pair_term = 2 * 128 * 255;

}  // namespace

bool fits_bytes(View<const Short> a) {
    std::uint16_t raised = 0;
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (const Short x : std::span(a.row(i), a.cols())) raised |= static_cast<std::uint16_t>(x + byte_offset);
    }
    return raised <= UINT8_MAX;
}

PackedBytes::PackedBytes(View<const Short> source, Layout layout, Context& context)
    : pairs_(pairs_of(source, layout == Layout::plain, context, [](Short x) { return x + byte_offset; }).view(), layout,
             context) {}

PackedBytes::PackedBytes(View<const Short> source, Layout layout, Modulus m, Context& context)
    : pairs_(pairs_of(source, layout == Layout::plain, context,
                      [m = static_cast<Short>(m.value)](Short x) { return static_cast<Short>(x + (x < 0 ? m : 0)); })
                 .view(),
             layout, context) {}

void PackedBytes::add_product(View<double> c, View<const Short> a, Context& context, std::size_t left) const {
    const auto kernel = kernels(context).add_byte_product;
    parallel_for(context, a.rows(), 0.1 * static_cast<double>(a.cols() + c.cols()), [&](std::size_t i) {
        const double excess = byte_offset * static_cast<double>(std::accumulate(a.row(i), a.row(i) + a.cols(), 0));
        for (double& sum : std::span(c.row(i), c.cols())) sum -= excess;
    });
    pairs_.for_each_strip(
        0, left, signed_pairs(a, context).view(), c.cols(), largest_pair_term, context,
        [&](const ShortProduct& product, std::size_t i, std::size_t j) { kernel(product, &c(i, j), c.stride(), 1); });
}

void PackedBytes::subtract_product_mod(View<Short> c, View<const Short> a, Modulus m, Context& context) const {
    const auto kernel = kernels(context).subtract_byte_product_mod;
    pairs_.for_each_strip(
        0, 0, signed_pairs(a, context).view(), c.cols(), largest_pair_term, context,
        [&](const ShortProduct& product, std::size_t i, std::size_t j) { kernel(product, &c(i, j), c.stride(), m); });
}

}  // namespace smith::detail
