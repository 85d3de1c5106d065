#include "plan/modulus.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
#include "cost/model.hpp"
#include "plan/planner.hpp"
#include "system/memory.hpp"

namespace smith::detail {
namespace {

/// About what sparse elimination spends on each nonzero, with its fill.
constexpr double sparse_nanoseconds_per_nonzero = 100 * rate::integer_call;
/// The same for one turn of the Howell form, against the dense form, which is a third of the dense Howell form.
constexpr double clearing_nanoseconds_per_nonzero = 10 * rate::integer_call;

/// Tests force it by admitting every density.
bool is_sparse_route_forced(const Context& context) { return context.tuning.sparse_input_density >= 1; }

/// Long entries are seldom pivots over the integers, and the steps of Euclid's that make some cost this much more.
constexpr double long_residue_weight = 40;

bool is_long_residue(const Integer& x, const Integer& m) {
    constexpr std::size_t short_bits = 6;
    return bit_length(x) > short_bits && bit_length(symmetric_mod(x, m)) > short_bits;
}

bool is_sparse_cheaper(std::size_t rows, std::size_t cols, std::size_t nonzeros, std::size_t long_count,
                       const Integer& m, const Context& context) {
    const Tuning& tuning = context.tuning;
    if (is_sparse_route_forced(context)) return true;
    const double area = real(rows) * real(cols);
    if (nonzeros == 0 && area == 0) return std::max(rows, cols) > tuning.reduced_side;
    if (area <= tuning.sparse_least_area || real(nonzeros) > tuning.sparse_input_density * area) return false;
    const Cost dense = Model({rows, cols, 1}, context).elimination(m);
    return sparse_nanoseconds_per_nonzero * (real(nonzeros) + long_residue_weight * real(long_count)) <
               dense.nanoseconds ||
           !context.has_room_for(std::max(dense.bytes, dense_bytes(rows, cols)));
}

}  // namespace

bool suits_sparse_elimination_modulo(std::size_t rows, std::size_t cols, std::size_t nonzeros, const Integer& m,
                                     const Context& context) {
    return is_sparse_cheaper(rows, cols, nonzeros, 0, m, context);
}

bool suits_sparse_elimination_modulo(const Matrix& a, const Integer& m, const Context& context) {
    if (!suits_sparse_elimination(a, context)) return false;
    const std::size_t nonzeros = a.entries().size() - std::ranges::count_if(a.entries(), is_zero);
    const std::size_t long_count =
        std::ranges::count_if(a.entries(), [&](const Integer& x) { return is_long_residue(x, m); });
    return is_sparse_cheaper(a.rows(), a.cols(), nonzeros, long_count, m, context);
}

bool suits_sparse_elimination_modulo(const SparseMatrix& a, const Integer& m, const Context& context) {
    const std::size_t long_count =
        std::ranges::count_if(a.entries(), [&](const auto& x) { return is_long_residue(x.value, m); });
    return is_sparse_cheaper(a.rows(), a.cols(), a.entries().size(), long_count, m, context);
}

bool suits_clearing_modulo(std::size_t rows, std::size_t cols, std::size_t nonzeros, std::size_t leaders,
                           const Integer& m, const Context& context) {
    if (leaders == 0 || is_sparse_route_forced(context)) return leaders != 0;
    if (real(nonzeros) > context.tuning.sparse_input_density * real(rows) * real(cols)) return false;
    // A turn that takes such a share of the lines also saves memory, and there are few of them.
    if (constexpr std::size_t lines_per_leader = 16; lines_per_leader * leaders > std::min(rows, cols)) return true;
    const auto dense = [&](std::size_t fewer) {
        return Model({rows - fewer, cols - fewer, 1}, context).elimination(m).nanoseconds;
    };
    return clearing_nanoseconds_per_nonzero * real(nonzeros) < dense(0) - dense(leaders);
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
