// Checks of results. Each returns the failure, which is empty if there is none.
#include "binding.hpp"

namespace smith::python {

void define_checks(nb::module_& m) {
    m.def("verify_massager", [](const Stored& a, nb::handle S, const Stored& M, const Stored& U, const Stored& T,
                                const nb::dict& keywords) {
        std::vector<Integer> factors = integers_from(S);
        return on_stored({&a, &M, &U, &T}, keywords, [&](const Options& options) {
            const auto dense = [&](const Stored& x) {
                return std::get<Matrix>(detail::stored_as(x.matrix, false, options));
            };
            return detail::any_verify(a.matrix, {std::move(factors), dense(M), dense(U), dense(T)}, options).failure;
        });
    });
    m.def("verify_transform", [](const Stored& a, nb::handle S, const nb::tuple& multipliers, const nb::tuple& modulus,
                                 const nb::dict& keywords) {
        std::vector<Integer> factors = integers_from(S);
        const auto ring = modulus_from(modulus);
        std::vector<const Stored*> all = stored_in(multipliers);
        detail::FourMultipliers<const AnyMatrix*> given{};
        for (std::size_t k = 0; k < given.size(); ++k) given[k] = all.at(k) != nullptr ? &all[k]->matrix : nullptr;
        all.push_back(&a);
        return on_stored(all, keywords, [&](const Options& options) {
            return detail::any_verify(a.matrix, std::move(factors), given, ring, options).failure;
        });
    });
}

}  // namespace smith::python
