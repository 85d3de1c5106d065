// With the block's columns first, A = A_c [I X]. D is a basis of the lattice Z^r + X Z^(n-r). If X Z = D modulo 1
// and the columns of K are a basis of {z : X z is integral}, then
//
//     Q = [I -X; 0 I] [D 0; Z K]
//
// is integral, and unimodular because det K = 1 / det D is the order of the group that X generates modulo 1.
#include "lattice/kernel_split.hpp"

#include <algorithm>

#include "arith/entries.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
#include "groups/modular_smith.hpp"
#include "lifting/solver.hpp"
#include "runtime/storage.hpp"
#include "sparse/copies.hpp"

namespace smith::detail {
namespace {

Echelon echelon_of_rows(Matrix numerators, const Integer& denominator, Context& context) {
    const std::size_t n = numerators.cols();
    if (denominator == 1) return echelon_basis({}, n, context);
    const std::vector<Integer> moduli(numerators.rows(), denominator);
    return echelon_basis(generators_of_rows(std::move(numerators), moduli, context), n, context);
}

std::vector<Generator> smith_basis_of(DualGroup group, std::size_t n, Context& context) {
    if (group.is_smith_basis || group.generators.empty()) return std::move(group.generators);
    Integer exponent = 1;
    for (const Generator& x : group.generators) exponent = lcm(exponent, x.order);
    Matrix rows(group.generators.size(), n);
    for (std::size_t i = 0; i < rows.rows(); ++i) {
        const Generator& x = group.generators[i];
        const Integer scale = exact_quotient(exponent, x.order);
        for (std::size_t j = 0; j < n; ++j) rows(i, j) = x.vector[j] * scale;
    }
    Basis basis = modular_smith(std::move(rows), exponent, false, context);
    std::reverse(basis.begin(), basis.end());
    return basis;
}

}  // namespace

KernelSplit::KernelSplit(const Matrix& a, const RankBlock& block, Context& context)
    : block_cols_(block.cols), other_cols_(other_indices(block.cols, a.cols())), context_(context) {
    x_.numerator = submatrix(a, block.rows, other_cols_, context);
    if (nullity() == 0) return;
    x_ = solve_within_memory(submatrix(a, block.rows, block.cols, context), x_.numerator, "the kernel", context);
    held_ = context.hold(stored_bytes(x_.numerator));
}

const Echelon& KernelSplit::d() const {
    if (!d_) d_ = echelon_of_rows(transposed(x_.numerator, context_), x_.denominator, context_);
    return *d_;
}

Matrix KernelSplit::times_d(Matrix b) const {
    if (d().moduli.empty()) return b;
    Matrix changed = multiply_by_sparse(b, d().numerators.columns, context_);
    divide_columns(changed, d().moduli, context_);
    set_columns(b, d().numerators.pivots, std::move(changed));
    return b;
}

Matrix KernelSplit::d_inverse_times(Matrix b) const {
    return multiply_triangular_by(d().inverse(context_), std::move(b), context_);
}

std::vector<Generator> KernelSplit::torsion_characters(const Matrix& a, const RankBlock& block) const {
    const Matrix square = times_d(submatrix(a, block.rows, block.cols, context_));
    const Matrix more_rows = times_d(submatrix(a, other_indices(block.rows, a.rows()), block.cols, context_));
    return smith_basis_of(dual_group(square, more_rows, context_), rank(), context_);
}

KernelSplit::Lifts KernelSplit::lifts(const RationalMatrix& y, const Indices& deciding_rows) const {
    Matrix targets = times(y.numerator, exact_quotient(x_.denominator, y.denominator));
    Matrix congruences = zero_matrix(deciding_rows.size(), targets.cols() + nullity(), context_);
    Pace(context_).each(congruences.rows(), 16 * congruences.entries().size(), [&](std::size_t k) {
        std::ranges::copy(targets.row(deciding_rows[k]), congruences.row(k).begin());
        for (std::size_t j = 0; j < nullity(); ++j)
            congruences(k, targets.cols() + j) = -x_.numerator(deciding_rows[k], j);
    });
    return {std::move(targets),
            echelon_of_rows(std::move(congruences), x_.denominator, context_).hermite_basis(context_)};
}

const KernelSplit::Lifts& KernelSplit::basis_lifts() const {
    if (!basis_lifts_) {
        RationalMatrix y{d().numerators.columns, x_.denominator};
        for (std::size_t j = 0; j < y.numerator.cols(); ++j) {
            const Integer scale = exact_quotient(x_.denominator, d().moduli[j]);
            for (std::size_t i = 0; i < rank(); ++i) y.numerator(i, j) *= scale;
        }
        // An element of the group that X generates is zero if it is so at the pivots.
        basis_lifts_ = lifts(y, d().numerators.pivots);
    }
    return *basis_lifts_;
}

Matrix KernelSplit::lifted_vectors(const Lifts& lifts, std::size_t begin, std::size_t end) const {
    const std::size_t size = lifts.basis.size();
    // The pairs, the part of them that is copied, and the result.
    context_.require_memory(sizeof(Integer) * static_cast<double>(end - begin) * static_cast<double>(3 * size + rank()),
                            "the kernel");
    Matrix pairs = zero_matrix(size, end - begin, context_);
    for (std::size_t i = begin; i < end; ++i) pairs(i, i - begin) = 1;
    set_rows(pairs, lifts.basis.pivots, transpose(select_rows(lifts.basis.columns, index_range(begin, end))));
    Matrix z = select_rows(pairs, index_range(size - nullity(), size));
    Matrix top = multiply_by_sparse(lifts.targets, select_rows(pairs, index_range(0, size - nullity())), context_);
    // The products are twice as long as the result, so only a few columns of them exist at a time.
    constexpr std::size_t width = 64;
    for (std::size_t left = 0; left < z.cols(); left += width) {
        const Indices some = index_range(left, std::min(left + width, z.cols()));
        const Matrix images = multiply_by_sparse(x_.numerator, select_columns(z, some), context_);
        const double nanoseconds = real(some.size()) * modular_product(bit_length(x_.denominator)) / 2;
        parallel_for(context_, rank(), nanoseconds, [&](std::size_t i) {
            Integer sum;
            for (std::size_t k = 0; k < some.size(); ++k) {
                fmpz_sub(raw(sum), raw(top(i, left + k)), raw(images(i, k)));
                fmpz_divexact(raw(top(i, left + k)), raw(sum), raw(x_.denominator));
            }
        });
    }
    Matrix vectors = zero_matrix(rank() + nullity(), end - begin, context_);
    set_rows(vectors, block_cols_, std::move(top));
    set_rows(vectors, other_cols_, std::move(z));
    return vectors;
}

std::optional<Matrix> KernelSplit::preimage(const RationalMatrix& y) const {
    if (!divides(y.denominator, x_.denominator)) return std::nullopt;
    // The basis of the lifts has a row and a column for each target, so they come a few at a time.
    const std::size_t width = std::max({most_vectors, rank(), nullity()});
    const std::size_t targets = y.numerator.cols();
    Matrix result = zero_matrix(rank() + nullity(), targets, context_);
    for (std::size_t done = 0; done < targets; done += width) {
        const Indices some = index_range(done, std::min(done + width, targets));
        const Lifts found = lifts({select_columns(y.numerator, some), y.denominator}, index_range(0, rank()));
        if (!found.basis.pivots.empty() && found.basis.pivots.front() < some.size()) return std::nullopt;
        set_columns(result, some, lifted_vectors(found, 0, some.size()));
    }
    return result;
}

Matrix KernelSplit::kernel(std::size_t count) const {
    return lifted_vectors(lifts({Matrix(rank(), 0), 1}, d_ ? d_->numerators.pivots : index_range(0, rank())),
                          nullity() - count, nullity());
}

Matrix KernelSplit::q_times(Matrix b) const {
    if (nullity() == 0) return b;
    const std::size_t n = rank() + nullity();
    const std::size_t targets = d().moduli.size();
    Matrix first(n, rank());
    for (std::size_t j = 0; j < rank(); ++j) first(block_cols_[j], j) = 1;
    set_columns(first, d().numerators.pivots, lifted_vectors(basis_lifts(), 0, targets));
    const std::size_t width = b.cols();
    Matrix result(n, width + nullity());
    set_columns(result, index_range(0, width), multiply_sparse_by(std::move(first), std::move(b), context_));
    set_columns(result, index_range(width, result.cols()), lifted_vectors(basis_lifts(), targets, targets + nullity()));
    return result;
}

// The first rows of Q^-1 are W = D^-1 [I X], and the last are K^-1 ([0 I] - Z W).
Matrix KernelSplit::times_q_inverse(Matrix b) const {
    if (nullity() == 0) return b;
    const std::size_t n = rank() + nullity();
    Triangular d_inverse = d().inverse(context_);
    Matrix rest = multiply_triangular_by(d_inverse, x_.numerator, context_);
    divide_entries(rest, x_.denominator, context_);
    Matrix w(rank(), n);
    set_columns(w, other_cols_, std::move(rest));
    set_columns(w, block_cols_, std::move(d_inverse).expanded());

    // The Hermite basis of the lifts is [I Z^T; 0 K^T], so the last rows are the last columns of a quotient by it.
    const Triangular& basis = basis_lifts().basis;
    const std::size_t targets = d().moduli.size();
    Matrix pairs(n, basis.size());
    set_columns(pairs, index_range(0, targets), transpose(select_rows(w, d().numerators.pivots)));
    for (std::size_t j = 0; j < nullity(); ++j) pairs(other_cols_[j], targets + j) = 1;
    const Matrix quotient = transpose(right_quotient(std::move(pairs), basis, context_));

    Matrix result(b.rows() + nullity(), n);
    set_rows(result, index_range(0, b.rows()), multiply_by_sparse(b, w, context_));
    set_rows(result, index_range(b.rows(), result.rows()), select_rows(quotient, index_range(targets, basis.size())));
    return result;
}

}  // namespace smith::detail
