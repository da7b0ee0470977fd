/* The header's rule for threads, under ThreadSanitizer: `const` handles can be shared. */
#include "failure/handles.h"
#include "support/check.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum {
    THREADS = 4
};

struct worker {
    pthread_t thread;
    const struct handles *shared;
    uint64_t digest;
    int number;
    bool message_is_mine;
};

/* Takes and drops references to the shared dataset, and reads everything that is `const`. */
static uint64_t use_shared(const struct handles *shared)
{
    struct handles own = {0};
    double mean = 0;
    bool failed = bgemix_scorer_new(shared->dataset, shared->options, &own.scorer) ||
                  bgemix_sampler_new(shared->scorer, shared->dag, shared->prior, shared->options,
                                     &own.sampler) ||
                  bgemix_sampler_advance(own.sampler, 20) ||
                  bgemix_fit_posterior(shared->fit, &own.posterior) ||
                  bgemix_posterior_dataset(shared->posterior, &own.dataset) ||
                  bgemix_posterior_parameters(shared->posterior, 0, 1, &own.parameters) ||
                  bgemix_posterior_estimate(own.posterior, 0, BGEMIX_QUANTITY_WEIGHT, 0.9,
                                            shared->options, &mean, NULL, NULL, 1, 1, 1, 1) ||
                  bgemix_dag_copy(shared->dag, &own.dag);
    int32_t cpdag[NODES * NODES] = {0};
    int64_t neighbours = 0;
    failed = failed ||
             bgemix_dag_cpdag(shared->dag, shared->prior, cpdag, NODES, NODES, NODES, 1) ||
             bgemix_dag_neighbour_count(shared->dag, shared->prior, &neighbours);

    struct handles readable = *shared;
    readable.scorer = NULL; /* scoring takes it without `const` */
    uint64_t digest = handles_digest(&readable) + handles_digest(&own) + digest_of_new_fit(shared);
    handles_free(&own);
    digest = digest_bytes(digest + (uint64_t)neighbours, cpdag, sizeof cpdag);
    return failed ? 0 : digest_bytes(digest, &mean, sizeof mean);
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    worker->digest = use_shared(worker->shared);
    char name[32];
    int64_t size;
    (void)snprintf(name, sizeof name, "thread%d", worker->number);
    worker->message_is_mine =
        bgemix_options_get_string(worker->shared->options, name, NULL, 0, &size) &&
        strstr(bgemix_last_error(), name);
    return NULL;
}

TEST(threads_share_const_handles)
{
    for (const struct scenario *scenario = scenarios; scenario < scenarios + SCENARIOS;
         scenario++) {
        struct handles shared = handles_for(scenario);
        OK(bgemix_sampler_new(shared.scorer, NULL, NULL, shared.options, &shared.sampler));
        OK(bgemix_fit_new(shared.scorer, shared.prior, shared.options, &shared.fit));
        OK(run_fit(shared.fit));
        OK(bgemix_fit_posterior(shared.fit, &shared.posterior));

        /* The threads go first, so that they meet anything that is computed on first use. */
        struct worker workers[THREADS];
        for (int i = 0; i < THREADS; i++) {
            workers[i] = (struct worker){.shared = &shared, .number = i};
            assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
        }
        for (int i = 0; i < THREADS; i++)
            assert_int_equal(pthread_join(workers[i].thread, NULL), 0);
        assert_null(strstr(bgemix_last_error(), "thread"));

        uint64_t alone = use_shared(&shared);
        assert_int_not_equal(alone, 0);
        for (int i = 0; i < THREADS; i++) {
            assert_int_equal(workers[i].digest, alone);
            assert_true(workers[i].message_is_mine);
        }
        handles_free(&shared);
    }
}

static uint64_t edges_on_threads(const struct scenario *scenario, int64_t threads)
{
    struct handles h = handles_for(scenario);
    OK(bgemix_options_set_integer(h.options, "threads", threads));
    OK(bgemix_options_set_integer(h.options, "chains", 4));
    OK(bgemix_options_set_integer(h.options, "iterations", 200));
    OK(bgemix_fit_new(h.scorer, h.prior, h.options, &h.fit));
    while (bgemix_fit_state(h.fit) == BGEMIX_FIT_RUNNING)
        OK(bgemix_fit_advance(h.fit, 0.002));
    OK(bgemix_fit_posterior(h.fit, &h.posterior));
    OK(bgemix_comparison_new(h.dataset, h.prior, h.options, &h.comparison));
    OK(run_comparison(h.comparison));

    double results[NODES * NODES + 1];
    OK(bgemix_comparison_result(h.comparison, BGEMIX_MODEL_FULL, BGEMIX_RESULT_MEAN_LOG_DENSITY,
                                results));
    OK(bgemix_posterior_edges(h.posterior, BGEMIX_EDGES_CPDAG, results + 1, NODES, NODES, NODES,
                              1));
    handles_free(&h);
    return digest_bytes(0, results, sizeof results);
}

TEST(threaded_runs_equal_serial_ones)
{
    for (int i = 0; i < SCENARIOS; i++)
        assert_int_equal(edges_on_threads(&scenarios[i], 3), edges_on_threads(&scenarios[i], 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_const_handles),
        cmocka_unit_test(threaded_runs_equal_serial_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
