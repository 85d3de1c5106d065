#include "massager/deflation.hpp"

#include <algorithm>
#include <bit>

#include "backend/parallel.hpp"

namespace smith::detail {
namespace {

Indices rows_in_witnesses(const Basis& basis) {
    Indices used;
    for (const Generator& generator : basis) {
        for (const SparseTerm& term : generator.witness) used.push_back(term.index);
    }
    std::sort(used.begin(), used.end());
    used.erase(std::unique(used.begin(), used.end()), used.end());
    return used;
}

}  // namespace

Deflation::Deflation(const Solver& solver, const Projection& projection, Context& context)
    : solver_(solver),
      context_(context),
      basis_(projection.basis()),
      used_(rows_in_witnesses(basis_)),
      left_solver_(solver.transposed()) {
    const Phase phase(context, "deflation");
    const Matrix& rows = projection.rows();
    denominator_ = left_solver_->append(submatrix(rows, used_, index_range(0, rows.cols())), projection.denominator());
}

std::vector<Integer> Deflation::combination(std::vector<Integer> coordinates) const {
    std::vector<Integer> sum(basis_.front().combination.size());
    for (const Generator& generator : basis_) {
        // The witness sees z / (miss order). Where the projection missed a prime, that prime's part stays.
        const Integer step = exact_quotient(denominator_, generator.order);
        const Integer seen = mod(dot(generator.witness, coordinates), denominator_);
        const Integer shared = gcd(seen, step);
        const Integer miss = exact_quotient(step, shared);
        const Integer sound = coprime_part(generator.order, miss);
        const Integer multiple = mod(exact_quotient(seen, shared) * inverse_mod(miss, sound), sound);
        const Integer scaled = multiple * step;
        for (const std::size_t i : used_) sub_product(coordinates[i], scaled, generator.vector[i]);
        for (std::size_t j = 0; j < sum.size(); ++j) add_product(sum[j], multiple, generator.combination[j]);
    }
    return sum;
}

Matrix Deflation::operator()(const Matrix& vectors) const {
    const Phase phase(context_, "deflation");
    const Matrix seen = left_solver_->project(vectors, denominator_);
    Matrix factors(vectors.rows(), basis_.front().combination.size());
    parallel_for(context_, vectors.rows(), 1e3 * static_cast<double>(basis_.size() * used_.size()), [&](std::size_t v) {
        std::vector<Integer> coordinates(basis_.front().vector.size());
        for (std::size_t i = 0; i < used_.size(); ++i) coordinates[used_[i]] = seen(i, v);
        std::vector<Integer> c = combination(std::move(coordinates));
        std::move(c.begin(), c.end(), factors.row(v).begin());
    });
    // A frac(c . x) is integral, so the fraction is needed only precisely enough to round the product.
    const Operator& a = solver_.matrix();
    const Integer scale = power(2, a.bits() + std::bit_width(a.rows()) + 2);
    const Matrix fractions = solver_.fractions(factors, std::vector<Integer>(vectors.rows(), scale));
    const Matrix scaled = a.times(fractions.transposed(), context_);
    Matrix result = vectors;
    for (std::size_t v = 0; v < result.rows(); ++v) {
        for (std::size_t i = 0; i < result.cols(); ++i) {
            result(v, i) -= exact_quotient(scaled(i, v) - symmetric_mod(scaled(i, v), scale), scale);
        }
    }
    return result;
}

}  // namespace smith::detail
