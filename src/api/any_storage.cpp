#include "api/any_storage.hpp"

#include <algorithm>
#include <sstream>

#include "core/storage.hpp"
#include "core/tuning.hpp"

namespace smith::detail {
namespace {

/// Null for a matrix that is no larger when dense, or so small that the dense route reduces its results.
const SparseMatrix* if_worth_keeping_sparse(const AnyMatrix& a) {
    const auto* sparse = std::get_if<SparseMatrix>(&a);
    if (sparse == nullptr || std::max(sparse->rows(), sparse->cols()) <= Tuning().reduced_side) return nullptr;
    const double area = static_cast<double>(sparse->rows()) * static_cast<double>(sparse->cols());
    const auto bytes = static_cast<double>(sparse->entries().size_bytes());
    return area * sizeof(Integer) > bytes ? sparse : nullptr;
}

AnyMatrix any_transposed(const AnyMatrix& a) {
    return std::visit([](const auto& x) { return AnyMatrix(x.transposed()); }, a);
}

template <class Claim>
auto multipliers_of(Claim& t) {
    return std::array{&t.U, &t.V, &t.Uinv, &t.Vinv};
}

template <class Claim>
AnyTransform as_any_transform(Claim t) {
    AnyTransform result{std::move(t.S), {}};
    std::size_t k = 0;
    for (auto* multiplier : multipliers_of(t)) {
        if (*multiplier) result.multipliers[k] = std::move(**multiplier);
        ++k;
    }
    return result;
}

template <class Claim, class Copy>
Claim claim_of(std::vector<Integer> factors, FourMultipliers<const AnyMatrix*> given, Copy copy) {
    Claim t{std::move(factors), {}, {}, {}, {}};
    for (std::size_t k = 0; k < given.size(); ++k) {
        if (given[k] != nullptr) *multipliers_of(t)[k] = copy(*given[k]);
    }
    return t;
}

void require_equal_columns(const AnyMatrix& a, const AnyMatrix& b) {
    const auto columns = [](const AnyMatrix& any) { return std::visit([](const auto& x) { return x.cols(); }, any); };
    if (columns(a) == columns(b)) return;
    throw InputError("X A = B needs as many columns in B as in A, which has " + std::to_string(columns(a)) +
                     ", but B has " + std::to_string(columns(b)));
}

}  // namespace

AnyMatrix stored_as(AnyMatrix a, bool is_sparse, const Options& options) {
    if (std::holds_alternative<SparseMatrix>(a) == is_sparse) return a;
    if (is_sparse) return sparse_copy(a, options);
    Matrix room;
    as_dense(a, room, options);
    return room;
}

SmithForm any_smith_form(const AnyMatrix& a, const AnyModulus& m, const Options& options) {
    return std::visit([&](const auto& x) { return m ? smith_form_modulo(x, *m, options) : smith_form(x, options); }, a);
}

AnyTransform any_transform(const AnyMatrix& a, Multipliers wanted, const AnyModulus& m, const Options& options) {
    if (const auto* sparse = if_worth_keeping_sparse(a)) {
        return as_any_transform(m ? sparse_transform_modulo(*sparse, *m, wanted, options)
                                  : sparse_transform(*sparse, wanted, options));
    }
    Matrix room;
    const Matrix& dense = as_dense(a, room, options);
    return as_any_transform(m ? transform_modulo(dense, *m, wanted, options) : transform(dense, wanted, options));
}

Massager any_massager(const AnyMatrix& a, const Options& options) {
    if (const auto* sparse = if_worth_keeping_sparse(a)) return sparse_massager(*sparse, options);
    Matrix room;
    return massager(as_dense(a, room, options), options);
}

AnyMatrix any_hermite_form(const AnyMatrix& a, Side side, const AnyModulus& m, const Options& options) {
    if (const auto* sparse = if_worth_keeping_sparse(a))
        return m ? sparse_howell_form(*sparse, *m, side, options) : sparse_hermite_form(*sparse, side, options);
    Matrix room;
    const Matrix& dense = as_dense(a, room, options);
    return m ? howell_form(dense, *m, side, options) : hermite_form(dense, side, options);
}

HermiteTransform any_hermite_transform(const AnyMatrix& a, Side side, const AnyModulus& m, const Options& options) {
    Matrix room;
    const Matrix& dense = as_dense(a, room, options);
    return m ? howell_transform(dense, *m, side, options) : hermite_transform(dense, side, options);
}

AnyBasis any_cokernel_basis(const AnyMatrix& a, Side relations, Summands summands, const Options& options) {
    const auto as_any = [](auto basis) {
        return AnyBasis{std::move(basis.group), std::move(basis.generators), std::move(basis.coordinate_map)};
    };
    if (const auto* sparse = std::get_if<SparseMatrix>(&a))
        return as_any(sparse_cokernel_basis(*sparse, relations, summands, options));
    if (summands == Summands::all) return as_any(cokernel_basis(std::get<Matrix>(a), relations, options));
    return as_any(sparse_cokernel_basis(sparse_copy(a, options), relations, summands, options));
}

AnyKernel any_kernel(const AnyMatrix& a, Side side, const AnyModulus& m, const Options& options) {
    if (side == Side::rows) {
        AnyKernel kernel = any_kernel(any_transposed(a), Side::columns, m, options);
        return {any_transposed(kernel.generators), std::move(kernel.orders)};
    }
    const auto as_any = [](auto kernel) { return AnyKernel{std::move(kernel.generators), std::move(kernel.orders)}; };
    if (const auto* sparse = if_worth_keeping_sparse(a))
        return m ? as_any(sparse_kernel_modulo(*sparse, *m, options))
                 : AnyKernel{sparse_integer_kernel(*sparse, options), {}};
    Matrix room;
    if (m) return as_any(kernel_modulo(as_dense(a, room, options), *m, options));
    return {integer_kernel(as_dense(a, room, options), options), {}};
}

std::optional<RationalMatrix> any_solve(const AnyMatrix& a, const AnyMatrix& b, Side side, const AnyModulus& m,
                                        const Options& options) {
    if (side == Side::rows) {
        require_equal_columns(a, b);
        std::optional<RationalMatrix> x = any_solve(any_transposed(a), any_transposed(b), Side::columns, m, options);
        if (x) x->numerator = x->numerator.transposed();
        return x;
    }
    Matrix room, right_room;
    const Matrix& right = as_dense(b, right_room, options);
    const auto* sparse = if_worth_keeping_sparse(a);
    if (m) {
        std::optional<Matrix> x = sparse != nullptr ? sparse_solve_modulo(*sparse, right, *m, options)
                                                    : solve_modulo(as_dense(a, room, options), right, *m, options);
        return x ? std::optional(RationalMatrix{*std::move(x), 1}) : std::nullopt;
    }
    if (sparse != nullptr) return sparse_solve(*sparse, right, options);
    return solve(as_dense(a, room, options), right, options);
}

IntegerSolution any_solve_integer(const AnyMatrix& a, const AnyMatrix& b, Side side, const Options& options) {
    if (side == Side::rows) {
        require_equal_columns(a, b);
        IntegerSolution solution = any_solve_integer(any_transposed(a), any_transposed(b), Side::columns, options);
        if (solution.X) solution.X = solution.X->transposed();
        if (solution.obstruction) solution.obstruction->numerator = solution.obstruction->numerator.transposed();
        return solution;
    }
    Matrix room, right_room;
    const Matrix& right = as_dense(b, right_room, options);
    if (const auto* sparse = if_worth_keeping_sparse(a)) return sparse_solve_integer(*sparse, right, options);
    return solve_integer(as_dense(a, room, options), right, options);
}

Verdict any_verify(const AnyMatrix& a, const Massager& massager, const Options& options) {
    if (const auto* sparse = if_worth_keeping_sparse(a)) return sparse_verify(*sparse, massager, options);
    Matrix room;
    return verify(as_dense(a, room, options), massager, options);
}

Verdict any_verify(const AnyMatrix& a, std::vector<Integer> factors, FourMultipliers<const AnyMatrix*> multipliers,
                   const AnyModulus& m, const Options& options) {
    const auto is_sparse = [](const AnyMatrix* x) { return x != nullptr && if_worth_keeping_sparse(*x) != nullptr; };
    if (is_sparse(&a) || std::ranges::any_of(multipliers, is_sparse)) {
        const auto copy = [&](const AnyMatrix& x) { return sparse_copy(x, options); };
        const auto claim = claim_of<SparseTransform>(std::move(factors), multipliers, copy);
        return m ? sparse_verify_modulo(copy(a), claim, *m, options) : sparse_verify(copy(a), claim, options);
    }
    Matrix room;
    const Matrix& dense = as_dense(a, room, options);
    const auto copy = [&](const AnyMatrix& x) { return std::get<Matrix>(stored_as(x, false, options)); };
    const auto claim = claim_of<Transform>(std::move(factors), multipliers, copy);
    return m ? verify_modulo(dense, claim, *m, options) : verify(dense, claim, options);
}

std::string any_text(const AnyMatrix& a, Format format, const Options& options) {
    std::ostringstream out;
    const auto* sparse = std::get_if<SparseMatrix>(&a);
    if (sparse != nullptr && (format == Format::mtx || format == Format::sms)) {
        write_sparse_matrix(out, *sparse, format, options);
    } else {
        Matrix room;
        write_matrix(out, as_dense(a, room, options), format, options);
    }
    return std::move(out).str();
}

HomologyKind homology_kind(bool cohomology, bool reduced, const AnyModulus& m) {
    if (m && *m < 2) throw InputError("the modulus must be 2 or more");
    return {cohomology, reduced, m.value_or(0)};
}

}  // namespace smith::detail
