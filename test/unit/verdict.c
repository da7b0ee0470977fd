/* The verdict, on chains whose states are set by hand so that each check fails alone. */
#include "base/random.h"
#include "support/check.h"
#include "support/fitting.h"

#include <stdio.h>

enum {
    M = 8,
    CHAINS = 4,
    LENGTH = 2000
};

/* Mirror images in the data make states that differ while their log posteriors do not: the two
 * directions of the one edge, and the two ways to pair off the rows. */
static bgemix_dataset *symmetric_table(void)
{
    const double values[M][2] = {{1, 1}, {-1, 1}, {1, -1}, {-1, -1},
                                 {2, 2}, {-2, 2}, {2, -2}, {-2, -2}};
    bgemix_dataset *dataset = NULL;
    OK(bgemix_dataset_new((const double *)values, M, 2, 2, 1, NULL, NULL, NULL, 0, NULL, &dataset));
    return dataset;
}

struct choice {
    bool reversed, other_pairing, extra_component, no_edge;
};

typedef struct choice chooser(int chain, int step, struct bgx_random *random);

static void set_state(bgemix_sampler *sampler, bgemix_dag *dag, struct choice choice)
{
    int32_t adjacency[4] = {0, !choice.reversed && !choice.no_edge, choice.reversed, 0},
            allocation[M];
    for (int32_t i = 0; i < M; i++)
        allocation[i] = choice.other_pairing ? i % 2 : i / 2 % 2;
    if (choice.extra_component)
        allocation[0] = 2;
    OK(bgemix_dag_set_adjacency(dag, adjacency, 2, 2, 2, 1));
    OK(bgemix_sampler_set_dag(sampler, dag));
    OK(bgemix_sampler_set_allocation(sampler, allocation, M));
}

/* Keeps every `thinning`th state as a draw. */
static int32_t verdict_on(chooser *choose, int chains, int length, int thinning, const char *words)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    bgemix_dataset *dataset = symmetric_table();
    bgemix_posterior *all = NULL;
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(2, &dag));
    for (int chain = 0; chain < chains; chain++) {
        char settings[64];
        (void)snprintf(settings, sizeof settings, "sampler=paper stream=%d", chain);
        bgemix_sampler *sampler = chain_for(dataset, settings);
        bgemix_posterior *one = NULL;
        OK(bgemix_posterior_new(sampler, &one));
        for (int step = 0; step < length; step++) {
            set_state(sampler, dag, choose(chain, step, &random));
            OK(step % thinning ? bgemix_posterior_tally(one, sampler)
                               : bgemix_posterior_record(one, sampler));
        }
        if (all) {
            OK(bgemix_posterior_merge(all, one));
            bgemix_posterior_free(one);
        } else {
            all = one;
        }
        bgemix_sampler_free(sampler);
    }
    int32_t converged = verdict_with(all, words);
    bgemix_posterior_free(all);
    bgemix_dag_free(dag);
    bgemix_dataset_free(dataset);
    return converged;
}

static bool chance(struct bgx_random *random, double probability)
{
    return bgx_random_uniform(random) < probability;
}

#define CHOOSER(name, ...)                                                                         \
    static struct choice name(int chain, int step, struct bgx_random *random)                      \
    {                                                                                              \
        (void)chain, (void)step, (void)random;                                                     \
        return (struct choice){__VA_ARGS__};                                                       \
    }

CHOOSER(independent, chance(random, 0.5), chance(random, 0.5), chance(random, 0.3), false)
CHOOSER(constant, .reversed = false)
CHOOSER(edge_stuck, .reversed = chain == 1)
CHOOSER(edge_lost, .no_edge = chain == 1)
CHOOSER(edge_drifting, .reversed = chance(random, step < LENGTH / 2 ? 0.3 : 0.7))
CHOOSER(rows_stuck, .other_pairing = chain == 1)
CHOOSER(one_brief_excursion, .extra_component = chain == 1 && step >= 500 && step < 560)
CHOOSER(one_long_excursion, .extra_component = chain == 1 && step >= 500 && step < 700)

TEST(chains_that_agree_pass)
{
    assert_true(verdict_on(independent, CHAINS, LENGTH, 1, "the 4 chains agree"));
    assert_true(verdict_on(independent, 1, CHAINS * LENGTH, 1, "more `chains`"));
    assert_true(verdict_on(constant, CHAINS, LENGTH, 1, "Converged"));
    assert_true(verdict_on(one_brief_excursion, CHAINS, LENGTH, 1, "Converged"));
}

TEST(each_kind_of_disagreement_fails_by_name)
{
    assert_false(verdict_on(edge_stuck, CHAINS, LENGTH, 1, "differ by 1 on an edge"));
    assert_false(verdict_on(edge_drifting, 1, LENGTH, 1, "the halves of the chain differ"));
    assert_false(verdict_on(edge_drifting, CHAINS, LENGTH, 1, "standard error of an edge"));
    assert_false(verdict_on(rows_stuck, CHAINS, LENGTH, 1, "differ by 1 on a co-allocation"));
    assert_false(verdict_on(one_long_excursion, CHAINS, LENGTH, 1, "the number of components"));
}

TEST(a_failure_says_what_the_chains_agree_on)
{
    assert_false(verdict_on(rows_stuck, CHAINS, LENGTH, 1, "agree within 0.1 on every edge"));
    /* The two directions are one equivalence class. */
    assert_false(verdict_on(edge_stuck, CHAINS, LENGTH, 1, "agree within 0.1 on every edge"));
    assert_false(verdict_on(edge_lost, CHAINS, LENGTH, 1, "Of the 1 in doubt, 0 differ only"));
}

TEST(short_runs_fail_and_say_what_to_do)
{
    assert_false(verdict_on(constant, CHAINS, 20, 1, "too short"));
    assert_false(verdict_on(independent, CHAINS, 200, 1, "`max_time`"));
    assert_false(verdict_on(independent, CHAINS, 200, 1, "times the length"));
}

TEST(few_draws_pass_with_a_caution_unless_they_disagree)
{
    assert_true(verdict_on(independent, CHAINS, LENGTH, 100, "raise `draws`"));
    assert_false(verdict_on(rows_stuck, CHAINS, LENGTH, 100, "co-allocation"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chains_that_agree_pass),
        cmocka_unit_test(each_kind_of_disagreement_fails_by_name),
        cmocka_unit_test(a_failure_says_what_the_chains_agree_on),
        cmocka_unit_test(short_runs_fail_and_say_what_to_do),
        cmocka_unit_test(few_draws_pass_with_a_caution_unless_they_disagree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
