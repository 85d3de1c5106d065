// B^-1 = C + X_k B^-1 R with C integral, and B^-1 R is small once X_k passes |B^-1|. So Z = s B^-1 R J takes only
// about log s bits of lifting however B is conditioned, it is integral exactly when s B^-1 J is, and
// s B^-1 J = X_k Z mod s.
#include "lifting/integrality.hpp"

#include "arith/product.hpp"
#include "backend/parallel.hpp"
#include "lifting/double_plus_one.hpp"

namespace smith::detail {

std::optional<Matrix> certify_integrality(Solver& solver, const Matrix& vectors, const Integer& s, Context& context) {
    const Operand& b = solver.operand();
    auto high_order = HighOrderResidue::start(b, HighOrderResidue::OnBadPrime::skip, context);
    const std::size_t inverse_bits = cofactor_bits(b);
    while (!high_order->exceeds(high_order->exponent(), inverse_bits) && !high_order->is_zero()) high_order->step();
    Integer precision;
    fmpz_powm_ui(raw(precision), raw(high_order->base()), high_order->exponent(), raw(s));
    const Matrix residue = high_order->residue().transposed();
    high_order.reset();

    solver.clear();
    if (solver.append(multiply(vectors, residue, context), s) != s) return std::nullopt;
    Matrix projection = solver.numerators(s);
    const auto limbs = static_cast<double>(fmpz_size(raw(s)));
    parallel_for(context, projection.entries().size(), 30 + 2 * limbs * limbs,
                 [&](std::size_t i) { reduce(projection.entries()[i] *= precision, s); });
    return projection;
}

}  // namespace smith::detail
