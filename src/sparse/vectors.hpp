// Sparse vectors of integers, or of the elements of another ring.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "arith/pace.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/matrix.hpp"
#include "smith/polynomial.hpp"

namespace smith::detail {

inline constexpr std::size_t no_index = SIZE_MAX;

template <class Element>
struct BasicTerm {
    std::size_t col = 0;
    Element value;
};
/// Nonzero terms in distinct columns, in no order.
template <class Element>
using BasicTerms = std::span<const BasicTerm<Element>>;
template <class Element>
using BasicVector = std::vector<BasicTerm<Element>>;
template <class Element>
using BasicVectors = std::vector<BasicVector<Element>>;

using Term = BasicTerm<Integer>;
using Terms = BasicTerms<Integer>;
using Vector = BasicVector<Integer>;
using Vectors = BasicVectors<Integer>;

/// One flag for each row or column.
using Mask = std::vector<unsigned char>;

/// For x != 0: bit_length without a call if x is small, and rounded up to whole limbs if not.
inline std::size_t entry_bits(const Integer& x) {
    const slong limb = *raw(x);
    if (!is_small(x)) return FLINT_BITS * mpz_size(COEFF_TO_PTR(limb));
    return FLINT_BITS - __builtin_clzl(static_cast<ulong>(limb < 0 ? -limb : limb));
}
inline bool is_unit(const Integer& x) { return *raw(x) == 1 || *raw(x) == -1; }
/// What a value takes beyond its limb.
inline std::size_t heap_bytes(const Integer& x) { return is_small(x) ? 0 : 48 + entry_bits(x) / 8; }

inline std::size_t heap_bytes(const Polynomial& f) {
    std::size_t bytes = f.numerators().size_bytes() + heap_bytes(f.denominator());
    for (const Integer& coefficient : f.numerators()) bytes += heap_bytes(coefficient);
    return bytes;
}

/// is_zero() for every kind of element.
template <class Element>
bool is_nought(const Element& x) {
    if constexpr (std::is_same_v<Element, Integer>) return is_zero(x);
    return x == Element();
}

template <class AnyTerms>
requires requires(AnyTerms terms) { terms[0].value; }
std::size_t bytes_of(const AnyTerms& terms) {
    std::size_t bytes = sizeof(terms[0]) * terms.size();
    for (const auto& term : terms) bytes += heap_bytes(term.value);
    return bytes;
}
/// By their columns.
void sort_terms(Vector& terms);

/// Brings the entries of vector k into [0, moduli[k]), for each k that has a modulus.
void reduce_first(Vectors& vectors, std::span<const Integer> moduli, Context& context);
/// Row j of the result has the entries at place j.
template <class Element>
BasicVectors<Element> transposed(BasicVectors<Element> vectors, std::size_t length, Pace pace = {}) {
    BasicVectors<Element> result(length);
    for (std::size_t k = 0; k < vectors.size(); ++k) {
        pace.count(vectors[k].size() + 1);
        for (auto& term : std::exchange(vectors[k], {})) result[term.col].push_back({k, std::move(term.value)});
    }
    return result;
}
template <class Element>
void append(BasicVectors<Element>& vectors, std::type_identity_t<BasicVectors<Element>> more) {
    vectors.insert(vectors.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

template <class Element = Integer>
BasicVectors<Element> unit_vectors(const Indices& places) {
    BasicVectors<Element> vectors;
    vectors.reserve(places.size());
    for (const std::size_t place : places) vectors.push_back({{place, 1}});
    return vectors;
}
/// Entry j of row i is at places[j], or at j if there are none.
Vectors rows_of(const Matrix& a, const Indices& places = {}, Pace pace = {});
BasicVectors<Polynomial> rows_of(const PolynomialMatrix& a, const Indices& places = {}, Pace pace = {});
Vectors rows_of(const SparseMatrix& a, Pace pace = {});
Vectors columns_of(const SparseMatrix& a, Pace pace = {});

/// The matrix with these rows, or columns, of that length. Throws ResourceError if it does not fit beside them.
SparseMatrix matrix_of_rows(Vectors rows, std::size_t length, Context& context);
SparseMatrix matrix_of_columns(Vectors columns, std::size_t length, Context& context);

}  // namespace smith::detail
