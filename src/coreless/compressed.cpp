#include "coreless/compressed.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cost/operations.hpp"

namespace smith::detail {

std::optional<Compressed> Compressed::of(const Block& block, Pace pace) {
    if (std::max(block.rows(), block.cols()) > UINT32_MAX) return std::nullopt;
    Compressed a{block.cols()};
    a.indices.reserve(block.terms.size());
    a.values.reserve(block.terms.size());
    std::vector<double> column_norms(block.cols());
    for (std::size_t i = 0; i < block.rows(); ++i) {
        pace.count(block.row(i).size());
        double norm = 0;
        for (const Term& term : block.row(i)) {
            const double value = is_small(term.value) ? real(*raw(term.value)) : INFINITY;
            norm += std::abs(value);
            column_norms[term.col] += std::abs(value);
            if (std::abs(value) > largest_entry || std::max(norm, column_norms[term.col]) > largest_norm)
                return std::nullopt;
            a.add(term.col, value);
        }
        a.end_row();
    }
    return a.transposed(pace).transposed(pace);
}

Compressed Compressed::transposed(Pace pace) const {
    Compressed t{rows(), Indices(cols + 1), std::vector<std::uint32_t>(terms()), std::vector<float>(terms())};
    for (const std::uint32_t j : indices) ++t.starts[j + 1];
    std::partial_sum(t.starts.begin(), t.starts.end(), t.starts.begin());
    Indices next = t.starts;
    for (std::size_t i = 0; i < rows(); ++i) {
        pace.count(length(i));
        for (std::size_t k = starts[i]; k < starts[i + 1]; ++k) {
            const std::size_t at = next[indices[k]]++;
            t.indices[at] = static_cast<std::uint32_t>(i);
            t.values[at] = values[k];
        }
    }
    return t;
}

Compressed Compressed::block(const Indices& row_list, const Indices& col_list, Pace pace) const {
    Indices places(cols, no_index);
    for (std::size_t k = 0; k < col_list.size(); ++k) places[col_list[k]] = k;
    Compressed part{col_list.size()};
    for (const std::size_t i : row_list) {
        pace.count(length(i));
        for_each_in_row(i, [&](std::size_t j, double value) {
            if (places[j] != no_index) part.add(places[j], value);
        });
        part.end_row();
    }
    return part;
}

bool Compressed::is_symmetric(Pace pace) const { return rows() == cols && transposed(pace) == *this; }

Matrix Compressed::times(const Matrix& columns, std::size_t begin, std::size_t end, Context& context) const {
    Matrix result(end - begin, columns.cols());
    double each = 0;
    for (std::size_t j = 0; j < columns.cols() && cols != 0; ++j)
        each += integer_product(bit_length(columns(cols / 2, j)), std::size_t{1});
    parallel_for(context, result.rows(), each * real(terms()) / real(rows() + 1), [&](std::size_t i) {
        for_each_in_row(begin + i, [&](std::size_t k, double value) {
            const Integer factor = static_cast<slong>(value);
            for (std::size_t j = 0; j < columns.cols(); ++j) add_product(result(i, j), factor, columns(k, j));
        });
    });
    return result;
}

}  // namespace smith::detail
