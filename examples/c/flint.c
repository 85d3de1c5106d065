#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <smith/smith.h> /* after FLINT's headers */

int main(void) {
    fmpz_mat_t A, S;
    fmpz_mat_init(A, 4, 4);
    fmpz_mat_init(S, 4, 4);
    for (slong i = 0; i < 4; ++i) {
        for (slong j = 0; j < 4; ++j) fmpz_set_si(fmpz_mat_entry(A, i, j), i == j ? 4 : -1);
    }

    const smith_status status = smith_fmpz_mat_snf(S, A); /* was fmpz_mat_snf(S, A) */
    if (status == SMITH_OK) fmpz_mat_print(S);

    fmpz_mat_clear(A);
    fmpz_mat_clear(S);
    return status != SMITH_OK;
}
