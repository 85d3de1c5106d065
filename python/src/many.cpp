// A stack of matrices in NumPy's memory, which the table of operations would have to copy.
// The question is "invariant_factors", "rank" or "determinant".
#include <nanobind/ndarray.h>

#include <algorithm>

#include "base/fmpz.hpp"
#include "binding.hpp"

namespace smith::python {
namespace {

using Stack = nb::ndarray<const std::int64_t, nb::ndim<3>, nb::c_contig, nb::device::cpu>;
using Words = nb::ndarray<std::int64_t, nb::c_contig, nb::device::cpu>;

/// Ranks or determinants.
std::vector<Integer> number_for_each(const std::string& question, const MatrixStack& matrices, const Options& options) {
    if (question == "determinant") return determinants(matrices, options);
    const std::vector<std::size_t> counts = ranks(matrices, options);
    return {counts.begin(), counts.end()};
}

/// Fills `out` and returns None, or else returns the answers as one list.
nb::object answer_stack(const std::string& question, const Stack& array, const Words& out, const nb::dict& keywords) {
    const MatrixStack stack{{array.data(), array.size()}, array.shape(0), array.shape(1), array.shape(2)};
    const Matrix answers = Call(keywords).run([&](const Options& options) {
        detail::claim_input(stack, options);
        if (question == "invariant_factors") return smith_diagonals(stack, options);
        return Matrix(stack.count, 1, number_for_each(question, stack, options));
    });
    const std::span<const Integer> values = answers.entries();
    const auto fits = [](const Integer& x) { return detail::is_small(x) || fmpz_fits_si(detail::raw(x)) != 0; };
    if (values.size() != out.size() || !std::ranges::all_of(values, fits)) return to_python(values);
    std::ranges::transform(values, out.data(), [](const Integer& x) { return fmpz_get_si(detail::raw(x)); });
    return nb::none();
}

}  // namespace

void define_many(nb::module_& m) { m.def("answer_stack", answer_stack); }

}  // namespace smith::python
