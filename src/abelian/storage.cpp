#include "abelian/storage.hpp"

#include "arith/product.hpp"
#include "cost/operations.hpp"
#include "runtime/storage.hpp"
#include "sparse/copies.hpp"
#include "sparse/row_sum.hpp"

namespace smith::detail {
namespace {

/// A dense matrix with so many entries for each nonzero takes about the room of the vectors and a sparse copy.
constexpr double entries_per_nonzero = 5;

struct Nonzeros {
    Indices in_rows, in_columns;
    double all = 0;

    Nonzeros(MatrixView a, Pace pace) : in_rows(a.rows()), in_columns(a.cols()) {
        const auto count = [&](std::size_t i, std::size_t j) {
            ++in_rows[i];
            ++in_columns[j];
        };
        if (a.sparse() != nullptr) {
            for (const auto& entry : a.sparse()->entries()) count(entry.row, entry.col);
        }
        for (std::size_t i = 0; a.dense() != nullptr && i < a.rows(); ++i) {
            pace.count(a.cols());
            for (std::size_t j = 0; j < a.cols(); ++j) {
                if (!is_zero((*a.dense())(i, j))) count(i, j);
            }
        }
        for (const std::size_t n : in_rows) all += real(n);
    }
};

bool suits_dense_product(MatrixView a, MatrixView b, Context& context) {
    context.require_memory(sizeof(Vector) * (real(a.rows()) + real(a.cols()) + real(b.cols())), "a product");
    const Nonzeros left(a, context);
    const Nonzeros right(b, context);
    double updates = left.all + right.all;
    for (std::size_t k = 0; k < a.cols(); ++k) updates += real(left.in_columns[k]) * real(right.in_rows[k]);
    const double entries = real(a.cols()) * (real(a.rows()) + real(b.cols())) + real(a.rows()) * real(b.cols());
    const double terms = real(a.rows()) * real(a.cols()) * real(b.cols());
    return terms * rate::double_product + entries * rate::scalar_update < updates * 2 * rate::scalar_update;
}

}  // namespace

AnyMatrix packed(Vectors rows, std::size_t length, Context& context) {
    double terms = 0;
    for (const Vector& row : rows) terms += real(row.size());
    const double area = real(rows.size()) * real(length);
    if (area > entries_per_nonzero * terms) return matrix_of_rows(std::move(rows), length, context);
    context.require_memory(area * sizeof(Integer), "a dense copy of the elements");
    Matrix a = zero_matrix(rows.size(), length, context);
    Pace(context).each(rows.size(), a.entries().size(), [&](std::size_t i) {
        for (Term& term : rows[i]) a(i, term.col) = std::move(term.value);
    });
    return a;
}

Vectors unpacked_rows(MatrixView a, Context& context) {
    context.require_memory(sizeof(Vector) * real(a.rows()) + stored_bytes(a) / 2, "a copy of the elements");
    return a.dense() != nullptr ? rows_of(*a.dense(), {}, context) : rows_of(*a.sparse(), context);
}

Vectors unpacked_columns(MatrixView a, Context& context) { return unpacked_rows(any_transposed(a, context), context); }

AnyMatrix any_transposed(MatrixView a, Context& context) {
    context.require_memory(stored_bytes(a), "a transpose");
    return a.visit([&](const auto& x) { return AnyMatrix(transposed(x, context)); });
}

AnyMatrix any_product(MatrixView a, MatrixView b, Context& context) {
    if (!suits_dense_product(a, b, context)) {
        return packed(combinations(unpacked_rows(a, context), unpacked_rows(b, context), b.cols(), context), b.cols(),
                      context);
    }
    const auto dense = [&](MatrixView x, Matrix& room) -> const Matrix& {
        return x.dense() != nullptr ? *x.dense() : room = dense_copy(*x.sparse(), context);
    };
    Matrix left, right;
    context.require_memory(sizeof(Integer) * real(a.rows()) * real(b.cols()), "a product");
    return multiply(dense(a, left), dense(b, right), context);
}

Vectors combined(const Vectors& weights, const Vectors& rows, std::size_t length, Context& context) {
    return unpacked_rows(any_product(packed(weights, rows.size(), context), packed(rows, length, context), context),
                         context);
}

Vectors selected(const Vectors& vectors, const Indices& which) {
    Vectors result;
    result.reserve(which.size());
    for (const std::size_t k : which) result.push_back(vectors[k]);
    return result;
}

Indices nonzero_vectors(const Vectors& vectors) {
    Indices places = index_range(0, vectors.size());
    std::erase_if(places, [&](std::size_t k) { return vectors[k].empty(); });
    return places;
}

Vectors renumbered(Vectors vectors, const Indices& places) {
    for (Vector& vector : vectors) {
        for (Term& term : vector) term.col = places[term.col];
        std::erase_if(vector, [](const Term& term) { return term.col == no_index; });
    }
    return vectors;
}

Indices positions_in(const Indices& places, std::size_t length) {
    Indices positions(length, no_index);
    for (std::size_t k = 0; k < places.size(); ++k) positions[places[k]] = k;
    return positions;
}

}  // namespace smith::detail
