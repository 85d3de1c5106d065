/* Uses all that release dc281ad added to the C API. Takes a file with the matrix diag(2, 3), and a folder for a
 * checkpoint. Prints each check that fails, then "done". test_dc281ad_requests.py makes every request. */
#include <gmp.h>
/* GMP comes first. */
#include <smith/smith.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)

static void check(int holds, const char* condition, int line) {
    if (!holds) printf("line %d: %s\n", line, condition);
}

static void use_matrices(const char* path, smith_session* session) {
    const int64_t entries[] = {2, 3};
    const size_t places[] = {0, 1};
    const uint64_t limbs[] = {0, 1};
    smith_matrix *values = NULL, *sparse = NULL, *read = NULL, *parsed = NULL;
    char* text = NULL;
    size_t i = 0, j = 0;
    int64_t all[4] = {0};
    uint64_t found[2] = {0};
    ptrdiff_t size = 0;
    mpz_t x;
    CHECK(smith_matrix_new(&values, 1, 2, entries, session) == SMITH_OK);
    CHECK(smith_matrix_new_sparse(&sparse, 2, 2, places, places, values, session) == SMITH_OK);
    CHECK(smith_matrix_rows(sparse) == 2 && smith_matrix_cols(values) == 2 && smith_matrix_stored(sparse) == 2);
    CHECK(smith_matrix_is_sparse(sparse) && !smith_matrix_is_sparse(values));
    CHECK(smith_matrix_place(&i, &j, sparse, 1, session) == SMITH_OK && i == 1 && j == 1);
    CHECK(smith_matrix_read(&read, path, NULL, session) == SMITH_OK);
    CHECK(smith_matrix_get_int64(all, read, session) == SMITH_OK && all[3] == 3);
    CHECK(smith_matrix_write(&text, sparse, "pari", session) == SMITH_OK && strcmp(text, "[2, 0; 0, 3]\n") == 0);
    CHECK(smith_matrix_parse(&parsed, text, strlen(text), "pari", session) == SMITH_OK);
    CHECK(smith_matrix_set_limbs(parsed, 0, 1, limbs, -2, session) == SMITH_OK);
    CHECK(smith_matrix_get_limbs(found, 2, &size, parsed, 0, 1, session) == SMITH_OK && size == -2 && found[1] == 1);
    CHECK(smith_matrix_get_int64(all, parsed, session) == SMITH_OVERFLOW);
    mpz_init(x);
    CHECK(smith_matrix_get_mpz(x, parsed, 0, 1, session) == SMITH_OK && mpz_sizeinbase(x, 2) == 65);
    CHECK(smith_matrix_set_mpz(parsed, 1, 0, x, session) == SMITH_OK);
    mpz_clear(x);
    free(text);
    smith_matrix_free(values);
    smith_matrix_free(sparse);
    smith_matrix_free(read);
    smith_matrix_free(parsed);
}

static void use_requests(const char* path, smith_session* session) {
    smith_matrix* a = NULL;
    smith_result* result = NULL;
    const smith_matrix* inputs[1];
    int64_t factors[2] = {0};
    CHECK(smith_matrix_read(&a, path, "plain", session) == SMITH_OK);
    inputs[0] = a;
    CHECK(smith_compute(&result, "transform V stats", inputs, 1, session) == SMITH_OK);
    CHECK(strcmp(smith_result_name(result, 0), "S") == 0 && strcmp(smith_result_name(result, 1), "V") == 0);
    CHECK(smith_result_kind(result, "S") == SMITH_LIST && smith_result_kind(result, "V") == SMITH_MATRIX);
    CHECK(smith_result_kind(result, "U") == SMITH_ABSENT && smith_result_kind(result, "batches") == SMITH_NUMBER);
    CHECK(smith_result_kind(result, "proof") == SMITH_TEXT && smith_result_text(result, "proof") != NULL);
    CHECK(smith_matrix_get_int64(factors, smith_result_matrix(result, "S"), session) == SMITH_OK && factors[1] == 6);
    smith_result_free(result);
    CHECK(smith_compute(&result, "is_unimodular", inputs, 1, NULL) == SMITH_OK);
    CHECK(smith_result_kind(result, "unimodular") == SMITH_TRUTH);
    smith_result_free(result);
    CHECK(smith_compute(&result, "no such thing", inputs, 1, session) == SMITH_BAD_INPUT);
    CHECK(strcmp(smith_operation_name(0), "invariant_factors") == 0 && smith_operation_name(100000) == NULL);
    smith_matrix_free(a);
}

int main(int count, char** arguments) {
    smith_session* session = smith_session_new();
    if (count != 3) return 1;
    CHECK(smith_session_set_checkpoint(session, arguments[2], "a job", 0) == SMITH_OK);
    use_matrices(arguments[1], session);
    use_requests(arguments[1], session);
    CHECK(smith_session_set_checkpoint(session, NULL, NULL, 0) == SMITH_OK);
    smith_session_free(session);
    puts("done");
    return 0;
}
