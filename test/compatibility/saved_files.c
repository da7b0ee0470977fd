/*
 * Opens the files that earlier releases saved, and finds in them what was there when they were
 * written. Given a folder, it writes a new set there instead.
 *
 * The facts below are those that the released files were written with, so none of them may change.
 */
#include "base/file.h"
#include "compatibility/saved_problem.h"
#include "support/check.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROWS = 10,
    NODES = 3,
    MOST_BYTES = 1 << 16
};

static const char *folder;
static FILE *facts;
static int writing;

struct run {
    bgemix_sampler *sampler;
    bgemix_fit *fit;
};

static const char *in_folder(const char *name)
{
    static char path[1024];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

/* Writes the next line of facts.txt, or holds the value to it. */
static void fact(const char *name, double value)
{
    if (writing) {
        assert_true(fprintf(facts, "%s %.12g\n", name, value) > 0);
        return;
    }
    char line[128];
    assert_non_null(fgets(line, sizeof line, facts));
    assert_memory_equal(line, name, strlen(name));
    CLOSE(value, strtod(line + strlen(name), NULL), 1e-9);
}

/* The graph, and each half of the allocation, are written as the digits of one number. */
static void state_facts(const bgemix_dag *dag, const int32_t *allocation, double log_posterior)
{
    double edges = 0, halves[2] = {0};
    for (int32_t pair = 0; pair < NODES * NODES; pair++)
        edges = 2 * edges + bgemix_dag_has_edge(dag, pair / NODES, pair % NODES);
    for (int row = 0; row < ROWS; row++)
        halves[row % 2] = 10 * halves[row % 2] + allocation[row];
    fact("graph", edges);
    fact("even_rows", halves[0]);
    fact("odd_rows", halves[1]);
    fact("log_posterior", log_posterior);
}

static void sampler_facts(bgemix_sampler *sampler)
{
    bgemix_dag *dag;
    int32_t allocation[ROWS];
    double log_posterior;
    OK(bgemix_dag_new(NODES, &dag));
    OK(bgemix_sampler_dag(sampler, dag));
    OK(bgemix_sampler_allocation(sampler, allocation, ROWS));
    OK(bgemix_sampler_log_posterior(sampler, &log_posterior));
    fact("sampler_iterations", (double)bgemix_sampler_iterations(sampler));
    state_facts(dag, allocation, log_posterior);
    bgemix_dag_free(dag);
}

static void input_facts(const bgemix_posterior *posterior, const bgemix_dag *dag)
{
    bgemix_dataset *dataset;
    bgemix_options *options;
    bgemix_graph_prior *prior;
    OK(bgemix_posterior_dataset(posterior, &dataset));
    OK(bgemix_posterior_options(posterior, &options));
    OK(bgemix_posterior_graph_prior(posterior, &prior));
    double values[ROWS * NODES], log_weight;
    char text[16];
    int64_t size;
    OK(bgemix_dataset_values(dataset, values, ROWS, NODES, NODES, 1));
    assert_memory_equal(bgemix_dataset_variable_name(dataset, 0), saved_table, 7);
    assert_true(isnan(values[7]));
    NEAR(values[ROWS * NODES - 1], -1.75, 1e-12);
    OK(bgemix_options_get_string(options, "model", text, sizeof text, &size));
    assert_string_equal(text, "full");
    OK(bgemix_graph_prior_log_weight(prior, dag, &log_weight));
    fact("log_prior", log_weight);
    bgemix_graph_prior_free(prior);
    bgemix_options_free(options);
    bgemix_dataset_free(dataset);
}

static void posterior_facts(const bgemix_posterior *posterior)
{
    bgemix_dag *dag;
    OK(bgemix_dag_new(NODES, &dag));
    fact("chains", bgemix_posterior_chains(posterior));
    fact("draws", (double)bgemix_posterior_draws(posterior));
    for (int64_t draw = BGEMIX_BEST_DRAW; draw < bgemix_posterior_draws(posterior); draw++) {
        int32_t allocation[ROWS];
        double log_posterior;
        OK(bgemix_posterior_state(posterior, draw, dag, allocation, ROWS, &log_posterior));
        state_facts(dag, allocation, log_posterior);
    }
    double values[64];
    int64_t size;
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG, values, NODES, NODES, NODES, 1));
    for (int pair = 0; pair < NODES * NODES; pair++)
        fact("edge", values[pair]);
    OK(bgemix_posterior_imputations(posterior, 0.9, values, 1, 3, 3, 1));
    fact("imputed", values[0]);
    OK(bgemix_posterior_trace(posterior, 1, BGEMIX_TRACE_LOG_POSTERIOR, values, 64, &size));
    fact("trace_end", values[size - 1]);
    input_facts(posterior, dag);
    bgemix_dag_free(dag);
}

static void all_facts(struct run run, const bgemix_posterior *posterior)
{
    facts = fopen(in_folder("facts.txt"), writing ? "w" : "r");
    assert_non_null(facts);
    sampler_facts(run.sampler);
    posterior_facts(posterior);

    bgemix_posterior *so_far;
    OK(bgemix_fit_posterior(run.fit, &so_far));
    fact("fit_iterations", (double)bgemix_fit_iterations(run.fit));
    posterior_facts(so_far);
    bgemix_posterior_free(so_far);
    assert_true(writing || fgetc(facts) == EOF);
    assert_int_equal(fclose(facts), 0);
}

static struct run new_run(void)
{
    bgemix_options *options = options_from(saved_settings);
    bgemix_dataset *dataset;
    bgemix_graph_prior *prior;
    bgemix_scorer *scorer;
    struct run run;
    OK(bgemix_dataset_parse(saved_table, sizeof saved_table - 1, options, &dataset));
    OK(bgemix_graph_prior_new(dataset, options, &prior));
    OK(add_saved_knowledge(prior));
    OK(bgemix_scorer_new(dataset, options, &scorer));
    OK(bgemix_sampler_new(scorer, NULL, prior, options, &run.sampler));
    OK(bgemix_fit_new(scorer, prior, options, &run.fit));
    bgemix_scorer_free(scorer);
    bgemix_graph_prior_free(prior);
    bgemix_dataset_free(dataset);
    bgemix_options_free(options);
    return run;
}

/* Both must be able to go on from where they were saved. */
static void end_run(struct run run)
{
    assert_int_equal(bgemix_fit_state(run.fit), BGEMIX_FIT_RUNNING);
    OK(bgemix_fit_advance(run.fit, INFINITY));
    assert_int_equal(bgemix_fit_iterations(run.fit), 60);
    OK(bgemix_sampler_advance(run.sampler, 5));
    bgemix_sampler_free(run.sampler);
    bgemix_fit_free(run.fit);
}

TEST(write_saved_files)
{
    static char bytes[MOST_BYTES];
    int64_t size;
    struct run run = new_run();
    OK(bgemix_sampler_advance(run.sampler, 25));
    OK(bgemix_sampler_save(run.sampler, bytes, sizeof bytes, &size));
    OK(bgx_replace_file(in_folder("sampler.bin"), bytes, size));
    while (bgemix_fit_iterations(run.fit) < 35)
        OK(bgemix_fit_advance(run.fit, 0));
    OK(bgemix_fit_save(run.fit, bytes, sizeof bytes, &size));
    OK(bgx_replace_file(in_folder("checkpoint.bin"), bytes, size));

    struct run whole = new_run();
    bgemix_posterior *posterior;
    OK(bgemix_fit_advance(whole.fit, INFINITY));
    OK(bgemix_fit_posterior(whole.fit, &posterior));
    OK(bgemix_posterior_write(posterior, in_folder("posterior.bgx")));
    bgemix_sampler_free(whole.sampler);
    bgemix_fit_free(whole.fit);

    all_facts(run, posterior);
    bgemix_posterior_free(posterior);
    end_run(run);
}

static void open_saved_files(void)
{
    struct run run = new_run();
    struct bgx_buffer sampler = {0}, checkpoint = {0};
    bgemix_posterior *posterior;
    OK(bgx_read_file(in_folder("sampler.bin"), MOST_BYTES, &sampler));
    OK(bgx_read_file(in_folder("checkpoint.bin"), MOST_BYTES, &checkpoint));
    OK(bgemix_sampler_restore(run.sampler, sampler.bytes, sampler.size));
    OK(bgemix_fit_restore(run.fit, checkpoint.bytes, checkpoint.size));
    OK(bgemix_posterior_read(in_folder("posterior.bgx"), &posterior));
    all_facts(run, posterior);
    end_run(run);
    bgemix_posterior_free(posterior);
    bgx_buffer_release(&sampler);
    bgx_buffer_release(&checkpoint);
}

TEST(files_of_every_release_open_whole)
{
    glob_t found;
    assert_int_equal(glob("test/compatibility/saved/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        folder = found.gl_pathv[i];
        print_message("%s\n", folder);
        open_saved_files();
    }
    globfree(&found);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest writer[] = {cmocka_unit_test(write_saved_files)};
    const struct CMUnitTest tests[] = {cmocka_unit_test(files_of_every_release_open_whole)};
    writing = argc > 1;
    folder = argv[1];
    return writing ? cmocka_run_group_tests(writer, NULL, NULL)
                   : cmocka_run_group_tests(tests, NULL, NULL);
}
