// Every answer here is the same work: find the summands of the pivots and cores, and take their vectors back through a
// log.
#include "logged/bases.hpp"

#include "backend/parallel.hpp"
#include "cost/model.hpp"
#include "invariants/dense.hpp"
#include "logged/coreless_route.hpp"
#include "logged/logged.hpp"
#include "logged/summands.hpp"
#include "runtime/storage.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// In terms of the columns of A, the finite summands first. Takes the free ones away.
DualVectors taken_back(CyclicSummands& summands, const Decomposition& parts, Context& context) {
    DualVectors vectors = summands.finite;
    vectors.append(std::exchange(summands.free, {}));
    return {parts.replay_columns(std::move(vectors.coordinates), {.moduli = summands.orders}, context),
            parts.replay_columns(std::move(vectors.generators), {Product::row_by_inverse}, context)};
}

SparseBasis as_basis(const CyclicSummands& summands, DualVectors vectors, std::size_t length, Context& context) {
    reduce_first(vectors.coordinates, summands.orders, context);
    return {{summands.free_rank, summands.orders},
            matrix_of_rows(std::move(vectors.generators), length, context),
            matrix_of_rows(std::move(vectors.coordinates), length, context)};
}

}  // namespace

SparseBasis logged_basis(const SparseMatrix& a, Summands wanted, Context& context) {
    const Phase phase(context, "generators");
    return with_coreless_route(Question::massager, context, [&](CorelessRoute& route) {
        Decomposition parts = decompose(a, integer_scalars(), {Log(), Log()}, context, &route);
        if (wanted == Summands::all) trim_columns(parts, Trimming::logged, context);
        CyclicSummands summands = find_summands(parts, wanted, context);
        DualVectors vectors = taken_back(summands, parts, context);
        shorten_generators(vectors.generators, summands, parts, a, context);
        return as_basis(summands, std::move(vectors), a.cols(), context);
    });
}

// M holds the coordinates. The generators W have W M = I cmod S, so U = -W and T = -U M fit, however U is reduced.
Massager logged_massager(const SparseMatrix& a, Context& context) {
    const Phase phase(context, "generators");
    Decomposition parts;
    CyclicSummands summands = with_coreless_route(Question::massager, context, [&](CorelessRoute& route) {
        parts = decompose(a, integer_scalars(), {.columns = Log()}, context, &route);
        if (!parts.zero_columns().empty()) refuse_singular_massager();
        return find_summands(parts, Summands::torsion, context);
    });
    if (summands.free_rank != 0) refuse_singular_massager();
    const Chain& s = summands.orders;
    context.require_memory(sizeof(Integer) * real(s.size()) * real(2 * a.rows() + s.size()), "the massager");
    DualVectors vectors = taken_back(summands, parts, context);
    reduce_first(vectors.coordinates, s, context);
    Massager result{s, zero_matrix(a.rows(), s.size(), context), zero_matrix(s.size(), a.rows(), context),
                    zero_matrix(s.size(), s.size(), context)};
    for (std::size_t j = 0; j < s.size(); ++j) {
        context.poll();
        for (Term& term : vectors.coordinates[j]) result.M(term.col, j) = std::move(term.value);
    }
    for (std::size_t i = 0; i < s.size(); ++i) {
        for (const Term& term : vectors.generators[i]) result.U(i, term.col) = mod(-term.value, s[i]);
        result.T(i, i) = 1;
        context.poll();
    }
    parallel_for(
        context, s.size(), 10 * rate::integer_call * real(s.size()),
        [&](std::size_t i) {
            for (std::size_t j = i + 1; j < s.size(); ++j) {
                for (const Term& term : vectors.generators[i])
                    sub_product(result.T(i, j), result.U(i, term.col), result.M(term.col, j));
                reduce(result.T(i, j), s[j]);
            }
        },
        IndexCosts::uneven);
    return result;
}

// The k-cycles are the kernel of D_k. Its basis is never formed: the dual rows, which are nearly unit vectors, write
// the boundaries in it. That drops the rows of D_(k+1) that depend on the others, and H_k is the cokernel of the rest.
std::vector<SparseBasis> compute_homology_bases(std::span<const SparseMatrix> boundaries, Context& context,
                                                std::size_t first, std::size_t last) {
    const Phase phase(context, "generators");
    std::vector<SparseBasis> bases;
    Reservation held = context.hold(0);
    const auto count = [&](const SparseMatrix& a) { held.resize(held.bytes() + stored_bytes(a)); };
    std::ranges::for_each(boundaries, count);
    Decomposition below{0, boundaries.front().rows(), {}, {}, {Log(), Log()}, &integer_scalars()};
    for (std::size_t k = 0; k <= std::min(boundaries.size(), last); ++k) {
        const std::size_t cells = below.cols;
        // A row for each (k+1)-cell.
        const SparseMatrix above =
            k < boundaries.size() ? transposed(boundaries[k], context) : SparseMatrix(0, cells, {});
        DualVectors kernel = find_summands(below, Summands::all, context).free;
        const Vectors duals = below.replay_columns(std::move(kernel.generators), {Product::row_by_inverse}, context);
        Vectors relations = combinations(duals, columns_of(above, context), above.rows(), context);
        Decomposition parts = decompose(matrix_of_columns(std::move(relations), above.rows(), context),
                                        integer_scalars(), {Log(), Log()}, context);
        trim_columns(parts, Trimming::logged, context);
        trim_rows(parts, Trimming::logged, context);

        if (k < first) {
            bases.emplace_back();
        } else {
            CyclicSummands summands = find_summands(parts, Summands::all, context);
            const DualVectors in_kernel = taken_back(summands, parts, context);
            DualVectors vectors{
                combinations(in_kernel.coordinates, duals, cells, context),
                below.replay_columns(combinations(in_kernel.generators, kernel.coordinates, cells, context), {},
                                     context)};
            shorten_generators(vectors.generators, summands, parts, above, context);
            bases.push_back(as_basis(summands, std::move(vectors), cells, context));
            count(bases.back().generators);
            count(bases.back().coordinate_map);
        }
        parts.transpose(context);
        parts.logs.rows.reset();
        below = std::move(parts);
    }
    return bases;
}

}  // namespace smith::detail
