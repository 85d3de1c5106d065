#include "massager/assemble.hpp"

#include <algorithm>

#include "core/fmpz.hpp"
#include "core/parallel.hpp"

namespace smith::detail {

Massager assemble_massager(std::vector<Generator> basis, std::size_t n, Context& context) {
    const std::size_t k = basis.size();
    std::reverse(basis.begin(), basis.end());
    Massager result{{}, Matrix(n, k), Matrix(k, n), Matrix::identity(k)};
    for (std::size_t i = 0; i < k; ++i) {
        result.S.push_back(basis[i].order);
        for (const SparseTerm& term : basis[i].witness) result.U(i, term.index) -= term.value;
        for (const SparseTerm& term : basis[i].witness) reduce(result.U(i, term.index), basis[i].order);
    }
    parallel_for(context, k, 20.0 * static_cast<double>(n), [&](std::size_t i) {
        SparseVector row;
        for (std::size_t j = 0; j < n; ++j) {
            if (!is_zero(result.U(i, j))) row.push_back({j, -result.U(i, j)});
        }
        for (std::size_t j = i + 1; j < k; ++j) result.T(i, j) = mod(dot(row, basis[j].vector), basis[j].order);
    });
    for (std::size_t j = 0; j < k; ++j) {
        for (std::size_t i = 0; i < n; ++i) result.M(i, j) = std::move(basis[j].vector[i]);
    }
    return result;
}

}  // namespace smith::detail
