/*
 * Opens runs that earlier releases saved with `sampler`, `iterations` and `burn_in` left to "auto",
 * whose meaning a later release may retune. Each was cut once in burn-in and once after it. Given a
 * folder, this writes a new set there instead.
 *
 * The tables, the runs and the facts below are what the released files were made with, so none of
 * them may change.
 */
#include "base/file.h"
#include "support/problem.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BYTES = 1 << 22,
    MOST_NODES = 42,
    MOST_ROWS = 150,
    MOST_TRACE_POINTS = 2048
};

static const struct run {
    const char *name, *table, *settings;
    int64_t early, late; /* the cuts: iterations from the start, and from the end of burn-in */
} runs[] = {
    {"iris", "iris", "", 12, 55},
    {"n19", "n19", "graph_prior=fair chains=2", 8, 55},
    {"n42", "n42", "graph_prior=fair max_parents=1 chains=1", 8, 55},
    {"holes", "n5-holes", "model=full chains=2", 12, 80},
    {"paper", "n5", "sampler=paper chains=2", 1200, 20000},
    {"fixed", "n5", "sampler=paper chains=1 iterations=400000 draws=40", 1200, 20000},
    {"exact", "n5", "labels=group", 1, 300},
};

/* One cut of one run, in one release's folder. */
struct cut {
    const char *folder;
    const struct run *run;
    bool late, writing;
    FILE *facts;
};

static const char *path_of(const struct cut *cut, const char *ending)
{
    static char path[1024];
    (void)snprintf(path, sizeof path, "%s/%s-%s.%s", cut->folder, cut->run->name,
                   cut->late ? "late" : "early", ending);
    return path;
}

static struct problem problem_of(const struct run *run, const char *more_settings)
{
    char path[256], settings[256];
    (void)snprintf(path, sizeof path, "test/compatibility/tables/%s.csv", run->table);
    (void)snprintf(settings, sizeof settings, "%s %s", run->settings, more_settings);
    return problem_from_file(path, settings);
}

/* Writes the next line of the facts, or holds the value to it. */
static void fact(const struct cut *cut, const char *name, double value)
{
    if (cut->writing) {
        assert_true(fprintf(cut->facts, "%s %.13g\n", name, value) > 0);
        return;
    }
    char line[128];
    assert_non_null(fgets(line, sizeof line, cut->facts));
    assert_memory_equal(line, name, strlen(name));
    CLOSE(value, strtod(line + strlen(name), NULL), 1e-10);
}

/* A hash of every edge and every row's component, small enough to be written exactly. */
static uint32_t hash_state(uint32_t hash, const struct problem *problem, const int32_t *allocation)
{
    for (int32_t pair = 0; pair < problem->n * problem->n; pair++)
        hash = 31 * hash +
               (uint32_t)bgemix_dag_has_edge(problem->dag, pair / problem->n, pair % problem->n);
    for (int32_t row = 0; row < problem->m; row++)
        hash = 31 * hash + (uint32_t)allocation[row];
    return hash;
}

/* A sum in which the order matters. */
static double weighted_sum(const double *values, int64_t count)
{
    double sum = 0;
    for (int64_t i = 0; i < count; i++)
        sum += values[i] * (double)(i + 1);
    return sum;
}

static void sampler_facts(const struct cut *cut, const struct problem *problem,
                          bgemix_sampler *sampler)
{
    int32_t allocation[MOST_ROWS];
    double log_posterior;
    OK(bgemix_sampler_dag(sampler, problem->dag));
    OK(bgemix_sampler_allocation(sampler, allocation, problem->m));
    OK(bgemix_sampler_log_posterior(sampler, &log_posterior));
    fact(cut, "sampler_iterations", (double)bgemix_sampler_iterations(sampler));
    fact(cut, "sampler_burn_in", (double)bgemix_sampler_burn_in(sampler));
    fact(cut, "sampler_state", hash_state(0, problem, allocation));
    fact(cut, "sampler_log_posterior", log_posterior);
}

static void draw_facts(const struct cut *cut, const struct problem *problem,
                       const bgemix_posterior *posterior)
{
    uint32_t hash = 0;
    double total = 0;
    for (int64_t draw = BGEMIX_BEST_DRAW; draw < bgemix_posterior_draws(posterior); draw++) {
        int32_t allocation[MOST_ROWS];
        double log_posterior;
        OK(bgemix_posterior_state(posterior, draw, problem->dag, allocation, problem->m,
                                  &log_posterior));
        hash = hash_state(hash, problem, allocation);
        total += log_posterior;
    }
    fact(cut, "draws", (double)bgemix_posterior_draws(posterior));
    fact(cut, "states", hash);
    fact(cut, "log_posteriors", total);
}

static void posterior_facts(const struct cut *cut, const struct problem *problem,
                            const bgemix_posterior *posterior)
{
    static double values[MOST_NODES * MOST_NODES + MOST_TRACE_POINTS];
    int64_t n = problem->n, holes = bgemix_dataset_missing_cells(problem->dataset), size;
    bgemix_options *options;
    char burn_in[32];
    OK(bgemix_posterior_options(posterior, &options));
    OK(bgemix_options_get_string(options, "burn_in", burn_in, sizeof burn_in, &size));
    bgemix_options_free(options);
    fact(cut, "burn_in", strtod(burn_in, NULL));
    fact(cut, "chains", bgemix_posterior_chains(posterior));
    draw_facts(cut, problem, posterior);
    for (int32_t kind = BGEMIX_EDGES_CPDAG; kind <= BGEMIX_EDGES_DAG; kind++) {
        OK(bgemix_posterior_edges(posterior, kind, values, n, n, n, 1));
        fact(cut, "edges", weighted_sum(values, n * n));
    }
    OK(bgemix_posterior_component_probabilities(posterior, values, MOST_ROWS, &size));
    fact(cut, "components", weighted_sum(values, size));
    OK(bgemix_posterior_imputations(posterior, 0.9, values, holes, 3, 3, 1));
    fact(cut, "imputations", weighted_sum(values, 3 * holes));
    for (int32_t chain = 0; chain < bgemix_posterior_chains(posterior); chain++) {
        OK(bgemix_posterior_trace(posterior, chain, BGEMIX_TRACE_LOG_POSTERIOR, values,
                                  MOST_TRACE_POINTS, &size));
        fact(cut, "trace", weighted_sum(values, size));
    }
}

/* The saved posterior is that of the saved fit, so one list of facts serves both. */
static void all_facts(struct cut *cut, const struct problem *problem, bgemix_sampler *sampler,
                      const bgemix_fit *fit, const bgemix_posterior *posterior)
{
    cut->facts = fopen(path_of(cut, "txt"), cut->writing ? "w" : "r");
    assert_non_null(cut->facts);
    sampler_facts(cut, problem, sampler);
    fact(cut, "fit_iterations", (double)bgemix_fit_iterations(fit));
    posterior_facts(cut, problem, posterior);
    assert_true(cut->writing || fgetc(cut->facts) == EOF);
    assert_int_equal(fclose(cut->facts), 0);
}

static bgemix_fit *new_fit(const struct problem *problem)
{
    bgemix_fit *fit;
    OK(bgemix_fit_new(problem->scorer, NULL, problem->options, &fit));
    return fit;
}

static void run_fit_to(bgemix_fit *fit, int64_t iteration)
{
    while (bgemix_fit_iterations(fit) < iteration) {
        assert_int_equal(bgemix_fit_state(fit), BGEMIX_FIT_RUNNING);
        OK(bgemix_fit_advance(fit, 0));
    }
}

/* A fit's "auto" may take the exact engine, where a lone sampler's never does. */
static bgemix_sampler *new_sampler(const struct cut *cut)
{
    struct problem problem =
        problem_of(cut->run, strcmp(cut->run->name, "exact") == 0 ? "sampler=exact" : "");
    bgemix_sampler *sampler = problem_sampler(&problem);
    problem_free(&problem);
    return sampler;
}

static void write_cut(struct cut *cut)
{
    static char bytes[MOST_BYTES];
    struct problem problem = problem_of(cut->run, "");
    bgemix_sampler *sampler = new_sampler(cut);
    bgemix_fit *fit = new_fit(&problem);
    bgemix_posterior *posterior;
    int64_t size,
        iteration = cut->late ? bgemix_sampler_burn_in(sampler) + cut->run->late : cut->run->early;
    OK(bgemix_sampler_advance(sampler, iteration));
    OK(bgemix_sampler_save(sampler, bytes, sizeof bytes, &size));
    OK(bgx_replace_file(path_of(cut, "sampler"), bytes, size));
    run_fit_to(fit, iteration);
    OK(bgemix_fit_save(fit, bytes, sizeof bytes, &size));
    OK(bgx_replace_file(path_of(cut, "checkpoint"), bytes, size));
    OK(bgemix_fit_posterior(fit, &posterior));
    OK(bgemix_posterior_write(posterior, path_of(cut, "bgx")));
    all_facts(cut, &problem, sampler, fit, posterior);
    bgemix_posterior_free(posterior);
    bgemix_fit_free(fit);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static void check_merge_with_a_new_run(const struct cut *cut, bgemix_posterior *saved)
{
    struct problem problem = problem_of(cut->run, "stream=1");
    bgemix_fit *fit = new_fit(&problem);
    bgemix_posterior *fresh;
    run_fit_to(fit, 2);
    OK(bgemix_fit_posterior(fit, &fresh));
    int64_t draws = bgemix_posterior_draws(saved) + bgemix_posterior_draws(fresh);
    OK(bgemix_posterior_merge(saved, fresh));
    assert_int_equal(bgemix_posterior_draws(saved), draws);
    bgemix_posterior_free(fresh);
    bgemix_fit_free(fit);
    problem_free(&problem);
}

static void open_cut(struct cut *cut)
{
    struct problem problem = problem_of(cut->run, "");
    bgemix_sampler *sampler = new_sampler(cut);
    bgemix_fit *fit = new_fit(&problem);
    bgemix_posterior *saved, *so_far;
    struct bgx_buffer state = {0}, checkpoint = {0};
    OK(bgx_read_file(path_of(cut, "sampler"), MOST_BYTES, &state));
    OK(bgx_read_file(path_of(cut, "checkpoint"), MOST_BYTES, &checkpoint));
    OK(bgemix_sampler_restore(sampler, state.bytes, state.size));
    OK(bgemix_fit_restore(fit, checkpoint.bytes, checkpoint.size));
    OK(bgemix_posterior_read(path_of(cut, "bgx"), &saved));
    OK(bgemix_fit_posterior(fit, &so_far));
    all_facts(cut, &problem, sampler, fit, saved);
    all_facts(cut, &problem, sampler, fit, so_far);
    check_merge_with_a_new_run(cut, saved);

    /* Both go on until burn-in is well behind them. */
    int64_t goal = bgemix_sampler_burn_in(sampler) + 2 * cut->run->late;
    OK(bgemix_sampler_advance(sampler, goal - bgemix_sampler_iterations(sampler)));
    run_fit_to(fit, goal);

    bgx_buffer_release(&state);
    bgx_buffer_release(&checkpoint);
    bgemix_posterior_free(saved);
    bgemix_posterior_free(so_far);
    bgemix_fit_free(fit);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static void visit_cuts(const char *folder, bool writing)
{
    for (size_t i = 0; i < 2 * sizeof runs / sizeof *runs; i++) {
        struct cut cut = {folder, &runs[i / 2], i % 2 == 1, writing, NULL};
        print_message("%s\n", path_of(&cut, "*"));
        (writing ? write_cut : open_cut)(&cut);
    }
}

static const char *folder_to_write;

TEST(write_default_runs)
{
    visit_cuts(folder_to_write, true);
}

TEST(default_runs_of_every_release_open_whole_and_go_on)
{
    glob_t found;
    assert_int_equal(glob("test/compatibility/saved/*/default-runs", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        visit_cuts(found.gl_pathv[i], false);
    globfree(&found);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest writer[] = {cmocka_unit_test(write_default_runs)};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(default_runs_of_every_release_open_whole_and_go_on)};
    folder_to_write = argv[1];
    return argc > 1 ? cmocka_run_group_tests(writer, NULL, NULL)
                    : cmocka_run_group_tests(tests, NULL, NULL);
}
