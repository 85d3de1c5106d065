// Z/m as the ring of the logged routes.
#include "zmod/residues.hpp"

#include <algorithm>

#include "backend/parallel.hpp"
#include "cost/operations.hpp"
#include "logged/scalars.hpp"
#include "zmod/zmod.hpp"

namespace smith::detail {
namespace {

struct Combinations {
    /// A column for each of b, which is right unless that is outside the span.
    Matrix weights;
    Mask is_outside;
};

/// With U A V = S, a column b is in the span of A if S divides U b, and is then A V (U b / S). A is not tall.
Combinations express_columns(const Matrix& a, const Matrix& b, const Integer& m, Context& context) {
    const Transform t = dense_transform_modulo(a, m, {.U = true, .V = true}, context);
    Matrix y = product_modulo(t.U.value(), b, m, context);
    Mask is_outside(b.cols());
    for (std::size_t i = 0; i < y.rows(); ++i) {
        context.poll();
        const Integer& factor = is_zero(t.S[i]) ? m : t.S[i];
        for (std::size_t j = 0; j < y.cols() && factor != 1; ++j) {
            if (!divides(factor, y(i, j))) is_outside[j] = 1;
            y(i, j) = y(i, j) / factor;
        }
    }
    return {product_modulo(select_columns(t.V.value(), index_range(0, y.rows())), y, m, context),
            std::move(is_outside)};
}

class Residues final : public Scalars {
public:
    using Scalars::Scalars;

    [[nodiscard]] Associate associate(const Integer& x) const override {
        if (is_unit(x)) return {1, x, x};
        Integer divisor = gcd(x, modulus());
        const Integer unit = normalising_unit(x, divisor, modulus());
        return {std::move(divisor), shortest(unit), shortest(inverse_mod(unit, modulus()))};
    }

    [[nodiscard]] Integer shortest(Integer x) const override { return symmetric_mod(x, modulus()); }

    [[nodiscard]] Integer canonical(Integer x) const override {
        reduce(x, modulus());
        return x;
    }

    [[nodiscard]] Vectors canonical(Vectors vectors, Context& context) const override {
        double terms = 0;
        for (const Vector& vector : vectors) terms += real(vector.size());
        context.require_memory(terms * (sizeof(std::size_t) + integer_bytes(real(bit_length(modulus())))),
                               "the sparse result");
        reduce_first(vectors, std::vector<Integer>(vectors.size(), modulus()), context);
        return vectors;
    }

    [[nodiscard]] std::optional<SparseMatrix> shortened(const SparseMatrix& a) const override {
        // Modulo 2 the signs stay, and with them the cancellation in a boundary map.
        const auto is_short = [&](const auto& entry) {
            return is_unit(entry.value) || shortest(entry.value) == entry.value;
        };
        if (std::ranges::all_of(a.entries(), is_short)) return std::nullopt;
        std::vector<SparseMatrix::Entry> entries(a.entries().begin(), a.entries().end());
        for (auto& entry : entries) {
            if (!is_unit(entry.value)) entry.value = shortest(entry.value);
        }
        return SparseMatrix(a.rows(), a.cols(), std::move(entries));
    }

    [[nodiscard]] Vectors product(const Log& log, Vectors vectors, Replay task, Context& context) const override {
        const std::vector<Integer> moduli(vectors.size(), modulus());
        task.moduli = moduli;
        return replay(log, std::move(vectors), task, context);
    }

    [[nodiscard]] std::optional<SpanningColumns> spanning_columns(const Matrix& a, Trimming /*unused*/,
                                                                  Context& context) const override {
        if (a.cols() <= 2 * a.rows() + context.tuning.untrimmed_lines) return std::nullopt;
        begin_modular_work(2 * real(a.entries().size()), modulus(), "trimming a core", context);
        Indices kept;
        // Each in terms of the columns that were kept when it was found in their span.
        std::vector<std::vector<Integer>> weights(a.cols());
        // The first turn takes more columns than the height. Later ones double what was taken, so there are few.
        Indices others = index_range(0, a.cols());
        for (std::size_t count = a.rows() + context.tuning.spare_vectors; !others.empty(); count = kept.size()) {
            const std::size_t stride = std::max<std::size_t>(1, others.size() / count);
            Indices rest;
            for (std::size_t k = 0; k < others.size(); ++k)
                (k % stride == 0 && k / stride < count ? kept : rest).push_back(others[k]);
            others.clear();
            if (rest.empty()) break;
            const Combinations found =
                express_columns(select_columns(a, kept), select_columns(a, rest), modulus(), context);
            for (std::size_t j = 0; j < rest.size(); ++j) {
                context.poll();
                if (found.is_outside[j] != 0) others.push_back(rest[j]);
                for (std::size_t i = 0; found.is_outside[j] == 0 && i < kept.size(); ++i)
                    weights[rest[j]].push_back(shortest(found.weights(i, j)));
            }
        }
        others = other_indices(kept, a.cols());
        Matrix x(kept.size(), others.size());
        for (std::size_t j = 0; j < others.size(); ++j) {
            std::vector<Integer> column = std::move(weights[others[j]]);
            for (std::size_t i = 0; i < column.size(); ++i) x(i, j) = std::move(column[i]);
        }
        return SpanningColumns{std::move(kept), std::move(x)};
    }

    [[nodiscard]] Transform transform(const Matrix& a, Multipliers wanted, Context& context) const override {
        return dense_transform_modulo(a, modulus(), wanted, context);
    }

    [[nodiscard]] BasicKernel<Matrix> kernel(const Matrix& a, Context& context) const override {
        return dense_kernel_modulo(a, modulus(), context);
    }

    [[nodiscard]] Matrix normal_form(const Matrix& a, Context& context) const override {
        return dense_howell_form(a, modulus(), context);
    }

    [[nodiscard]] IntegerSolution solve(const Matrix& a, const Matrix& b, Context& context) const override {
        return {dense_solution_modulo(a, b, modulus(), context), {}};
    }
};

}  // namespace

std::shared_ptr<const Scalars> scalars_of(const Ring& ring) {
    if (ring.is_integers()) return {std::shared_ptr<const Scalars>(), &integer_scalars()};
    return std::make_shared<Residues>(ring);
}

}  // namespace smith::detail
