#include "coreless/modular_evidence.hpp"

#include <algorithm>

#include "backend/elimination.hpp"
#include "coreless/local.hpp"
#include "coreless/rounds.hpp"
#include "coreless/sparse_bound.hpp"
#include "groups/basis.hpp"
#include "massager/kernel.hpp"
#include "massager/tail.hpp"
#include "runtime/checkpoint/checkpoint.hpp"

namespace smith::detail {
namespace {

Indices joined(Indices first, const Indices& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

/// From the kernel of the rest to that of the matrix.
void extend_to_pivots(Generator& x, const Rounds& rounds) {
    std::vector<std::int64_t> all(rounds.pivot_cols.size() + rounds.rest_cols.size());
    for (std::size_t k = 0; k < rounds.rest_cols.size(); ++k) all[rounds.rest_cols[k]] = *raw(x.vector[k]);
    const std::int64_t order = *raw(x.order);
    for (std::size_t k = rounds.pivot_cols.size(); k-- > 0;) {
        __int128_t sum = 0;
        for (const Rounds::Entry& entry : rounds.rows[rounds.pivot_rows[k]])
            sum += __int128_t{entry.value} * all[entry.col];
        all[rounds.pivot_cols[k]] = (static_cast<std::int64_t>(sum % order) + order) % order;
    }
    x.vector.assign(all.begin(), all.end());
    for (SparseTerm& term : x.witness) term.index = rounds.rest_cols[term.index];
}

class ModularEvidence final : public Evidence {
public:
    ModularEvidence(std::shared_ptr<SparseOperator> a, Compressed in_order, double rival_nanoseconds, Context& context)
        : a_(std::move(a)), in_order_(std::move(in_order)), rival_nanoseconds_(rival_nanoseconds), context_(context) {}

    DeterminantBound bound() override {
        const SparseBound bound(in_order_, context_);
        if (bound.cost().nanoseconds > rival_nanoseconds_ || !context_.has_room_for(bound.cost().bytes))
            throw GaveWay();
        Integer value = bound.value(context_);
        a_->set_determinant_bits(bit_length(value));
        return with_crude_inverse(std::move(value), a_->rows(), a_->bits());
    }

    [[nodiscard]] double rival_nanoseconds() const override { return rival_nanoseconds_; }

    [[nodiscard]] bool offers(Route route, const Integer& modulus) const override {
        if (route != Route::tail) return route != Route::conditioning && route != Route::inverse;
        return std::ranges::all_of(tail_parts(modulus, context_),
                                   [](const TailPart& part) { return part.modulus <= double_modulus_limit; });
    }

    [[nodiscard]] Integer determinant_modulo(std::size_t prime) const override {
        // Beside other primes, it must neither poll nor name its phase.
        const Options alone{.threads = 1, .max_memory = context_.options().max_memory};
        std::optional<Context> own;
        if (is_in_parallel_loop) own.emplace(alone).forced_kernels = context_.forced_kernels;
        return with_rest(prime, own ? *own : context_, [&](const Rounds& rounds, auto rest, const auto& ring) {
            const Division rows = rounds.rest_division(ring.context());
            if (rows.count() != rest.cols()) return Integer();
            Integer result = rows.count() == 0 ? 1 : find_pivots(std::move(rest), rows, ring).determinant;
            result *= sign_of_pairing(joined(rounds.pivot_rows, rounds.rest_rows),
                                      joined(rounds.pivot_cols, rounds.rest_cols));
            for (const double pivot : rounds.pivots) result = symmetric_mod(result * static_cast<slong>(pivot), prime);
            return result;
        });
    }

    Basis kernel_modulo(const Integer& m, bool with_vectors) override {
        const Phase phase(context_, "tail");
        std::vector<Basis> kernels;
        // Several primes at once save eliminations of a large dense block, but leave more of the matrix in it.
        if (auto orders = !with_vectors && hardly_fills_in(a_->sizes(), a_->entries())
                              ? local_kernel_orders(a_->entries(), m, context_)
                              : std::nullopt) {
            Basis basis;
            for (; !orders->empty(); orders->pop_back()) basis.push_back({std::move(orders->back())});
            return basis;
        }
        for (const TailPart& part : tail_parts(m, context_)) {
            context_.record_step([&] { return "sparse elimination modulo " + part.modulus.to_string(); });
            kernels.push_back(with_rest(
                fmpz_get_ui(raw(part.modulus)), context_, [&](const Rounds& rounds, auto rest, const auto& ring) {
                    Basis basis =
                        kernel_by_elimination(rest.view(), rounds.rest_division(context_), ring, with_vectors);
                    if (!with_vectors) return basis;
                    context_.require_memory(sizeof(Integer) * real(basis.size()) * real(a_->rows()), "the massager");
                    parallel_for(context_, basis.size(), 4 * rate::scalar_update * real(rounds.terms + a_->rows()),
                                 [&](std::size_t k) { extend_to_pivots(basis[k], rounds); });
                    return basis;
                }));
        }
        return coprime_sum(std::move(kernels), context_);
    }

private:
    /// Returns use(rounds, rest, ring).
    template <class Use>
    auto with_rest(std::size_t m, Context& context, const Use& use) const
        -> std::invoke_result_t<Use, const Rounds&, Grid<double>, const Zmod<double>&> {
        std::optional<Rounds> rounds = eliminate_in_rounds(a_->entries(), m, {rival_nanoseconds_}, context);
        if (!rounds) throw GaveWay();
        if (m <= short_modulus_limit && has_fast_shorts(context))
            return use(*rounds, rounds->take_rest<Short>(context), Zmod<Short>(m, context));
        return use(*rounds, rounds->take_rest<double>(context), Zmod<double>(m, context));
    }

    std::shared_ptr<SparseOperator> a_;
    Compressed in_order_;
    double rival_nanoseconds_;
    Context& context_;
};

}  // namespace

std::unique_ptr<Evidence> modular_evidence(std::shared_ptr<SparseOperator> a, Compressed in_order,
                                           double rival_nanoseconds, Context& context) {
    return std::make_unique<ModularEvidence>(std::move(a), std::move(in_order), rival_nanoseconds, context);
}

int sign_of_pairing(const Indices& rows, const Indices& cols) {
    Indices image(rows.size());
    for (std::size_t k = 0; k < rows.size(); ++k) image[rows[k]] = cols[k];
    int result = 1;
    for (std::size_t i = 0; i < image.size(); ++i) {
        for (; image[i] != i; result = -result) std::swap(image[i], image[image[i]]);
    }
    return result;
}

}  // namespace smith::detail
