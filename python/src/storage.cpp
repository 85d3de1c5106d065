// Matrices in the library's own storage.
#include "binding.hpp"

namespace smith::python {
namespace {

nb::list nonzero_entries(const Stored& a) {
    const auto list = [](const SparseMatrix& sparse) {
        nb::list entries;
        for (const auto& entry : sparse.entries()) {
            check_signals();
            entries.append(nb::make_tuple(entry.row, entry.col, to_python(entry.value)));
        }
        return entries;
    };
    if (const auto* sparse = std::get_if<SparseMatrix>(&a.matrix)) return list(*sparse);
    return list(detail::sparse_copy(a.matrix, Options()));
}

}  // namespace

void define_storage(nb::module_& m) {
    nb::class_<Stored>(m, "Stored")
        .def("shape",
             [](const Stored& a) {
                 return std::visit([](const auto& x) { return nb::make_tuple(x.rows(), x.cols()); }, a.matrix);
             })
        .def("is_sparse", [](const Stored& a) { return std::holds_alternative<SparseMatrix>(a.matrix); })
        .def("entries", nonzero_entries)
        .def("entry",
             [](const Stored& a, std::size_t i, std::size_t j) { return to_python(detail::entry_at(a.matrix, i, j)); })
        .def("tolist", [](const Stored& a) {
            Matrix room;
            detail::require_room_for_copies(a.matrix);
            return to_python(detail::as_dense(a.matrix, room, {}));
        });
    m.def(
        "from_rows", [](nb::handle rows) { return Stored{matrix_from_rows(rows)}; }, nb::arg().none());
    m.def("from_buffer", [](nb::handle array) { return Stored{matrix_from_buffer(array)}; });
    m.def("from_triples", [](nb::handle rows, nb::handle cols, nb::handle i, nb::handle j, nb::handle values) {
        constexpr std::size_t most = PTRDIFF_MAX;
        return Stored{
            matrix_from_triples(count_from(rows, "rows", most), count_from(cols, "cols", most), i, j, values)};
    });
}

}  // namespace smith::python
