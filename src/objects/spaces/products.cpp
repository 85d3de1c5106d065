// On a face with ascending vertices, (u v)[0 .. p+q] = u[0 .. p] v[p .. p+q]. A coordinate of a cocycle is its value on
// a chain, so the product is never formed: it is evaluated on the few faces of those chains.
#include "objects/spaces/products.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "cost/model.hpp"
#include "objects/spaces/homology.hpp"
#include "runtime/storage.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// Chains whose values on a cocycle are its coordinates, times the modulus if there is one. A coordinate with the two
/// parts a and b takes z to a z - b (d z) / M.
Vectors evaluating_chains(const HomologyBasis& basis, Context& context) {
    Vectors rows = rows_of(basis.coordinate_map, context);
    if (basis.modulus == 0 || rows.empty()) return rows;
    const std::size_t cells = basis.differential.rows();
    context.require_memory(2 * stored_bytes(basis.differential), "the products");
    Vectors images = unit_vectors(index_range(0, cells));
    append(images, columns_of(basis.differential, context));
    for (Vector& row : rows) {
        for (Term& term : row) term.value *= term.col < cells ? basis.modulus : Integer(-1);
    }
    return combinations(rows, images, cells, context);
}

}  // namespace

SimplicialCochains::SimplicialCochains(const SparseMatrix& rows, Vertices cells, std::size_t degree, Context& context)
    : count_(rows.rows()),
      width_(degree + 1),
      cells_(cells),
      held_(context.reserve(count_ == 0 ? 0 : stored_bytes(rows) + real(rows.cols()) * sizeof(Vector), "the products")),
      by_cell_(count_ == 0 ? Vectors() : columns_of(rows, context)) {}

Terms SimplicialCochains::on(Vertices face) const {
    const std::optional<std::size_t> cell = find_cell(cells_, face);
    return cell ? Terms(by_cell_[*cell]) : Terms();
}

SparseMatrix products_on(Terms chain, Vertices cells, const SimplicialCochains& u, const SimplicialCochains& v,
                         Context& context) {
    if (u.count() == 0 || v.count() == 0) return {u.count(), v.count(), {}};
    const std::size_t width = u.width() + v.width() - 1;
    constexpr double bytes_per_sum = 72;
    std::unordered_map<std::size_t, Integer> sums;
    Pace pace(context);
    for (const Term& term : chain) {
        pace.count(width);
        const Vertices face = cells.subspan(term.col * width, width);
        const Terms front = u.on(face.first(u.width()));
        const Terms back = front.empty() ? Terms() : v.on(face.last(v.width()));
        for (const Term& left : back.empty() ? Terms() : front) {
            pace.count(back.size());
            const std::size_t buckets = sums.bucket_count();
            const Integer weight = term.value * left.value;
            for (const Term& right : back) add_product(sums[left.col * v.count() + right.col], weight, right.value);
            if (sums.bucket_count() != buckets)
                context.require_memory(bytes_per_sum * real(sums.size()), "the products");
        }
    }
    std::vector<SparseMatrix::Entry> entries;
    entries.reserve(sums.size());
    for (auto& [place, sum] : sums) entries.push_back({place / v.count(), place % v.count(), std::move(sum)});
    return {u.count(), v.count(), std::move(entries)};
}

std::vector<CupTerm> cup_terms(const SpaceHomology& cohomology, Context& context) {
    const Phase phase(context, "products");
    const Indices& degrees = cohomology.degrees;
    std::vector<SimplicialCochains> cocycles;
    for (std::size_t i = 0; i < degrees.size(); ++i)
        cocycles.emplace_back(cohomology.bases[i].basis.cycles, cohomology.bases[i].cells, degrees[i], context);
    std::vector<CupTerm> terms;
    for (std::size_t n = 0; n < degrees.size(); ++n) {
        const HomologyBasis& basis = cohomology.bases[n].basis;
        const Vectors chains = evaluating_chains(basis, context);
        for (std::size_t i = 0; i <= n && !chains.empty(); ++i) {
            const std::optional<std::size_t> j = index_of_degree(cohomology, degrees[n] - degrees[i]);
            for (std::size_t k = 0; j && k < chains.size(); ++k) {
                context.poll();
                const SparseMatrix values =
                    products_on(chains[k], cohomology.bases[n].cells, cocycles[i], cocycles[*j], context);
                for (auto [left, right, value] : values.entries()) {
                    if (basis.modulus != 0) value = exact_quotient(value, basis.modulus);
                    if (k < basis.group.torsion.size()) reduce(value, basis.group.torsion[k]);
                    if (!is_zero(value)) terms.push_back({degrees[i], left, degrees[*j], right, k, std::move(value)});
                }
            }
            context.require_memory(real(terms.size()) * sizeof(CupTerm), "the products");
        }
    }
    std::ranges::sort(terms, {}, [](const CupTerm& t) { return std::tie(t.p, t.left, t.q, t.right, t.result); });
    return terms;
}

}  // namespace smith::detail
