// Making matrices, and their entries.
#include <algorithm>

#include "base/headroom.hpp"
#include "capi/handles.hpp"
#include "io/write/matrix_text.hpp"
#include "runtime/context.hpp"
#include "runtime/storage.hpp"
#include "smith/gmp.hpp"

namespace smith::detail {
namespace {

template <class Make>
smith_status new_matrix(smith_matrix** a, smith_session* session, Make make) {
    return with_status(session, [&](const Options& options) {
        require_pointer(a, "a");
        *a = new smith_matrix{make(options)};
    });
}

ReadOptions reading_as(const char* format) {
    return {.format = format == nullptr ? std::nullopt : std::optional(format_from_name(format))};
}

}  // namespace
}  // namespace smith::detail

namespace detail = smith::detail;

smith_status smith_matrix_new(smith_matrix** a, size_t rows, size_t cols, const int64_t* entries,
                              smith_session* session) {
    return detail::new_matrix(a, session, [&](const smith::Options& options) {
        const detail::Context context(options);
        context.require_memory(static_cast<double>(rows) * static_cast<double>(cols) * sizeof(smith::Integer),
                               "a dense matrix");
        smith::Matrix result(rows, cols);
        for (std::size_t k = 0; entries != nullptr && k < rows * cols; ++k) {
            result.entries()[k] = entries[k];
            if (!detail::is_small(result.entries()[k])) detail::make_room_for_integer(sizeof *entries);
        }
        return result;
    });
}

smith_status smith_matrix_new_sparse(smith_matrix** a, size_t rows, size_t cols, const size_t* i, const size_t* j,
                                     const smith_matrix* values, smith_session* session) {
    return detail::new_matrix(a, session, [&](const smith::Options& options) {
        detail::require_pointer(values, "values");
        const auto* list = std::get_if<smith::Matrix>(&values->value);
        if (list == nullptr || std::min(list->rows(), list->cols()) > 1) {
            throw smith::InputError("the values must be one dense row or column");
        }
        const std::size_t count = list->entries().size();
        if (count != 0) detail::require_pointer(i == nullptr ? i : j, "i or j");
        const detail::Context context(options);
        context.require_memory(static_cast<double>(count) * sizeof(smith::SparseMatrix::Entry), "a sparse matrix");
        std::vector<smith::SparseMatrix::Entry> entries(count);
        detail::require_room_for_copies(values->value);
        for (std::size_t k = 0; k < count; ++k) entries[k] = {i[k], j[k], list->entries()[k]};
        return smith::SparseMatrix(rows, cols, std::move(entries));
    });
}

smith_status smith_matrix_read(smith_matrix** a, const char* path, const char* format, smith_session* session) {
    return detail::new_matrix(a, session, [&](const smith::Options& options) {
        detail::require_pointer(path, "path");
        return smith::read_matrix(path, detail::reading_as(format), options);
    });
}

smith_status smith_matrix_parse(smith_matrix** a, const char* bytes, size_t length, const char* format,
                                smith_session* session) {
    return detail::new_matrix(a, session, [&](const smith::Options& options) {
        detail::require_pointer(bytes, "bytes");
        return smith::parse_matrix({bytes, length}, detail::reading_as(format), options);
    });
}

smith_status smith_matrix_write(char** text, const smith_matrix* a, const char* format, smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        detail::require_pointer(text, "text");
        detail::require_pointer(a, "a");
        const smith::Format chosen = detail::reading_as(format).format.value_or(smith::Format::plain);
        detail::require_room_for_copies(a->value);
        *text = detail::c_string(detail::matrix_text(a->value, chosen, options));
    });
}

void smith_matrix_free(smith_matrix* a) { delete a; }

size_t smith_matrix_rows(const smith_matrix* a) {
    return std::visit([](const auto& x) { return x.rows(); }, a->value);
}

size_t smith_matrix_cols(const smith_matrix* a) {
    return std::visit([](const auto& x) { return x.cols(); }, a->value);
}

int smith_matrix_is_sparse(const smith_matrix* a) {
    return std::holds_alternative<smith::SparseMatrix>(a->value) ? 1 : 0;
}

size_t smith_matrix_stored(const smith_matrix* a) {
    return std::visit([](const auto& x) { return x.entries().size(); }, a->value);
}

smith_status smith_matrix_place(size_t* i, size_t* j, const smith_matrix* a, size_t k, smith_session* session) {
    return detail::with_status(session, [&](const smith::Options&) {
        detail::require_pointer(i, "i");
        detail::require_pointer(j, "j");
        detail::require_pointer(a, "a");
        if (k >= smith_matrix_stored(a)) throw smith::InputError("there is no stored entry " + std::to_string(k));
        const auto* sparse = std::get_if<smith::SparseMatrix>(&a->value);
        *i = sparse != nullptr ? sparse->entries()[k].row : k / smith_matrix_cols(a);
        *j = sparse != nullptr ? sparse->entries()[k].col : k % smith_matrix_cols(a);
    });
}

smith_status smith_matrix_set_limbs(smith_matrix* a, size_t i, size_t j, const uint64_t* limbs, ptrdiff_t size,
                                    smith_session* session) {
    return detail::with_status(session, [&](const smith::Options&) {
        detail::require_pointer(a, "a");
        detail::require_place(a->value, i, j);
        if (size != 0) detail::require_pointer(limbs, "limbs");
        auto* dense = std::get_if<smith::Matrix>(&a->value);
        if (dense == nullptr) throw smith::InputError("the entries of a sparse matrix cannot be set");
        (*dense)(i, j) = smith::from_limbs({limbs, static_cast<std::size_t>(std::abs(size))}, size < 0);
    });
}

smith_status smith_matrix_get_limbs(uint64_t* limbs, size_t room, ptrdiff_t* size, const smith_matrix* a, size_t i,
                                    size_t j, smith_session* session) {
    return detail::with_status(session, [&](const smith::Options&) {
        detail::require_pointer(size, "size");
        if (room != 0) detail::require_pointer(limbs, "limbs");
        detail::require_pointer(a, "a");
        const smith::Integer& x = detail::entry_at(a->value, i, j);
        const fmpz word = *detail::raw(x);
        const std::size_t count = fmpz_size(&word);
        if (count != 0 && count <= room) {
            if (detail::is_small(x)) {
                *limbs = static_cast<std::uint64_t>(std::abs(word));
            } else {
                std::copy_n(mpz_limbs_read(COEFF_TO_PTR(word)), count, limbs);
            }
        }
        *size = detail::sign(x) * static_cast<std::ptrdiff_t>(count);
    });
}

smith_status smith_matrix_get_int64(int64_t* entries, const smith_matrix* a, smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        detail::require_pointer(a, "a");
        smith::Matrix room;
        const auto all = detail::as_dense(a->value, room, options).entries();
        if (!all.empty()) detail::require_pointer(entries, "entries");
        for (const smith::Integer& x : all) {
            if (!x.to_int64())
                throw detail::Overflow("an entry has " + std::to_string(detail::bit_length(x)) + " bits");
        }
        std::transform(all.begin(), all.end(), entries, [](const auto& x) { return fmpz_get_si(detail::raw(x)); });
    });
}
