/* How often a fit says "converged" and is wrong. On small tables the runs are of all lengths, and
 * half use the paper's sampler, which sticks. The truth is the exact engine's, or with latent
 * labels a much longer fit's. The large tables are joined from blocks, and have default runs. */
#include "bench/bench.h"
#include "support/joined.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *name, *source, *settings, *truth;
} cases[] = {
    {"iris latent tied", "iris", "", "tolerance=0.02"},
    {"seeds latent tied", "file paper/seeds.csv", "", "tolerance=0.02"},
    {"seeds latent full", "file paper/seeds.csv", "model=full", "tolerance=0.02"},
    {"fish latent tied", "file paper/fish.csv", "", "tolerance=0.02"},
    {"fish latent full", "file paper/fish.csv", "model=full", "tolerance=0.02"},
    {"wine latent full", "wine", "model=full", "max_time=60"},
    {"simulated latent", "paper 12 200 4 12", "", "tolerance=0.02"},
    {"wine labelled full", "wine", "labels=cultivar model=full", "sampler=exact"},
    {"sachs homogeneous", "logs real/sachs.csv", "model=homogeneous", "sampler=exact"},
    {"sachs tied", "logs real/sachs.csv", "labels=condition", "sampler=exact"},
    {"dense 16", "paper 16 2000 3 60", "labels=true", "sampler=exact"},
    {"dense 19", "paper 19 2000 1 60", "model=homogeneous", "sampler=exact"},
};

static const char *const runs[] = {
    "sampler=mcmc iterations=20",
    "sampler=mcmc iterations=200",
    "sampler=mcmc iterations=2000",
    "sampler=mcmc iterations=10000",
    "sampler=mcmc iterations=10000 chains=1",
    "sampler=mcmc",
    "sampler=paper iterations=10000",
    "sampler=paper iterations=250000",
    "sampler=paper iterations=2000000",
    "sampler=paper iterations=2000000 chains=2",
    "sampler=paper iterations=2000000 initial_components=1",
    "sampler=paper",
};

enum {
    RUNS = sizeof runs / sizeof *runs
};

/* Each table has five runs, and its own blocks: one in three of them hard, and the others as they
 * come, of 8 to 16 variables. */
static const struct {
    int32_t variables, tables;
    double seconds;
} joined_cases[] = {{20, 14, 3}, {40, 14, 4}, {80, 8, 6}, {150, 4, 12}, {300, 2, 30}};

enum {
    SEEDS = 5,
    MOST_BLOCKS = 40
};

struct tally {
    int runs, wrong, converged, converged_but_wrong;
    double worst_converged;
};

static double *fit_edges(const struct table *table, bgemix_options *options, const char *settings,
                         int32_t *converged)
{
    configure(options, settings);
    struct outcome outcome = run_fit(table, options);
    double *edges = edges_of(outcome.posterior, table->n, BGEMIX_EDGES_CPDAG);
    *converged = outcome.converged;
    bgemix_posterior_free(outcome.posterior);
    bgemix_options_free(options);
    return edges;
}

static void print_tally(const char *name, const struct tally *tally)
{
    printf("%-20s %3d runs, %3d off by over 0.10; %3d say converged, %d of them off, the worst by "
           "%.3f\n",
           name, tally->runs, tally->wrong, tally->converged, tally->converged_but_wrong,
           tally->worst_converged);
    (void)fflush(stdout);
}

static void add_run(struct tally *tally, double gap, int32_t converged)
{
    tally->runs++;
    tally->wrong += gap > 0.10;
    tally->converged += converged;
    tally->converged_but_wrong += converged && gap > 0.10;
    tally->worst_converged = fmax(tally->worst_converged, converged ? gap : 0);
}

static struct joined joined_table(int32_t variables, int32_t table)
{
    struct block_recipe recipes[MOST_BLOCKS];
    int32_t count = 0;
    for (int32_t left = variables; left > 0; left -= recipes[count++].variables) {
        int32_t turn = table + count, size = 8 + 5 * turn % 9;
        recipes[count] =
            count % 3 == 0
                ? hard_blocks[(table + count / 3) % HARD_BLOCKS]
                : (struct block_recipe){size, 3 + turn % 5, 1000 * variables + 50 * table + count};
        if (recipes[count].variables > left)
            recipes[count].variables = left;
    }
    return joined_new(recipes, count);
}

static void run_joined(struct tally *all, int argc, char **argv)
{
    for (size_t i = 0; i < sizeof joined_cases / sizeof *joined_cases; i++) {
        char name[32], settings[64];
        struct tally own = {0};
        (void)snprintf(name, sizeof name, "joined %d variables", joined_cases[i].variables);
        if (!is_wanted(name, argc, argv))
            continue;
        for (int32_t table = 0; table < joined_cases[i].tables; table++) {
            struct joined joined = joined_table(joined_cases[i].variables, table);
            for (int seed = 1; seed <= SEEDS; seed++) {
                int32_t converged;
                (void)snprintf(settings, sizeof settings, "max_time=%g seed=%d",
                               joined_cases[i].seconds, seed);
                bgemix_posterior *posterior = joined_fit(&joined, settings);
                must(bgemix_posterior_verdict(posterior, &converged, NULL, 0, NULL));
                double gap = joined_error(&joined, posterior);
                add_run(&own, gap, converged);
                add_run(all, gap, converged);
                bgemix_posterior_free(posterior);
            }
            joined_release(&joined);
        }
        print_tally(name, &own);
    }
}

int main(int argc, char **argv)
{
    struct tally all = {0};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (!is_wanted(cases[i].name, argc, argv))
            continue;
        bgemix_options *options = case_options(cases[i].settings, argc, argv);
        struct table table = table_new(cases[i].source, options, 1);
        if (!table.dataset) {
            printf("%-20s skipped, its file is not there\n", cases[i].name);
            bgemix_options_free(options);
            continue;
        }
        struct tally own = {0};
        int32_t converged;
        double *truth = fit_edges(&table, options, cases[i].truth, &converged);
        for (int run = 0; run < RUNS; run++) {
            options = case_options(cases[i].settings, argc, argv);
            configure(options, "max_time=3");
            must(bgemix_options_set_integer(options, "seed", 2 + all.runs));
            double *edges = fit_edges(&table, options, runs[run], &converged);
            double gap = largest_gap(edges, truth, table.n * table.n);
            if (converged && gap > 0.10)
                printf("  %s: off by %.3f\n", runs[run], gap);
            add_run(&own, gap, converged);
            add_run(&all, gap, converged);
            free(edges);
        }
        print_tally(cases[i].name, &own);
        free(truth);
        table_free(&table);
    }
    run_joined(&all, argc, argv);
    print_tally("in all", &all);
    return 0;
}
