#include "massager/projection.hpp"

#include "backend/parallel.hpp"
#include "groups/modular_smith.hpp"

namespace smith::detail {

namespace {

Matrix random_rows(const Solver& solver, Context& context) {
    const std::size_t n = solver.matrix().rows();
    const std::size_t count = solver.size() + context.tuning.spare_vectors;
    return count >= n ? Matrix::identity(n) : random_vectors(count, n, context);
}

}  // namespace

Projection::Projection(const Solver& solver, bool with_vectors, Context& context)
    : Projection(solver, random_rows(solver, context), with_vectors, context) {}

Projection::Projection(const Solver& solver, Matrix rows, bool with_vectors, Context& context)
    : solver_(solver), context_(context), rows_(std::move(rows)) {
    const Phase phase(context, "projection");
    for (std::size_t j = 0; j < solver.size(); ++j) {
        if (solver.denominator(j) != denominator_) denominator_ = lcm(denominator_, solver.denominator(j));
    }
    Matrix images = solver.project(rows_, denominator_);
    if (with_vectors) {
        basis_ = modular_smith(std::move(images), denominator_, true, context, solver.matrix().division());
    } else {
        for (Integer& order :
             modular_smith_orders(std::move(images), denominator_, context, solver.matrix().division()))
            basis_.push_back({std::move(order)});
    }
}

Basis Projection::generators(const Integer& excluded) const {
    const Phase phase(context_, "generators");
    std::vector<Integer> orders;
    for (const Generator& generator : basis_) {
        if (Integer order = coprime_part(generator.order, excluded); order != 1) orders.push_back(std::move(order));
    }
    // v/t = c . x, so v/t' = (t/t') c . x, and the witness still fits. At the excluded primes c . x may have a larger
    // order than the projection shows, so the multiple has to clear the whole denominator there.
    const Integer cleared = shared_part(denominator_, excluded);
    Matrix factors(orders.size(), solver_.size());
    for (std::size_t i = 0; i < orders.size(); ++i) {
        const Integer multiple =
            cleared * mod(exact_quotient(basis_[i].order, orders[i]) * inverse_mod(cleared, orders[i]), orders[i]);
        for (std::size_t j = 0; j < factors.cols(); ++j) factors(i, j) = basis_[i].combination[j] * multiple;
    }
    Matrix vectors = solver_.fractions(factors, orders);
    Basis result(orders.size());
    parallel_for(context_, result.size(), 100 * static_cast<double>(vectors.cols()), [&](std::size_t i) {
        Generator& generator = result[i];
        generator.order = orders[i];
        for (std::size_t j = 0; j < vectors.cols(); ++j) {
            reduce(generator.vector.emplace_back(std::move(vectors(i, j))), orders[i]);
            Integer weight;
            for (const SparseTerm& term : basis_[i].witness) add_product(weight, term.value, rows_(term.index, j));
            if (!is_zero(weight)) generator.witness.push_back({j, std::move(weight)});
        }
    });
    return result;
}

}  // namespace smith::detail
