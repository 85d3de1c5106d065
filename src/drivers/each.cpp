#include "drivers/each.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "base/shape.hpp"
#include "plan/planner.hpp"

namespace smith::detail {
namespace {

/// Calls body(begin, end, context) on all threads.
template <class Body>
void share_matrices(std::size_t count, double nanoseconds, Context& context, const Body& body) {
    const Options& call = context.options();
    const Options alone{.method = call.method, .threads = 1, .seed = call.seed, .max_memory = call.max_memory};
    const Phase phase(context, "small matrices");
    parallel_ranges(context, count, nanoseconds, [&](std::size_t begin, std::size_t end) {
        Context own(alone);
        body(begin, end, own);
    });
}

double estimate_for(const Matrix& a) { return invariant_nanoseconds(a.rows(), a.cols(), max_bit_length(a.entries())); }

double estimate_for(const SparseMatrix& a) {
    std::size_t bits = 0;
    for (const auto& entry : a.entries()) bits = std::max(bits, bit_length(entry.value));
    return invariant_nanoseconds(a.rows(), a.cols(), bits);
}

}  // namespace

void for_each_matrix(const MatrixStack& stack, Context& context,
                     const std::function<void(std::size_t, const Matrix&, Context&)>& answer) {
    if (stack.count == 0) return;
    const std::size_t size = stack.rows * stack.cols;
    const auto answer_range = [&](std::size_t begin, std::size_t end, Context& own) {
        Matrix a(stack.rows, stack.cols);
        for (std::size_t index = begin; index < end; ++index) {
            own.poll();
            std::ranges::copy(stack.entries.subspan(index * size, size), a.entries().begin());
            answer(index, a, own);
        }
    };
    const double nanoseconds = invariant_nanoseconds(stack.rows, stack.cols, FLINT_BITS);
    if (!suits_one_thread(nanoseconds)) return answer_range(0, stack.count, context);
    share_matrices(stack.count, nanoseconds, context, answer_range);
}

void for_each_matrix(std::span<const AnyMatrix> matrices, Context& context,
                     const std::function<void(std::size_t, const AnyMatrix&, Context&)>& answer) {
    Indices small;
    double longest = 0;
    for (std::size_t index = 0; index < matrices.size(); ++index) {
        const double nanoseconds = std::visit([](const auto& a) { return estimate_for(a); }, matrices[index]);
        if (suits_one_thread(nanoseconds)) {
            small.push_back(index);
            longest = std::max(longest, nanoseconds);
        } else {
            context.poll();
            answer(index, matrices[index], context);
        }
    }
    share_matrices(small.size(), longest, context, [&](std::size_t begin, std::size_t end, Context& own) {
        for (std::size_t k = begin; k < end; ++k) answer(small[k], matrices[small[k]], own);
    });
}

}  // namespace smith::detail
