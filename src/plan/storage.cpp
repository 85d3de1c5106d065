#include "plan/storage.hpp"

#include <algorithm>

#include "base/fmpz.hpp"
#include "cost/model.hpp"

namespace smith::detail {
namespace {

/// About what sparse elimination spends on each nonzero, with its fill.
constexpr double sparse_nanoseconds_per_nonzero = 100 * rate::integer_call;
/// The same for one turn of the Howell form, against the dense form, which is a third of the dense Howell form.
constexpr double clearing_nanoseconds_per_nonzero = 10 * rate::integer_call;
/// Long entries are seldom pivots over the integers, and the steps of Euclid's that make some cost this much more.
constexpr double long_residue_weight = 40;

Choice wish_for_sparse(const Context& context) { return context.tuning.routes[Route::sparse_elimination]; }

/// A matrix of this shape goes to the dense code whole if it has more nonzeros than this.
double most_sparse_entries(std::size_t rows, std::size_t cols, const Context& context) {
    const double area = real(rows) * real(cols);
    if (area <= context.tuning.sparse_least_area) return 0;
    // The published method takes any matrix that may be nonsingular.
    if (context.options().method != Method::automatic && rows == cols) return real(rows - 1);
    return context.tuning.sparse_input_density * area;
}

bool is_long_residue(const Integer& x, const Integer& m) {
    constexpr std::size_t short_bits = 6;
    return bit_length(x) > short_bits && bit_length(symmetric_mod(x, m)) > short_bits;
}

/// Stops counting a dense matrix once it has too many for the sparse route.
Filling filling_of(const Input& a, const Ring& ring, const Context& context) {
    Filling result{a.rows(), a.cols()};
    const auto is_long = [&](const Integer& x) { return is_long_residue(x, ring.modulus()); };
    if (const SparseMatrix* sparse = a.sparse()) {
        result.nonzeros = sparse->entries().size();
        if (!ring.is_integers())
            result.long_residues = std::ranges::count_if(sparse->entries(), is_long, &SparseMatrix::Entry::value);
        return result;
    }
    const double allowed = most_sparse_entries(a.rows(), a.cols(), context);
    std::vector<Integer> room;
    for (std::size_t i = 0; i < a.divided().division().held() && a.cols() != 0 && real(result.nonzeros) <= allowed;
         ++i) {
        const std::span<const Integer> row = a.divided().own_row(i, room);
        result.nonzeros += row.size() - std::ranges::count_if(row, is_zero);
        if (!ring.is_integers()) result.long_residues += std::ranges::count_if(row, is_long);
    }
    result.nonzeros = a.divided().division().joined(result.nonzeros, std::plus());
    return result;
}

}  // namespace

bool suits_sparse_elimination(const Filling& a, const Ring& ring, const Context& context) {
    if (wish_for_sparse(context) != Choice::if_cheapest) return wish_for_sparse(context) == Choice::always;
    if (real(a.nonzeros) > most_sparse_entries(a.rows, a.cols, context)) return false;
    // Over Z the dense routes take many eliminations, and their cost depends on the group.
    if (ring.is_integers()) return true;
    if (a.nonzeros == 0) return std::max(a.rows, a.cols) > context.tuning.reduced_side;
    const Cost dense = Model({a.rows, a.cols, 1}, context).elimination(ring.modulus());
    return sparse_nanoseconds_per_nonzero * (real(a.nonzeros) + long_residue_weight * real(a.long_residues)) <
               dense.nanoseconds ||
           !context.has_room_for(dense.bytes + sizeof(Integer) * real(a.rows) * real(a.cols));
}

bool is_thin(std::size_t rows, std::size_t cols, Answer answer) {
    const auto far_outnumber = [](std::size_t many, std::size_t few) { return many > 8 * few + 256; };
    return ((answer == Answer::row_basis || answer == Answer::both_bases) && far_outnumber(rows, cols)) ||
           ((answer == Answer::column_basis || answer == Answer::both_bases) && far_outnumber(cols, rows));
}

Route choose_storage(const Input& a, const Ring& ring, Answer answer, Context& context) {
    const bool is_reduced = answer != Answer::invariants && ring.is_integers() &&
                            wish_for_sparse(context) != Choice::always &&
                            std::max(a.rows(), a.cols()) <= context.tuning.reduced_side;
    const bool has_thin_shape = wish_for_sparse(context) != Choice::never && is_thin(a.rows(), a.cols(), answer);
    const Route route =
        has_thin_shape || (!is_reduced && suits_sparse_elimination(filling_of(a, ring, context), ring, context))
            ? Route::sparse_elimination
            : Route::dense;
    ++context.tally.routes[route];
    return route;
}

bool lacks_units(const SparseMatrix& a, const Context& context) {
    const auto is_one = [](const SparseMatrix::Entry& entry) { return fmpz_is_pm1(raw(entry.value)) != 0; };
    return std::min(a.rows(), a.cols()) >= context.tuning.least_coreless_order &&
           4 * static_cast<std::size_t>(std::ranges::count_if(a.entries(), is_one)) < a.entries().size();
}

bool suits_thinning(const Filling& a, const Ring& ring, const Context& context) {
    // Over Z the new rows are longer, which made the Hermite form of nearly square relations three times as slow.
    constexpr std::size_t rows_per_column_over_z = 8;
    const bool is_choosy = ring.is_integers() && wish_for_sparse(context) != Choice::always;
    return a.rows > a.cols * (is_choosy ? rows_per_column_over_z : 1) && suits_sparse_elimination(a, ring, context);
}

bool suits_clearing(const Filling& a, std::size_t leaders, const Ring& ring, const Context& context) {
    if (leaders == 0 || wish_for_sparse(context) != Choice::if_cheapest)
        return leaders != 0 && wish_for_sparse(context) == Choice::always;
    // A turn that takes such a share of the lines also saves memory, and there are few of them.
    constexpr std::size_t lines_per_leader = 16;
    const bool takes_many = lines_per_leader * leaders > std::min(a.rows, a.cols);
    if (ring.is_integers()) return takes_many;
    if (real(a.nonzeros) > context.tuning.sparse_input_density * real(a.rows) * real(a.cols)) return false;
    const auto dense = [&](std::size_t fewer) {
        return Model({a.rows - fewer, a.cols - fewer, 1}, context).elimination(ring.modulus()).nanoseconds;
    };
    return takes_many || clearing_nanoseconds_per_nonzero * real(a.nonzeros) < dense(0) - dense(leaders);
}

}  // namespace smith::detail
