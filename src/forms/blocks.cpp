#include "forms/blocks.hpp"

#include <cmath>

#include "core/fmpz.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "forms/dense.hpp"
#include "modular/product.hpp"

namespace smith::detail {
namespace {

RationalMatrix solve_nonsingular(const Matrix& a, const Matrix& b, Context& context) {
    if (b.entries().empty()) return {b, 1};
    return dense_solve(a, b, context).value();
}

/// A random combination of the columns of a^-1 b shows how long the entries of each row are.
double probed_solution_bytes(const Matrix& a, const Matrix& b, Context& context) {
    Matrix weights(b.cols(), 1);
    for (Integer& weight : weights.entries()) weight = context.random().between(-8, 8);
    const RationalMatrix probe = solve_nonsingular(a, multiply(b, weights, context), context);
    double bytes = 0;
    for (const Integer& x : probe.numerator.entries()) bytes += entry_bytes(static_cast<double>(bit_length(x)));
    return bytes * static_cast<double>(b.cols());
}

}  // namespace

Indices other_indices(const Indices& listed, std::size_t n) {
    std::vector<bool> is_listed(n);
    for (const std::size_t i : listed) is_listed[i] = true;
    Indices others = index_range(0, n);
    std::erase_if(others, [&](std::size_t i) { return is_listed[i]; });
    return others;
}

Matrix select_rows(const Matrix& a, const Indices& rows) { return submatrix(a, rows, index_range(0, a.cols())); }
Matrix select_columns(const Matrix& a, const Indices& cols) { return submatrix(a, index_range(0, a.rows()), cols); }

void set_rows(Matrix& target, const Indices& rows, Matrix block) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::move(block.row(i).begin(), block.row(i).end(), target.row(rows[i]).begin());
    }
}

void set_columns(Matrix& target, const Indices& cols, Matrix block) {
    for (std::size_t i = 0; i < block.rows(); ++i) {
        for (std::size_t j = 0; j < cols.size(); ++j) target(i, cols[j]) = std::move(block(i, j));
    }
}

Matrix transpose(Matrix a) {
    constexpr std::size_t band = 16;
    Matrix result(a.cols(), a.rows());
    for (std::size_t top = 0; top < a.rows(); top += band) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
            for (std::size_t i = top; i < std::min(top + band, a.rows()); ++i)
                fmpz_swap(raw(result(j, i)), raw(a(i, j)));
        }
    }
    return result;
}

void divide_columns(Matrix& a, std::span<const Integer> divisors, Context& context) {
    double row_cost = 0;
    for (const Integer& d : divisors) row_cost += 5 + std::pow(static_cast<double>(bit_length(d)) / 64, 2);
    parallel_for(context, a.rows(), row_cost, [&](std::size_t i) {
        for (std::size_t j = 0; j < a.cols(); ++j) {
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

double entry_bytes(double bits) { return bits <= 62 ? 8 : 40 + bits / 8; }

RationalMatrix solve_within_memory(const Matrix& a, const Matrix& b, std::string_view what, Context& context) {
    const auto n = static_cast<double>(a.rows());
    const double hadamard_bits = n * (static_cast<double>(max_bit_length(a.entries())) + std::log2(n + 1) / 2) +
                                 static_cast<double>(max_bit_length(b.entries()));
    // The solver holds its digits and two copies of the result at once.
    constexpr double copies = 3.5;
    const double most_bytes = static_cast<double>(b.entries().size()) * entry_bytes(hadamard_bits);
    if (!fits_memory(copies * most_bytes, context.options().max_memory)) {
        context.require_memory(copies * probed_solution_bytes(a, b, context), what);
    }
    return solve_nonsingular(a, b, context);
}

}  // namespace smith::detail
