#include "smith/each.hpp"

#include <algorithm>

#include "abelian/residues.hpp"
#include "cost/operations.hpp"
#include "drivers/each.hpp"
#include "drivers/form.hpp"
#include "drivers/invariants.hpp"
#include "smith/error.hpp"

namespace smith {
namespace detail {
namespace {

/// Also checks that this many words of answer for each matrix fit in memory.
void check_stack(const MatrixStack& stack, std::size_t words, const Context& context) {
    if (Integer(stack.count) * stack.rows * stack.cols != stack.entries.size()) {
        throw InputError("a stack of " + std::to_string(stack.count) + " matrices of " + std::to_string(stack.rows) +
                         " x " + std::to_string(stack.cols) + " cannot have " + std::to_string(stack.entries.size()) +
                         " entries");
    }
    context.require_memory(real(stack.count) * real(words) * sizeof(Integer), "the answers");
}

template <class Answer, class Compute>
std::vector<Answer> answers_for(const MatrixStack& stack, const Options& options, Compute compute) {
    Context context(options);
    check_stack(stack, 1, context);
    std::vector<Answer> answers(stack.count);
    for_each_matrix(stack, context,
                    [&](std::size_t i, const Matrix& a, Context& own) { answers[i] = compute(a, own); });
    return answers;
}

template <class Answer, class Compute>
std::vector<Answer> answers_for(std::span<const AnyMatrix> matrices, const Options& options, Compute compute) {
    Context context(options);
    std::vector<Answer> answers(matrices.size());
    for_each_matrix(matrices, context, [&](std::size_t i, const AnyMatrix& any, Context& own) {
        answers[i] = std::visit([&](const auto& a) { return compute(a, own); }, any);
    });
    return answers;
}

constexpr auto rank_of_one = [](const auto& a, Context& context) { return compute_rank(a, context); };
constexpr auto determinant_of_one = [](const auto& a, Context& context) { return compute_determinant(a, context); };

}  // namespace
}  // namespace detail

Matrix smith_diagonals(const MatrixStack& stack, const Options& options) {
    detail::Context context(options);
    const std::size_t length = std::min(stack.rows, stack.cols);
    detail::check_stack(stack, length, context);
    Matrix diagonals(stack.count, length);
    detail::for_each_matrix(stack, context, [&](std::size_t i, const Matrix& a, detail::Context& own) {
        SmithForm form = detail::compute_smith_form(a, own);
        std::ranges::move(form.torsion, std::fill_n(diagonals.row(i).begin(), form.rank - form.torsion.size(), 1));
    });
    return diagonals;
}

std::vector<SmithForm> smith_forms(std::span<const AnyMatrix> matrices, const Ring& ring, const Options& options) {
    return detail::answers_for<SmithForm>(matrices, options, [&](const auto& a, detail::Context& context) {
        return detail::compute_form_over(ring, a, context);
    });
}

std::vector<std::size_t> ranks(const MatrixStack& stack, const Options& options) {
    return detail::answers_for<std::size_t>(stack, options, detail::rank_of_one);
}

std::vector<std::size_t> ranks(std::span<const AnyMatrix> matrices, const Options& options) {
    return ranks(matrices, Ring::integers(), options);
}

std::vector<std::size_t> ranks(std::span<const AnyMatrix> matrices, const Ring& ring, const Options& options) {
    detail::require_field(ring);
    return detail::answers_for<std::size_t>(matrices, options, [&](const auto& a, detail::Context& context) {
        return detail::compute_rank_over(ring, a, context);
    });
}

std::vector<Integer> determinants(const MatrixStack& stack, const Options& options) {
    if (stack.rows != stack.cols) {
        throw InputError("a " + std::to_string(stack.rows) + " x " + std::to_string(stack.cols) +
                         " matrix has no determinant");
    }
    return detail::answers_for<Integer>(stack, options, detail::determinant_of_one);
}

std::vector<Integer> determinants(std::span<const AnyMatrix> matrices, const Options& options) {
    return determinants(matrices, Ring::integers(), options);
}

std::vector<Integer> determinants(std::span<const AnyMatrix> matrices, const Ring& ring, const Options& options) {
    for (std::size_t i = 0; i < matrices.size(); ++i) {
        const auto require_square = [&](const auto& a) {
            if (a.rows() == a.cols()) return;
            throw InputError("matrix " + std::to_string(i + 1) + " is " + detail::shape_text(a) +
                             ", and has no determinant");
        };
        std::visit(require_square, matrices[i]);
    }
    return detail::answers_for<Integer>(matrices, options, [&](const auto& a, detail::Context& context) {
        return detail::compute_determinant_over(ring, a, context);
    });
}

}  // namespace smith
