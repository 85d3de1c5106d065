// Splitting off both kernels leaves P A Q = diag(C, 0) with C nonsingular. A unimodular V whose last columns are
// a massager of C makes Uinv = C V S^-1 integral, and unimodular because det S = |det C|.

#include <algorithm>

#include "arith/entries.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
#include "lattice/completion.hpp"
#include "lattice/kernel_split.hpp"
#include "lattice/lattice.hpp"
#include "lattice/reduction.hpp"
#include "lattice/size_bound.hpp"

namespace smith::detail {
namespace {

constexpr std::string_view long_multiplier =
    "a multiplier outside the compact pairs (ask for V and Uinv, or for U and Vinv)";

bool is_in_smith_form(const Matrix& a) {
    for (std::size_t i = 0; i < a.rows(); ++i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            if (is_zero(a(i, j))) continue;
            if (i != j || sign(a(i, j)) < 0) return false;
            if (i > 0 && (is_zero(a(i - 1, i - 1)) || !divides(a(i - 1, i - 1), a(i, i)))) return false;
        }
    }
    return true;
}

Transform identity_transform(const Matrix& a, Multipliers wanted) {
    Transform t;
    for (std::size_t i = 0; i < std::min(a.rows(), a.cols()); ++i) t.S.push_back(a(i, i));
    if (wanted.U) t.U = Matrix::identity(a.rows());
    if (wanted.V) t.V = Matrix::identity(a.cols());
    if (wanted.Uinv) t.Uinv = Matrix::identity(a.rows());
    if (wanted.Vinv) t.Vinv = Matrix::identity(a.cols());
    return t;
}

bool keeps_size_bound(const Matrix& v, const Matrix& a, const std::vector<Integer>& s, const Context& context) {
    const SizeBound bound(a.entries(), std::identity(), a.rows(), s, context);
    for (std::size_t i = 0; i < v.rows(); ++i) {
        for (std::size_t j = 0; j < v.cols(); ++j) {
            if (!bound.admits(j, v(i, j))) return false;
        }
    }
    return true;
}

/// Column j of the inverse of the triangular matrix is about as long as s_j.
double inverse_bytes(const std::vector<Integer>& s) {
    double bytes = 0;
    for (std::size_t j = 0; j < s.size(); ++j) bytes += real(j + 1) * integer_bytes(approximate_log2(s[j]));
    return bytes;
}

/// From a Smith basis of {x : a x = 0 mod 1}, for an a of full column rank. U and Uinv need a square one.
Transform completed_transform(const Matrix& a, const std::vector<Generator>& generators, Multipliers wanted,
                              Context& context) {
    const std::size_t n = a.cols();
    Transform t;
    t.S.resize(n - generators.size(), 1);
    for (const Generator& x : generators) t.S.push_back(x.order);
    if (wanted.Vinv) context.require_memory(inverse_bytes(t.S), long_multiplier);

    // The generators and their working copy, and V, whose column j is about as long as s_j.
    double bytes = sizeof(Integer) * real(n) * real(n - generators.size());
    for (const Generator& x : generators) bytes += 3 * real(n) * integer_bytes(real(bit_length(x.order)));
    const Reservation held = context.reserve(bytes, "the multipliers");
    if (wanted.U || wanted.Uinv) context.require_memory(sizeof(Integer) * real(n) * real(n), "the multipliers");
    std::optional<Completion> completion;
    for (std::size_t draws = 0;; ++draws, context.count_restart()) {
        completion.emplace(generators, n, draws != 0, context);
        if (wanted.U || wanted.Vinv) completion->shorten_inverse(context);
        t.V = completion->columns(0, context);
        if (draws == context.tuning.multiplier_draws || keeps_size_bound(*t.V, a, t.S, context)) break;
    }
    if (wanted.U || wanted.Uinv) {
        t.Uinv = multiply_by_sparse(a, *t.V, context);
        divide_columns(*t.Uinv, t.S, context);
    }
    if (wanted.U) t.U = solve_within_memory(*t.Uinv, Matrix::identity(n), long_multiplier, context).numerator;
    if (wanted.Vinv) t.Vinv = completion->inverse(context);
    return t;
}

Transform nonsingular_transform(const Matrix& a, Multipliers wanted, Context& context) {
    return completed_transform(a, dual_group(a, {}, context).generators, wanted, context);
}

Transform transposed_transform(Transform t) {
    const auto flip = [](std::optional<Matrix>& x) { return x ? std::optional(transpose(std::move(*x))) : x; };
    return {std::move(t.S), flip(t.V), flip(t.U), flip(t.Vinv), flip(t.Uinv)};
}

void keep_wanted(Transform& t, Multipliers wanted) {
    if (!wanted.U) t.U.reset();
    if (!wanted.V) t.V.reset();
    if (!wanted.Uinv) t.Uinv.reset();
    if (!wanted.Vinv) t.Vinv.reset();
}

/// Of B, which has full column rank and this block of rows.
Transform tall_transform(const Matrix& b, const Indices& block_rows, Multipliers wanted, Context& context) {
    const KernelSplit left(b.transposed(), {index_range(0, b.cols()), block_rows}, context);
    Transform t =
        nonsingular_transform(transpose(left.times_d(transpose(select_rows(b, block_rows)))), wanted, context);
    if (wanted.U) t.U = transpose(left.q_times(transpose(std::move(*t.U))));
    if (wanted.Uinv) t.Uinv = transpose(left.times_q_inverse(transpose(std::move(*t.Uinv))));
    return t;
}

/// The same without U. A few rows beside the block span the lattice of all as a rule, which shows in the others having
/// integer rows of Uinv. Their columns of it are then unit vectors.
Transform trimmed_transform(const Matrix& b, const Indices& block_rows, Multipliers wanted, Context& context) {
    wanted.V = true;
    Indices kept = block_rows;
    Indices failing = other_indices(kept, b.rows());
    // Each turn keeps more rows.
    for (std::size_t count = 2 * context.tuning.spare_vectors + 1;; count *= 4) {
        count = std::min(count, failing.size());
        for (std::size_t k = 0; k < count; ++k) kept.push_back(failing[k * failing.size() / count]);
        Transform t = tall_transform(select_rows(b, kept), index_range(0, b.cols()), wanted, context);
        const Indices others = other_indices(kept, b.rows());
        Matrix images = multiply_by_sparse(select_rows(b, others), *t.V, context);
        failing.clear();
        for (std::size_t i = 0; i < others.size(); ++i) {
            context.poll();
            if (!std::ranges::equal(t.S, images.row(i), divides)) failing.push_back(others[i]);
        }
        if (!failing.empty()) continue;
        divide_columns(images, t.S, context);
        Matrix part = std::exchange(*t.Uinv, Matrix(b.rows(), b.rows()));
        for (std::size_t i = 0; i < kept.size(); ++i) std::ranges::move(part.row(i), t.Uinv->row(kept[i]).begin());
        for (std::size_t i = 0; i < others.size(); ++i) {
            std::ranges::move(images.row(i), t.Uinv->row(others[i]).begin());
            (*t.Uinv)(others[i], kept.size() + i) = 1;
        }
        return t;
    }
}

/// (V, Uinv) is the compact pair of the result.
Transform any_shape_transform(const Matrix& a, Multipliers wanted, Context& context) {
    const Phase phase(context, "multipliers");
    const RankBlock block = full_rank_block(a, context);
    if (block.rank() == std::max(a.rows(), a.cols())) return nonsingular_transform(a, wanted, context);
    const KernelSplit right(a, block, context);
    Transform t;
    if (wanted.U || wanted.Uinv) {
        const Matrix b = right.times_d(select_columns(a, block.cols));
        t = (wanted.U ? tall_transform : trimmed_transform)(b, block.rows, wanted, context);
    } else {
        t = completed_transform(select_columns(a, block.cols), right.torsion_characters(a, block), wanted, context);
    }
    t.S.resize(std::min(a.rows(), a.cols()));
    if (wanted.V) t.V = right.q_times(std::move(*t.V));
    if (wanted.Vinv) t.Vinv = right.times_q_inverse(std::move(*t.Vinv));
    return t;
}

Transform reduced_transform(const Matrix& a, Multipliers wanted, Context& context) {
    if (a.rows() == a.cols() && a.rows() > context.tuning.reduced_order) {
        Transform plain = any_shape_transform(a, wanted, context);
        if (constexpr std::size_t bits_per_row = 4; bit_length(plain.S.back()) > bits_per_row * a.rows()) return plain;
    }
    constexpr Multipliers all{true, true, true, true};
    // The long multiplier goes to the side with the larger kernel, which takes up most of its length.
    const Transform plain = wanted.U && wanted.V && a.cols() > a.rows()
                                ? transposed_transform(any_shape_transform(a.transposed(), all, context))
                                : any_shape_transform(a, all, context);
    Transform t = plain;
    reduce_multipliers(t, wanted, context);
    // A smaller sum of squares may hide a longer column.
    const bool is_bounded = !wanted.U && !wanted.Vinv && a.rows() == a.cols() && !is_zero(t.S.back());
    return is_bounded && !keeps_size_bound(*t.V, a, t.S, context) ? plain : t;
}

}  // namespace

Transform compute_transform(const Matrix& a, Multipliers wanted, Context& context) {
    const auto count = [](bool first, bool second) { return (first ? 1.0 : 0.0) + (second ? 1.0 : 0.0); };
    if (count(wanted.U, wanted.Vinv) > count(wanted.V, wanted.Uinv)) {
        return transposed_transform(
            compute_transform(a.transposed(), {wanted.V, wanted.U, wanted.Vinv, wanted.Uinv}, context));
    }
    const auto m = static_cast<double>(a.rows());
    const auto n = static_cast<double>(a.cols());
    context.require_memory(8 * (count(wanted.U, wanted.Uinv) * m * m + count(wanted.V, wanted.Vinv) * n * n),
                           "even the shortest choice of these multipliers");
    if (is_in_smith_form(a)) return identity_transform(a, wanted);
    if (!wanted.V && !wanted.Uinv) return {dense_smith_form(a, context).diagonal(), {}, {}, {}, {}};
    Transform t =
        is_worth_reducing(a, context) ? reduced_transform(a, wanted, context) : any_shape_transform(a, wanted, context);
    keep_wanted(t, wanted);
    return t;
}

}  // namespace smith::detail
