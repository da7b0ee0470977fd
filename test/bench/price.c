/* The smallest group that the adaptive preset finds: a share of 2,000 normal rows is moved by some
 * standard deviations, in a direction that involves every variable. */
#include "base/random.h"
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ROWS = 2000
};

static bool is_found(int32_t n, double distance, double share, const bgemix_options *options)
{
    struct bgx_random random = bgx_random_seeded(1, 1, 0);
    struct table table = {.n = n, .m = ROWS, .labels = zeroed(ROWS, sizeof(int32_t))};
    double *values = zeroed((int64_t)ROWS * n, sizeof *values);
    for (int32_t cell = 0; cell < ROWS * n; cell++) {
        int32_t row = cell / n;
        table.labels[row] = row < share * ROWS;
        values[cell] = bgx_random_normal(&random) + table.labels[row] * distance / sqrt(n);
    }
    must(bgemix_dataset_new(values, ROWS, n, n, 1, NULL, NULL, NULL, 0, options, &table.dataset));
    struct outcome outcome = run_fit(&table, options);
    bool found = ari_of(outcome.posterior, &table) > 0.5;
    bgemix_posterior_free(outcome.posterior);
    table_free(&table);
    free(values);
    return found;
}

int main(int argc, char **argv)
{
    static const char *const prices[] = {"component_price=0.14", "component_price=0.02"};
    static const double distances[] = {3, 4, 6, 10, 30};
    static const double shares[] = {0.5, 0.3, 0.2, 0.1, 0.05, 0.03, 0.02, 0.01, 0.005, 0};
    for (int run = 0; run < 4; run++) {
        int32_t n = run % 2 ? 20 : 5;
        if (!is_wanted(prices[run / 2], argc, argv))
            continue;
        bgemix_options *options =
            case_options("preset=adaptive iterations=60 chains=2", argc, argv);
        configure(options, prices[run / 2]);
        printf("%s, %2d variables:", prices[run / 2], n);
        /* A group that is found at one distance is taken to be found at the larger ones. */
        for (size_t d = 0, found = 0; d < sizeof distances / sizeof *distances; d++) {
            while (shares[found] > 0 && is_found(n, distances[d], shares[found], options))
                found++;
            if (found > 0)
                printf("  %g%% at %g", 100 * shares[found - 1], distances[d]);
            else
                printf("  none at %g", distances[d]);
        }
        puts("");
        bgemix_options_free(options);
    }
    return 0;
}
