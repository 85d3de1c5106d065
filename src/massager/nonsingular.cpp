#include "massager/nonsingular.hpp"

#include "core/flint_matrix.hpp"
#include "massager/assemble.hpp"
#include "smith/error.hpp"

namespace smith::detail {

Massager compute_massager(const Matrix& a, Context& context) {
    if (a.rows() != a.cols()) throw InputError("a massager needs a square matrix");
    FlintMatrix inverse(a.rows(), a.rows());
    Integer s;
    if (fmpz_mat_inv(inverse.get(), raw(s), FlintView(a).get()) == 0) throw InputError("the matrix is singular");
    return assemble_massager(modular_smith(inverse.take().transposed(), abs(s), false, context), a.rows(), context);
}

}  // namespace smith::detail
