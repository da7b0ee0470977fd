#include "results/tables.h"

#include "cli/message.h"
#include "cli/progress.h"
#include "cli/settings.h"
#include "io/csv.h"
#include "io/input.h"
#include "io/output.h"
#include "results/files.h"
#include "results/task.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

enum {
    EDGE_DECIMALS = 10, /* the exact engine has that many */
    SHARE_DECIMALS = 6
};

/* An edge that every chain finds less likely than this is left out of their agreement. */
#define LEAST_LISTED 0.05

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
            csv_put_fixed(out, results->cpdag[from * results->nodes + to], EDGE_DECIMALS, ',');
            csv_put_fixed(out, dag[from * n + to], EDGE_DECIMALS, '\n');
        }
    }
    output_finish(out);
    free_strings(names);
    free(dag);
}

void write_edge_agreement(const struct results *results)
{
    const struct doubts *doubts = &results->doubts;
    int64_t n = results->nodes;
    char **names = csv_cells(results->names, results->nodes);
    FILE *out = output_create(EDGE_AGREEMENT_FILE);
    fputs("from,to,status,lowest,highest\n", out);
    for (int64_t cell = 0; cell < n * n; cell++) {
        if (cell % n >= results->n ||
            (doubts->highest[cell] < LEAST_LISTED && doubts->of[cell] == BGEMIX_DOUBT_NONE))
            continue;
        csv_put_cell(out, names[cell / n], ',');
        csv_put_cell(out, names[cell % n], ',');
        csv_put_cell(out, doubt_names[doubts->of[cell]], ',');
        csv_put_fixed(out, doubts->lowest[cell], SHARE_DECIMALS, ',');
        csv_put_fixed(out, doubts->highest[cell], SHARE_DECIMALS, '\n');
    }
    output_finish(out);
    free_strings(names);
}

void write_category_edges(const struct results *results)
{
    char **names = csv_cells(results->names, results->nodes);
    double *dag = edge_matrix(results->posterior, results->nodes, BGEMIX_EDGES_DAG);
    FILE *out = output_create(CATEGORY_EDGES_FILE);
    fputs("from,to,probability\n", out);
    for (int64_t from = results->n; from < results->nodes; from++) {
        for (int64_t to = 0; to < results->n; to++) {
            csv_put_cell(out, names[from], ',');
            csv_put_cell(out, names[to], ',');
            csv_put_fixed(out, dag[from * results->nodes + to], EDGE_DECIMALS, '\n');
        }
    }
    output_finish(out);
    free_strings(names);
    free(dag);
}

void write_shifts(const struct results *results)
{
    const struct categories *categories = &results->categories;
    char **names = csv_cells(results->names, results->nodes);
    FILE *out = output_create(SHIFTS_FILE);
    fputs("category,level,reference,variable,mean,lower,upper\n", out);
    for (int64_t i = 0; i < categories->contrast_count; i++) {
        const struct contrast *contrast = &categories->contrasts[i];
        char **levels = csv_cells((const char *[]){contrast->name, contrast->reference}, 2);
        for (int64_t j = 0; j < results->n; j++) {
            const struct interval *shift = &categories->shifts[i * results->n + j];
            fprintf(out, "%s,%s,%s,%s,", names[results->n + contrast->category], levels[0],
                    levels[1], names[j]);
            csv_put_real(out, shift->mean, ',');
            csv_put_real(out, shift->lower, ',');
            csv_put_real(out, shift->upper, '\n');
        }
        free_strings(levels);
    }
    output_finish(out);
    free_strings(names);
}

void write_clusters(const struct results *results)
{
    int64_t *source = dataset_source_rows(results->data);
    const struct interval *weights = results->learnt.of[BGEMIX_LEARNT_ROW_WEIGHT];
    bool partial = results->latent && results->classes > 0;
    char **labels = NEW(char *, results->cluster_count + 1);
    for (int32_t k = 0; k < results->cluster_count; k++)
        labels[k] = csv_cell(results->clusters[k].name);
    FILE *out = output_create(CLUSTERS_FILE);
    fprintf(out, "row,cluster,probability%s%s", weights ? ",weight" : "", partial ? ",label" : "");
    csv_end_row(out, results->data, -1);
    for (int64_t row = 0; row < results->m; row++) {
        csv_put_integer(out, source[row] + 1, ',');
        csv_put_integer(out, results->cluster_of_row[row] + 1, ',');
        csv_put_fixed(out, results->row_probability[row], SHARE_DECIMALS,
                      weights || partial ? ',' : 0);
        if (weights)
            csv_put_real(out, weights[row].mean, partial ? ',' : 0);
        if (partial)
            csv_put_cell(out, labels[results->cluster_of_row[row]], 0);
        csv_end_row(out, results->data, row);
    }
    output_finish(out);
    free_strings(labels);
    free(source);
}

static _Noreturn void fail_to_draft(const char *name)
{
    const char *cause = strerror(errno);
    fail("cannot write %s: %s", output_path(name), cause);
}

/* A file that may be given up half written joins the output only once it is whole. */
static FILE *open_draft(const char *name)
{
    char *path = output_scratch(name);
    FILE *out = fopen(path, "wb");
    if (!out)
        fail_to_draft(name);
    free(path);
    return out;
}

/* Returns `whole`. */
static bool close_draft(FILE *out, const char *name, bool whole)
{
    char *path = output_scratch(name);
    if (whole) {
        if (rename(path, output_stage(name)) != 0)
            fail_to_draft(name);
        output_finish(out);
    } else {
        fclose(out);
        unlink(path);
    }
    free(path);
    progress_clear();
    return whole;
}

bool write_coallocation(const struct results *results)
{
    int64_t m = results->m, i = 0;
    struct task task = optional_task(COALLOCATION_FILE, 2);
    FILE *out = open_draft(COALLOCATION_FILE);
    double *matrix = coallocation_of(&task, results->posterior, NULL, m);
    for (; matrix && i < m && task_goes_on(&task, (double)i / (double)m); i++)
        for (int64_t j = 0; j < m; j++)
            csv_put_fixed(out, matrix[i * m + j], SHARE_DECIMALS, j + 1 < m ? ',' : '\n');
    free(matrix);
    return close_draft(out, COALLOCATION_FILE, i == m);
}

/* Posterior means and the ends of their intervals, as matrices of one shape. */
struct estimates {
    double *mean, *lower, *upper;
};

static struct estimates estimates_of(const bgemix_summary *summary, int64_t rows, int64_t columns)
{
    return (struct estimates){summary_matrix(summary, BGEMIX_SUMMARY_MEAN, rows, columns),
                              summary_matrix(summary, BGEMIX_SUMMARY_LOWER, rows, columns),
                              summary_matrix(summary, BGEMIX_SUMMARY_UPPER, rows, columns)};
}

static void free_estimates(struct estimates estimates)
{
    free(estimates.mean);
    free(estimates.lower);
    free(estimates.upper);
}

static void put_estimate(FILE *out, struct estimates estimates, int64_t entry, char end)
{
    csv_put_real(out, estimates.mean[entry], ',');
    csv_put_real(out, estimates.lower[entry], ',');
    csv_put_real(out, estimates.upper[entry], end);
}

void write_imputed(const struct results *results)
{
    struct task task = needed_task(IMPUTED_FILE);
    bgemix_summary *summary;
    check(bgemix_summary_new_imputations(results->posterior, results->level, &summary));
    task_run(&task, summary);
    struct estimates estimates =
        estimates_of(summary, bgemix_dataset_missing_cells(results->data), 1);
    bgemix_summary_free(summary);
    double *values = dataset_values(results->data);
    int64_t *source = dataset_source_rows(results->data), n = results->n, written = 0;
    char **names = csv_cells(results->names, results->n);
    FILE *out = output_create(IMPUTED_FILE);
    fputs("row,variable,mean,lower,upper", out);
    csv_end_row(out, results->data, -1);
    for (int64_t cell = 0; cell < results->m * n; cell++) {
        if (!isnan(values[cell]))
            continue;
        csv_put_integer(out, source[cell / n] + 1, ',');
        csv_put_cell(out, names[cell % n], ',');
        put_estimate(out, estimates, written++, 0);
        csv_end_row(out, results->data, cell / n);
    }
    output_finish(out);
    free_strings(names);
    free(source);
    free(values);
    free_estimates(estimates);
}

/* Only the full model has regressions that differ between clusters. */
static bool effects_differ(const struct results *results)
{
    const struct interval *full = results->learnt.of[BGEMIX_LEARNT_FULL_MODEL];
    return full ? full->mean > 0 : setting_is(results->settings, "model", "full");
}

/* Puts one cluster's lines, as the next part of the task. Returns false if the task gave up. */
static bool put_effects(FILE *out, struct task *task, const struct results *results,
                        int32_t cluster, struct estimates estimates)
{
    int64_t n = results->n, from = 0;
    char *label = effects_differ(results) ? format("%d", cluster + 1) : format("all");
    char **names = csv_cells(results->names, results->n);
    for (; from < n && task_goes_on(task, (double)from / (double)n); from++) {
        for (int64_t to = 0; to < n; to++) {
            if (from == to)
                continue;
            csv_put_cell(out, label, ',');
            csv_put_cell(out, names[from], ',');
            csv_put_cell(out, names[to], ',');
            put_estimate(out, estimates, from * n + to, '\n');
        }
    }
    task->part++;
    free_strings(names);
    free(label);
    return from == n;
}

static bool write_quantity(const struct results *results, const char *file, int32_t quantity)
{
    int32_t clusters = effects_differ(results) ? results->cluster_count : 1;
    struct task task = optional_task(file, 2 * clusters);
    FILE *out = open_draft(file);
    fputs("cluster,from,to,mean,lower,upper\n", out);
    bool whole = true;
    for (int32_t k = 0; whole && k < clusters; k++) {
        bgemix_summary *summary;
        check(bgemix_summary_new_estimate(results->posterior, k, quantity, results->level,
                                          results->settings, &summary));
        whole = task_run(&task, summary);
        if (whole) {
            struct estimates estimates = estimates_of(summary, results->n, results->n);
            whole = put_effects(out, &task, results, k, estimates);
            free_estimates(estimates);
        }
        bgemix_summary_free(summary);
    }
    return close_draft(out, file, whole);
}

bool write_effects(const struct results *results)
{
    return write_quantity(results, COEFFICIENTS_FILE, BGEMIX_QUANTITY_COEFFICIENT) &&
           write_quantity(results, TOTAL_EFFECTS_FILE, BGEMIX_QUANTITY_TOTAL_EFFECT);
}

/* Judged by size and not by the clock, so that equal runs write the same files. Each draw costs a
 * pass over the rows, unless they never change, and a place in the sorting of n^2 quantities. */
bool effects_are_quick(const struct results *results)
{
    bool rows_change = results->latent || results->categories.count > 0 ||
                       bgemix_dataset_missing_cells(results->data) > 0;
    double n = results->n, rows = rows_change ? (double)results->m : 0;
    double draws = (double)setting_integer(results->settings, "parameter_draws", 0);
    double clusters = effects_differ(results) ? results->cluster_count : 1;
    return clusters * draws * (rows * (n * n + 100) + 300 * n * n) <= 2e9;
}
