/* The C API. Every answer is proved before it is returned, and a call that fails leaves its outputs as they were.
 * The functions on mpz_t are declared if <gmp.h> is included before this header, and those on FLINT's matrices if
 * <flint/fmpz_mat.h> is. docs/c.md lists what smith_compute can be asked. */
#ifndef SMITH_SMITH_H
#define SMITH_SMITH_H

#include <stddef.h>
#include <stdint.h>

#include "smith/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum smith_status {
    SMITH_OK = 0,
    SMITH_BAD_INPUT = 1,
    SMITH_NO_RESOURCES = 2,
    SMITH_INTERRUPTED = 3,
    SMITH_OVERFLOW = 4, /* The answer does not fit an int64_t. */
    SMITH_INTERNAL_ERROR = 5
} smith_status;

/* The version of the library that is running, as "1.2.3". */
SMITH_API const char* smith_version(void);

/* Holds the options of a call and the reason why it failed. One thread at a time may use a session.
 * The computing functions take NULL for the default options. */
typedef struct smith_session smith_session;

/* NULL if there is no memory. */
SMITH_API smith_session* smith_session_new(void);
SMITH_API void smith_session_free(smith_session* session);
/* 0 takes OpenMP's default. */
SMITH_API void smith_session_set_threads(smith_session* session, int threads);
SMITH_API void smith_session_set_seed(smith_session* session, uint64_t seed);
/* 0 takes what the machine has. */
SMITH_API void smith_session_set_max_memory(smith_session* session, size_t bytes);
/* should_stop(data) is polled on the caller's thread; nonzero ends the call with SMITH_INTERRUPTED. NULL removes it. */
SMITH_API void smith_session_set_stop(smith_session* session, int (*should_stop)(void*), void* data);
/* Later calls save their progress in the folder about every `seconds`, and skip what an earlier process saved there.
 * `job` is any text that tells this work from other work. SMITH_BAD_INPUT if the folder is in use, damaged or of
 * another job. The session's earlier checkpoint is released in any case; a NULL folder does only that. */
SMITH_API smith_status smith_session_set_checkpoint(smith_session* session, const char* folder, const char* job,
                                                    double seconds);
/* Why the session's last call failed, or "" if it did not. Valid until its next call. */
SMITH_API const char* smith_session_error(const smith_session* session);

/* An integer matrix, dense or sparse. Indices start at 0. Several threads may read one at once. */
typedef struct smith_matrix smith_matrix;

/* A dense matrix from rows * cols entries, row after row, or the zero matrix if entries is NULL. */
SMITH_API smith_status smith_matrix_new(smith_matrix** a, size_t rows, size_t cols, const int64_t* entries,
                                        smith_session* session);
/* A sparse matrix with entry k of values, a dense row or column, at (i[k], j[k]). Entries at one place add up. */
SMITH_API smith_status smith_matrix_new_sparse(smith_matrix** a, size_t rows, size_t cols, const size_t* i,
                                               const size_t* j, const smith_matrix* values, smith_session* session);
/* From a file, or from its contents, in the format with that name. NULL detects the format. */
SMITH_API smith_status smith_matrix_read(smith_matrix** a, const char* path, const char* format,
                                         smith_session* session);
SMITH_API smith_status smith_matrix_parse(smith_matrix** a, const char* bytes, size_t length, const char* format,
                                          smith_session* session);
/* *text gets the matrix in that format, or for NULL in the plain one. Release it with free(). */
SMITH_API smith_status smith_matrix_write(char** text, const smith_matrix* a, const char* format,
                                          smith_session* session);
SMITH_API void smith_matrix_free(smith_matrix* a);

SMITH_API size_t smith_matrix_rows(const smith_matrix* a);
SMITH_API size_t smith_matrix_cols(const smith_matrix* a);
SMITH_API int smith_matrix_is_sparse(const smith_matrix* a);
/* How many entries are stored: all of a dense matrix, and the nonzero ones of a sparse one. */
SMITH_API size_t smith_matrix_stored(const smith_matrix* a);
/* The place of stored entry k. They are ordered by row and then by column. */
SMITH_API smith_status smith_matrix_place(size_t* i, size_t* j, const smith_matrix* a, size_t k,
                                          smith_session* session);

/* An integer crosses as GMP holds it: |size| limbs, least significant first, and the sign of size. */

/* Sets an entry of a dense matrix. */
SMITH_API smith_status smith_matrix_set_limbs(smith_matrix* a, size_t i, size_t j, const uint64_t* limbs,
                                              ptrdiff_t size, smith_session* session);
/* Sets *size, and writes the limbs if there is room for that many. A room of 0 asks for the size alone. */
SMITH_API smith_status smith_matrix_get_limbs(uint64_t* limbs, size_t room, ptrdiff_t* size, const smith_matrix* a,
                                              size_t i, size_t j, smith_session* session);
/* All rows * cols entries, row after row, or SMITH_OVERFLOW. */
SMITH_API smith_status smith_matrix_get_int64(int64_t* entries, const smith_matrix* a, smith_session* session);

/* The named parts of an answer. What the functions below return belongs to it, and lives as long as it does. */
typedef struct smith_result smith_result;

typedef enum smith_kind {
    SMITH_ABSENT = 0,
    SMITH_NUMBER = 1, /* A 1 x 1 matrix. */
    SMITH_TRUTH = 2,  /* A 1 x 1 matrix that holds 1 or 0. */
    SMITH_LIST = 3,   /* A matrix of one column. */
    SMITH_MATRIX = 4,
    SMITH_TEXT = 5
} smith_kind;

/* The request names an operation and then any of its options, between spaces: "rank", "transform V Uinv".
 * A text follows a colon: "abelianize: < a, b | a^2, b^3 >". */
SMITH_API smith_status smith_compute(smith_result** result, const char* request, const smith_matrix* const* inputs,
                                     size_t count, smith_session* session);
/* The name of operation k, or NULL after the last. */
SMITH_API const char* smith_operation_name(size_t k);

/* The name of part k, or NULL after the last. */
SMITH_API const char* smith_result_name(const smith_result* result, size_t k);
SMITH_API smith_kind smith_result_kind(const smith_result* result, const char* name);
/* NULL if the part is absent or text. */
SMITH_API const smith_matrix* smith_result_matrix(const smith_result* result, const char* name);
/* NULL unless the part is text. */
SMITH_API const char* smith_result_text(const smith_result* result, const char* name);
SMITH_API void smith_result_free(smith_result* result);

#if defined(__GNU_MP__) && GMP_NUMB_BITS == 64
/* These are compiled into the program, whose GMP need not be that of the library. */

static inline smith_status smith_matrix_set_mpz(smith_matrix* a, size_t i, size_t j, mpz_srcptr x,
                                                smith_session* session) {
    return smith_matrix_set_limbs(a, i, j, (const uint64_t*)mpz_limbs_read(x), mpz_sgn(x) * (ptrdiff_t)mpz_size(x),
                                  session);
}

static inline smith_status smith_matrix_get_mpz(mpz_ptr x, const smith_matrix* a, size_t i, size_t j,
                                                smith_session* session) {
    uint64_t first = 0;
    ptrdiff_t size = 0;
    const smith_status status = smith_matrix_get_limbs(&first, 1, &size, a, i, j, session);
    if (status == SMITH_OK) {
        const ptrdiff_t room = size < 0 ? -size : size + 1;
        smith_matrix_get_limbs((uint64_t*)mpz_limbs_write(x, room), (size_t)room, &size, a, i, j, session);
        mpz_limbs_finish(x, size);
    }
    return status;
}
#endif

/* The min(rows, cols) invariant factors, ones first and zeros last, of the matrix stored row after row. */
SMITH_API smith_status smith_int64_factors(int64_t* factors, const int64_t* entries, size_t rows, size_t cols,
                                           smith_session* session);
/* The same at any size: *text gets one decimal line for each factor. Release it with free(). */
SMITH_API smith_status smith_int64_factors_text(char** text, const int64_t* entries, size_t rows, size_t cols,
                                                smith_session* session);

#ifdef FMPZ_MAT_H
/* Outputs must be initialised, with the right shape, and may be A itself. */

/* S becomes the Smith form of A. Replaces fmpz_mat_snf. */
SMITH_API smith_status smith_fmpz_mat_snf(fmpz_mat_t S, const fmpz_mat_t A);
/* U A V = S with U and V unimodular. Either or both of U and V may be NULL, which saves their cost. */
SMITH_API smith_status smith_fmpz_mat_transform(fmpz_mat_t S, fmpz_mat_t U, fmpz_mat_t V, const fmpz_mat_t A,
                                                smith_session* session);
/* H becomes the row Hermite form of A, as with fmpz_mat_hnf. */
SMITH_API smith_status smith_fmpz_mat_hermite(fmpz_mat_t H, const fmpz_mat_t A, smith_session* session);
SMITH_API smith_status smith_fmpz_mat_determinant(fmpz_t determinant, const fmpz_mat_t A, smith_session* session);
#endif

#ifdef __cplusplus
}
#endif

#endif
