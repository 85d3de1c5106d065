#include <inttypes.h>
#include <smith/smith.h>
#include <stdio.h>

int main(void) {
    const int64_t entries[] = {2, 4, 4, -6, 6, 12, 10, -4, -16};
    int64_t factors[3];
    smith_session* session = smith_session_new();
    if (session == NULL) return 1;
    const smith_status status = smith_int64_factors(factors, entries, 3, 3, session);
    if (status == SMITH_OK) {
        printf("%" PRId64 " %" PRId64 " %" PRId64 "\n", factors[0], factors[1], factors[2]); /* 2 6 12 */
    } else {
        fprintf(stderr, "%s\n", smith_session_error(session));
    }
    smith_session_free(session);
    return status != SMITH_OK;
}
