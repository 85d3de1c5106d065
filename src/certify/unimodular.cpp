// If R_k = 0 then A C = I with C integral. If A is unimodular then R_k = 0 once X_k / X passes the entries of A^-1.
#include "certify/unimodular.hpp"

#include <atomic>

#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "lifting/double_plus_one.hpp"

namespace smith::detail {

bool passes_unimodularity_test(const Operand& a, Context& context) {
    const auto lifting = HighOrderResidue::start(a, HighOrderResidue::OnBadPrime::give_up, context);
    if (!lifting) return false;
    const std::size_t inverse_bits = cofactor_bits(a);
    while (!lifting->is_zero()) {
        if (lifting->exceeds(lifting->exponent() - 1, inverse_bits)) return false;
        lifting->step();
    }
    return true;
}

std::optional<Matrix> massaged_matrix(const Matrix& a, const Massager& massager, Context& context) {
    const std::size_t n = a.rows();
    const std::size_t k = massager.S.size();
    Matrix left(n + k, n);
    std::copy(a.entries().begin(), a.entries().end(), left.entries().begin());
    std::copy(massager.U.entries().begin(), massager.U.entries().end(), left.entries().subspan(n * n).begin());
    Matrix right = multiply(left, massager.M, context);
    Matrix b(n + k, n + k);
    std::atomic<bool> is_integral = true;
    parallel_for(context, n + k, 20 * static_cast<double>(k), [&](std::size_t i) {
        std::move(left.row(i).begin(), left.row(i).end(), b.row(i).begin());
        Integer remainder;
        for (std::size_t j = 0; j < k; ++j) {
            if (i >= n) right(i, j) += massager.T(i - n, j);
            fmpz_tdiv_qr(raw(b(i, n + j)), raw(remainder), raw(right(i, j)), raw(massager.S[j]));
            if (!is_zero(remainder)) is_integral = false;
        }
    });
    if (!is_integral) return std::nullopt;
    return b;
}

bool is_maximal(const Matrix& a, const Massager& massager, Context& context) {
    const std::optional<Matrix> b = massaged_matrix(a, massager, context);
    return b && passes_unimodularity_test(Operand(*b, context), context);
}

}  // namespace smith::detail
