// The functions on FLINT's matrices: each copies its input and calls the C++ API.
#include "capi/status.hpp"

namespace smith::detail {
namespace {

/// FLINT may have permuted the rows, or the matrix may be a window, so each entry is looked up.
fmpz* flint_entry(const fmpz_mat_struct* a, std::size_t i, std::size_t j) {
    return fmpz_mat_entry(a, static_cast<slong>(i), static_cast<slong>(j));
}

Matrix copy_from_flint(const fmpz_mat_struct* a) {
    require_pointer(a, "A");
    Matrix result(static_cast<std::size_t>(a->r), static_cast<std::size_t>(a->c));
    for (std::size_t i = 0; i < result.rows(); ++i) {
        for (std::size_t j = 0; j < result.cols(); ++j) fmpz_set(raw(result(i, j)), flint_entry(a, i, j));
    }
    return result;
}

void move_to_flint(fmpz_mat_struct* target, Matrix source) {
    for (std::size_t i = 0; i < source.rows(); ++i) {
        for (std::size_t j = 0; j < source.cols(); ++j) fmpz_swap(flint_entry(target, i, j), raw(source(i, j)));
    }
}

void require_output(const fmpz_mat_struct* output, const char* name, std::size_t rows, std::size_t cols) {
    require_pointer(output, name);
    if (output->r == static_cast<slong>(rows) && output->c == static_cast<slong>(cols)) return;
    throw InputError(std::string(name) + " is " + std::to_string(output->r) + " x " + std::to_string(output->c) +
                     ", but must be " + std::to_string(rows) + " x " + std::to_string(cols));
}

}  // namespace
}  // namespace smith::detail

namespace detail = smith::detail;

smith_status smith_fmpz_mat_snf(fmpz_mat_t S, const fmpz_mat_t A) {
    return smith_fmpz_mat_transform(S, nullptr, nullptr, A, nullptr);
}

smith_status smith_fmpz_mat_transform(fmpz_mat_t S, fmpz_mat_t U, fmpz_mat_t V, const fmpz_mat_t A,
                                      smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        const smith::Matrix a = detail::copy_from_flint(A);
        detail::require_output(S, "S", a.rows(), a.cols());
        if (U != nullptr) detail::require_output(U, "U", a.rows(), a.rows());
        if (V != nullptr) detail::require_output(V, "V", a.cols(), a.cols());
        if (S == U || S == V || (U != nullptr && U == V)) throw smith::InputError("S, U and V must be distinct");
        smith::Transform result;
        if (U == nullptr && V == nullptr) {
            result.S = smith::smith_form(a, options).diagonal();
        } else {
            result = smith::transform(a, {.U = U != nullptr, .V = V != nullptr}, options);
        }
        fmpz_mat_zero(S);
        for (std::size_t i = 0; i < result.S.size(); ++i) {
            fmpz_swap(detail::flint_entry(S, i, i), detail::raw(result.S[i]));
        }
        if (result.U) detail::move_to_flint(U, std::move(*result.U));
        if (result.V) detail::move_to_flint(V, std::move(*result.V));
    });
}

smith_status smith_fmpz_mat_hermite(fmpz_mat_t H, const fmpz_mat_t A, smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        const smith::Matrix a = detail::copy_from_flint(A);
        detail::require_output(H, "H", a.rows(), a.cols());
        detail::move_to_flint(H, smith::hermite_form(a, smith::Side::rows, options));
    });
}

smith_status smith_fmpz_mat_determinant(fmpz_t determinant, const fmpz_mat_t A, smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        detail::require_pointer(determinant, "determinant");
        smith::Integer value = smith::determinant(detail::copy_from_flint(A), options);
        fmpz_swap(determinant, detail::raw(value));
    });
}
