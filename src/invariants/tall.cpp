// Let B hold independent rows of A, as many as its rank, and a few random combinations of the others. Its rows have the
// same rational span and lie in the lattice of A, so its torsion maps onto that of A. Elimination of all of A modulo
// the exponent of B's torsion therefore finds all of A's. Randomness changes only that modulus.
#include "invariants/tall.hpp"

#include <algorithm>

#include "arith/copies.hpp"
#include "backend/elimination.hpp"
#include "base/primes.hpp"
#include "groups/chain.hpp"
#include "invariants/dense.hpp"
#include "massager/kernel.hpp"
#include "massager/tail.hpp"

namespace smith::detail {
namespace {

using Array = View<const std::int32_t>;

/// Returns use(residues, ring), for m up to double_modulus_limit.
template <class Use>
auto with_residues(Array a, const Integer& m, Context& context, const Use& use) {
    const auto in = [&]<class Word>(const Zmod<Word>& ring) {
        const Reservation held =
            context.reserve(sizeof(Word) * real(a.rows()) * real(a.cols()), "the residues of a core");
        Grid<Word> residues(a.rows(), a.cols());
        const Modulus modulus = modulus_of(real(*raw(m)));
        parallel_ranges(
            context, a.rows(), 3 * rate::word_pass * real(a.cols()), [&](std::size_t begin, std::size_t end) {
                std::vector<double> row(a.cols());
                for (std::size_t i = begin; i < end; ++i) {
                    std::copy_n(a.row(i), a.cols(), row.begin());
                    RowOperations(context).reduce(row.data(), row.size(), modulus);
                    std::ranges::transform(row, residues.row(i), [](double x) { return static_cast<Word>(x); });
                }
            });
        return use(std::move(residues), ring);
    };
    if (m <= short_modulus_limit && has_fast_shorts(context)) return in(Zmod<Short>(m, context));
    return in(Zmod<double>(m, context));
}

Matrix compressed_rows(Array a, const Indices& independent, Context& context) {
    const std::size_t count = 5 * context.tuning.spare_vectors;
    Matrix b = zero_matrix(independent.size() + count, a.cols(), context);
    Pace(context).each(independent.size(), b.entries().size(),
                       [&](std::size_t k) { std::copy_n(a.row(independent[k]), a.cols(), b.row(k).begin()); });
    const Indices others = other_indices(independent, a.rows());
    // The sums stay short, as a core has fewer than 2^30 rows.
    Grid<std::int8_t> weights(count, others.size());
    for (std::size_t k = 0; k < count * others.size(); ++k)
        weights(k % count, k / count) = static_cast<std::int8_t>(context.random().between(-1, 1));
    constexpr std::size_t width = 64;
    parallel_for(context, ceil_div(a.cols(), width), rate::word_pass * real(width * count * others.size()),
                 [&](std::size_t strip) {
                     const std::size_t left = strip * width;
                     const std::size_t cols = std::min(width, a.cols() - left);
                     Grid<std::int64_t> sums(count, cols);
                     for (std::size_t i = 0; i < others.size(); ++i) {
                         const std::int32_t* row = a.row(others[i]) + left;
                         for (std::size_t k = 0; k < count; ++k) {
                             for (std::size_t j = 0; weights(k, i) > 0 && j < cols; ++j) sums(k, j) += row[j];
                             for (std::size_t j = 0; weights(k, i) < 0 && j < cols; ++j) sums(k, j) -= row[j];
                         }
                     }
                     for (std::size_t k = 0; k < count; ++k)
                         std::copy_n(sums.row(k), cols, &b(independent.size() + k, left));
                 });
    return b;
}

}  // namespace

std::optional<SmithForm> tall_smith_form(Array a, std::size_t most_rank, Context& context) {
    const Phase phase(context, "tall core");
    const RankBlock block = with_residues(a, previous_prime(context.tuning.lifting_prime_bound), context,
                                          [&](auto residues, const auto& ring) {
                                              return find_pivots(std::move(residues), Division(a.rows()), ring).block();
                                          });
    if (block.rank() != std::min(most_rank, a.cols())) return std::nullopt;
    context.record_proof(block.rank() == a.cols() ? "a nonsingular block" : "rank by the neighbouring map");
    context.record_step([&] { return "a tall core of rank " + std::to_string(block.rank()) + " stays in its array"; });
    const Chain larger =
        dense_smith_form(Divided(compressed_rows(a, block.rows, context)).counted(context), context).torsion;
    SmithForm form{a.rows(), a.cols(), block.rank(), {}};
    const std::vector<TailPart> parts = tail_parts(larger.empty() ? 1 : larger.back(), context);
    if (std::ranges::any_of(parts, [](const TailPart& part) { return part.modulus > double_modulus_limit; }))
        return std::nullopt;
    for (const TailPart& part : parts) {
        Chain orders = with_residues(a, part.modulus, context, [](auto residues, const auto& ring) {
            return ascending_orders(kernel_by_elimination(residues.view(), ring, false));
        });
        orders.resize(orders.size() - (a.cols() - form.rank));
        form.torsion = join_chains(std::move(form.torsion), std::move(orders));
    }
    return form;
}

}  // namespace smith::detail
