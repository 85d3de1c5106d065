// What the methods of groups and bases need.
#include "abelian/elements.hpp"

#include "binding.hpp"
#include "groups/factor.hpp"

namespace smith::python {

void define_elements(nb::module_& m) {
    m.def("coordinates", [](const Stored& vectors, const Stored& map, nb::handle orders) {
        const std::vector<Integer> torsion = integers_from(orders);
        return to_python(on_stored({&vectors, &map}, nb::dict(), [&](const Options& options) {
            detail::Context context(options);
            return to_dense(coordinates_of_rows(vectors.matrix, map.matrix, torsion, context), options);
        }));
    });
    m.def("primes_of", [](nb::handle number, const nb::dict& keywords) {
        const Integer n = named_integer_from(number, "the order");
        return to_python(Call(keywords).run([&](const Options& options) {
            detail::Context context(options);
            return distinct_primes(n, context);
        }));
    });
}

}  // namespace smith::python
