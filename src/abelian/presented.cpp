#include "abelian/presented.hpp"

#include "abelian/lattices.hpp"
#include "drivers/basis.hpp"
#include "lattice/reduction.hpp"
#include "lattice/short_vectors.hpp"
#include "runtime/storage.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// With a small matrix of relations, the vectors are shortened by them.
void shorten_by_relations(Vectors& vectors, MatrixView relations, Side side, Context& context) {
    if (vectors.empty() || std::max(relations.rows(), relations.cols()) > context.tuning.reduced_side) return;
    Matrix rows = relations.dense() != nullptr ? *relations.dense() : relations.sparse()->dense();
    if (side == Side::columns) rows = transpose(std::move(rows));
    if (!is_worth_reducing(rows, context)) return;
    Matrix basis = matrix_of_rows(hermite_basis_of(rows, context), rows.cols(), context).dense();
    basis = lll_multiplier(basis) * basis;
    Matrix shorter = dense_copy(matrix_of_rows(std::move(vectors), rows.cols(), context), context);
    reduce_modulo(shorter, basis, context);
    vectors = rows_of(shorter);
}

}  // namespace

PresentedGroup::PresentedGroup(MatrixView relations, Side side, Context& context)
    : relations_(relations), side_(side), context_(context) {
    const bool is_sparse = relations.sparse() != nullptr || relations.dense()->entries().empty();
    basis_ = side == Side::rows
                 ? compute_basis(relations, Summands::all, is_sparse, context)
                 : compute_basis(MatrixView(any_transposed(relations, context)), Summands::all, is_sparse, context);
    orders_ = orders_of(basis_.group);
    held_ =
        context.hold(stored_bytes(relations) + stored_bytes(basis_.generators) + stored_bytes(basis_.coordinate_map));
}

Vectors PresentedGroup::coordinates(MatrixView elements) const {
    const Phase phase(context_, "coordinates");
    return unpacked_rows(coordinates_of_rows(elements, basis_.coordinate_map, basis_.group.torsion, context_),
                         context_);
}

Vectors PresentedGroup::representatives(Vectors elements) const {
    const Phase phase(context_, "coordinates");
    Vectors vectors = combinations_of_generators(reduced(std::move(elements), orders_, context_), basis_.generators,
                                                 basis_.group.torsion, context_);
    shorten_by_relations(vectors, relations_, side_, context_);
    return vectors;
}

Subquotient PresentedGroup::published(Section section) const {
    Vectors vectors = section.generators.empty() ? Vectors() : representatives(std::move(section.generators));
    for (Vector& vector : vectors) {
        sort_terms(vector);
        if (vector.front().value > 0) continue;
        for (Term& term : vector) term.value = -term.value;
    }
    return {std::move(section.group), matrix_of_rows(std::move(vectors), length(), context_)};
}

Vectors PresentedGroup::images(const PresentedGroup& source, MatrixView f) const {
    const Phase phase(context_, "coordinates");
    // Coordinates of the columns of a matrix, in a row for each summand.
    const auto times_columns = [&](MatrixView left, MatrixView right, Side vectors) {
        const Orders& torsion = basis_.group.torsion;
        if (vectors == Side::columns) return coordinates_of_columns(left, right, torsion, context_);
        return coordinates_of_columns(left, any_transposed(right, context_), torsion, context_);
    };
    const AnyMatrix of_generators = times_columns(basis_.coordinate_map, f, side_);
    std::size_t fault = no_index;
    const AnyMatrix of_relations = times_columns(of_generators, source.relations_, side_);
    for (const Vector& row : unpacked_rows(of_relations, context_)) {
        if (!row.empty()) fault = std::min(fault, row.front().col);
    }
    if (fault != no_index) {
        throw InputError(std::string("the map is not well defined: the relation in ") +
                         (side_ == Side::rows ? "row " : "column ") + std::to_string(fault + 1) +
                         " of the source does not go to zero in the target");
    }
    return unpacked_columns(times_columns(of_generators, source.basis_.generators, Side::rows), context_);
}

}  // namespace smith::detail
