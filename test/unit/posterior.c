/* A posterior's summaries, against plain counts over the same states. */
#include "base/memory.h"
#include "posterior/states.h"
#include "record/label_block.h"
#include "sample/sampler.h"
#include "support/check.h"
#include "support/fitting.h"

#include <math.h>
#include <stdlib.h>

enum {
    M = 12,
    N = 5
};

struct run {
    bgemix_dataset *dataset;
    bgemix_sampler *sampler;
    bgemix_posterior *posterior;
    bgemix_dag *dag;
};

static struct run begin_run(enum table_kind kind, const char *settings)
{
    struct run run = {.dataset = two_group_table(M, N, kind)};
    run.sampler = chain_for(run.dataset, settings);
    OK(bgemix_posterior_new(run.sampler, &run.posterior));
    OK(bgemix_dag_new(N, &run.dag));
    return run;
}

static void end_run(struct run *run)
{
    bgemix_dataset_free(run->dataset);
    bgemix_sampler_free(run->sampler);
    bgemix_posterior_free(run->posterior);
    bgemix_dag_free(run->dag);
}

struct counts {
    double edges[2][N * N], components[M], best;
};

static void count_state(struct counts *counts, struct run *run)
{
    int32_t graphs[2][N * N];
    double log_posterior;
    OK(bgemix_sampler_dag(run->sampler, run->dag));
    OK(bgemix_dag_cpdag(run->dag, NULL, graphs[BGEMIX_EDGES_CPDAG], N, N, N, 1));
    OK(bgemix_dag_adjacency(run->dag, graphs[BGEMIX_EDGES_DAG], N, N, N, 1));
    for (int kind = 0; kind < 2; kind++)
        for (int pair = 0; pair < N * N; pair++)
            counts->edges[kind][pair] += graphs[kind][pair];
    counts->components[bgemix_sampler_components(run->sampler) - 1]++;
    OK(bgemix_sampler_log_posterior(run->sampler, &log_posterior));
    counts->best = fmax(counts->best, log_posterior);
}

static void check_even_trace(const bgemix_posterior *posterior, double last)
{
    static double iterations[4096];
    int64_t size;
    OK(bgemix_posterior_trace(posterior, 0, BGEMIX_TRACE_ITERATION, iterations, 4096, &size));
    assert_true(size >= 1000);
    double gap = iterations[1] - iterations[0];
    for (int64_t at = 1; at < size; at++)
        NEAR(iterations[at] - iterations[at - 1], gap, 0);
    assert_true(iterations[0] <= gap && iterations[size - 1] > last - gap);
}

TEST(tallies_are_counted_exactly_in_bounded_memory)
{
    const int tallies = 20000;
    struct run run = begin_run(TABLE_PLAIN, "sampler=paper");
    struct counts counts = {.best = -INFINITY};
    for (int t = 0; t < tallies; t++) {
        OK(bgemix_sampler_advance(run.sampler, 3));
        OK(bgemix_posterior_tally(run.posterior, run.sampler));
        count_state(&counts, &run);
    }
    double values[N * N], best;
    for (int kind = 0; kind < 2; kind++) {
        OK(bgemix_posterior_edges(run.posterior, kind, values, N, N, 1, N));
        for (int pair = 0; pair < N * N; pair++)
            NEAR(values[pair % N * N + pair / N], counts.edges[kind][pair] / tallies, 0);
    }
    int64_t size;
    OK(bgemix_posterior_component_probabilities(run.posterior, values, M, &size));
    for (int k = 0; k < M; k++)
        NEAR(k < size ? values[k] : 0, counts.components[k] / tallies, 0);
    OK(bgemix_posterior_state(run.posterior, BGEMIX_BEST_DRAW, NULL, NULL, 0, &best));
    NEAR(best, counts.best, 0);
    assert_int_equal(bgemix_posterior_draws(run.posterior), 0);
    assert_in_range(run.posterior->records[0].batch_count, 16, 24);
    check_even_trace(run.posterior, 3 * tallies);
    end_run(&run);
}

TEST(graphs_that_visit_very_many_pairs_keep_few_batches)
{
    enum {
        WIDE = 500,
        TALLIES = 20
    };
    bgemix_dataset *dataset = two_group_table(M, WIDE, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, "sampler=paper model=homogeneous");
    /* The counts need no score, so the sampler's graph is written directly. It is complete, which
     * puts every pair in its class. */
    bgemix_dag *dag = sampler->state->dag;
    for (int32_t to = 0; to < WIDE; to++)
        for (int32_t from = 0; from < to; from++)
            bgx_link(dag, from, to);
    struct bgx_record record = {0};
    for (int t = 0; t < TALLIES; t++)
        OK(bgx_record_observe(&record, &(struct bgx_moment){sampler->state, NULL, t, 0, true}, true,
                              false));
    assert_in_range(record.batch_count, 6, 9);
    int64_t counted = 0;
    for (int64_t b = 0; b < record.batch_count; b++)
        for (int64_t at = 0; at < record.batches[b].pairs; at++)
            counted += record.batches[b].edges[at].count[BGEMIX_EDGES_DAG];
    assert_int_equal(counted, TALLIES * dag->edges);
    bgx_record_release(&record);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

TEST(draws_read_back_and_give_the_coallocation)
{
    enum {
        DRAWS = 301
    };
    struct run run = begin_run(TABLE_PLAIN, "sampler=paper");
    double together[M][M] = {0}, values[M][M], log_posterior[2];
    int32_t allocation[2][M], graph[2][N * N];
    for (int r = 0; r < DRAWS; r++) {
        OK(bgemix_sampler_advance(run.sampler, 10));
        OK(bgemix_posterior_record(run.posterior, run.sampler));
        OK(bgemix_sampler_allocation(run.sampler, allocation[0], M));
        OK(bgemix_sampler_log_posterior(run.sampler, &log_posterior[0]));
        OK(bgemix_sampler_dag(run.sampler, run.dag));
        OK(bgemix_dag_adjacency(run.dag, graph[0], N, N, N, 1));
        OK(bgemix_posterior_state(run.posterior, r, run.dag, allocation[1], M, &log_posterior[1]));
        OK(bgemix_dag_adjacency(run.dag, graph[1], N, N, N, 1));
        assert_memory_equal(allocation[0], allocation[1], sizeof allocation[0]);
        assert_memory_equal(graph[0], graph[1], sizeof graph[0]);
        NEAR(log_posterior[1], log_posterior[0], 0);
        for (int i = 0; i < M; i++)
            for (int j = 0; j < M; j++)
                together[i][j] += allocation[0][i] == allocation[0][j];
    }
    OK(bgemix_posterior_coallocation(run.posterior, NULL, (double *)values, M, M, 1, M));
    for (int i = 0; i < M; i++)
        for (int j = 0; j < M; j++)
            NEAR(values[i][j], together[i][j] / DRAWS, 0);
    const int64_t subset[] = {7, 2, 7};
    OK(bgemix_posterior_coallocation(run.posterior, subset, (double *)values, 3, 3, M, 1));
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            NEAR(values[i][j], together[subset[i]][subset[j]] / DRAWS, 0);
    end_run(&run);
}

TEST(labels_of_any_width_are_counted_together)
{
    static const int32_t sizes[][2] = {{1, 1}, {2, 256}, {256, 129}, {257, 128}, {65536, 200}};
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (size_t size = 0; size < sizeof sizes / sizeof *sizes; size++) {
        int32_t components = sizes[size][0], count = sizes[size][1], together[M][M] = {0};
        struct bgx_draw *draws[BGX_BLOCK_DRAWS];
        for (int32_t r = 0; r < count; r++) {
            /* The labels differ from the largest in one binary digit at most. */
            int32_t labels[M];
            draws[r] = bgx_draw_new(0, 0);
            struct bgx_allocation *made = draws[r]->allocation = bgx_allocation_new(M, components);
            for (int i = 0; i < M; i++) {
                labels[i] = (components - 1) & ~(1 << bgx_random_below(&random, 17));
                if (bgx_label_size(components) == 1)
                    ((unsigned char *)made->storage)[i] = (unsigned char)labels[i];
                else
                    made->storage[i] = (uint16_t)labels[i];
                for (int j = 0; j <= i; j++)
                    together[i][j] += labels[i] == labels[j];
            }
        }
        bgx_slice slices[M * BGX_SLICES_PER_ROW];
        struct bgx_label_block block = {.rows = M, .slices = slices};
        bgx_label_block_fill(&block, draws, count);
        for (int i = 0; i < M; i++)
            for (int j = 0; j <= i; j++)
                assert_int_equal(bgx_count_together(&block, i, j), together[i][j]);
        for (int32_t r = 0; r < count; r++)
            bgx_draw_free(draws[r]);
    }
}

/* A posterior that is asked as it grows ends with the diagnostics of one that is asked only once.
 */
TEST(diagnostics_follow_new_draws_and_merges)
{
    double values[2][2][BGEMIX_DIAGNOSTIC_COALLOCATION_ERROR + 1];
    for (int asked = 0; asked < 4; asked++) {
        struct run run = begin_run(TABLE_PLAIN, "sampler=paper");
        struct run other = begin_run(TABLE_PLAIN, "sampler=paper stream=1");
        for (int stage = 0; stage < 2; stage++) {
            bool merges = asked / 2 && stage == 1;
            struct run *growing = merges ? &other : &run;
            for (int r = 0; r < 40; r++) {
                OK(bgemix_sampler_advance(growing->sampler, 10));
                OK(bgemix_posterior_record(growing->posterior, growing->sampler));
            }
            if (merges)
                OK(bgemix_posterior_merge(run.posterior, other.posterior));
            for (int32_t i = 0; (asked % 2 || stage == 1) && i < LENGTH(values[0][0]); i++)
                OK(bgemix_posterior_diagnostic(run.posterior, i, &values[asked / 2][asked % 2][i]));
        }
        end_run(&run);
        end_run(&other);
    }
    for (int merged = 0; merged < 2; merged++)
        assert_memory_equal(values[merged][0], values[merged][1], sizeof values[0][0]);
}

static void tally_graph(struct run *run, const char *model, int64_t length, int times)
{
    OK(bgemix_dag_parse(run->dag, BGEMIX_FORMAT_MODEL_STRING, NULL, model, length));
    OK(bgemix_sampler_set_dag(run->sampler, run->dag));
    while (times-- > 0)
        OK(bgemix_posterior_tally(run->posterior, run->sampler));
}

TEST(the_network_points_an_edge_only_on_a_clear_difference)
{
    /* X1 - X2 has 1 against 0.8, and X3 -> X2 has 0.2; X3 -> X5 <- X4 has 0.8 against 0. */
    static const char usual[] = "[X2|X1][X5|X3:X4]", rare[] = "[X2|X1:X3]";
    struct run run = begin_run(TABLE_PLAIN, "sampler=paper");
    tally_graph(&run, usual, sizeof usual - 1, 8);
    tally_graph(&run, rare, sizeof rare - 1, 2);
    int32_t network[N * N], expected[N * N] = {[1] = 1, [N] = 1, [2 * N + 4] = 1, [3 * N + 4] = 1};
    OK(bgemix_posterior_network(run.posterior, 0.5, network, N, N, N, 1));
    assert_memory_equal(network, expected, sizeof network);
    expected[2 * N + 4] = expected[3 * N + 4] = 0;
    OK(bgemix_posterior_network(run.posterior, 0.8, network, N, N, N, 1));
    assert_memory_equal(network, expected, sizeof network);
    FAILS(bgemix_posterior_network(run.posterior, NAN, network, N, N, N, 1), BGEMIX_ERROR_ARGUMENT,
          "threshold");
    end_run(&run);
}

TEST(imputations_summarize_the_draws_in_the_units_of_the_data)
{
    enum {
        DRAWS = 201
    };
    struct run run = begin_run(TABLE_WITH_HOLES, "sampler=mcmc");
    for (int r = 0; r < DRAWS; r++) {
        OK(bgemix_sampler_advance(run.sampler, 1));
        OK(bgemix_posterior_record(run.posterior, run.sampler));
    }
    double summary[2][3];
    OK(bgemix_posterior_imputations(run.posterior, 0.9, (double *)summary, 2, 3, 3, 1));
    for (int cell = 0; cell < 2; cell++) {
        int variable = cell * (N - 1), below = 0, above = 0;
        double sum = 0;
        for (int r = 0; r < DRAWS; r++) {
            double value =
                run.dataset->center[variable] +
                run.dataset->scale[variable] * bgx_posterior_draw(run.posterior, r)->latent[cell];
            sum += value;
            below += value < summary[cell][1] - 1e-9;
            above += value > summary[cell][2] + 1e-9;
        }
        CLOSE(summary[cell][0], sum / DRAWS, 1e-12);
        assert_int_equal(below, 10);
        assert_int_equal(above, 10);
    }
    FAILS(bgemix_posterior_imputations(run.posterior, 1, (double *)summary, 2, 3, 3, 1),
          BGEMIX_ERROR_ARGUMENT, "level");
    end_run(&run);
}

TEST(bad_calls_are_refused)
{
    struct run run = begin_run(TABLE_PLAIN, "sampler=paper");
    bgemix_posterior *posterior = run.posterior;
    double values[M * M];
    int32_t count;
    int64_t size;
    FAILS(bgemix_posterior_edges(posterior, 0, values, N, N, N, 1), BGEMIX_ERROR_UNDEFINED, "yet");
    FAILS(bgemix_posterior_cluster_count(posterior, &count), BGEMIX_ERROR_UNDEFINED, "yet");
    FAILS(bgemix_posterior_verdict(posterior, &count, NULL, 0, NULL), BGEMIX_ERROR_UNDEFINED,
          "yet");
    FAILS(bgemix_posterior_state(posterior, BGEMIX_BEST_DRAW, NULL, NULL, 0, NULL),
          BGEMIX_ERROR_UNDEFINED, "yet");

    OK(bgemix_posterior_record(posterior, run.sampler));
    for (int32_t diagnostic = 0; diagnostic <= BGEMIX_DIAGNOSTIC_COALLOCATION_ERROR; diagnostic++)
        FAILS(bgemix_posterior_diagnostic(posterior, diagnostic, values), BGEMIX_ERROR_UNDEFINED,
              "too few");
    FAILS(bgemix_posterior_log_evidence(posterior, values), BGEMIX_ERROR_UNDEFINED, "exact");
    FAILS(bgemix_posterior_edges(posterior, 6, values, N, N, N, 1), BGEMIX_ERROR_ARGUMENT, "kind");
    FAILS(bgemix_posterior_edges(posterior, 0, values, N, 4, N, 1), BGEMIX_ERROR_ARGUMENT, "5 x 5");
    FAILS(bgemix_posterior_state(posterior, 1, NULL, NULL, 0, NULL), BGEMIX_ERROR_ARGUMENT, "draw");
    FAILS(bgemix_posterior_trace(posterior, 1, 0, NULL, 0, &size), BGEMIX_ERROR_ARGUMENT, "chain");
    FAILS(bgemix_posterior_coallocation(posterior, (int64_t[]){M}, values, 1, 1, 1, 1),
          BGEMIX_ERROR_ARGUMENT, "row 12");

    bgemix_sampler *other = chain_for(run.dataset, "sampler=paper model=full");
    FAILS(bgemix_posterior_record(posterior, other), BGEMIX_ERROR_ARGUMENT, "other settings");
    assert_int_equal(bgemix_posterior_draws(posterior), 1);
    bgemix_sampler_free(other);
    end_run(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tallies_are_counted_exactly_in_bounded_memory),
        cmocka_unit_test(graphs_that_visit_very_many_pairs_keep_few_batches),
        cmocka_unit_test(draws_read_back_and_give_the_coallocation),
        cmocka_unit_test(labels_of_any_width_are_counted_together),
        cmocka_unit_test(diagnostics_follow_new_draws_and_merges),
        cmocka_unit_test(the_network_points_an_edge_only_on_a_clear_difference),
        cmocka_unit_test(imputations_summarize_the_draws_in_the_units_of_the_data),
        cmocka_unit_test(bad_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
