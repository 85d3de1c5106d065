#include "arith/entries.hpp"

#include "arith/product.hpp"
#include "arith/scans.hpp"
#include "backend/parallel.hpp"
#include "base/assert.hpp"
#include "base/fmpz.hpp"
#include "cost/model.hpp"

namespace smith::detail {

void divide_columns(Matrix& a, std::span<const Integer> divisors, Context& context) {
    double row_cost = 0;
    for (const Integer& d : divisors) row_cost += d == 1 ? 1 : integer_product(bit_length(d), bit_length(d));
    parallel_for(context, a.rows(), row_cost, [&](std::size_t i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            SMITH_ASSERT(divides(divisors[j], a(i, j)));
            if (divisors[j] != 1) fmpz_divexact(raw(a(i, j)), raw(a(i, j)), raw(divisors[j]));
        }
    });
}

void divide_entries(Matrix& a, const Integer& divisor, Context& context) {
    if (divisor != 1) divide_columns(a, std::vector<Integer>(a.cols(), divisor), context);
}

Matrix multiply_by_sparse(const Matrix& a, const Matrix& b, Context& context) {
    constexpr std::size_t most_terms = 8;
    std::vector<Indices> terms(b.cols());
    for (std::size_t l = 0; l < b.rows(); ++l) {
        for (std::size_t j = 0; j < b.cols(); ++j) {
            if (!is_zero(b(l, j)) && terms[j].size() <= most_terms) terms[j].push_back(l);
        }
    }
    Indices full;
    for (std::size_t j = 0; j < b.cols(); ++j) {
        if (terms[j].size() <= most_terms) continue;
        full.push_back(j);
        terms[j].clear();
    }
    Matrix result(a.rows(), b.cols());
    if (result.entries().empty()) return result;
    const double limbs = static_cast<double>(max_bit_length(a.row(0))) / 64;
    parallel_for(context, a.rows(), (20 + 20 * limbs) * static_cast<double>(b.cols()), [&](std::size_t i) {
        for (std::size_t j = 0; j < b.cols(); ++j) {
            for (const std::size_t l : terms[j]) add_product(result(i, j), a(i, l), b(l, j));
        }
    });
    if (!full.empty()) set_columns(result, full, multiply(a, select_columns(b, full), context));
    return result;
}

Matrix multiply_sparse_by(Matrix a, Matrix b, Context& context) {
    return transpose(multiply_by_sparse(transpose(std::move(b)), transpose(std::move(a)), context));
}

Matrix times(Matrix a, const Integer& factor) {
    if (factor == 1) return a;
    for (Integer& entry : a.entries()) entry *= factor;
    return a;
}

RationalMatrix in_lowest_terms(Matrix numerator, const Integer& denominator, Context& context) {
    const Integer content = sign(denominator) * shared_content(abs(denominator), numerator.entries(), context);
    divide_entries(numerator, content, context);
    return {std::move(numerator), exact_quotient(denominator, content)};
}

}  // namespace smith::detail
