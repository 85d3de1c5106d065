#include "plan/modulus.hpp"

#include <algorithm>

#include "core/memory.hpp"
#include "plan/planner.hpp"

namespace smith::detail {
namespace {

/// Dense elimination modulo m is so much cheaper than over the integers that the sparse one pays only for fewer
/// nonzeros.
constexpr double modular_sparse_density = 0.01;

}  // namespace

bool suits_sparse_elimination_modulo(const Matrix& a, const Context& context) {
    return suits_sparse_elimination(a, context) &&
           real(a.entries().size() - std::ranges::count_if(a.entries(), is_zero)) <=
               modular_sparse_density * real(a.entries().size());
}

bool suits_sparse_elimination_modulo(const SparseMatrix& a, const Context& context) {
    return real(a.entries().size()) <= modular_sparse_density * real(a.rows()) * real(a.cols()) ||
           (suits_sparse_elimination(a, context) &&
            !fits_memory(dense_bytes(a.rows(), a.cols()), context.options().max_memory));
}

double invariant_nanoseconds(std::size_t rows, std::size_t cols, std::size_t bits) {
    const double limbs = real(bits) / 64 + 1;
    const double updates = real(rows) * real(cols) * real(std::min(rows, cols)) / 3;
    return (10 + updates * limbs * limbs) * rate::integer_call;
}

bool suits_one_thread(double nanoseconds) {
    constexpr double longest_unpolled = 50e6;
    return nanoseconds <= longest_unpolled;
}

}  // namespace smith::detail
