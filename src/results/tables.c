#include "results/tables.h"

#include "cli/message.h"
#include "cli/settings.h"
#include "io/csv.h"
#include "io/input.h"
#include "io/output.h"
#include "results/files.h"

#include <math.h>

enum {
    EDGE_DECIMALS = 10, /* the exact engine has that many */
    SHARE_DECIMALS = 6
};

void write_edges(const struct results *results)
{
    int64_t n = results->n;
    double *dag = edge_matrix(results->posterior, results->n, BGEMIX_EDGES_DAG);
    char **names = csv_cells(results->names, results->n);
    FILE *out = output_create(EDGES_FILE);
    fputs("from,to,cpdag,dag\n", out);
    for (int64_t from = 0; from < n; from++) {
        for (int64_t to = 0; to < n; to++) {
            if (from == to)
                continue;
            csv_put_cell(out, names[from], ',');
            csv_put_cell(out, names[to], ',');
            csv_put_fixed(out, results->cpdag[from * n + to], EDGE_DECIMALS, ',');
            csv_put_fixed(out, dag[from * n + to], EDGE_DECIMALS, '\n');
        }
    }
    output_finish(out);
    free_strings(names);
    free(dag);
}

void write_clusters(const struct results *results)
{
    int64_t *source = dataset_source_rows(results->data);
    FILE *out = output_create(CLUSTERS_FILE);
    fputs("row,cluster,probability\n", out);
    for (int64_t row = 0; row < results->m; row++) {
        csv_put_integer(out, source[row] + 1, ',');
        csv_put_integer(out, results->cluster_of_row[row] + 1, ',');
        csv_put_fixed(out, results->row_probability[row], SHARE_DECIMALS, '\n');
    }
    output_finish(out);
    free(source);
}

void write_coallocation(const struct results *results)
{
    int64_t m = results->m;
    double *matrix = NEW(double, m *m);
    check(bgemix_posterior_coallocation(results->posterior, NULL, matrix, m, m, m, 1));
    FILE *out = output_create(COALLOCATION_FILE);
    for (int64_t i = 0; i < m; i++)
        for (int64_t j = 0; j < m; j++)
            csv_put_fixed(out, matrix[i * m + j], SHARE_DECIMALS, j + 1 < m ? ',' : '\n');
    output_finish(out);
    free(matrix);
}

static void put_estimate(FILE *out, double mean, double lower, double upper)
{
    csv_put_real(out, mean, ',');
    csv_put_real(out, lower, ',');
    csv_put_real(out, upper, '\n');
}

void write_imputed(const struct results *results, double level)
{
    int64_t n = results->n, cells = bgemix_dataset_missing_cells(results->data);
    double *estimates = NEW(double, 3 * cells);
    check(bgemix_posterior_imputations(results->posterior, level, estimates, cells, 3, 3, 1));
    double *values = dataset_values(results->data);
    int64_t *source = dataset_source_rows(results->data);
    char **names = csv_cells(results->names, results->n);
    FILE *out = output_create(IMPUTED_FILE);
    fputs("row,variable,mean,lower,upper\n", out);
    const double *estimate = estimates;
    for (int64_t cell = 0; cell < results->m * n; cell++) {
        if (!isnan(values[cell]))
            continue;
        csv_put_integer(out, source[cell / n] + 1, ',');
        csv_put_cell(out, names[cell % n], ',');
        put_estimate(out, estimate[0], estimate[1], estimate[2]);
        estimate += 3;
    }
    output_finish(out);
    free_strings(names);
    free(source);
    free(values);
    free(estimates);
}

/* Only the full model has regressions that differ between clusters. */
static bool effects_differ(const struct results *results)
{
    return setting_is(results->settings, "model", "full");
}

static void write_quantity(const struct results *results, const char *file, int32_t quantity,
                           double level)
{
    int64_t n = results->n;
    bool per_cluster = effects_differ(results);
    double *mean = NEW(double, 3 * n * n), *lower = mean + n * n, *upper = lower + n * n;
    char **names = csv_cells(results->names, results->n);
    FILE *out = output_create(file);
    fputs("cluster,from,to,mean,lower,upper\n", out);
    for (int32_t k = 0; k < (per_cluster ? results->cluster_count : 1); k++) {
        check(bgemix_posterior_estimate(results->posterior, k, quantity, level, results->settings,
                                        mean, lower, upper, n, n, n, 1));
        for (int64_t pair = 0; pair < n * n; pair++) {
            if (pair / n == pair % n)
                continue;
            if (per_cluster)
                csv_put_integer(out, k + 1, ',');
            else
                csv_put_cell(out, "all", ',');
            csv_put_cell(out, names[pair / n], ',');
            csv_put_cell(out, names[pair % n], ',');
            put_estimate(out, mean[pair], lower[pair], upper[pair]);
        }
    }
    output_finish(out);
    free_strings(names);
    free(mean);
}

void write_effects(const struct results *results, double level)
{
    write_quantity(results, COEFFICIENTS_FILE, BGEMIX_QUANTITY_COEFFICIENT, level);
    write_quantity(results, TOTAL_EFFECTS_FILE, BGEMIX_QUANTITY_TOTAL_EFFECT, level);
}

/* Judged by size and not by the clock, so that equal runs write the same files. Each draw costs a
 * pass over the rows, unless they never change, and a place in the sorting of n^2 quantities. */
bool effects_are_quick(const struct results *results)
{
    bool rows_change = results->latent || bgemix_dataset_missing_cells(results->data) > 0;
    double n = results->n, rows = rows_change ? (double)results->m : 0;
    double draws = (double)setting_integer(results->settings, "parameter_draws", 0);
    double clusters = effects_differ(results) ? results->cluster_count : 1;
    return clusters * draws * (rows * (n * n + 100) + 300 * n * n) <= 2e9;
}
