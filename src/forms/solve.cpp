#include "smith/solve.hpp"

#include "forms/dense.hpp"
#include "smith/error.hpp"

namespace smith {

std::optional<RationalMatrix> solve(const Matrix& a, const Matrix& b, const Options& options) {
    if (a.rows() != b.rows()) {
        throw InputError("A is " + detail::shape_text(a) + " and B is " + detail::shape_text(b) +
                         ", but A X = B needs the same number of rows in both");
    }
    detail::Context context(options);
    return detail::dense_solve(a, b, context);
}

}  // namespace smith
