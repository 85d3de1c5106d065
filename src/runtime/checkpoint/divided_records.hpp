// Divided matrices in a checkpoint. The stream is that of the whole, so any number of ranks can resume from it.
#pragma once

#include <algorithm>

#include "runtime/checkpoint/archive.hpp"
#include "runtime/ranks/division.hpp"

namespace smith::detail {

/// As hash_of_matrix gives for the whole.
template <class T>
Hash hash_of_divided(View<T> own, const Division& rows) {
    Hash sum;
    for (std::size_t k = 0; k < own.rows(); ++k) sum += hash_of_rows(own.row_range(k, k + 1), rows.line(k));
    return hash_of_matrix(rows.count(), own.cols(), rows.joined(sum, [](Hash x, const Hash& y) { return x += y; }));
}

/// Lines that pass through every rank at once.
constexpr std::size_t archived_lines = 32;

template <class T>
void archive_rows(Archive& archive, View<T> own, const Division& rows) {
    Grid<T> room(rows.is_divided() ? archived_lines : 0, own.cols());
    for (std::size_t top = 0; top < rows.count(); top += archived_lines) {
        const std::size_t bottom = std::min(top + archived_lines, rows.count());
        if (!rows.is_divided() || !archive.is_reading()) {
            archive(rows.row_range(own, top, bottom, room));
            continue;
        }
        archive(room.view().row_range(0, bottom - top));
        for (std::size_t k = rows.place(top); k < rows.place(bottom); ++k)
            std::copy_n(room.row(rows.line(k) - top), own.cols(), own.row(k));
    }
}

/// Where it is the columns that are divided.
template <class T>
void archive_columns(Archive& archive, View<T> own, const Division& cols) {
    Grid<T> room(cols.is_divided() ? archived_lines : 0, cols.count());
    const Indices held = cols.lines();
    for (std::size_t top = 0; top < own.rows(); top += archived_lines) {
        const View<T> part = own.row_range(top, std::min(top + archived_lines, own.rows()));
        const View<T> all = cols.is_divided() ? room.view().row_range(0, part.rows()) : part;
        if (cols.is_divided() && !archive.is_reading()) cols.gather_columns<T>(part, all);
        archive(all);
        for (std::size_t i = 0; cols.is_divided() && archive.is_reading() && i < part.rows(); ++i) {
            for (std::size_t k = 0; k < held.size(); ++k) part(i, k) = all(i, held[k]);
        }
    }
}

}  // namespace smith::detail
