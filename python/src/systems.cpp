// Linear systems and kernels.
#include "binding.hpp"

namespace smith::python {

void define_systems(nb::module_& m) {
    m.def("solve", [](const Stored& a, const Stored& b, const nb::dict& keywords) {
        Matrix room;
        return fields_of(on_dense(
            a, keywords, [&](auto& x, auto& options) { return solve(x, as_dense(b, room, options), options); }));
    });
    m.def("solve_integer", [](const Stored& a, const Stored& b, const nb::dict& keywords) {
        Matrix room;
        const IntegerSolution solution = on_dense(
            a, keywords, [&](auto& x, auto& options) { return solve_integer(x, as_dense(b, room, options), options); });
        return nb::make_tuple(rows_or_none(solution.X), fields_of(solution.obstruction));
    });
    m.def("integer_kernel", [](const Stored& a, const nb::dict& keywords) {
        return to_python(on_dense(a, keywords, [](auto& x, auto& options) { return integer_kernel(x, options); }));
    });
}

}  // namespace smith::python
