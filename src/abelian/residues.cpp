#include "abelian/residues.hpp"

#include "abelian/storage.hpp"
#include "coreless/modular_evidence.hpp"
#include "cost/operations.hpp"
#include "drivers/any_ring.hpp"
#include "drivers/form.hpp"
#include "drivers/invariants.hpp"
#include "logged/decomposition.hpp"
#include "plan/planner.hpp"
#include "plan/routed.hpp"
#include "smith/error.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

[[noreturn]] void refuse_composite(const Ring& ring) {
    const std::string m = is_small(ring.modulus()) ? ring.modulus().to_string() : "the modulus";
    throw InputError("a rank needs a prime modulus, and " + m + " is none; the invariant factors take any modulus");
}

Integer sparse_determinant_modulo(const SparseMatrix& a, const Ring& ring, Context& context) {
    if (a.entries().size() < a.rows()) return 0;
    const auto scalars = scalars_of(ring);
    const Decomposition parts = decompose(a, *scalars, {}, context);
    Indices rows, cols;
    Integer determinant = 1;
    const auto multiply_by = [&](const Integer& factor) { reduce(determinant *= factor, ring.modulus()); };
    for (const Pivot& pivot : parts.pivots) {
        rows.push_back(pivot.row);
        cols.push_back(pivot.col);
        multiply_by(pivot.value);
    }
    for (const Core& core : parts.cores) {
        if (core.rows.size() != core.cols.size()) return 0;
        rows.insert(rows.end(), core.rows.begin(), core.rows.end());
        cols.insert(cols.end(), core.cols.begin(), core.cols.end());
    }
    multiply_by(rows.size() == a.rows() ? sign_of_pairing(rows, cols) : 0);
    for (const Core& core : parts.cores) {
        if (!is_zero(determinant)) multiply_by(dense_determinant_modulo(core.entries, ring.modulus(), context));
    }
    return determinant;
}

// With U A V = S, the rows of U give the coordinates, and the columns of its inverse are the generators.
AnyBasis basis_from_multipliers(MatrixView a, const Ring& ring, CoordinateMap map, Context& context) {
    AnyTransform t = compute_transform_over(ring, a, {.U = map == CoordinateMap::wanted, .Uinv = true}, context);
    const auto ones = static_cast<std::size_t>(std::ranges::count(t.S, 1));
    t.S.resize(a.rows());
    std::erase(t.S, 1);
    std::ranges::replace(t.S, Integer(0), ring.modulus());
    const Indices summands = index_range(ones, a.rows());
    Vectors generators = selected(unpacked_columns(t.Uinv.value(), context), summands);
    AnyBasis basis{{0, std::move(t.S)}, packed(std::move(generators), a.rows(), context), {}};
    if (!t.U) return basis;
    Vectors coordinates = selected(unpacked_rows(*t.U, context), summands);
    reduce_first(coordinates, basis.group.torsion, context);
    basis.coordinate_map = packed(std::move(coordinates), a.rows(), context);
    return basis;
}

/// The left kernel holds the characters of the cokernel, so a basis of it is a coordinate map. The generators solve a
/// system with a row for each summand. Empty if that would make a large sparse answer dense.
std::optional<AnyBasis> basis_from_kernel(MatrixView a, const Ring& ring, Context& context) {
    constexpr double few_entries = 1 << 22;
    BasicKernel<AnyMatrix> kernel = compute_kernel_over(ring, MatrixView(any_transposed(a, context)), context);
    const std::size_t k = kernel.orders.size();
    Vectors coordinates = unpacked_columns(std::exchange(kernel.generators, {}), context);
    const AnyMatrix characters = packed(coordinates, a.rows(), context);
    if (std::holds_alternative<SparseMatrix>(characters) && real(k) * real(a.rows()) > few_entries) return std::nullopt;
    Matrix scales(k, k);
    for (std::size_t i = 0; i < k; ++i) {
        context.poll();
        scales(i, i) = exact_quotient(ring.modulus(), kernel.orders[i]);
        for (Term& term : coordinates[i]) term.value = exact_quotient(term.value, scales(i, i));
    }
    std::optional<Matrix> generators = compute_solution_within(ring, MatrixView(characters), scales, context).X;
    if (!generators) throw Error("internal error: the characters of a cokernel have no dual basis");
    return AnyBasis{{0, std::move(kernel.orders)},
                    transpose(*std::move(generators)),
                    packed(std::move(coordinates), a.rows(), context)};
}

}  // namespace

AbelianGroup cokernel_of(SmithForm form, const Ring& ring, Side relations, const Context& context) {
    const std::size_t free_rank = (relations == Side::columns ? form.rows : form.cols) - form.rank;
    if (ring.is_integers()) return {free_rank, std::move(form.torsion)};
    context.require_memory(real(free_rank) * integer_bytes(real(bit_length(ring.modulus()))), "the list of summands");
    form.torsion.insert(form.torsion.end(), free_rank, ring.modulus());
    return {0, std::move(form.torsion)};
}

void require_field(const Ring& ring) {
    // Past this length the test takes seconds without a poll, and the form alone decides.
    constexpr std::size_t most_bits = 10'000;
    const StandardFloats floats;
    const Integer& m = ring.modulus();
    if (!ring.is_integers() && bit_length(m) <= most_bits && fmpz_is_probabprime(raw(m)) == 0) refuse_composite(ring);
}

std::size_t compute_rank_over(const Ring& ring, const Input& a, Context& context) {
    if (ring.is_integers()) return compute_rank(a, context);
    const SmithForm form = compute_form_over(ring, a, context);
    if (!form.torsion.empty()) refuse_composite(ring);
    return form.rank;
}

Integer compute_determinant_over(const Ring& ring, const Input& input, Context& context) {
    if (ring.is_integers()) return compute_determinant(input, context);
    const Integer& m = ring.modulus();
    // The integer determinant of a small matrix is there before a ring is set up.
    if (input.sparse() == nullptr && suits_euclid(input.divided(), context)) {
        Matrix residues = input.divided().own();
        for (Integer& entry : residues.entries()) entry = symmetric_mod(entry, m);
        return mod(compute_determinant(residues, context), m);
    }
    const Routed a(input, ring, Answer::invariants, context);
    return a.is_sparse() ? sparse_determinant_modulo(a.sparse(), ring, context)
                         : dense_determinant_modulo(a.dense(), m, context);
}

AnyBasis basis_modulo(MatrixView a, const Ring& ring, CoordinateMap map, Context& context) {
    if (map == CoordinateMap::wanted) {
        if (std::optional<AnyBasis> basis = basis_from_kernel(a, ring, context)) return *std::move(basis);
    }
    return basis_from_multipliers(a, ring, map, context);
}

}  // namespace smith::detail
