// A header still declares what it declared: each use comes before the headers that could supply it otherwise.
#include <smith/verify.hpp>

bool verifies_identity() {
    const smith::SparseMatrix one(1, 1, {{0, 0, 1}});
    return smith::sparse_verify(one, smith::sparse_transform(one)).passed();
}

#include <smith/each.hpp>

bool has_no_forms() { return smith::smith_forms_modulo({}, 2).empty(); }
