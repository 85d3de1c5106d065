// Normal forms with their multipliers.
#include "binding.hpp"

namespace smith::python {

void define_factorisations(nb::module_& m) {
    m.def("transform", [](const Stored& a, bool u, bool v, bool u_inverse, bool v_inverse, const nb::dict& keywords) {
        const Multipliers wanted{.U = u, .V = v, .Uinv = u_inverse, .Vinv = v_inverse};
        const Transform t =
            on_dense(a, keywords, [&](auto& x, auto& options) { return transform(x, wanted, options); });
        return nb::make_tuple(to_python(t.S), rows_or_none(t.U), rows_or_none(t.V), rows_or_none(t.Uinv),
                              rows_or_none(t.Vinv));
    });
    m.def("massager", [](const Stored& a, bool full, const nb::dict& keywords) {
        const Massager result = on_dense(a, keywords, [&](auto& x, auto& options) {
            return full ? massager(x, options).padded() : massager(x, options);
        });
        return nb::make_tuple(to_python(result.S), to_python(result.M), to_python(result.U), to_python(result.T));
    });
    m.def("hermite_form", [](const Stored& a, bool by_rows, const nb::dict& keywords) {
        const Side side = side_of(by_rows);
        return to_python(on_dense(a, keywords, [&](auto& x, auto& options) { return hermite_form(x, side, options); }));
    });
    m.def("hermite_transform", [](const Stored& a, bool by_rows, const nb::dict& keywords) {
        const HermiteTransform result = on_dense(
            a, keywords, [&](auto& x, auto& options) { return hermite_transform(x, side_of(by_rows), options); });
        return nb::make_tuple(to_python(result.H), to_python(result.U));
    });
    m.def("cokernel_basis", [](const Stored& a, bool by_rows, const nb::dict& keywords) {
        const CokernelBasis basis =
            on_any(a, keywords, [&](auto& x, auto& options) { return cokernel_basis(x, side_of(by_rows), options); });
        return nb::make_tuple(fields_of(basis.group), to_python(basis.generators), to_python(basis.coordinate_map));
    });
}

}  // namespace smith::python
