/* The short cuts of moves that change many rows at once, each against the plain way. */
#include "score/regrouping.h"
#include "model/draw.h"
#include "model/lanes.h"
#include "move/actions.h"
#include "sample/sampler.h"
#include "support/check.h"
#include "support/fitting.h"
#include "support/steps.h"

#include <stdlib.h>

enum {
    M = 60,
    N = 5
};

static const char *const models[] = {"model=tied",
                                     "model=tied tails=student prior_mean=0.7 alpha_mu=0.3",
                                     "model=full prior_mean=0.7"};

static void assert_alike(const struct bgx_statistics *found, const struct bgx_statistics *expected)
{
    assert_int_equal(found->components, expected->components);
    assert_int_equal(found->rows, expected->rows);
    for (int32_t k = 0; k <= expected->components; k++) {
        int32_t group = bgx_group_of(expected, k);
        assert_int_equal(found->size[k], expected->size[k]);
        NEAR(found->weight[k], expected->weight[k], 1e-9);
        NEAR(found->posterior.degrees[group], expected->posterior.degrees[group], 1e-9);
        for (int32_t i = 0; i < N; i++) {
            NEAR(*bgx_mean(found, k, i), *bgx_mean(expected, k, i), 1e-9);
            for (int32_t j = 0; j < N; j++)
                NEAR(*bgx_stack_entry(&found->posterior, group, i, j),
                     *bgx_stack_entry(&expected->posterior, group, i, j), 1e-8);
        }
    }
}

/* A chain that has run a little, so that it has a graph, and its rows any weights. */
static bgemix_sampler *chain_of(const char *settings)
{
    bgemix_dataset *dataset = two_group_table(M, N, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, settings);
    bgemix_dataset_free(dataset);
    OK(bgemix_sampler_step_allocation(sampler));
    OK(bgemix_sampler_step_structure(sampler));
    return sampler;
}

static struct bgx_state *in_turns(const bgemix_sampler *sampler, int32_t components)
{
    struct bgx_state *copy;
    int32_t allocation[M];
    for (int32_t row = 0; row < M; row++)
        allocation[row] = row % components;
    OK(bgx_state_copy(sampler->state, &copy));
    OK(bgx_state_set(copy, allocation, NULL));
    return copy;
}

TEST(merging_and_dividing_equal_summing_afresh)
{
    for (int32_t i = 0; i < 6; i++) {
        int32_t count = 2 + i % 2;
        bgemix_sampler *sampler = chain_of(models[i / 2]);
        struct bgx_state *one = in_turns(sampler, 1), *several = in_turns(sampler, count),
                         *trial = in_turns(sampler, count);
        bgx_statistics_merge(&trial->statistics);
        assert_alike(&trial->statistics, &one->statistics);

        double means[3][N];
        struct bgx_part parts[3];
        for (int32_t k = 0; k < count; k++) {
            for (int32_t j = 0; j < N; j++)
                means[k][j] = *bgx_mean(&several->statistics, k, j);
            parts[k] = (struct bgx_part){several->statistics.size[k], several->statistics.weight[k],
                                         means[k]};
        }
        if (!trial->statistics.separate) {
            bgx_statistics_divide(&trial->statistics, parts, count);
            assert_alike(&trial->statistics, &several->statistics);
        }
        bgx_state_free(one);
        bgx_state_free(several);
        bgx_state_free(trial);
        bgemix_sampler_free(sampler);
    }
}

TEST(regrouping_leaves_the_statistics_of_its_allocation)
{
    for (int32_t i = 0; i < 2; i++) {
        bgemix_sampler *sampler = chain_of(models[i]);
        const struct bgx_state *chain = sampler->state;
        int32_t changes = 0;
        for (int32_t step = 0; step < 4000; step++) {
            int32_t before = chain->statistics.components;
            struct bgx_state *plain;
            OK(take_steps(sampler, &bgx_regroup, 1));
            changes += chain->statistics.components != before;
            OK(bgx_state_copy(chain, &plain));
            OK(bgx_state_set(plain, chain->allocation, NULL));
            assert_alike(&chain->statistics, &plain->statistics);
            bgx_state_free(plain);
        }
        assert_true(changes > 20);
        bgemix_sampler_free(sampler);
    }
}

/* Asserts that a row's weights, `stride` apart, are in proportion to its densities with the
 * precision times `factor`. */
static void check_weights(const double *found, int64_t stride, int32_t count,
                          const bgemix_parameters *parameters, const double *row, double factor)
{
    double first = 0;
    for (int32_t k = 0; k < count; k++) {
        double plain =
            log(parameters->weight[k]) - factor * bgx_squared_distance(parameters, k, row) / 2;
        first = k == 0 ? plain : first;
        NEAR(log(found[k * stride] / found[0]), plain - first, 1e-9);
    }
}

static void check_lanes(struct bgx_lanes *lanes, const bgemix_parameters *parameters,
                        const double *rows)
{
    int32_t components = parameters->components;
    struct bgx_row_block block = {M - 1,
                                  rows,
                                  .weights = lanes->weights,
                                  .distances = lanes->distances,
                                  .own = (int32_t[M]){0},
                                  .wanted = UINT64_MAX};
    for (int32_t variant = 0; bgx_kernels(variant); variant++) {
        (void)bgx_kernels(variant)->weigh_rows(&lanes->model, &block);
        for (int64_t row = 0; row < M - 1; row++)
            check_weights(lanes->weights + row * bgx_padded(components), 1, components, parameters,
                          rows + row * N, 1);
    }
}

/* The first two or three components as parts, and the rows listed backwards. */
static void check_parts(const bgemix_parameters *parameters, const double *values,
                        struct bgx_random *random)
{
    _Alignas(64) double found[BGX_MOST_PARTS * BGX_BLOCK_ROWS], work[BGX_LANES * N];
    double precision[N], row_weights[M];
    int32_t rows[M];
    for (int32_t node = 0; node < N; node++)
        precision[node] = 1 / parameters->variance[node];
    for (int32_t row = 0; row < M; row++) {
        row_weights[row] = 2 * bgx_random_uniform(random);
        rows[row] = M - 1 - row;
    }
    for (int32_t parts = 2; parts <= BGX_MOST_PARTS; parts++) {
        struct bgx_part_model model = {N,
                                       parts,
                                       parameters->first,
                                       parameters->parent,
                                       parameters->coefficient,
                                       precision,
                                       parameters->intercept,
                                       .steepness = {0.5, 0.5, 0.5},
                                       .values = values,
                                       .row_weights = parts == 2 ? NULL : row_weights};
        for (int32_t k = 0; k < parts; k++)
            model.log_constant[k] = log(parameters->weight[k]);
        for (int32_t variant = 0; bgx_kernels(variant); variant++) {
            bgx_kernels(variant)->weigh_parts(&model, rows, M - 1, found, work);
            for (int32_t r = 0; r < M - 1; r++)
                check_weights(found + r, BGX_BLOCK_ROWS, parts, parameters,
                              values + (int64_t)rows[r] * N,
                              model.row_weights ? row_weights[rows[r]] : 1);
        }
    }
}

TEST(kernels_weigh_rows_as_densities_do)
{
    bgemix_sampler *sampler = chain_of(models[0]);
    struct bgx_state *several = in_turns(sampler, 11);
    bgemix_parameters *parameters;
    struct bgx_lanes lanes = {0};
    assert_true(several->dag->edges > 0);
    OK(bgx_parameters_new(N, &parameters));
    OK(bgx_state_draw(parameters, several, 1, &sampler->random));
    check_parts(parameters, several->values, &sampler->random);
    OK(bgx_lanes_pack(&lanes, parameters));
    assert_non_null(lanes.model.slope);
    check_lanes(&lanes, parameters, several->values);
    lanes.model.slope = NULL;
    for (int32_t k = 0; k < parameters->components; k++)
        lanes.model.log_constant[k] = log(parameters->weight[k]);
    check_lanes(&lanes, parameters, several->values);

    parameters->intercept[0] = 1e6;
    OK(bgx_lanes_pack(&lanes, parameters));
    assert_null(lanes.model.slope);
    free(lanes.weights);
    bgemix_parameters_free(parameters);
    bgx_state_free(several);
    bgemix_sampler_free(sampler);
}

TEST(a_choice_does_not_depend_on_what_is_thought_likely)
{
    const double weights[] = {0.5, 0, 3, 1.5, 5};
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int32_t likely = 0; likely < 5; likely++) {
        double shares[5] = {0};
        for (int32_t draw = 0; draw < 100000; draw++)
            shares[bgx_choice_mostly(bgx_random_uniform(&random), weights, 5, likely)] += 1e-5;
        for (int32_t k = 0; k < 5; k++)
            NEAR(shares[k], weights[k] / 10, weights[k] > 0 ? 0.007 : 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(merging_and_dividing_equal_summing_afresh),
        cmocka_unit_test(regrouping_leaves_the_statistics_of_its_allocation),
        cmocka_unit_test(kernels_weigh_rows_as_densities_do),
        cmocka_unit_test(a_choice_does_not_depend_on_what_is_thought_likely),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
