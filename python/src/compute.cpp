// The table of operations, which holds every computation on matrices.
#include <nanobind/stl/string_view.h>

#include <algorithm>

#include "base/fmpz.hpp"
#include "binding.hpp"
#include "operations/request.hpp"

namespace smith::python {
namespace {

/// Between two polls, GMP may work for a tenth of a second on a matrix of such entries.
bool is_long(const Integer& x) {
    constexpr std::size_t most_bits = 50'000;
    return !detail::is_small(x) && fmpz_bits(detail::raw(x)) > most_bits;
}

bool has_long_entry(MatrixView a) {
    if (a.dense() != nullptr) return std::ranges::any_of(a.dense()->entries(), is_long);
    return std::ranges::any_of(a.sparse()->entries(), is_long, &SparseMatrix::Entry::value);
}

struct ValueInPython {
    nb::object operator()(const Integer& x) const { return to_python(x); }
    nb::object operator()(bool holds) const { return nb::bool_(holds); }
    nb::object operator()(const std::vector<Integer>& items) const { return to_python(items); }
    nb::object operator()(const std::string& text) const { return nb::cast(text); }
    nb::object operator()(AnyMatrix& a) const {
        if (const auto* dense = std::get_if<Matrix>(&a)) return to_python(*dense);
        return nb::cast(Stored{std::move(a)});
    }
};

nb::object compute(std::string_view request, const nb::tuple& matrices, const nb::tuple& modulus, bool declines_long,
                   const nb::dict& keywords) {
    const std::vector<const Stored*> inputs = stored_in(matrices);
    const std::vector<MatrixView> views = views_of(inputs);
    const Ring ring = ring_from(modulus);
    if (declines_long && (is_long(ring.modulus()) || std::ranges::any_of(views, has_long_entry))) return nb::none();
    detail::Reply reply =
        Call(keywords).run([&](const Options& options) { return detail::Request(request, views, options, ring).run(); },
                           [&](detail::Archive& archive) { describe_stored(archive, inputs); });
    nb::dict parts;
    for (detail::Reply::Part& part : reply.parts) parts[part.name.c_str()] = std::visit(ValueInPython(), part.value);
    return parts;
}

}  // namespace

void define_compute(nb::module_& m) { m.def("compute", compute); }

}  // namespace smith::python
