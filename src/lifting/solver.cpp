#include "lifting/solver.hpp"

#include <algorithm>

#include "arith/product.hpp"
#include "base/primes.hpp"
#include "lifting/dense_inverse.hpp"
#include "lifting/digit_solver.hpp"
#include "lifting/residue_solver.hpp"

namespace smith::detail {
namespace {

template <class Word>
SolverAttempt try_solver_in(std::shared_ptr<const Operand> a, Route route, std::size_t prime, Context& context) {
    const Zmod<Word> ring(prime, context);
    Grid<Word> residues = a->residues(ring);
    const bool by_digits = route == Route::digit_lifting;
    const Pivots pivots =
        by_digits ? invert(residues, a->division(), ring) : eliminate(residues.view(), a->division(), ring);
    SolverAttempt attempt{nullptr, pivots.block()};
    if (pivots.count == 0) return attempt;
    const bool is_whole = pivots.count == a->rows();
    if (is_whole) {
        attempt.block.rows = attempt.block.cols = index_range(0, a->rows());
    } else {
        a = std::make_shared<Operand>(a->entries().part(attempt.block.rows, attempt.block.cols, context), context);
    }
    const Integer& determinant = is_whole ? pivots.determinant : pivots.block_determinant;
    attempt.solver =
        by_digits
            ? make_digit_solver(dense_inverse(std::move(a), prime, determinant, std::move(residues), context), context)
            : make_residue_solver(std::move(a), prime, determinant, context);
    return attempt;
}

}  // namespace

Matrix random_vectors(std::size_t count, std::size_t n, Context& context) {
    Matrix vectors(count, n);
    for (Integer& entry : vectors.entries()) entry = context.random().between(-projection_limit, projection_limit);
    return vectors;
}

Matrix Solver::draw(std::size_t count, Context& context) const {
    return random_vectors(count, matrix().rows(), context);
}

Matrix fractions_of(const RationalMatrix& x, const Matrix& factors, std::span<const Integer> scales, Context& context) {
    const Integer& s = x.denominator;
    Matrix reduced = factors;
    for (Integer& factor : reduced.entries()) factor = symmetric_mod(factor, s);
    Matrix result = multiply(reduced, to_matrix(view(x.numerator).row_range(0, factors.cols())), context);
    parallel_for(context, result.entries().size(), modular_product(bit_length(s)), [&](std::size_t index) {
        Integer& entry = result.entries()[index];
        reduce(entry, s);
        if (const Integer& scale = scales[index / result.cols()]; scale != s) entry = (2 * entry * scale + s) / (2 * s);
    });
    return result;
}

std::size_t lifting_prime(const Operand& a, std::size_t failures, Context& context) {
    // A determinant can have every short prime as a factor, so after two the search moves to doubles.
    const std::size_t short_bound = context.tuning.lifting_prime_bound;
    if (failures < 2 && has_fast_shorts(context)) {
        return previous_prime(failures == 0 ? short_bound : previous_prime(short_bound));
    }
    const std::size_t planes = a.fits_shorts() ? 1 : a.bits() / short_digit_bits + 2;
    const std::size_t bound =
        std::max<std::size_t>(exact_modulus_bound(std::min(a.rows(), a.cols()) * planes), 1 << short_digit_bits);
    return previous_prime(failures == 0 ? bound : bound - context.random().below(bound / 2));
}

SolverAttempt try_solver(std::shared_ptr<const Operand> a, Route route, std::size_t prime, Context& context) {
    const Phase phase(context, "inverse mod p");
    if (prime <= short_modulus_limit && has_fast_shorts(context))
        return try_solver_in<Short>(std::move(a), route, prime, context);
    return try_solver_in<double>(std::move(a), route, prime, context);
}

std::unique_ptr<Solver> nonsingular_solver(const std::shared_ptr<const Operand>& a, Route route, std::size_t tries,
                                           Context& context) {
    for (std::size_t failures = 0; failures < tries; ++failures) {
        SolverAttempt attempt = try_solver(a, route, lifting_prime(*a, failures, context), context);
        if (attempt.block.fills(*a)) return std::move(attempt.solver);
    }
    return nullptr;
}

}  // namespace smith::detail
