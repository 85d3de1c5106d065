#include "sparse/vectors.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "core/memory.hpp"

namespace smith::detail {
namespace {

std::vector<SparseMatrix::Entry> room_for_entries(const Vectors& vectors, Context& context) {
    std::size_t count = 0;
    std::size_t bytes = 0;
    for (const Vector& vector : vectors) {
        count += vector.size();
        bytes += bytes_of(vector);
        context.poll();
    }
    context.require_memory(static_cast<double>(bytes + count * sizeof(SparseMatrix::Entry)), "the sparse result");
    std::vector<SparseMatrix::Entry> entries;
    entries.reserve(count);
    prefer_huge_pages(entries.data(), count * sizeof(SparseMatrix::Entry));
    return entries;
}

}  // namespace

std::size_t bytes_of(Terms terms) {
    std::size_t bytes = sizeof(Term) * terms.size();
    for (const Term& term : terms) bytes += heap_bytes(term.value);
    return bytes;
}

void reduce_first(Vectors& vectors, std::span<const Integer> moduli, Context& context) {
    if (moduli.empty()) return;
    parallel_for(context, moduli.size(), 20 * static_cast<double>(vectors[moduli.size() - 1].size()),
                 [&](std::size_t k) {
                     for (Term& term : vectors[k]) reduce(term.value, moduli[k]);
                     std::erase_if(vectors[k], [](const Term& term) { return is_zero(term.value); });
                 });
}

Vectors transposed(Vectors vectors, std::size_t length) {
    Vectors result(length);
    for (std::size_t k = 0; k < vectors.size(); ++k) {
        for (Term& term : vectors[k]) result[term.col].push_back({k, std::move(term.value)});
        vectors[k] = Vector();
    }
    return result;
}

Vectors unit_vectors(const Indices& places) {
    Vectors vectors;
    vectors.reserve(places.size());
    for (const std::size_t place : places) vectors.push_back({{place, 1}});
    return vectors;
}

Vectors rows_of(const Matrix& a, const Indices& places) {
    Vectors rows(a.rows());
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            if (!is_zero(a(i, j))) rows[i].push_back({places.empty() ? j : places[j], a(i, j)});
        }
    }
    return rows;
}

Vectors rows_of(const SparseMatrix& a) {
    Vectors rows(a.rows());
    for (const auto& entry : a.entries()) rows[entry.row].push_back({entry.col, entry.value});
    return rows;
}

Vectors columns_of(const SparseMatrix& a) {
    Vectors columns(a.cols());
    for (const auto& entry : a.entries()) columns[entry.col].push_back({entry.row, entry.value});
    return columns;
}

SparseMatrix matrix_of_rows(Vectors rows, std::size_t length, Context& context) {
    std::vector<SparseMatrix::Entry> entries = room_for_entries(rows, context);
    const double nanoseconds = 20 * static_cast<double>(entries.capacity()) / static_cast<double>(rows.size() + 1);
    parallel_for(context, rows.size(), nanoseconds, [&](std::size_t i) {
        const auto precedes = [](const Term& a, const Term& b) { return a.col < b.col; };
        if (!std::is_sorted(rows[i].begin(), rows[i].end(), precedes))
            std::sort(rows[i].begin(), rows[i].end(), precedes);
    });
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (Term& term : rows[i]) entries.push_back({i, term.col, std::move(term.value)});
        rows[i] = Vector();
        context.poll();
    }
    return {rows.size(), length, std::move(entries)};
}

SparseMatrix matrix_of_columns(Vectors columns, std::size_t length, Context& context) {
    std::vector<SparseMatrix::Entry> entries = room_for_entries(columns, context);
    // Each band of columns has its own part of every row.
    const std::size_t bands = std::clamp<std::size_t>(entries.capacity() / (16 * (length + 1)), 1, 64);
    std::vector<Indices> next(bands, Indices(length));
    const auto for_each_column = [&](const auto& visit) {
        parallel_for(context, bands, 5 * static_cast<double>(entries.capacity()) / static_cast<double>(bands),
                     [&](std::size_t band) {
                         for (std::size_t j = band * columns.size() / bands; j < (band + 1) * columns.size() / bands;
                              ++j)
                             visit(j, next[band]);
                     });
    };
    for_each_column([&](std::size_t j, Indices& counts) {
        for (const Term& term : columns[j]) ++counts[term.col];
    });
    std::size_t count = 0;
    for (std::size_t i = 0; i < length; ++i) {
        for (Indices& places : next) {
            const std::size_t own = std::exchange(places[i], count);
            count += own;
        }
    }
    entries.resize(count);
    for_each_column([&](std::size_t j, Indices& places) {
        for (Term& term : columns[j]) entries[places[term.col]++] = {term.col, j, std::move(term.value)};
        columns[j] = Vector();
    });
    return {length, columns.size(), std::move(entries)};
}

}  // namespace smith::detail
