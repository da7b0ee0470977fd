/* Saved runs outlive the tuning that they were made with. Each test plays another release, by
 * changing what "auto" came to in a run before saving it. */
#include "fit/fit.h"
#include "support/check.h"
#include "support/fitting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int64_t proposals(const bgemix_sampler *sampler, const char *move)
{
    int64_t proposed = -1;
    const char *name;
    for (int32_t index = 0; (name = bgemix_sampler_move_counts(sampler, index, &proposed, NULL));
         index++)
        if (strcmp(name, move) == 0)
            return proposed;
    return -1;
}

TEST(a_sampler_takes_on_the_saved_burn_in_unless_one_was_asked_for)
{
    bgemix_dataset *dataset = two_group_table(20, 4, TABLE_PLAIN);
    bgemix_sampler *other = chain_for(dataset, ""), *sampler = chain_for(dataset, "");
    int64_t burn_in = other->options->burn_in += 100;
    OK(bgemix_sampler_advance(other, 30));
    struct saved saved = saved_sampler(other);
    OK(bgemix_sampler_restore(sampler, saved.bytes, saved.size));
    assert_int_equal(bgemix_sampler_burn_in(sampler), burn_in);

    OK(bgemix_sampler_advance(other, burn_in));
    OK(bgemix_sampler_advance(sampler, burn_in));
    struct saved expected = saved_sampler(other);
    assert_same_bytes(expected, saved_sampler(sampler));

    bgemix_sampler *particular = chain_for(dataset, "burn_in=77");
    FAILS(bgemix_sampler_restore(particular, saved.bytes, saved.size), BGEMIX_ERROR_FORMAT,
          "other settings");
    free(saved.bytes);
    free(expected.bytes);
    bgemix_sampler_free(particular);
    bgemix_sampler_free(other);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

/* The other release changed single edges where this one reorders, and was saved within an
 * iteration. */
TEST(a_move_that_has_gone_is_dropped_and_a_new_one_is_built)
{
    bgemix_dataset *dataset = two_group_table(500, 6, TABLE_WITH_HOLES);
    bgemix_sampler *other = chain_for(dataset, "burn_in=0"),
                   *sampler = chain_for(dataset, "burn_in=0");
    other->schedule.excursions = other->schedule.exchanges = 0;
    other->schedule.single_edges = 20;
    other->ordinary.count = 0;
    bgx_moves_release(&other->moves);
    OK(bgx_sampler_complete(other));
    OK(bgemix_sampler_advance(other, 5));
    while (other->cursor.stage < other->structure_stages)
        OK(bgemix_sampler_advance_within(other, 1, 0));
    assert_true(proposals(other, "single edge") > 0);

    double expected, found;
    struct saved saved = saved_sampler(other);
    OK(bgemix_sampler_restore(sampler, saved.bytes, saved.size));
    OK(bgemix_sampler_log_posterior(other, &expected));
    OK(bgemix_sampler_log_posterior(sampler, &found));
    NEAR(found, expected, 0);
    assert_int_equal(bgemix_sampler_iterations(sampler), bgemix_sampler_iterations(other));
    assert_int_equal(proposals(sampler, "toggle parent"), proposals(other, "toggle parent"));
    assert_false(bgx_cursor_has_moved(&sampler->cursor));
    OK(bgemix_sampler_advance(sampler, 1));
    assert_int_equal(proposals(sampler, "single edge"), 0);
    assert_true(proposals(sampler, "swap with replica") > 0);
    free(saved.bytes);
    bgemix_sampler_free(other);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

/* The other release took the chain where this one takes the exact engine, and ran three of them,
 * with a longer burn-in, fewer draws and rarer tallies. */
TEST(a_fit_is_finished_by_the_plan_that_it_began_with)
{
    bgemix_dataset *dataset = two_group_table(20, 4, TABLE_LABELLED);
    bgemix_fit *other = fit_for(dataset, "tolerance=0.2 sampler=mcmc chains=3");
    other->options->sampler = BGX_SAMPLER_AUTO;
    other->options->chains = BGX_AUTO;
    other->plan.draws = 90;
    other->plan.tally_every = 2;
    other->plan.burn_in += 100;
    for (int32_t c = 0; c < 3; c++)
        other->chains[c].sampler->options->burn_in = other->plan.burn_in;
    while (bgemix_fit_iterations(other) < other->plan.burn_in + 50)
        OK(bgemix_fit_advance(other, 0));

    struct saved checkpoint = saved_fit(other);
    bgemix_fit *fit = fit_for(dataset, "tolerance=0.2"),
               *particular = fit_for(dataset, "tolerance=0.2 chains=4");
    FAILS(bgemix_fit_restore(particular, checkpoint.bytes, checkpoint.size), BGEMIX_ERROR_FORMAT,
          "`chains`");
    OK(bgemix_fit_restore(fit, checkpoint.bytes, checkpoint.size));
    OK(bgemix_fit_advance(other, INFINITY));
    OK(bgemix_fit_advance(fit, INFINITY));
    struct saved expected = saved_fit(other);
    assert_same_bytes(expected, saved_fit(fit));
    free(expected.bytes);
    free(checkpoint.bytes);
    bgemix_fit_free(particular);
    bgemix_fit_free(other);
    bgemix_fit_free(fit);
    bgemix_dataset_free(dataset);
}

/* Reads a list of the tags "KNOW" and `other`, of which it knows the first. */
static bgemix_status read_beside(const char *other)
{
    struct bgx_buffer out = {0};
    const char *const tags[] = {other, "KNOW"};
    for (int64_t i = 0; i < 2; i++) {
        int64_t block = bgx_begin_block(&out, tags[i]);
        bgx_put_integer(&out, 10 + i);
        bgx_end_block(&out, block);
    }
    bgx_end_blocks(&out);
    bgx_put_integer(&out, 12);

    const unsigned char *bytes = (const unsigned char *)out.bytes;
    struct bgx_input in = {bytes, bytes + out.size, "test", 2, BGEMIX_OK};
    struct bgx_blocks blocks;
    if (bgx_get_blocks(&in, &blocks) == BGEMIX_OK) {
        assert_false(bgx_enter_block(&blocks, "none"));
        OK(bgx_require_block(&blocks, "KNOW"));
        assert_int_equal(bgx_get_integer(&in, 0, 99), 11);
        OK(bgx_get_end(&in));
        if (bgx_leave_blocks(&blocks) == BGEMIX_OK)
            assert_int_equal(bgx_get_integer(&in, 0, 99), 12);
    }
    bgx_buffer_release(&out);
    return in.status;
}

TEST(an_unknown_block_is_skipped_only_if_it_can_be_rebuilt)
{
    OK(read_beside("move"));
    FAILS(read_beside("WGHT"), BGEMIX_ERROR_FORMAT, "upgrade bgemix");
    FAILS(read_beside("KNOW"), BGEMIX_ERROR_FORMAT, "repeated");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sampler_takes_on_the_saved_burn_in_unless_one_was_asked_for),
        cmocka_unit_test(a_move_that_has_gone_is_dropped_and_a_new_one_is_built),
        cmocka_unit_test(a_fit_is_finished_by_the_plan_that_it_began_with),
        cmocka_unit_test(an_unknown_block_is_skipped_only_if_it_can_be_rebuilt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
