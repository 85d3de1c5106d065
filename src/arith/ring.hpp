// Z/m for any m: big integers behind the interface of the rings of words, and the choice among the four.
#pragma once

#include <algorithm>
#include <utility>

#include "backend/long_ring.hpp"

namespace smith::detail {

/// Symmetric residues of any size.
template <>
class Zmod<Integer> {
public:
    Zmod(Integer m, Context& context) : modulus_(std::move(m)), context_(context) {}

    [[nodiscard]] const Integer& modulus() const { return modulus_; }
    [[nodiscard]] Context& context() const { return context_; }

    [[nodiscard]] Integer from_integer(const Integer& x) const { return symmetric_mod(x, modulus_); }
    [[nodiscard]] static const Integer& from_residue(const Integer& x) { return x; }
    [[nodiscard]] static const Integer& to_integer(const Integer& x) { return x; }

    [[nodiscard]] bool is_unit(const Integer& x) const { return !is_zero(x) && gcd(x, modulus_) == 1; }
    [[nodiscard]] std::size_t first_unit(const Integer* x, std::size_t count) const {
        return static_cast<std::size_t>(std::find_if(x, x + count, [this](const Integer& y) { return is_unit(y); }) -
                                        x);
    }
    [[nodiscard]] static Integer negative(const Integer& x) { return -x; }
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
    if (m <= short_modulus_limit && has_fast_shorts(context)) return body(Zmod<Short>(m, context));
    if (m <= double_modulus_limit) return body(Zmod<double>(m, context));
    if (fits_long_ring(m)) return body(Zmod<Long>(m, context));
    return body(Zmod<Integer>(m, context));
}

}  // namespace smith::detail
