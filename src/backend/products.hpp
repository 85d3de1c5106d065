// Exact and modular products of matrices of words: shorts by the kernels, and doubles by the BLAS.
#pragma once

#include <cstddef>
#include <functional>

#include "backend/blas.hpp"
#include "backend/words.hpp"
#include "base/grid.hpp"
#include "runtime/context.hpp"

namespace smith::detail {

/// The largest p with terms (p - 1)^2 + (p - 1) < 2^53 - 1, and at most the limit for doubles.
/// Modulo p, a sum of that many products of symmetric residues is exact with two bits to spare.
std::size_t exact_modulus_bound(std::size_t terms);

enum class Layout { plain, transposed };
constexpr Layout flipped(Layout layout) { return layout == Layout::plain ? Layout::transposed : Layout::plain; }

/// The right operand of a product, laid out once for any number of products.
template <class Word>
class Packed {
public:
    Packed() = default;
    /// B is `source`, or its transpose.
    Packed(View<const Word> source, Layout layout, Context& context);

    /// C += sign A B', where B' is the block of B at (top, left) that fits A and C.
    ///
    /// No term may pass `max_term` in size, and no sum exact_limit. Shorts must not be -2^15.
    /// `left` must be a multiple of the kernels' strip width, and `top` even; so must the height of B', unless it ends
    /// where B does.
    void add_product(View<double> c, double sign, View<const Word> a, double max_term, Context& context,
                     std::size_t top = 0, std::size_t left = 0) const;

    /// C += A B' with B' from the column `left`, where each entry of the result is known to be a multiple of the odd p.
    /// That tells what 32-bit sums have lost by wrapping around, so where they are short enough they need no carries.
    void complete_multiples(View<double> c, View<const Word> a, double max_term, Modulus p, Context& context,
                            std::size_t left) const;

    /// C = (C - A B') mod m, for reduced A, B and C.
    void subtract_product_mod(View<Word> c, View<const Word> a, Modulus m, Context& context,
                              std::size_t left = 0) const;

    /// Writes the transpose of B to a target of that shape.
    void unpack_transposed(View<Word> target, Context& context) const;

private:
    friend class PackedBytes;

    /// For shorts: calls kernel(product, row, column) on pieces of A B' that cover C.
    void for_each_strip(std::size_t top, std::size_t left, View<const Short> a, std::size_t cols, double max_term,
                        Context& context,
                        const std::function<void(const ShortProduct&, std::size_t, std::size_t)>& kernel) const;

    /// One strip in each row for shorts; the transpose of B for doubles.
    Grid<Word> data_;
};

template <>
void Packed<Short>::for_each_strip(
    std::size_t top, std::size_t left, View<const Short> a, std::size_t cols, double max_term, Context& context,
    const std::function<void(const ShortProduct&, std::size_t, std::size_t)>& kernel) const;

/// C = (C + sign A B) mod m for reduced A, B and C, where B is `b` or its transpose.
void add_product_mod(View<double> c, double sign, View<const double> a, View<const double> b, Layout layout, Modulus m,
                     Context& context);

}  // namespace smith::detail
