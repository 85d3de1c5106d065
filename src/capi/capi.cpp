// The C API: each function copies its input, calls the C++ API, and turns an exception into a status.
#include "core/flint_matrix.hpp"
// After FLINT's headers, so that the functions on its matrices are declared.
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <string>

#include "smith/smith.h"
#include "smith/smith.hpp"

struct smith_session {
    smith::Options options;
    std::array<char, 512> error{};  // fixed, so that reporting a lack of memory needs none
};

namespace smith::detail {
namespace {

class Overflow : public Error {
public:
    using Error::Error;
};

template <class Work>
smith_status with_status(smith_session* session, Work work) noexcept {
    const auto report = [session](smith_status status, const char* message) {
        if (session != nullptr) (void)std::snprintf(session->error.data(), session->error.size(), "%s", message);
        return status;
    };
    try {
        const Options defaults;
        work(session != nullptr ? session->options : defaults);
        return report(SMITH_OK, "");
    } catch (const InputError& error) {
        return report(SMITH_BAD_INPUT, error.what());
    } catch (const ResourceError& error) {
        return report(SMITH_NO_RESOURCES, error.what());
    } catch (const std::bad_alloc&) {
        return report(SMITH_NO_RESOURCES, "out of memory");
    } catch (const Interrupted& error) {
        return report(SMITH_INTERRUPTED, error.what());
    } catch (const Overflow& error) {
        return report(SMITH_OVERFLOW, error.what());
    } catch (const std::exception& error) {
        return report(SMITH_INTERNAL_ERROR, error.what());
    }
}

void require_pointer(const void* pointer, const char* name) {
    if (pointer == nullptr) throw InputError(std::string(name) + " is NULL");
}

std::vector<Integer> factors_of_words(const std::int64_t* entries, std::size_t rows, std::size_t cols,
                                      const Options& options) {
    if (rows == 0 || cols == 0) return {};
    require_pointer(entries, "entries");
    Matrix a(rows, cols);
    std::copy_n(entries, rows * cols, a.entries().begin());
    return smith_form(a, options).diagonal();
}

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

const char* smith_version(void) { return SMITH_VERSION; }

smith_session* smith_session_new(void) { return new (std::nothrow) smith_session; }
void smith_session_free(smith_session* session) { delete session; }
void smith_session_set_threads(smith_session* session, int threads) { session->options.threads = threads; }
void smith_session_set_seed(smith_session* session, uint64_t seed) { session->options.seed = seed; }
void smith_session_set_max_memory(smith_session* session, size_t bytes) { session->options.max_memory = bytes; }
const char* smith_session_error(const smith_session* session) { return session->error.data(); }

void smith_session_set_stop(smith_session* session, int (*should_stop)(void*), void* data) {
    session->options.should_stop = nullptr;
    if (should_stop != nullptr) session->options.should_stop = [=] { return should_stop(data) != 0; };
}

smith_status smith_int64_factors(int64_t* factors, const int64_t* entries, size_t rows, size_t cols,
                                 smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        if (rows != 0 && cols != 0) detail::require_pointer(factors, "factors");
        std::vector<std::int64_t> words;
        for (const smith::Integer& factor : detail::factors_of_words(entries, rows, cols, options)) {
            const std::optional<std::int64_t> word = factor.to_int64();
            if (!word) {
                throw detail::Overflow("an invariant factor has " + std::to_string(detail::bit_length(factor)) +
                                       " bits; smith_int64_factors_text gives factors of any size");
            }
            words.push_back(*word);
        }
        std::copy(words.begin(), words.end(), factors);
    });
}

smith_status smith_int64_factors_text(char** text, const int64_t* entries, size_t rows, size_t cols,
                                      smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        detail::require_pointer(text, "text");
        std::string lines;
        for (const smith::Integer& factor : detail::factors_of_words(entries, rows, cols, options)) {
            lines.append(factor.to_string()).push_back('\n');
        }
        void* copy = std::malloc(lines.size() + 1);
        if (copy == nullptr) throw std::bad_alloc();
        *text = static_cast<char*>(std::memcpy(copy, lines.c_str(), lines.size() + 1));
    });
}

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
