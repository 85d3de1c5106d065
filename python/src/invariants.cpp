// Answers that are numbers or groups.
#include "binding.hpp"

namespace smith::python {

void define_invariants(nb::module_& m) {
    m.def("invariant_factors", [](const Stored& a, const nb::tuple& modulus, const nb::dict& keywords) {
        const auto ring = modulus_from(modulus);
        return to_python(on_stored(
            {&a}, keywords, [&](auto& options) { return detail::any_smith_form(a.matrix, ring, options).diagonal(); }));
    });
    m.def("rank", [](const Stored& a, const nb::dict& keywords) {
        return on_any(a, keywords, [](auto& x, auto& options) { return rank(x, options); });
    });
    m.def("determinant", [](const Stored& a, const nb::dict& keywords) {
        return to_python(on_any(a, keywords, [](auto& x, auto& options) { return determinant(x, options); }));
    });
    m.def("is_unimodular", [](const Stored& a, const nb::dict& keywords) {
        return on_any(a, keywords, [](auto& x, auto& options) { return is_unimodular(x, options); });
    });
    m.def("cokernel", [](const Stored& a, bool by_rows, const nb::dict& keywords) {
        const Side side = side_of(by_rows);
        return fields_of(on_any(a, keywords, [&](auto& x, auto& options) { return cokernel(x, side, options); }));
    });
    m.def("group_text", [](std::size_t free_rank, nb::handle torsion) {
        return AbelianGroup{free_rank, integers_from(torsion)}.to_string();
    });
}

}  // namespace smith::python
