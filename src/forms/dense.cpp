#include "forms/dense.hpp"

#include "certify/unimodular.hpp"
#include "core/flint_matrix.hpp"
#include "forms/dense_torsion.hpp"
#include "massager/direct.hpp"
#include "massager/euclid.hpp"
#include "modular/product.hpp"

namespace smith::detail {
namespace {

/// Makes the denominator the least positive one.
RationalMatrix in_lowest_terms(Matrix numerator, const Integer& denominator) {
    Integer content = shared_content(abs(denominator), numerator.entries());
    content *= sign(denominator);
    if (content != 1) {
        for (Integer& entry : numerator.entries()) entry = exact_quotient(entry, content);
    }
    return {std::move(numerator), exact_quotient(denominator, content)};
}

/// A11^-1 b, given the rows and columns of A11 and a solver for it, if there is one.
RationalMatrix solve_block(const Matrix& a, const FullRankBlock& block, Solver* solver, const Matrix& b) {
    if (b.entries().empty()) return {b, 1};
    if (solver == nullptr) {
        FlintMatrix x(b.rows(), b.cols());
        Integer denominator;
        fmpz_mat_solve(x.get(), raw(denominator), FlintView(submatrix(a, block.rows, block.cols)).get(),
                       FlintView(b).get());
        return in_lowest_terms(x.take(), denominator);
    }
    const Integer denominator = solver->append(b.transposed(), 1);
    return in_lowest_terms(solver->numerators(denominator).transposed(), denominator);
}

/// Lifting is slow on a few long rows, but not on a few long columns.
bool prefers_transpose(const Operand& a) {
    return !a.fits_shorts() &&
           2 * a.long_lines(a.bits() / 4, Layout::transposed).size() <
               a.long_lines(a.bits() / 4, Layout::plain).size() &&
           a.rows() == a.cols();
}

FullRankBlock block_of(const Matrix& a, const std::optional<Prepared>& prepared, Context& context) {
    const auto leading = [](const auto& blocks) {
        FullRankBlock block{blocks.rows, blocks.cols};
        block.rows.resize(blocks.rank);
        block.cols.resize(blocks.rank);
        return block;
    };
    return prepared ? leading(prepared->blocks) : leading(fraction_free_minors(a, context));
}

}  // namespace

FullRankBlock full_rank_block(const Matrix& a, Context& context) {
    return block_of(a, prepare(a, RankQuestion::rank, context), context);
}

SmithForm dense_smith_form(const Matrix& a, Context& context) {
    const std::size_t limit = context.tuning.direct_limit;
    if (a.entries().size() <= 3 * limit * limit && context.options().method == Method::automatic) {
        if (std::optional<SmithForm> form = smith_form_in_words(a)) {
            context.record_proof("exact elimination");
            return *std::move(form);
        }
    }
    if (const Integer content = shared_content(0, a.entries());
        content > 1 && context.options().method == Method::automatic) {
        Matrix primitive = a;
        for (Integer& entry : primitive.entries()) entry = exact_quotient(entry, content);
        SmithForm form = dense_smith_form(primitive, context);
        form.torsion.insert(form.torsion.begin(), form.rank - form.torsion.size(), 1);
        for (Integer& factor : form.torsion) factor *= content;
        return form;
    }
    std::optional<Prepared> prepared = prepare(a, RankQuestion::rank_and_solver, context);
    if (!prepared) {
        const Minors minors = fraction_free_minors(a, context);
        return {a.rows(), a.cols(), minors.rank, direct_torsion(a, minors, context)};
    }
    if (prefers_transpose(*prepared->operand)) {
        prepared.reset();
        return dense_smith_form(a.transposed(), context);
    }
    SmithForm form{a.rows(), a.cols(), prepared->blocks.rank, {}};
    if (prepared->blocks.is_whole()) {
        form.torsion = analyse_nonsingular(*prepared->blocks.solver, Wanted::factors, context).massager.S;
    } else if (form.rank != 0) {
        form.torsion = torsion_from_blocks(*std::move(prepared), context);
    }
    return form;
}

Integer dense_determinant(const Matrix& a, Context& context) {
    const std::optional<Prepared> prepared = prepare(a, RankQuestion::nonsingularity, context);
    if (!prepared) return fraction_free_minors(a, context).determinant;
    if (!prepared->blocks.is_whole()) return 0;
    if (prefers_transpose(*prepared->operand)) return dense_determinant(a.transposed(), context);
    return analyse_nonsingular(*prepared->blocks.solver, Wanted::determinant, context).determinant;
}

bool dense_is_unimodular(const Matrix& a, Context& context) {
    if (a.rows() > context.tuning.direct_limit) {
        // One elimination rules out nearly every matrix that is not.
        context.require_memory(dense_memory(a.rows(), a.cols()), "a dense " + shape_text(a) + " matrix");
        const Operand operand(a, context);
        if (abs(eliminate_modulo(operand, lifting_prime(operand, 0, context), context).determinant) != 1) {
            context.record_proof("determinant modulo a prime");
            return false;
        }
        if (context.options().method == Method::bls) {
            const Phase phase(context, "unimodularity");
            context.record_proof("unimodularity test");
            return passes_unimodularity_test(operand, context);
        }
    }
    return abs(dense_determinant(a, context)) == 1;
}

std::optional<RationalMatrix> dense_solve(const Matrix& a, const Matrix& b, Context& context) {
    const std::optional<Prepared> prepared = prepare(a, RankQuestion::rank_and_solver, context);
    const FullRankBlock block = block_of(a, prepared, context);
    const Phase phase(context, "solving");
    const Indices all = index_range(0, b.cols());
    RationalMatrix part =
        solve_block(a, block, prepared ? prepared->blocks.solver.get() : nullptr, submatrix(b, block.rows, all));

    // The block's rows span the others, so those hold for this solution if they hold for any.
    std::vector<bool> is_in_block(a.rows());
    for (const std::size_t i : block.rows) is_in_block[i] = true;
    Indices others = index_range(0, a.rows());
    std::erase_if(others, [&](std::size_t i) { return is_in_block[i]; });
    Matrix expected = submatrix(b, others, all);
    for (Integer& entry : expected.entries()) entry *= part.denominator;
    if (multiply(submatrix(a, others, block.cols), part.numerator, context) != expected) return std::nullopt;

    RationalMatrix result{Matrix(a.cols(), b.cols()), std::move(part.denominator)};
    for (std::size_t i = 0; i < block.cols.size(); ++i) {
        std::move(part.numerator.row(i).begin(), part.numerator.row(i).end(),
                  result.numerator.row(block.cols[i]).begin());
    }
    return result;
}

}  // namespace smith::detail
