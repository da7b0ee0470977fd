/* The adaptive preset's log density of held-out rows, on the small labelled tables whose columns
 * are continuous. Split s holds out the rows whose index, from 0, ends in 3 s - 3, 3 s - 2 or 3 s
 * - 1. */
#include "bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The figure is the mean over the three splits for mclust 6.0.0's densityMclust(), with its
 * defaults, on the standardized training rows, and taken back to the data's units. */
static const struct {
    const char *name;
    double mclust;
} tables[] = {
    {"bankruptcy", -10.839}, {"breast_tissue", -176.853},
    {"coffee", -12.385},     {"hawks", -18.354},
    {"iris", -1.924},        {"olive_region", -36.276},
    {"penguins", -15.253},   {"raisin", -26.834},
    {"seeds", 5.119},        {"vertebral", -3.442},
    {"voles", -21.949},      {"wine13", -19.908},
    {"wine27", -66.827},
};

/* Copies the rows that are held out, or the others, and returns their number. */
static int64_t pick_rows(const struct table *table, const double *values, int split, bool held_out,
                         double *picked)
{
    int64_t count = 0, n = table->n;
    for (int64_t row = 0; row < table->m; row++)
        if ((row % 10 / 3 == split - 1) == held_out)
            memcpy(picked + count++ * n, values + row * n, (size_t)n * sizeof *values);
    return count;
}

static double held_out_density(const struct table *table, int split, const bgemix_options *options)
{
    int64_t m = table->m, n = table->n;
    double *values = zeroed(2 * m * n + m, sizeof *values), *picked = values + m * n;
    double *densities = picked + m * n, sum = 0;
    struct table training = {0};
    bgemix_dataset *test;
    must(bgemix_dataset_values(table->dataset, values, m, n, n, 1));
    int64_t rows = pick_rows(table, values, split, false, picked);
    must(
        bgemix_dataset_new(picked, rows, n, n, 1, NULL, NULL, NULL, 0, options, &training.dataset));
    rows = pick_rows(table, values, split, true, picked);
    must(bgemix_dataset_new_like(training.dataset, picked, rows, n, n, 1, NULL, &test));

    struct outcome outcome = run_fit(&training, options);
    must(bgemix_posterior_predict(outcome.posterior, test, options, densities, NULL, NULL, rows,
                                  NULL));
    for (int64_t row = 0; row < rows; row++)
        sum += densities[row];
    bgemix_posterior_free(outcome.posterior);
    bgemix_dataset_free(test);
    table_free(&training);
    free(values);
    return sum / (double)rows;
}

int main(int argc, char **argv)
{
    bgemix_options *options =
        case_options("preset=adaptive ignore=label iterations=1000", argc, argv);
    double lead = 0;
    int count = 0;
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        char source[256];
        (void)snprintf(source, sizeof source, "file clusters/%s.csv", tables[i].name);
        if (!is_wanted(tables[i].name, argc, argv))
            continue;
        struct table table = table_new(source, options, 1);
        if (!table.dataset) {
            printf("%-14s skipped, its file is not there\n", tables[i].name);
            continue;
        }
        double density = 0;
        for (int split = 1; split <= 3; split++)
            density += held_out_density(&table, split, options) / 3;
        printf("%-14s %8.3f a row, mclust %8.3f, lead %6.3f\n", tables[i].name, density,
               tables[i].mclust, density - tables[i].mclust);
        lead += density - tables[i].mclust;
        count++;
        table_free(&table);
    }
    if (count > 0)
        printf("Mean lead over %d tables: %.3f\n", count, lead / count);
    bgemix_options_free(options);
    return 0;
}
