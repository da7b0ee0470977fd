/* The adaptive preset on labelled tables, with the labels hidden: agreement with the classes, the
 * number of clusters, the time to a first good answer and to converge, and whether seeds that say
 * so agree on the edges. `preset=paper` gives the same for the paper's model. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Every other table shaped the recipe, and the rest were kept to check it. The figure is the ARI of
 * mclust 6.0.0 with its defaults, on the standardized table. */
static const struct {
    const char *name;
    double mclust;
} tables[] = {
    {"bankruptcy", 0.582}, {"breast_tissue", 0.377}, {"coffee", 0.383},       {"dlbcl", 0.458},
    {"drybean", 0.544},    {"ecoli", 0.557},         {"hawks", 0.696},        {"hipc", 0.587},
    {"iris", 0.568},       {"mice_protein", 0.268},  {"olive_region", 0.351}, {"pendigits", 0.622},
    {"penguins", 0.814},   {"raisin", 0.137},        {"rice", 0.179},         {"seeds", 0.580},
    {"segment", 0.071},    {"vertebral", 0.000},     {"voles", 0.908},        {"wine13", 0.930},
    {"wine27", 0.931},     {"yeast", 0.079},
};

static const char *const full_size[] = {"full-size/dlbcl", "full-size/hipc", "full-size/rice"};

enum {
    TABLES = sizeof tables / sizeof *tables
};

/* Means over the seeds. */
struct result {
    double ari, clusters_per_class, wall, converged;
    double log_first, log_last; /* of the CPU time at which the ARI is first near its final one, and
                                   from which it stays so */
    double *first_edges, gap;   /* of the first that converged, and the others' largest from them */
};

static void compare_edges(struct result *result, const bgemix_posterior *posterior, int32_t n)
{
    double *edges = edges_of(posterior, n, BGEMIX_EDGES_CPDAG);
    if (!result->first_edges) {
        result->first_edges = edges;
        return;
    }
    result->gap = fmax(result->gap, largest_gap(edges, result->first_edges, (int64_t)n * n));
    free(edges);
}

#define NEAR_ARI 0.02

enum {
    MOST_LOOKS = 64
};

struct course {
    const struct table *table;
    int looks;
    double cpu[MOST_LOOKS], ari[MOST_LOOKS];
};

static void look(void *context, struct outcome so_far)
{
    struct course *course = context;
    course->looks += course->looks < MOST_LOOKS;
    course->cpu[course->looks - 1] = so_far.cpu;
    course->ari[course->looks - 1] = ari_of(so_far.posterior, course->table);
}

static void add_course(struct result *result, const struct course *course, double share)
{
    int first = 0, last = course->looks - 1;
    double final = course->ari[last];
    while (fabs(course->ari[first] - final) > NEAR_ARI)
        first++;
    while (last > 0 && fabs(course->ari[last - 1] - final) <= NEAR_ARI)
        last--;
    printf(" (near at %.2f, for good at %.2f s CPU)", course->cpu[first], course->cpu[last]);
    result->log_first += share * log(course->cpu[first]);
    result->log_last += share * log(course->cpu[last]);
}

static void add_fit(struct result *result, const struct table *table, const bgemix_options *options,
                    double share)
{
    struct course course = {.table = table};
    struct outcome outcome = watch_fit(table, options, look, &course);
    int32_t clusters;
    double ari = ari_of(outcome.posterior, table);
    must(bgemix_posterior_cluster_count(outcome.posterior, &clusters));
    printf("  ARI %.3f, %2d clusters, %4.1f s%c", ari, clusters, outcome.wall,
           outcome.converged ? ' ' : '*');
    add_course(result, &course, share);
    result->ari += share * ari;
    result->clusters_per_class += share * clusters / bgemix_dataset_classes(table->dataset);
    result->wall += share * outcome.wall;
    result->converged += share * outcome.converged;
    if (outcome.converged)
        compare_edges(result, outcome.posterior, table->n);
    bgemix_posterior_free(outcome.posterior);
}

/* False if the table was not asked for, or is not there. */
static bool run_table(const char *name, const char *group, int argc, char **argv,
                      struct result *result)
{
    char text[256];
    (void)snprintf(text, sizeof text, "%s %s", group, name);
    if (!is_wanted(text, argc, argv))
        return false;
    printf("%-26s", text);
    int seeds = seeds_wanted(argc, argv);
    bool found = true;
    *result = (struct result){0};
    for (int seed = 1; found && seed <= seeds; seed++) {
        (void)snprintf(text, sizeof text,
                       "preset=adaptive labels=label allocation=latent max_time=30 seed=%d", seed);
        bgemix_options *options = case_options(text, argc, argv);
        (void)snprintf(text, sizeof text, "classes clusters/%s.csv", name);
        struct table table = table_new(text, options, seed);
        found = table.dataset != NULL;
        if (found)
            add_fit(result, &table, options, 1.0 / seeds);
        table_free(&table);
        bgemix_options_free(options);
    }
    if (result->gap > 0)
        printf("  edges within %.3f", result->gap);
    free(result->first_edges);
    puts(found ? "" : "skipped, its file is not there");
    (void)fflush(stdout);
    return found;
}

static int compare_reals(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare_reals);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

int main(int argc, char **argv)
{
    double ratios[TABLES], walls[TABLES], ari = 0, mclust = 0, converged = 0, log_first = 0,
                                          log_last = 0;
    int count = 0, level = 0;
    struct result result;
    for (int i = 0; i < TABLES; i++) {
        if (!run_table(tables[i].name, i % 2 == 0 ? "table shaping" : "table kept", argc, argv,
                       &result))
            continue;
        ratios[count] = result.clusters_per_class;
        walls[count++] = result.wall;
        ari += result.ari;
        mclust += tables[i].mclust;
        converged += result.converged;
        log_first += result.log_first;
        log_last += result.log_last;
        level += result.ari >= tables[i].mclust - 0.02;
    }
    if (count > 0)
        printf("Of %d tables: mean ARI %.3f (mclust %.3f), level or ahead on %d, median %.2f "
               "clusters a class, %.1f converged (* did not), median %.1f s; ARI near its last at "
               "%.2f s of CPU, and for good at %.2f (geometric means)\n",
               count, ari / count, mclust / count, level, median(ratios, count), converged,
               median(walls, count), exp(log_first / count), exp(log_last / count));
    for (size_t i = 0; i < sizeof full_size / sizeof *full_size; i++)
        (void)run_table(full_size[i], "whole", argc, argv, &result);
    return 0;
}
