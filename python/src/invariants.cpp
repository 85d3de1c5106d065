// Answers that are numbers or groups.
#include "binding.hpp"

namespace smith::python {

void define_invariants(nb::module_& m) {
    m.def("invariant_factors", [](const Stored& a, const nb::dict& keywords) {
        return to_python(on_any(a, keywords, [](auto& x, auto& options) { return smith_form(x, options).diagonal(); }));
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
    m.def("homology", [](const nb::list& maps, const nb::dict& keywords) {
        const nb::tuple held(maps);  // another thread could empty the list
        std::vector<const Stored*> stored;
        for (const nb::handle map : held) stored.push_back(&nb::cast<const Stored&>(map));
        const std::vector<AbelianGroup> result = Call(keywords).run([&](const Options& options) {
            std::vector<SparseMatrix> boundaries(stored.size());
            for (std::size_t k = 0; k < stored.size(); ++k)
                boundaries[k] = detail::sparse_copy(stored[k]->matrix, options);
            return homology(boundaries, options);
        });
        nb::list groups;
        for (const AbelianGroup& group : result) groups.append(fields_of(group));
        return groups;
    });
    m.def("group_text", [](std::size_t free_rank, nb::handle torsion) {
        return AbelianGroup{free_rank, integers_from(torsion)}.to_string();
    });
}

}  // namespace smith::python
