#include "smith/verify.hpp"

#include <algorithm>
#include <array>

#include "plan/routed.hpp"
#include "runtime/storage.hpp"
#include "verify/verdicts.hpp"

namespace smith {
namespace detail {
namespace {

template <class M>
Verdict verdict_over(const Ring& ring, const M& a, const BasicTransform<M>& t, const Options& options) {
    return ring.is_integers() ? exact::transform_verdict(a, t, options)
                              : exact::modular_verdict(a, t, ring.modulus(), options);
}

}  // namespace
}  // namespace detail

Verdict verify(MatrixView a, const Massager& massager, const Options& options) {
    if (detail::is_worth_keeping_sparse(a)) return detail::exact::massager_verdict(*a.sparse(), massager, options);
    Matrix room;
    return detail::exact::massager_verdict(detail::as_dense(a, room, options), massager, options);
}

Verdict verify(MatrixView a, const Transform& transform, const Ring& ring, const Options& options) {
    Matrix room;
    return detail::verdict_over(ring, detail::as_dense(a, room, options), transform, options);
}

Verdict verify(MatrixView a, const SparseTransform& transform, const Ring& ring, const Options& options) {
    if (a.sparse() != nullptr) return detail::verdict_over(ring, *a.sparse(), transform, options);
    return detail::verdict_over(ring, detail::sparse_copy(a, options), transform, options);
}

Verdict verify(MatrixView a, AnyTransform transform, const Ring& ring, const Options& options) {
    const auto is_sparse = [](const std::optional<AnyMatrix>* x) { return *x && detail::is_worth_keeping_sparse(**x); };
    if (detail::is_worth_keeping_sparse(a) ||
        std::ranges::any_of(std::array{&transform.U, &transform.V, &transform.Uinv, &transform.Vinv}, is_sparse))
        return verify(a, stored_as<SparseMatrix>(std::move(transform), options), ring, options);
    return verify(a, stored_as<Matrix>(std::move(transform), options), ring, options);
}

}  // namespace smith
