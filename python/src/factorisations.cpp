// Normal forms with their multipliers.
#include "binding.hpp"

namespace smith::python {

void define_factorisations(nb::module_& m) {
    m.def("transform", [](const Stored& a, bool u, bool v, bool u_inverse, bool v_inverse, const nb::tuple& modulus,
                          bool is_sparse, const nb::dict& keywords) {
        const Multipliers wanted{.U = u, .V = v, .Uinv = u_inverse, .Vinv = v_inverse};
        const auto ring = modulus_from(modulus);
        detail::AnyTransform t = on_stored({&a}, keywords, [&](const Options& options) {
            detail::AnyTransform result = detail::any_transform(a.matrix, wanted, ring, options);
            for (auto& x : result.multipliers) {
                if (x) x = detail::stored_as(*std::move(x), is_sparse, options);
            }
            return result;
        });
        const auto or_none = [](auto& x) { return x ? rows_or_stored(*std::move(x)) : nb::object(nb::none()); };
        return nb::make_tuple(to_python(t.S), converted(t.multipliers, or_none));
    });
    m.def("massager", [](const Stored& a, bool full, const nb::dict& keywords) {
        const Massager result = on_stored({&a}, keywords, [&](const Options& options) {
            return full ? detail::any_massager(a.matrix, options).padded() : detail::any_massager(a.matrix, options);
        });
        return nb::make_tuple(to_python(result.S), to_python(result.M), to_python(result.U), to_python(result.T));
    });
    m.def("hermite_form",
          [](const Stored& a, bool by_rows, const nb::tuple& modulus, bool is_sparse, const nb::dict& keywords) {
              const auto ring = modulus_from(modulus);
              return rows_or_stored(on_stored({&a}, keywords, [&](const Options& options) {
                  return detail::stored_as(detail::any_hermite_form(a.matrix, side_of(by_rows), ring, options),
                                           is_sparse, options);
              }));
          });
    m.def("hermite_transform", [](const Stored& a, bool by_rows, const nb::tuple& modulus, const nb::dict& keywords) {
        const auto ring = modulus_from(modulus);
        const HermiteTransform result = on_stored({&a}, keywords, [&](const Options& options) {
            return detail::any_hermite_transform(a.matrix, side_of(by_rows), ring, options);
        });
        return nb::make_tuple(to_python(result.H), to_python(result.U));
    });
    m.def("cokernel_basis",
          [](const Stored& a, bool by_rows, bool torsion_only, bool is_sparse, const nb::dict& keywords) {
              detail::AnyBasis basis = on_stored({&a}, keywords, [&](const Options& options) {
                  const Summands summands = torsion_only ? Summands::torsion : Summands::all;
                  detail::AnyBasis result = detail::any_cokernel_basis(a.matrix, side_of(by_rows), summands, options);
                  for (AnyMatrix* x : {&result.generators, &result.coordinate_map})
                      *x = detail::stored_as(std::move(*x), is_sparse, options);
                  return result;
              });
              return nb::make_tuple(fields_of(basis.group), rows_or_stored(std::move(basis.generators)),
                                    rows_or_stored(std::move(basis.coordinate_map)));
          });
}

}  // namespace smith::python
