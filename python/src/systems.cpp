// Linear systems, kernels and saturation.
#include "binding.hpp"

namespace smith::python {

void define_systems(nb::module_& m) {
    m.def("solve",
          [](const Stored& a, const Stored& b, bool by_rows, const nb::tuple& modulus, const nb::dict& keywords) {
              const auto ring = modulus_from(modulus);
              return fields_of(on_stored({&a, &b}, keywords, [&](const Options& options) {
                  return detail::any_solve(a.matrix, b.matrix, side_of(by_rows), ring, options);
              }));
          });
    m.def("solve_integer", [](const Stored& a, const Stored& b, bool by_rows, const nb::dict& keywords) {
        const IntegerSolution solution = on_stored({&a, &b}, keywords, [&](const Options& options) {
            return detail::any_solve_integer(a.matrix, b.matrix, side_of(by_rows), options);
        });
        return nb::make_tuple(rows_or_none(solution.X), fields_of(solution.obstruction));
    });
    m.def("integer_kernel",
          [](const Stored& a, bool by_rows, const nb::tuple& modulus, bool is_sparse, const nb::dict& keywords) {
              const auto ring = modulus_from(modulus);
              detail::AnyKernel kernel = on_stored({&a}, keywords, [&](const Options& options) {
                  detail::AnyKernel result = detail::any_kernel(a.matrix, side_of(by_rows), ring, options);
                  result.generators = detail::stored_as(std::move(result.generators), is_sparse, options);
                  return result;
              });
              return nb::make_tuple(rows_or_stored(std::move(kernel.generators)), to_python(kernel.orders));
          });
    m.def("saturate", [](const Stored& a, const nb::dict& keywords) {
        const Saturation result = on_dense(a, keywords, [](auto& x, auto& options) { return saturate(x, options); });
        return nb::make_tuple(to_python(result.basis), to_python(result.index));
    });
}

}  // namespace smith::python
