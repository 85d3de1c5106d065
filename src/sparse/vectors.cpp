#include "sparse/vectors.hpp"

#include <algorithm>

#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

/// Where the terms of each vector start among all, and where the last end. Refuses if they do not fit again as entries.
Indices starts_of_entries(const Vectors& vectors, Context& context) {
    Indices starts{0};
    std::size_t bytes = 0;
    Pace pace(context);
    for (const Vector& vector : vectors) {
        starts.push_back(starts.back() + vector.size());
        bytes += bytes_of(vector);
        pace.count(vector.size() + 1);
    }
    context.require_memory(static_cast<double>(bytes + starts.back() * sizeof(SparseMatrix::Entry)),
                           "the sparse result");
    return starts;
}

template <class Element, class Dense>
BasicVectors<Element> nonzero_rows(const Dense& a, const Indices& places, Pace pace) {
    BasicVectors<Element> rows(a.rows());
    pace.each(a.rows(), a.entries().size(), [&](std::size_t i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            if (!is_nought(a(i, j))) rows[i].push_back({places.empty() ? j : places[j], a(i, j)});
        }
    });
    return rows;
}

}  // namespace

void sort_terms(Vector& terms) {
    const auto precedes = [](const Term& a, const Term& b) { return a.col < b.col; };
    if (!std::is_sorted(terms.begin(), terms.end(), precedes)) std::sort(terms.begin(), terms.end(), precedes);
}

void reduce_first(Vectors& vectors, std::span<const Integer> moduli, Context& context) {
    if (moduli.empty()) return;
    std::size_t count = 0;
    for (const Vector& vector : std::span(vectors).first(moduli.size())) count += vector.size();
    parallel_for(context, moduli.size(), 20 * static_cast<double>(count) / static_cast<double>(moduli.size()),
                 [&](std::size_t k) {
                     for (Term& term : vectors[k]) reduce(term.value, moduli[k]);
                     std::erase_if(vectors[k], [](const Term& term) { return is_zero(term.value); });
                 });
}

Vectors rows_of(const Matrix& a, const Indices& places, Pace pace) { return nonzero_rows<Integer>(a, places, pace); }

BasicVectors<Polynomial> rows_of(const PolynomialMatrix& a, const Indices& places, Pace pace) {
    return nonzero_rows<Polynomial>(a, places, pace);
}

Vectors rows_of(const SparseMatrix& a, Pace pace) {
    Vectors rows(a.rows());
    for (const auto& entry : a.entries()) {
        rows[entry.row].push_back({entry.col, entry.value});
        pace.count();
    }
    return rows;
}

Vectors columns_of(const SparseMatrix& a, Pace pace) {
    Vectors columns(a.cols());
    for (const auto& entry : a.entries()) {
        columns[entry.col].push_back({entry.row, entry.value});
        pace.count();
    }
    return columns;
}

SparseMatrix matrix_of_rows(Vectors rows, std::size_t length, Context& context) {
    constexpr std::size_t passes_of_a_sort = 8;
    const Pace pace(context);
    const Indices starts = starts_of_entries(rows, context);
    auto entries = pace.zeros<SparseMatrix::Entry>(starts.back());
    pace.each(rows.size(), passes_of_a_sort * entries.size(), [&](std::size_t i) {
        Vector row = std::move(rows[i]);
        sort_terms(row);
        for (std::size_t k = 0; k < row.size(); ++k) entries[starts[i] + k] = {i, row[k].col, std::move(row[k].value)};
    });
    return {rows.size(), length, std::move(entries)};
}

SparseMatrix matrix_of_columns(Vectors columns, std::size_t length, Context& context) {
    const std::size_t count = starts_of_entries(columns, context).back();
    Dealer dealer(columns.size(), count, length, context, [&](std::size_t begin, std::size_t end, Indices& counts) {
        for (std::size_t j = begin; j < end; ++j) {
            for (const Term& term : columns[j]) ++counts[term.col];
        }
    });
    auto entries = Pace(context).zeros<SparseMatrix::Entry>(count);
    dealer.deal([&](std::size_t begin, std::size_t end, Indices& next) {
        for (std::size_t j = begin; j < end; ++j) {
            for (Term& term : std::exchange(columns[j], {}))
                entries[next[term.col]++] = {term.col, j, std::move(term.value)};
        }
    });
    return {length, columns.size(), std::move(entries)};
}

}  // namespace smith::detail
