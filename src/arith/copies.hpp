// Copies of large matrices, on all threads and with polls.
#pragma once

#include <algorithm>

#include "arith/pace.hpp"
#include "backend/products.hpp"
#include "base/narrow.hpp"

namespace smith::detail {

/// Fills a fresh target with the block of a at these rows and columns, or with that layout with its transpose.
template <class Source, class Target>
void copy_block(View<const Source> a, const Indices& rows, const Indices& cols, Layout layout, View<Target> target,
                Pace pace) {
    const std::size_t entries = rows.size() * cols.size();
    if (layout == Layout::plain) {
        return pace.each(rows.size(), entries, [&](std::size_t i) {
            for (std::size_t j = 0; j < cols.size(); ++j) set_entry(target(i, j), a(rows[i], cols[j]));
        });
    }
    constexpr std::size_t band = 32;  // rows read side by side, so that writes fill whole cache lines
    pace.each(ceil_div(rows.size(), band), entries, [&](std::size_t k) {
        for (std::size_t j = 0; j < cols.size(); ++j) {
            for (std::size_t i = k * band; i < std::min((k + 1) * band, rows.size()); ++i)
                set_entry(target(j, i), a(rows[i], cols[j]));
        }
    });
}

/// Throws ResourceError if the machine cannot hold it.
Matrix zero_matrix(std::size_t rows, std::size_t cols, Pace pace);
Matrix submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace);
Matrix transposed_submatrix(const Matrix& a, const Indices& rows, const Indices& cols, Pace pace);
Matrix transposed(const Matrix& a, Pace pace);

}  // namespace smith::detail
