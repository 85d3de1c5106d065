// A square matrix whose rows may be divided among ranks, packed so that each rank computes its entries of a product.
#pragma once

#include "backend/products.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

/// The held rows of a square matrix, or with the transposed layout as many of its columns.
template <class Word>
Packed<Word> pack_lines(View<const Word> own, const Division& rows, Layout layout, Context& context) {
    // Vectors are rows, so they multiply the transposes.
    if (layout == Layout::plain || !rows.is_divided()) return {own, flipped(layout), context};
    const Indices all = index_range(0, rows.count());
    Grid<Word> columns(all.size(), rows.held());
    rows.deal_columns(own, all, all, columns.view());
    return {columns.view(), Layout::plain, context};
}

/// The same for the transposed layout, from that for the plain one.
template <class Word>
Packed<Word> flip_lines(const Packed<Word>& plain, const Division& rows, Context& context) {
    Grid<Word> own(rows.held(), rows.count());
    plain.unpack_transposed(own.view(), context);
    return pack_lines<Word>(own.view(), rows, Layout::transposed, context);
}

}  // namespace smith::detail
