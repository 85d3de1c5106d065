#include "plan/routed.hpp"

#include <algorithm>

#include "plan/modulus.hpp"
#include "plan/planner.hpp"
#include "runtime/storage.hpp"

namespace smith::detail {
namespace {

/// Holds no copy.
Divided no_matrix() {
    static const Matrix empty;
    return empty;
}

}  // namespace

bool is_worth_keeping_sparse(MatrixView a) {
    if (a.sparse() == nullptr || std::max(a.rows(), a.cols()) <= Tuning().reduced_side) return false;
    const double area = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
    return area * sizeof(Integer) > static_cast<double>(a.sparse()->entries().size_bytes());
}

Routed::Routed(MatrixView a, const Ring& ring, Context& context)
    : context_(context), gives_sparse_(is_worth_keeping_sparse(a)), dense_(no_matrix()) {
    if (gives_sparse_) {
        take(a, ring.is_integers() || suits_sparse_elimination_modulo(*a.sparse(), ring.modulus(), context));
        return;
    }
    take(a, false);
    if (ring.is_integers() ? suits_logged_elimination(dense_, context)
                           : suits_sparse_elimination_modulo(dense(), ring.modulus(), context))
        take(a, true);
}

Routed::Routed(const Divided& a, Context& context) : context_(context), dense_(a) {
    if (!suits_logged_elimination(a, context)) return;
    sparse_copy_ = a.nonzeros(context);
    sparse_ = &sparse_copy_;
}

Routed::Routed(MatrixView a, Summands summands, Context& context)
    : context_(context), gives_sparse_(a.sparse() != nullptr || summands == Summands::torsion), dense_(no_matrix()) {
    take(a, gives_sparse_ || suits_logged_elimination(*a.dense(), context));
}

void Routed::take(MatrixView a, bool is_logged) {
    if (!is_logged) {
        dense_ = a.dense() != nullptr ? Divided(*a.dense()) : Divided(dense_copy(*a.sparse(), context_));
        return;
    }
    dense_ = no_matrix();
    if (a.dense() != nullptr) sparse_copy_ = sparse_copy(a, context_);
    sparse_ = a.dense() != nullptr ? &sparse_copy_ : a.sparse();
}

AnyMatrix Routed::delivered(AnyMatrix result) const {
    if (std::holds_alternative<SparseMatrix>(result) == gives_sparse_) return result;
    if (gives_sparse_) return sparse_copy(result, context_);
    return dense_copy(std::get<SparseMatrix>(result), context_);
}

}  // namespace smith::detail
