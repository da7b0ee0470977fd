/* Posteriors with two modes: chains must start in both, cross between them, or say that they
 * differ. */
#include "sample/burn_in.h"
#include "sample/sampler.h"
#include "search/pilot.h"
#include "support/check.h"
#include "support/fitting.h"
#include "support/joined.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

TEST(a_large_table_with_hard_blocks_converges_only_when_right)
{
    const struct block_recipe recipes[] = {
        hard_blocks[0], hard_blocks[2], {9, 1, 1}, {9, 1, 2}, {9, 1, 3}};
    struct joined joined = joined_new(recipes, 5);
    int converged = 0, wrong = 0;
    for (int iterations = 100, seed = 1; iterations <= run_length(10000); iterations *= 3, seed++) {
        char settings[64];
        (void)snprintf(settings, sizeof settings, "iterations=%d burn_in=%d tolerance=0.1 seed=%d",
                       iterations, iterations / 10, seed);
        bgemix_posterior *posterior = joined_fit(&joined, settings);
        bool passed = verdict_with(posterior, "onverged"),
             off = joined_error(&joined, posterior) > 0.1;
        assert_false(passed && off);
        converged += passed;
        wrong += off;
        bgemix_posterior_free(posterior);
    }
    assert_true(wrong > 0);
    NEAR_AT_FULL_LENGTH(converged > 0, 1, 0);
    joined_release(&joined);
}

/* Runs a chain through its burn-in. */
static bgemix_sampler *after_burn_in(const bgemix_dataset *dataset, const char *settings, int seed)
{
    char all[128];
    (void)snprintf(all, sizeof all, "%s seed=%d", settings, seed);
    bgemix_sampler *sampler = chain_for(dataset, all);
    OK(bgemix_sampler_advance(sampler, bgemix_sampler_burn_in(sampler)));
    return sampler;
}

/* Four blobs at the corners of a square can be paired off in two ways, one a little better. */
TEST(restarts_leave_chains_in_both_clusterings)
{
    enum {
        M = 200,
        SEEDS = 40
    };
    double values[M][2];
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int row = 0; row < M; row += 8) {
        double noise[] = {bgx_random_normal(&random), bgx_random_normal(&random)};
        for (int i = 0; i < 8; i++) {
            values[row + i][0] = (i & 1 ? 1 : -1) * (6 + 1.005 * noise[i / 4]);
            values[row + i][1] = (i & 2 ? 1 : -1) * (6 + noise[1 - i / 4]);
        }
    }
    bgemix_dataset *dataset;
    OK(bgemix_dataset_new((const double *)values, M, 2, 2, 1, NULL, NULL, NULL, 0, NULL, &dataset));
    int by_rows = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
        bgemix_sampler *sampler = after_burn_in(dataset, "components=2 burn_in=130", seed);
        by_rows += sampler->state->allocation[0] == sampler->state->allocation[1];
        bgemix_sampler_free(sampler);
    }
    assert_in_range(by_rows, SEEDS / 5, SEEDS - SEEDS / 5);
    bgemix_dataset_free(dataset);
}

/* Makes one of a fit's chains, passes it through a checkpoint, and runs a pilot's shakes alone. */
static int components_after_shakes(bgemix_sampler *sampler, const bgemix_scorer *scorer, int index)
{
    bgemix_sampler *chain;
    struct bgx_pilot *pilot;
    OK(bgx_sampler_new_chain(sampler->state->problem, scorer, sampler->options, index, &chain));
    struct saved saved = saved_sampler(chain);
    OK(bgemix_sampler_restore(sampler, saved.bytes, saved.size));
    OK(bgx_pilot_new(sampler->state, BGX_AS_IT_IS, &sampler->random, &pilot));
    OK(bgx_pilot_run(pilot, &BGX_NO_DEADLINE));
    int components = pilot->state->statistics.components;
    bgx_pilot_free(pilot);
    free(saved.bytes);
    bgemix_sampler_free(chain);
    return components;
}

/* Two blobs are only just far enough apart to pay for a second component. Were the chains alike,
 * the two counts would differ by about 4. */
TEST(shakes_take_neighbouring_chains_to_different_clusterings)
{
    enum {
        M = 200,
        PAIRS = 40
    };
    double values[M][2];
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int row = 0; row < M; row++) {
        values[row][0] = bgx_random_normal(&random) + 3 * (row % 2);
        values[row][1] = bgx_random_normal(&random);
    }
    bgemix_dataset *dataset;
    bgemix_scorer *scorer;
    OK(bgemix_dataset_new((const double *)values, M, 2, 2, 1, NULL, NULL, NULL, 0, NULL, &dataset));
    bgemix_sampler *sampler = chain_for(dataset, "preset=adaptive initial_components=2");
    OK(bgemix_scorer_new(dataset, sampler->options, &scorer));
    int divided[2] = {0};
    for (int chain = 0; chain < 2 * PAIRS; chain++)
        divided[chain % 2] += components_after_shakes(sampler, scorer, chain) > 1;
    assert_in_range(divided[1] - divided[0], 16, PAIRS);
    bgemix_scorer_free(scorer);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

static int searches_in(bgemix_sampler *sampler, int64_t burn_in, const char *tag)
{
    int searches = 0;
    for (int64_t now = 0; now < burn_in; now++) {
        struct bgx_agenda agenda = {0};
        OK(bgx_agenda_add_burn_in(&agenda, &sampler->moves, &sampler->schedule, now, burn_in));
        bool found = false;
        for (int32_t i = 0; i < agenda.count; i++)
            found |= agenda.stages[i].move && strcmp(agenda.stages[i].move->type->tag, tag) == 0;
        searches += found;
    }
    return searches;
}

TEST(a_longer_burn_in_searches_longer)
{
    bgemix_dataset *dataset = two_group_table(50, 6, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, "");
    int64_t usual = bgemix_sampler_burn_in(sampler);
    for (int climbs = 0; climbs < 2; climbs++) {
        const char *tag = climbs ? "clmb" : "rstr";
        assert_true(searches_in(sampler, usual, tag) > 0);
        assert_int_equal(searches_in(sampler, 10 * usual + 7, tag),
                         10 * searches_in(sampler, usual, tag));
    }
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_table_with_hard_blocks_converges_only_when_right),
        cmocka_unit_test(restarts_leave_chains_in_both_clusterings),
        cmocka_unit_test(shakes_take_neighbouring_chains_to_different_clusterings),
        cmocka_unit_test(a_longer_burn_in_searches_longer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
