/* A host that knows nothing of the BLAS. It caps itself to a few megabytes more than it has, and
 * then makes calls that would otherwise reach each of the four routines. */
#include "support/check.h"
#include "support/fitting.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
    ROWS = 300,
    VARIABLES = 30,
    ROOM_BYTES = 40 << 20
};

static void cap(int resource, const char *field)
{
    char line[256];
    long kilobytes = 0;
    FILE *status = fopen("/proc/self/status", "r");
    assert_non_null(status);
    while (fgets(line, sizeof line, status))
        if (strncmp(line, field, strlen(field)) == 0)
            kilobytes = strtol(line + strlen(field), NULL, 10);
    assert_int_equal(fclose(status), 0);
    struct rlimit limit;
    assert_int_equal(getrlimit(resource, &limit), 0);
    limit.rlim_cur = (rlim_t)kilobytes * 1024 + ROOM_BYTES;
    assert_int_equal(setrlimit(resource, &limit), 0);
}

TEST(calls_finish_with_no_room_for_the_blas)
{
    bgemix_dataset *dataset = two_group_table(ROWS, VARIABLES, TABLE_LABELLED);
    bgemix_scorer *scorer;
    OK(bgemix_scorer_new(dataset, NULL, &scorer));
    static double matrix[VARIABLES * VARIABLES], densities[ROWS];
    for (int i = 0; i < VARIABLES * VARIABLES; i++)
        matrix[i] = i % (VARIABLES + 1) == 0 ? 2 : 1;
    OK(bgemix_scorer_set_prior_matrix(scorer, BGEMIX_ALL_COMPONENTS, matrix, VARIABLES, VARIABLES,
                                      VARIABLES, 1));
    bgemix_posterior *posterior = finish_fit(fit_for(dataset, "iterations=20"), 1);
    OK(bgemix_posterior_predict(posterior, dataset, NULL, densities, NULL, NULL, ROWS, NULL));
    bgemix_posterior_free(posterior);
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(dataset);
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "-d") == 0)
        cap(RLIMIT_DATA, "VmData:");
    else
        cap(RLIMIT_AS, "VmSize:");
    const struct CMUnitTest tests[] = {cmocka_unit_test(calls_finish_with_no_room_for_the_blas)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
