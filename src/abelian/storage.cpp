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

/// What the cost of a product depends on, for a row or a column of a factor.
struct Line {
    double nonzeros = 0, long_entries = 0, limbs = 0;
    std::size_t longest = 0;

    void add(const Integer& x) {
        const std::size_t bits = entry_bits(x);
        nonzeros += 1;
        long_entries += is_small(x) ? 0 : 1;
        limbs += real(ceil_div(bits, FLINT_BITS));
        longest = std::max(longest, bits);
    }
};

struct Lines {
    std::vector<Line> rows, columns;

    Lines(MatrixView a, Pace pace) : rows(a.rows()), columns(a.cols()) {
        const auto add = [&](std::size_t i, std::size_t j, const Integer& x) {
            rows[i].add(x);
            columns[j].add(x);
        };
        if (a.sparse() != nullptr) {
            for (const auto& entry : a.sparse()->entries()) add(entry.row, entry.col, entry.value);
        }
        for (std::size_t i = 0; a.dense() != nullptr && i < a.rows(); ++i) {
            pace.count(a.cols());
            for (std::size_t j = 0; j < a.cols(); ++j) {
                if (const Integer& x = (*a.dense())(i, j); !is_zero(x)) add(i, j, x);
            }
        }
    }
};

/// The dense product cuts each line into pieces of doubles, as many as its longest entry needs.
double pieces_of(const std::vector<Line>& lines) {
    constexpr std::size_t piece_bits = 21;
    double pieces = 0;
    for (const Line& line : lines) pieces += real(line.longest / piece_bits + 1);
    return pieces;
}

bool suits_dense_product(MatrixView a, MatrixView b, Context& context) {
    context.require_memory(sizeof(Line) * (real(a.rows()) + 2 * real(a.cols()) + real(b.cols())), "a product");
    const Lines left(a, context);
    const Lines right(b, context);
    double sparse = 0;
    for (std::size_t k = 0; k < a.cols(); ++k) {
        const Line& x = left.columns[k];
        const Line& y = right.rows[k];
        const double pairs = x.nonzeros * y.nonzeros;
        const double short_pairs = (x.nonzeros - x.long_entries) * (y.nonzeros - y.long_entries);
        sparse += (pairs + x.nonzeros + y.nonzeros) * 2 * rate::scalar_update +
                  (pairs - short_pairs) * rate::integer_call + x.limbs * y.limbs * rate::limb_product;
    }
    const double rows = pieces_of(left.rows);
    const double cols = pieces_of(right.columns);
    const double depth = real(a.cols());
    return rows * cols * depth * rate::double_product + (rows * cols + depth * (rows + cols)) * rate::scalar_update <
           sparse;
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

Vectors crosswise(const Vectors& vectors, std::size_t length, Context& context) {
    Indices counts(length);
    std::size_t bytes = 0;
    for (const Vector& vector : vectors) {
        bytes += bytes_of(vector);
        for (const Term& term : vector) ++counts[term.col];
    }
    context.require_memory(real(bytes) + sizeof(Vector) * real(length), "a transpose");
    Vectors result(length);
    for (std::size_t j = 0; j < length; ++j) result[j].reserve(counts[j]);
    Pace pace(context);
    for (std::size_t k = 0; k < vectors.size(); ++k) {
        pace.count(vectors[k].size() + 1);
        for (const Term& term : vectors[k]) result[term.col].push_back({k, term.value});
    }
    return result;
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
