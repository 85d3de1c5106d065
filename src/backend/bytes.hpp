// Products of matrices whose entries fit bytes, which some processors multiply twice as fast as shorts.
#pragma once

#include "backend/products.hpp"

namespace smith::detail {

inline bool has_fast_bytes(const Context& context) { return kernels(context).add_byte_product != nullptr; }

/// Whether all entries are from -128 to 127.
bool fits_bytes(View<const Short> a);

/// Residues modulo up to this fit a byte, in one of their two forms.
constexpr double byte_modulus_limit = 256;

/// As Packed<Short>, where has_fast_bytes().
class PackedBytes {
public:
    /// For entries from -128 to 127.
    PackedBytes(View<const Short> source, Layout layout, Context& context);
    /// For reduced entries.
    PackedBytes(View<const Short> source, Layout layout, Modulus m, Context& context);

    /// C += A B', where B' starts at column `left`. After the first constructor, and for such entries in A.
    void add_product(View<double> c, View<const Short> a, Context& context, std::size_t left = 0) const;
    /// C = (C - A B) mod m. After the second.
    void subtract_product_mod(View<Short> c, View<const Short> a, Modulus m, Context& context) const;

private:
    Packed<Short> pairs_;
};

}  // namespace smith::detail
