// What the files that define smithform._core share. An operation is one m.def in the file for its job, a line in
// _core.pyi, and a function in _functions.py that names the parts of its result.
#pragma once

#include <nanobind/stl/string.h>

#include <optional>
#include <variant>

#include "call.hpp"
#include "core/storage.hpp"
#include "smith/smith.hpp"
#include "values.hpp"

namespace smith::python {

/// Never changes once made, so calls may read it without the GIL.
struct Stored {
    AnyMatrix matrix;
};

/// The stored matrix if it is dense, and otherwise a dense copy that lives in `room`.
inline const Matrix& as_dense(const Stored& a, Matrix& room, const Options& options) {
    detail::require_room_for_copies(a.matrix);
    return detail::as_dense(a.matrix, room, options);
}

/// Calls work(matrix, options) on the matrix as it is stored.
template <class Work>
auto on_any(const Stored& a, const nb::dict& keywords, Work work) {
    return Call(keywords).run([&](const Options& options) {
        detail::require_room_for_copies(a.matrix);
        return std::visit([&](const auto& matrix) { return work(matrix, options); }, a.matrix);
    });
}

template <class Work>
auto on_dense(const Stored& a, const nb::dict& keywords, Work work) {
    return Call(keywords).run([&](const Options& options) {
        Matrix room;
        return work(as_dense(a, room, options), options);
    });
}

inline Side side_of(bool by_rows) { return by_rows ? Side::rows : Side::columns; }

inline nb::object fields_of(const AbelianGroup& group) {
    return nb::make_tuple(group.free_rank, to_python(group.torsion));
}

inline nb::object fields_of(const std::optional<RationalMatrix>& x) {
    if (!x) return nb::none();
    return nb::make_tuple(to_python(x->numerator), to_python(x->denominator));
}

inline nb::object rows_or_none(const std::optional<Matrix>& a) {
    if (!a) return nb::none();
    return to_python(*a);
}

void define_storage(nb::module_& m);
void define_files(nb::module_& m);
void define_invariants(nb::module_& m);
void define_factorisations(nb::module_& m);
void define_systems(nb::module_& m);
void define_checks(nb::module_& m);

}  // namespace smith::python
