/* The parts of reordering, each against its plain form. */
#include "order/slide.h"
#include "sample/sampler.h"
#include "score/subsets.h"
#include "support/fitting.h"
#include "support/problem.h"

#include <math.h>

enum {
    N = 9
};

static void check_subsets(const struct bgx_state *state)
{
    const int32_t members[] = {7, 2, 0, 5, 8, 1, 3, 4};
    for (int32_t fixed = 0; fixed <= 2; fixed += 2) {
        int32_t count = 7 - fixed;
        double scores[1 << 7], first = 0;
        struct bgx_family family = {0};
        OK(bgx_score_subsets(&state->scores, (struct bgx_subsets){members, fixed, count}, scores));
        for (int32_t set = 0; set < 1 << count; set++) {
            uint64_t parents = 0;
            for (int32_t i = 0; i < 7; i++)
                parents |= (uint64_t)(i < fixed || (set >> (i - fixed) & 1)) << members[i];
            OK(bgx_family_set(&family, &state->statistics, 4, &parents));
            first = set == 0 ? bgx_family_score(&family) : first;
            NEAR(scores[set] - scores[0], bgx_family_score(&family) - first, 1e-9);
        }
        bgx_family_release(&family);
    }
}

TEST(all_subsets_score_as_each_family_does)
{
    static const char *const settings[] = {"model=tied", "model=full prior_scale=0.3",
                                           "preset=adaptive model=full"};
    for (int run = 0; run < 4; run++) {
        struct problem problem = problem_simulated(60, N, 3, true, settings[run % 3]);
        double matrix[N * N];
        for (int cell = 0; cell < N * N; cell++)
            matrix[cell] = cell % (N + 1) == 0 ? 2 : 0.5;
        if (run == 3)
            OK(bgemix_scorer_set_prior_matrix(problem.scorer, BGEMIX_ALL_COMPONENTS, matrix, N, N,
                                              N, 1));
        bgemix_sampler *sampler = problem_sampler(&problem);
        OK(bgemix_sampler_advance(sampler, 2));
        check_subsets(sampler->state);
        bgemix_sampler_free(sampler);
        problem_free(&problem);
    }
}

/* A chain on so few rows that many edges are in doubt, with its sums. */
struct bench {
    bgemix_dataset *dataset;
    bgemix_sampler *sampler;
    struct bgx_parent_sums sums;
    struct bgx_node_block block;
};

static int set_up(void **state)
{
    struct bench *bench = *state = test_calloc(1, sizeof *bench);
    bench->dataset = two_group_table(30, N, TABLE_PLAIN);
    bench->sampler = chain_for(bench->dataset, "model=homogeneous burn_in=0");
    const struct bgx_state *chain = bench->sampler->state;
    OK(bgx_parent_sums_prepare(&bench->sums, chain->problem->prior, &chain->scores, chain->dag,
                               &BGX_NO_DEADLINE));
    return bgx_block_init(&bench->block, N) != BGEMIX_OK;
}

static int tear_down(void **state)
{
    struct bench *bench = *state;
    bgx_block_release(&bench->block);
    bgx_parent_sums_release(&bench->sums);
    bgemix_sampler_free(bench->sampler);
    bgemix_dataset_free(bench->dataset);
    test_free(bench);
    return 0;
}

static void the_sums_are_those_of_the_parent_sets(void **state)
{
    struct bench *bench = *state;
    const struct bgx_node_sums *sums = &bench->sums.nodes[0];
    struct bgx_family family = {0};
    double weights[1 << (N - 1)], within[1 << (N - 1)] = {0};
    assert_int_equal(sums->candidates.count, N - 1);
    for (int32_t set = 0; set < 1 << (N - 1); set++) {
        uint64_t parents = 0;
        for (int32_t j = 0; j < N - 1; j++)
            parents |= (uint64_t)(set >> j & 1) << sums->candidates.nodes[j];
        OK(bgx_family_set(&family, &bench->sampler->state->statistics, 0, &parents));
        weights[set] = exp(bgx_family_score(&family));
        for (int32_t subset = 0; subset <= set; subset++)
            within[set] += subset & ~set ? 0 : weights[subset];
    }
    for (int32_t set = 0; set < 1 << (N - 1); set++)
        NEAR(sums->logs[set], log(within[set] / within[(1 << (N - 1)) - 1]), 3e-4);
    bgx_family_release(&family);
}

static void the_probabilities_of_new_parents_add_up_to_one(void **state)
{
    struct bench *bench = *state;
    const struct bgx_choice choice = {0xF7, 0x22};
    const uint32_t changed = 0x2A, from = 0x43;
    for (int32_t node = 0; node < N; node++) {
        double total = 0;
        for (uint32_t set = 0; set < 1 << (N - 1); set++) {
            uint32_t to = set;
            double probability =
                exp(bgx_redraw_parents(&bench->sums.nodes[node], choice, changed, from, &to, NULL));
            total += to == set ? probability : 0;
        }
        NEAR(total, 1, 1e-12);
    }
}

/* In blocks that leave nodes out, so that some candidates need several members. */
static void a_slide_gains_what_the_order_weighed_afresh_does(void **state)
{
    struct bench *bench = *state;
    struct bgx_node_block *block = &bench->block;
    struct bgx_random *random = &bench->sampler->random;
    struct bgx_choice choices[N];
    int several = 0;
    for (int trial = 0; trial < 300; trial++) {
        struct bgx_block_order order;
        OK(bgemix_sampler_advance(bench->sampler, 1));
        bgx_block_pick(block, &bench->sums, 3 + trial % 7, random);
        bgx_block_read_graph(block, bench->sampler->state->dag);
        double drawn = bgx_block_draw_order(block, order.members, random);
        NEAR(bgx_block_draw_order(block, order.members, NULL), drawn, 0);
        several += block->members[0].needing_several != 0;
        bgx_block_order_complete(&order, block);
        double expected = bgx_block_order_weigh(&order, block, choices);
        for (int32_t step = 0; step < 10; step++)
            expected += bgx_redraw_place(&order, block, step % block->size, 0.3, random);
        bgx_block_order_complete(&order, block);
        NEAR(bgx_block_order_weigh(&order, block, choices), expected, 1e-9);
    }
    assert_true(several > 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_subsets_score_as_each_family_does),
        cmocka_unit_test_setup_teardown(the_sums_are_those_of_the_parent_sets, set_up, tear_down),
        cmocka_unit_test_setup_teardown(the_probabilities_of_new_parents_add_up_to_one, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_slide_gains_what_the_order_weighed_afresh_does, set_up,
                                        tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
