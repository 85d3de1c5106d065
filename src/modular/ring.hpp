// Z/m on rows of shorts, doubles or big integers, behind one interface.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/fmpz.hpp"
#include "modular/words.hpp"

namespace smith::detail {

/// Symmetric residues in words. The modulus need not be prime.
template <class Word>
class Ring {
public:
    Ring(const Integer& m, Context& context);

    [[nodiscard]] const Integer& modulus() const { return modulus_; }
    [[nodiscard]] Context& context() const { return context_; }

    [[nodiscard]] Word from_integer(const Integer& x) const;
    /// For an x that is reduced already.
    [[nodiscard]] static Word from_residue(const Integer& x) { return static_cast<Word>(*raw(x)); }
    [[nodiscard]] static Integer to_integer(Word x) { return static_cast<std::int32_t>(x); }

    [[nodiscard]] bool is_unit(Word x) const {
        const auto size = static_cast<std::uint64_t>(std::abs(static_cast<std::int32_t>(x)));
        for (const std::uint64_t reciprocal : prime_reciprocals_) {
            if (size * reciprocal < reciprocal) return false;
        }
        return true;
    }
    [[nodiscard]] Word inverse(Word unit) const;
    [[nodiscard]] Word times(Word x, Word y) const;

    /// x = alpha x + beta y
    void combine(Word* x, const Word* y, std::size_t count, Word alpha, Word beta) const {
        combine_(x, y, count, alpha, beta, words_);
    }
    /// `b` or its transpose as a right operand, for any number of products. It may refer to b.
    [[nodiscard]] auto operand(View<const Word> b, Layout layout) const {
        if constexpr (is_short<Word>) {
            return Packed<Short>(b, layout, context_);
        } else {
            return std::pair(b, layout);
        }
    }
    /// C -= A B
    template <class Right>
    void subtract_product(View<Word> c, View<const Word> a, const Right& b) const {
        if constexpr (is_short<Word>) {
            b.subtract_product_mod(c, a, words_, context_);
        } else {
            add_product_mod(c, -1, a, b.first, b.second, words_, context_);
        }
    }

private:
    [[nodiscard]] Word symmetric(std::int64_t x) const;

    Integer modulus_;
    Modulus words_;
    /// ceil(2^64 / q) for each prime q of m: q divides x exactly when x times it wraps to below it.
    std::vector<std::uint64_t> prime_reciprocals_;
    decltype(RowKernels<Word>::combine) combine_;
    Context& context_;
};

/// Symmetric residues of any size.
template <>
class Ring<Integer> {
public:
    Ring(Integer m, Context& context) : modulus_(std::move(m)), context_(context) {}

    [[nodiscard]] const Integer& modulus() const { return modulus_; }
    [[nodiscard]] Context& context() const { return context_; }

    [[nodiscard]] Integer from_integer(const Integer& x) const { return symmetric_mod(x, modulus_); }
    [[nodiscard]] static const Integer& from_residue(const Integer& x) { return x; }
    [[nodiscard]] static const Integer& to_integer(const Integer& x) { return x; }

    [[nodiscard]] bool is_unit(const Integer& x) const { return !is_zero(x) && gcd(x, modulus_) == 1; }
    [[nodiscard]] Integer inverse(const Integer& unit) const { return inverse_mod(unit, modulus_); }
    [[nodiscard]] Integer times(const Integer& x, const Integer& y) const { return from_integer(x * y); }

    void combine(Integer* x, const Integer* y, std::size_t count, const Integer& alpha, const Integer& beta) const;
    [[nodiscard]] static Matrix operand(View<const Integer> b, Layout layout) {
        return layout == Layout::transposed ? to_matrix(b).transposed() : to_matrix(b);
    }
    void subtract_product(View<Integer> c, View<const Integer> a, const Matrix& b) const;

private:
    Integer modulus_;
    Context& context_;
};

/// Returns body(ring) for the fastest ring that holds residues modulo m >= 2.
template <class Body>
auto with_ring(const Integer& m, Context& context, const Body& body) {
    if (m <= short_modulus_limit && kernels(context).has_fast_shorts) return body(Ring<Short>(m, context));
    if (m <= double_modulus_limit) return body(Ring<double>(m, context));
    return body(Ring<Integer>(m, context));
}

}  // namespace smith::detail
