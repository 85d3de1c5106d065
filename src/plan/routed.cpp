#include "plan/routed.hpp"

#include <algorithm>

#include "runtime/storage.hpp"

namespace smith::detail {

bool is_worth_keeping_sparse(MatrixView a) {
    if (a.sparse() == nullptr || std::max(a.rows(), a.cols()) <= Tuning().reduced_side) return false;
    const double area = static_cast<double>(a.rows()) * static_cast<double>(a.cols());
    return area * sizeof(Integer) > static_cast<double>(a.sparse()->entries().size_bytes());
}

Routed::Routed(const Input& a, const Ring& ring, Answer answer, Context& context)
    : context_(context),
      is_thin_(is_thin(a.rows(), a.cols(), answer)),
      given_(a),
      routed_(a),
      given_bytes_(context.hold(a.bytes())) {
    if (choose_storage(a, ring, answer, context) == Route::dense) {
        make_dense();
    } else if (a.sparse() == nullptr) {
        sparse_copy_ = a.divided().nonzeros(context);
        copy_bytes_ = context.hold(stored_bytes(sparse_copy_));
        routed_ = sparse_copy_;
    }
}

void Routed::make_dense() {
    routed_ =
        given_.sparse() == nullptr ? given_ : Input(Divided(dense_copy(*given_.sparse(), context_)).counted(context_));
}

AnyMatrix Routed::delivered(AnyMatrix result) const {
    return stored(std::move(result),
                  is_thin_ || (given_.sparse() != nullptr && is_worth_keeping_sparse(*given_.sparse())), context_);
}

}  // namespace smith::detail
