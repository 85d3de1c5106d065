#include "arith/ring.hpp"

#include "arith/product.hpp"
#include "backend/parallel.hpp"

namespace smith::detail {

void Zmod<Integer>::combine(Integer* x, const Integer* y, std::size_t count, const Integer& alpha,
                            const Integer& beta) const {
    const auto limbs = static_cast<double>(fmpz_size(raw(modulus_)));
    parallel_ranges(context_, count, 60 + 3 * limbs * limbs, [&](std::size_t begin, std::size_t end) {
        Integer sum;
        for (std::size_t j = begin; j < end; ++j) {
            fmpz_fmma(raw(sum), raw(alpha), raw(x[j]), raw(beta), raw(y[j]));
            fmpz_smod(raw(x[j]), raw(sum), raw(modulus_));
        }
    });
}

void Zmod<Integer>::subtract_product(View<Integer> c, View<const Integer> a, const Matrix& b) const {
    const Matrix product = multiply(to_matrix(a), b, context_);
    parallel_for(context_, c.rows(), 60 * static_cast<double>(c.cols()),
                 [&](std::size_t i) { combine(c.row(i), product.row(i).data(), c.cols(), 1, -1); });
}

}  // namespace smith::detail
