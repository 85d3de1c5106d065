#include <gmp.h>
#include <smith/smith.h> /* after GMP's header */
#include <stdio.h>

static void print_group(const smith_result* group) {
    const smith_matrix* torsion = smith_result_matrix(group, "torsion");
    mpz_t x;
    mpz_init(x);
    smith_matrix_get_mpz(x, smith_result_matrix(group, "free_rank"), 0, 0, NULL);
    gmp_printf("Z^%Zd", x);
    for (size_t k = 0; k < smith_matrix_rows(torsion); ++k) {
        smith_matrix_get_mpz(x, torsion, k, 0, NULL);
        gmp_printf(" + Z/%Zd", x);
    }
    printf("\n");
    mpz_clear(x);
}

int main(void) {
    const size_t i[] = {0, 999999}, j[] = {5, 7};
    const int64_t words[] = {6, 0};
    smith_matrix *values = NULL, *a = NULL;
    smith_result* group = NULL;
    smith_session* session = smith_session_new();
    if (session == NULL) return 1;
    mpz_t large;
    mpz_init_set_str(large, "18446744073709551616", 10);

    smith_status status = smith_matrix_new(&values, 2, 1, words, session);
    if (!status) status = smith_matrix_set_mpz(values, 1, 0, large, session);
    if (!status) status = smith_matrix_new_sparse(&a, 1000000, 1000000, i, j, values, session);
    const smith_matrix* inputs[] = {a};
    if (!status) status = smith_compute(&group, "cokernel rows", inputs, 1, session);
    if (!status) print_group(group); /* Z^999998 + Z/2 + Z/55340232221128654848 */

    if (status) fprintf(stderr, "%s\n", smith_session_error(session));
    mpz_clear(large);
    smith_result_free(group);
    smith_matrix_free(a);
    smith_matrix_free(values);
    smith_session_free(session);
    return status != SMITH_OK;
}
