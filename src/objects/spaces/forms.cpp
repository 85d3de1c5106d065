// The fundamental class of a closed oriented manifold, and the products of cochains on it.
#include <algorithm>

#include "cost/model.hpp"
#include "logged/logged.hpp"
#include "objects/faces.hpp"
#include "objects/spaces/homology.hpp"
#include "objects/spaces/products.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

struct FundamentalClass {
    std::vector<std::uint32_t> cells;
    Vector chain;
};

/// Those of the top dimension, in which all others must lie.
Sets pure_facets(const SimplicialComplex& manifold, Context& context) {
    const Sets facets = checked_facets(manifold, context);
    Sets top, lower;
    for (std::size_t i = 0; i < facets.size(); ++i) (facets[i].size() == facets.widest() ? top : lower).add(facets[i]);
    if (const auto fault = first_non_face(lower, top, context)) {
        throw InputError("this is no manifold: " + simplex_text(lower[*fault], manifold.names) +
                         " lies in no face of dimension " + std::to_string(facets.widest() - 1));
    }
    return top;
}

FundamentalClass fundamental_class(const SimplicialComplex& manifold, std::size_t n, Context& context) {
    const Simplices faces(pure_facets(manifold, context), {n - 1, n}, true, context);
    const Phase phase(context, "orienting");
    const auto side_text = [&](std::size_t side) {
        return simplex_text(faces.vertices(n - 1).subspan(side * n, n), manifold.names);
    };
    Cells::Room room;
    for (std::uint32_t side = 0; side < faces.count(n - 1); ++side) {
        const std::size_t count = faces.neighbours(n - 1, side, true, room).size();
        if (count == 1) throw InputError("this is not closed: " + side_text(side) + " lies in one facet alone");
        if (count > 2)
            throw InputError("this is no manifold: " + side_text(side) + " lies in " + std::to_string(count) +
                             " facets");
    }
    std::vector<int> signs(faces.count(n));
    std::vector<std::uint32_t> reached;
    Pace pace(context);
    for (OrientedSimplex facet : manifold.facets) {
        if (reached.size() == signs.size()) break;
        pace.count(n);
        if (facet.size() != n + 1) continue;
        const int sign = orient(facet);
        const std::size_t first = find_cell(faces.vertices(n), facet).value();
        if (signs[first] != 0) continue;
        signs[first] = sign;
        reached.push_back(static_cast<std::uint32_t>(first));
        for (std::size_t next = reached.size() - 1; next < reached.size(); ++next) {
            pace.count(n);
            const std::uint32_t cell = reached[next];
            for (const Incidence side : faces.neighbours(n, cell, false, room)) {
                const Incidences both = faces.neighbours(n - 1, side.cell(), true, room);
                const Incidence other = both[both[0].cell() == cell ? 1 : 0];
                const int wanted = -signs[cell] * side.sign() * other.sign();
                if (signs[other.cell()] == -wanted)
                    throw InputError("this is not orientable: the orientations clash at " + side_text(side.cell()));
                if (std::exchange(signs[other.cell()], wanted) == 0) reached.push_back(other.cell());
            }
        }
    }
    FundamentalClass result{{faces.vertices(n).begin(), faces.vertices(n).end()}, {}};
    for (std::size_t cell = 0; cell < signs.size(); ++cell) result.chain.push_back({cell, signs[cell]});
    return result;
}

HomologyQuestion cohomology_in(std::size_t degree) { return {{true}, {degree}, HomologyDetail::coordinates}; }

SparseMatrix rows_between(const SparseMatrix& a, std::size_t begin, std::size_t end) {
    std::vector<SparseMatrix::Entry> entries;
    for (const auto& [row, col, value] : a.entries()) {
        if (row >= begin && row < end) entries.push_back({row - begin, col, value});
    }
    return {end - begin, a.cols(), std::move(entries)};
}

/// For each finite generator u of that degree, with its order t, a cochain w of the retract with d w = t u.
Vectors primitives(const RetractBases& small, std::size_t degree, Context& context) {
    const HomologyBasis& basis = small.bases[0];
    const std::vector<Integer>& orders = basis.group.torsion;
    context.require_memory(real(basis.cycles.cols()) * real(orders.size()) * sizeof(Integer), "the linking form");
    Matrix multiples(basis.cycles.cols(), orders.size());
    for (const auto& [row, col, value] : basis.cycles.entries()) {
        if (row < orders.size()) multiples(col, row) = value * orders[row];
    }
    const SparseMatrix coboundary = small.retract.maps[degree - 1 - small.retract.first].transposed();
    return rows_of(logged_solution(coboundary, integer_scalars(), multiples, context).X.value().transposed());
}

}  // namespace

// Bareiss's elimination, by congruences. The quotients of successive pivots are the entries of a diagonal form.
std::int64_t signature_of(Matrix form, Context& context) {
    const std::size_t n = form.rows();
    // The upper triangle alone is kept.
    const auto at = [&](std::size_t i, std::size_t j) -> Integer& { return form(std::min(i, j), std::max(i, j)); };
    std::int64_t signature = 0;
    Integer previous = 1;
    for (std::size_t k = 0; k < n; ++k) {
        context.poll(real(k) / real(n));
        std::size_t other = k;
        while (other < n && is_zero(at(k, other))) ++other;
        if (other == n) continue;
        if (other != k) {
            const int weight = is_zero(at(other, other) + 2 * at(k, other)) ? -1 : 1;
            at(k, k) = at(other, other) + 2 * weight * at(k, other);
            for (std::size_t j = k + 1; j < n; ++j) at(k, j) += weight * at(other, j);
        }
        const Integer& pivot = at(k, k);
        signature += sign(pivot) == sign(previous) ? 1 : -1;
        parallel_for(context, n - k - 1, rate::integer_call * real(n - k), [&](std::size_t offset) {
            const std::size_t i = k + 1 + offset;
            for (std::size_t j = i; j < n; ++j) {
                if (is_zero(form(i, j)) && is_zero(form(k, i))) continue;
                sub_product(form(i, j) *= pivot, form(k, i), form(k, j));
                form(i, j) = exact_quotient(form(i, j), previous);
            }
        });
        previous = pivot;
    }
    return signature;
}

IntersectionForm compute_intersection_form(const SimplicialComplex& manifold, Context& context) {
    const std::size_t n = dimension_of(manifold);
    if (n == 0 || n % 2 != 0)
        throw InputError("an intersection form needs the dimension 2, 4, 6, ..., not " + std::to_string(n));
    const FundamentalClass whole = fundamental_class(manifold, n, context);
    const HomologyQuestion question = cohomology_in(n / 2);
    IntersectionForm result{
        bases_of_part(*model_of(manifold, nullptr, question, context), PairPart::complex, question, context), {}};
    const Phase phase(context, "products");
    const Reservation held = context.hold(bytes_of(result.cohomology));
    const CellBasis& middle = result.cohomology.bases[0];
    const SparseMatrix& cocycles = middle.basis.cycles;
    const SimplicialCochains free(rows_between(cocycles, middle.basis.group.torsion.size(), cocycles.rows()),
                                  middle.cells, n / 2, context);
    context.require_memory(2 * real(free.count()) * real(free.count()) * sizeof(Integer), "the intersection form");
    result.form = products_on(whole.chain, whole.cells, free, free, context).dense();
    for (std::size_t i = 0; i < free.count(); ++i) result.is_even = result.is_even && divides(2, result.form(i, i));
    if (n % 4 == 0) result.signature = signature_of(result.form, context);
    return result;
}

LinkingForm compute_linking_form(const SimplicialComplex& manifold, Context& context) {
    const std::size_t n = dimension_of(manifold);
    if (n % 2 == 0) throw InputError("a linking form needs an odd dimension, not " + std::to_string(n));
    const FundamentalClass whole = fundamental_class(manifold, n, context);
    const std::size_t degree = (n + 1) / 2;
    const HomologyQuestion question = cohomology_in(degree);
    const auto model = model_of(manifold, nullptr, question, context);
    RetractBases small = bases_of_retract(*model, PairPart::complex, question, context);
    LinkingForm result{carried_back(*model, PairPart::complex, small, question, context), {}};
    const std::vector<Integer>& orders = result.cohomology.groups[0].torsion;
    if (orders.empty()) return result;
    const Phase phase(context, "products");
    const Reservation held = context.hold(bytes_of(result.cohomology));
    const std::size_t count = model->places(degree - 1, context).size();
    std::vector<std::uint32_t> cells;
    for (std::size_t cell = 0; cell < count; ++cell) model->append_cell(degree - 1, cell, cells);
    Vectors lifted = small.retract.lifted(degree - 1, primitives(small, degree, context), true, context);
    const SimplicialCochains w(matrix_of_rows(std::move(lifted), count, context), cells, degree - 1, context);
    const CellBasis& middle = result.cohomology.bases[0];
    const SimplicialCochains v(rows_between(middle.basis.cycles, 0, orders.size()), middle.cells, degree, context);
    context.require_memory(real(orders.size()) * real(orders.size()) * sizeof(Integer), "the linking form");
    result.numerators = products_on(whole.chain, whole.cells, w, v, context).dense();
    result.denominator = orders.back();
    for (std::size_t i = 0; i < orders.size(); ++i) {
        for (Integer& x : result.numerators.row(i)) x = mod(x, orders[i]) * exact_quotient(orders.back(), orders[i]);
    }
    return result;
}

}  // namespace smith::detail
