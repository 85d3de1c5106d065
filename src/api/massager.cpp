#include "smith/massager.hpp"

#include "api/divided.hpp"
#include "base/fmpz.hpp"
#include "invariants/dense.hpp"
#include "logged/logged.hpp"
#include "plan/routed.hpp"
#include "smith/error.hpp"

namespace smith {
namespace {

template <class AnyStorage>
void require_massager_shape(const AnyStorage& a) {
    if (a.rows() == a.cols()) return;
    throw InputError("a " + detail::shape_text(a) + " matrix has no Smith massager: only a square nonsingular one has");
}

Massager massager_of(const detail::Input& input, detail::Context& context) {
    const detail::Routed a(input, detail::Answer::vectors, context);
    return a.is_sparse() ? logged_massager(a.sparse(), context) : dense_massager(a.divided(), context);
}

}  // namespace

Massager Massager::padded() const {
    const std::size_t n = M.rows();
    const std::size_t k = S.size();
    const std::size_t ones = n - k;
    Massager full{std::vector<Integer>(ones, 1), Matrix(n, n), Matrix(n, n), Matrix::identity(n)};
    full.S.insert(full.S.end(), S.begin(), S.end());
    for (std::size_t j = 0; j < k; ++j) {
        for (std::size_t i = 0; i < n; ++i) {
            full.M(i, ones + j) = M(i, j);
            full.U(ones + j, i) = U(j, i);
        }
        for (std::size_t i = 0; i < j; ++i) full.T(ones + i, ones + j) = T(i, j);
    }
    return full;
}

Matrix Massager::witness() const {
    const detail::StandardFloats floats;  // FLINT 3 multiplies long integers in doubles
    // T W = -U by back substitution. Every congruence is modulo a divisor of the last factor.
    Matrix W(U.rows(), U.cols());
    for (std::size_t i = S.size(); i-- > 0;) {
        for (std::size_t c = 0; c < W.cols(); ++c) W(i, c) = -U(i, c);
        for (std::size_t j = i + 1; j < S.size(); ++j) {
            if (detail::is_zero(T(i, j))) continue;
            for (std::size_t c = 0; c < W.cols(); ++c) detail::sub_product(W(i, c), T(i, j), W(j, c));
        }
        for (Integer& entry : W.row(i)) detail::reduce(entry, S.back());
    }
    return W;
}

Massager massager(MatrixView a, const Options& options) {
    require_massager_shape(a);
    detail::Context context(options);
    return massager_of(a, context);
}

Massager detail::massager(const Divided& a, const Options& options) {
    require_massager_shape(a);
    Context context(options);
    return massager_of(a, context);
}

}  // namespace smith
