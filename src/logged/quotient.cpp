#include "logged/quotient.hpp"

#include <algorithm>

#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "base/fmpz.hpp"
#include "cost/operations.hpp"
#include "invariants/dense.hpp"
#include "lattice/lattice.hpp"

namespace smith::detail {
namespace {

void reduce_columns(Matrix& a, const Chain& orders, Context& context) {
    const double nanoseconds =
        orders.empty() ? 0 : real(orders.size()) * integer_product(bit_length(orders.back()), std::size_t{64});
    parallel_for(context, a.rows(), nanoseconds, [&](std::size_t i) {
        for (std::size_t j = 0; j < orders.size(); ++j) reduce(a(i, j), orders[j]);
    });
}

}  // namespace

void FiniteQuotient::divide(const Matrix& images, Context& context) {
    const std::size_t k = orders.size();
    Matrix relations(k + images.rows(), k);
    for (std::size_t j = 0; j < k; ++j) relations(j, j) = orders[j];
    set_rows(relations, index_range(k, relations.rows()), images);
    CokernelBasis basis = compute_cokernel_basis(relations, context);
    for (std::size_t i = 0; i < basis.generators.rows(); ++i) {
        for (std::size_t j = 0; j < k; ++j) basis.generators(i, j) = symmetric_mod(basis.generators(i, j), orders[j]);
    }
    orders = std::move(basis.group.torsion);
    carried = multiply(basis.generators, carried, context);
    // Only their classes modulo the new exponent matter, and that may be far shorter.
    if (!orders.empty()) reduce_columns(coordinates, Chain(k, orders.back()), context);
    coordinates = multiply(coordinates, basis.coordinate_map.transposed(), context);
    reduce_columns(coordinates, orders, context);
}

void FiniteQuotient::divide(std::size_t count, const RowImages& images, Context& context) {
    const Phase phase(context, "border");
    // A turn passes its band, or makes the group smaller. The bands start short, as the first rows often take most of
    // it.
    std::size_t height = context.tuning.spare_vectors + 1;
    for (std::size_t done = 0; done < count && !orders.empty();) {
        context.poll(real(done) / real(count));
        const std::size_t end = std::min(count, done + height);
        Matrix band = images(coordinates, done, end);
        reduce_columns(band, orders, context);
        Indices chosen;
        for (const std::size_t most = orders.size() + context.tuning.spare_vectors; done < end && chosen.size() < most;
             ++done) {
            const std::size_t i = band.rows() - (end - done);
            if (!std::ranges::all_of(band.row(i), is_zero)) chosen.push_back(i);
        }
        if (!chosen.empty()) divide(select_rows(band, chosen), context);
        height = std::min(2 * height, context.tuning.border_band);
    }
}

// Z^r modulo the rows of A11 is finite, and the massager has its coordinates. Dividing by the rows of A21 leaves a
// group T. The columns of A11^-1 A12 are characters of T, and the torsion is the group of all characters modulo those.
Chain torsion_beside_block(Massager massager, const RationalMatrix& border, std::size_t count, const RowImages& images,
                           Context& context) {
    // The values of the characters on the generators, times their denominator.
    Matrix values = border.denominator == 1 ? Matrix(massager.S.size(), 0)
                                            : multiply(massager.witness(), border.numerator.transposed(), context);
    FiniteQuotient group{std::move(massager.S), std::move(massager.M), std::move(values)};
    group.divide(count, images, context);
    const std::size_t k = group.orders.size();
    if (group.carried.cols() == 0 || k == 0) return std::move(group.orders);
    Matrix relations(k, k + group.carried.cols());
    for (std::size_t i = 0; i < k; ++i) {
        relations(i, i) = group.orders[i];
        for (std::size_t j = 0; j < group.carried.cols(); ++j)
            relations(i, k + j) =
                exact_quotient(mod(group.carried(i, j), border.denominator) * group.orders[i], border.denominator);
    }
    return dense_smith_form(relations, context).torsion;
}

}  // namespace smith::detail
