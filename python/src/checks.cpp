// Checks of results. Each returns the failure, which is empty if there is none.
#include <array>

#include "binding.hpp"

namespace smith::python {
namespace {

Matrix dense_copy(const Stored& a, const Options& options) {
    Matrix room;
    return as_dense(a, room, options);
}

/// The products of a check take about as much room as all its matrices together. Absent ones are null.
void require_room_for(std::initializer_list<const Stored*> all) {
    std::vector<const AnyMatrix*> matrices;
    for (const Stored* a : all) {
        if (a != nullptr) matrices.push_back(&a->matrix);
    }
    detail::require_room_for_copies(matrices);
}

std::optional<Matrix> dense_or_none(const Stored* a, const Options& options) {
    return a != nullptr ? std::optional(dense_copy(*a, options)) : std::nullopt;
}

}  // namespace

void define_checks(nb::module_& m) {
    m.def("verify_massager", [](const Stored& a, nb::handle S, const Stored& M, const Stored& U, const Stored& T,
                                const nb::dict& keywords) {
        std::vector<Integer> factors = integers_from(S);
        return on_dense(a, keywords, [&](auto& x, auto& options) {
            require_room_for({&a, &M, &U, &T});
            const Massager claim{std::move(factors), dense_copy(M, options), dense_copy(U, options),
                                 dense_copy(T, options)};
            return verify(x, claim, options).failure;
        });
    });
    m.def("verify_transform",
          [](const Stored& a, nb::handle S, const nb::tuple& multipliers, const nb::dict& keywords) {
              std::vector<Integer> factors = integers_from(S);
              std::array<const Stored*, 4> given{};
              for (std::size_t k = 0; k < given.size(); ++k) given[k] = nb::cast<const Stored*>(multipliers[k]);
              return on_dense(a, keywords, [&](auto& x, auto& options) {
                  require_room_for({&a, given[0], given[1], given[2], given[3]});
                  const Transform claim{std::move(factors), dense_or_none(given[0], options),
                                        dense_or_none(given[1], options), dense_or_none(given[2], options),
                                        dense_or_none(given[3], options)};
                  return verify(x, claim, options).failure;
              });
          });
}

}  // namespace smith::python
