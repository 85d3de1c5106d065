#include "runtime/storage.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

#include "base/fmpz.hpp"
#include "base/headroom.hpp"
#include "base/shape.hpp"
#include "runtime/context.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

/// What GMP and FLINT hold for it.
std::size_t bytes_behind(const Integer& x) {
    constexpr std::size_t overhead = 48;
    return is_small(x) ? 0 : overhead + fmpz_size(raw(x)) * sizeof(ulong);
}

}  // namespace

double stored_bytes(MatrixView a) {
    const auto of = [](const auto& entries, const auto& value_of) {
        constexpr std::size_t samples = 1 << 12;
        // An odd stride meets every column of most shapes.
        const std::size_t stride = entries.size() / samples | 1;
        std::size_t bytes = 0;
        for (std::size_t k = 0; k < entries.size(); k += stride) bytes += bytes_behind(value_of(entries[k]));
        return static_cast<double>(entries.size_bytes() + stride * bytes);
    };
    if (a.dense() != nullptr) return of(a.dense()->entries(), std::identity());
    return of(a.sparse()->entries(), std::mem_fn(&SparseMatrix::Entry::value));
}

void require_place(MatrixView a, std::size_t i, std::size_t j) {
    if (i < a.rows() && j < a.cols()) return;
    throw InputError("entry (" + std::to_string(i) + ", " + std::to_string(j) + ") is outside a " + shape_text(a) +
                     " matrix, whose indices start at 0");
}

const Integer& entry_at(MatrixView a, std::size_t i, std::size_t j) {
    static const Integer zero;
    require_place(a, i, j);
    if (a.dense() != nullptr) return (*a.dense())(i, j);
    const auto entries = a.sparse()->entries();
    const auto found = std::partition_point(entries.begin(), entries.end(), [&](const SparseMatrix::Entry& entry) {
        return std::tie(entry.row, entry.col) < std::tie(i, j);
    });
    return found != entries.end() && found->row == i && found->col == j ? found->value : zero;
}

const Matrix& as_dense(MatrixView a, Matrix& room, const Options& options) {
    if (a.dense() != nullptr) return *a.dense();
    return room = dense_copy(*a.sparse(), Context(options));
}

Matrix dense_copy(const SparseMatrix& sparse, const Context& context) {
    double bytes = static_cast<double>(sparse.rows()) * static_cast<double>(sparse.cols()) * sizeof(Integer);
    for (const auto& entry : sparse.entries()) bytes += static_cast<double>(bytes_behind(entry.value));
    context.require_memory(bytes, "a dense " + shape_text(sparse) + " matrix");
    return sparse.dense();
}

SparseMatrix sparse_copy(MatrixView a, const Context& context) {
    require_room_for_copies(a);
    if (a.sparse() != nullptr) return *a.sparse();
    const Matrix& dense = *a.dense();
    const auto count = std::ranges::count_if(dense.entries(), [](const Integer& x) { return !is_zero(x); });
    context.require_memory(static_cast<double>(count) * sizeof(SparseMatrix::Entry), "a sparse copy of the matrix");
    return SparseMatrix(dense);
}

SparseMatrix sparse_copy(MatrixView a, const Options& options) { return sparse_copy(a, Context(options)); }

AnyMatrix stored(AnyMatrix a, bool is_sparse, const Context& context) {
    if (std::holds_alternative<SparseMatrix>(a) == is_sparse) return a;
    if (is_sparse) return sparse_copy(a, context);
    return dense_copy(std::get<SparseMatrix>(a), context);
}

AnyMatrix transposed_copy(MatrixView a) {
    return a.visit([](const auto& x) { return AnyMatrix(x.transposed()); });
}

AnyMatrix transposed_in_place(AnyMatrix a) {
    auto* dense = std::get_if<Matrix>(&a);
    return dense != nullptr ? transpose(std::move(*dense)) : transposed_copy(a);
}

void require_room_for_copies(std::span<const MatrixView> inputs) {
    // With this much to start from, the margin that Headroom keeps never falls below one copy either.
    constexpr double copies = 4;
    std::size_t bytes = 0;
    for (const MatrixView a : inputs) {
        if (const Matrix* dense = a.dense()) {
            for (const Integer& x : dense->entries()) bytes += bytes_behind(x);
        } else {
            for (const auto& entry : a.sparse()->entries()) bytes += bytes_behind(entry.value);
        }
    }
    Headroom().require(copies * static_cast<double>(bytes), "work on the long entries");
}

void require_room_for_copies(MatrixView a) { require_room_for_copies(std::span(&a, 1)); }

}  // namespace detail

Matrix to_dense(AnyMatrix a, const Options& options) {
    if (auto* dense = std::get_if<Matrix>(&a)) return std::move(*dense);
    Matrix room;
    detail::as_dense(a, room, options);
    return room;
}

SparseMatrix to_sparse(AnyMatrix a, const Options& options) {
    auto* sparse = std::get_if<SparseMatrix>(&a);
    return sparse != nullptr ? std::move(*sparse) : detail::sparse_copy(a, options);
}

}  // namespace smith
