#include "core/storage.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "core/context.hpp"
#include "core/fmpz.hpp"
#include "core/headroom.hpp"
#include "core/shape.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// What GMP and FLINT hold for it.
std::size_t bytes_behind(const Integer& x) {
    constexpr std::size_t overhead = 48;
    return is_small(x) ? 0 : overhead + fmpz_size(raw(x)) * sizeof(ulong);
}

}  // namespace

void require_place(const AnyMatrix& a, std::size_t i, std::size_t j) {
    if (std::visit([&](const auto& x) { return i < x.rows() && j < x.cols(); }, a)) return;
    throw InputError("entry (" + std::to_string(i) + ", " + std::to_string(j) + ") is outside a " +
                     std::visit([](const auto& x) { return shape_text(x); }, a) + " matrix, whose indices start at 0");
}

const Integer& entry_at(const AnyMatrix& a, std::size_t i, std::size_t j) {
    static const Integer zero;
    require_place(a, i, j);
    if (const auto* dense = std::get_if<Matrix>(&a)) return (*dense)(i, j);
    const auto entries = std::get<SparseMatrix>(a).entries();
    const auto found = std::partition_point(entries.begin(), entries.end(), [&](const SparseMatrix::Entry& entry) {
        return std::tie(entry.row, entry.col) < std::tie(i, j);
    });
    return found != entries.end() && found->row == i && found->col == j ? found->value : zero;
}

const Matrix& as_dense(const AnyMatrix& a, Matrix& room, const Options& options) {
    if (const auto* dense = std::get_if<Matrix>(&a)) return *dense;
    const auto& sparse = std::get<SparseMatrix>(a);
    const Context context(options);
    double bytes = static_cast<double>(sparse.rows()) * static_cast<double>(sparse.cols()) * sizeof(Integer);
    for (const auto& entry : sparse.entries()) bytes += static_cast<double>(bytes_behind(entry.value));
    context.require_memory(bytes, "a dense " + shape_text(sparse) + " matrix");
    return room = sparse.dense();
}

SparseMatrix sparse_copy(const AnyMatrix& a, const Options& options) {
    const Context context(options);
    require_room_for_copies(a);
    if (const auto* sparse = std::get_if<SparseMatrix>(&a)) return *sparse;
    const auto& dense = std::get<Matrix>(a);
    const auto count = std::ranges::count_if(dense.entries(), [](const Integer& x) { return !is_zero(x); });
    context.require_memory(static_cast<double>(count) * sizeof(SparseMatrix::Entry), "a sparse copy of the matrix");
    return SparseMatrix(dense);
}

void require_room_for_copies(std::span<const AnyMatrix* const> inputs) {
    // With this much to start from, the margin that Headroom keeps never falls below one copy either.
    constexpr double copies = 4;
    std::size_t bytes = 0;
    for (const AnyMatrix* a : inputs) {
        if (const auto* dense = std::get_if<Matrix>(a)) {
            for (const Integer& x : dense->entries()) bytes += bytes_behind(x);
        } else {
            for (const auto& entry : std::get<SparseMatrix>(*a).entries()) bytes += bytes_behind(entry.value);
        }
    }
    Headroom().require(copies * static_cast<double>(bytes), "work on the long entries");
}

void require_room_for_copies(const AnyMatrix& a) { require_room_for_copies(std::array{&a}); }

}  // namespace smith::detail
