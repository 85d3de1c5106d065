#include "drivers/form.hpp"

#include "coreless/local.hpp"
#include "direct/euclid.hpp"
#include "invariants/direct_sum.hpp"
#include "logged/scalars.hpp"
#include "plan/planner.hpp"
#include "plan/routed.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

/// From a form over the integers.
SmithForm form_of_divisors(SmithForm form, const Integer& m) {
    for (Integer& factor : form.torsion) factor = gcd(factor, m);
    std::erase(form.torsion, 1);
    form.rank -= std::erase(form.torsion, m);
    return form;
}

/// Modulo the primes of m, one by one, nearly every entry is a pivot.
std::optional<SmithForm> local_form_modulo(const SparseMatrix& a, const Integer& m, Context& context) {
    const std::optional<Compressed> words = Compressed::of(make_block(a, {}, context), context);
    std::optional<Chain> orders = words ? local_kernel_orders(*words, m, context) : std::nullopt;
    if (!orders) return std::nullopt;
    context.record_proof("exact elimination");
    const std::size_t rank = words->cols - std::erase(*orders, m);
    return SmithForm{a.rows(), a.cols(), rank, *std::move(orders)};
}

SmithForm sparse_form_modulo(const SparseMatrix& a, const Ring& ring, Context& context) {
    const Integer& m = ring.modulus();
    const std::optional<SparseMatrix> shorter = scalars_of(ring)->shortened(a);
    if (const SparseMatrix& entries = shorter ? *shorter : a; lacks_units(entries, context)) {
        if (std::optional<SmithForm> form = local_form_modulo(entries, m, context)) return *std::move(form);
    }
    Reduction reduction = reduce_sparse(shorter ? *shorter : a, {}, Goal::smith_form, context);
    for (Pivot& pivot : reduction.pivots) pivot.value = gcd(pivot.value, m);
    const auto form_of = [&](Block& core) {
        return dense_form_modulo(release_entries(core, context).own(), m, context);
    };
    return form_of_divisors(direct_sum_form(a, reduction, form_of, context), m);
}

}  // namespace

SmithForm compute_form_over(const Ring& ring, const Input& input, Context& context) {
    // On a small matrix, Euclid's algorithm over the integers is done before a ring is set up, and on a tiny one before
    // its storage is weighed.
    constexpr std::size_t tiny_area = 36;
    if (input.sparse() == nullptr && (!ring.is_integers() || input.rows() * input.cols() <= tiny_area) &&
        suits_euclid(input.divided(), context)) {
        if (std::optional<SmithForm> form = euclid_smith_form(input.divided().own(), context)) {
            context.record_proof("exact elimination");
            return ring.is_integers() ? *std::move(form) : form_of_divisors(*std::move(form), ring.modulus());
        }
    }
    if (ring.is_integers()) return compute_smith_form(input, context);
    const Routed a(input, ring, Answer::invariants, context);
    return a.is_sparse() ? sparse_form_modulo(a.sparse(), ring, context)
                         : dense_form_modulo(a.dense(), ring.modulus(), context);
}

}  // namespace smith::detail
