/* The moves of what is learnt, and the old moves beside them, against a numerical integral.
 *
 * On two variables and four rows, the graphs and partitions are summed over, and all that is learnt
 * is integrated by Monte Carlo over its prior. The score is written out here afresh. */
#include "support/hyperprior.h"
#include "support/problem.h"
#include "support/steps.h"

#include <math.h>
#include <stdio.h>

#define TOLERANCE 0.01

enum {
    N = 2,
    M = 4,
    PARTITIONS = 15,
    POINTS = 200000,
    STEPS = 200000
};

/* The last row is a little odd, or so far out that it may well be wild. */
static const double mild[M][N] = {{0.3, 0.1}, {-0.2, -0.5}, {0.9, 0.8}, {-1.5, 2.4}};
static const double wild[M][N] = {{0.3, 0.1}, {-0.2, -0.5}, {0.9, 0.8}, {-9, 14}};

static const int partitions[PARTITIONS][M] = {
    {0, 0, 0, 0}, {0, 0, 0, 1}, {0, 0, 1, 0}, {0, 1, 0, 0}, {0, 1, 1, 1},
    {0, 0, 1, 1}, {0, 1, 0, 1}, {0, 1, 1, 0}, {0, 0, 1, 2}, {0, 1, 0, 2},
    {0, 1, 2, 0}, {0, 1, 1, 2}, {0, 1, 2, 1}, {0, 1, 2, 2}, {0, 1, 2, 3}};

struct point {
    const double (*values)[N];
    double alpha_mu, degrees, diagonal[N], full, tail_degrees, weights[M];
};

/* Each lies between 0 and 1. */
enum {
    EDGE,
    ONE_COMPONENT,
    TWO_COMPONENTS,
    FIRST_TOGETHER,
    ALPHA_MU,
    DEGREES,
    FIRST_SCALE,
    SECOND_SCALE,
    FULL,
    TAIL_DEGREES,
    FIRST_WEIGHT,
    LAST_WEIGHT,
    STATISTICS
};

static double squash(double value, double middle)
{
    return value / (value + middle);
}

static void add_point(double *sums, const struct point *point, double weight)
{
    sums[ALPHA_MU] += weight * squash(point->alpha_mu, 0.3);
    sums[DEGREES] += weight * squash(point->degrees, 10);
    sums[FIRST_SCALE] += weight * squash(point->diagonal[0] / point->degrees, 0.5);
    sums[SECOND_SCALE] += weight * squash(point->diagonal[1] / point->degrees, 0.5);
    sums[FULL] += weight * point->full;
    sums[TAIL_DEGREES] += weight * squash(point->tail_degrees, 10);
    sums[FIRST_WEIGHT] += weight * squash(point->weights[0], 1);
    sums[LAST_WEIGHT] += weight * squash(point->weights[M - 1], 1);
}

static int add_partition(double *sums, const int32_t *allocation, double weight)
{
    int components = 0;
    for (int row = 0; row < M; row++)
        components = allocation[row] >= components ? allocation[row] + 1 : components;
    sums[ONE_COMPONENT] += weight * (components == 1);
    sums[TWO_COMPONENTS] += weight * (components == 2);
    sums[FIRST_TOGETHER] += weight * (allocation[0] == allocation[1]);
    return components;
}

/* The weighted scatter about the prior mean of 0, less that which the posterior mean explains. */
struct group {
    int rows;
    double t[3], factor; /* T[0][0], T[1][1] and T[0][1], without T0 */
};

static void add_component(struct group *group, const struct point *point, const int32_t *allocation,
                          int k)
{
    double kappa = point->alpha_mu, sum[N] = {0};
    for (int row = 0; row < M; row++) {
        if (allocation[row] != k)
            continue;
        double w = point->weights[row], x = point->values[row][0], y = point->values[row][1];
        group->rows++;
        group->factor *= w;
        kappa += w;
        sum[0] += w * x;
        sum[1] += w * y;
        group->t[0] += w * x * x;
        group->t[1] += w * y * y;
        group->t[2] += w * x * y;
    }
    group->t[0] -= sum[0] * sum[0] / kappa;
    group->t[1] -= sum[1] * sum[1] / kappa;
    group->t[2] -= sum[0] * sum[1] / kappa;
    group->factor *= point->alpha_mu / kappa;
}

/* Adds to the log scores of the graph without the edge and with it. `gammas[i]` is the log gamma
 * function of (degrees + i) / 2. */
static void score_group(const struct group *group, const struct point *point, const double *gammas,
                        double scores[2])
{
    double a = point->degrees, prior = log(point->diagonal[0] * point->diagonal[1]);
    double product = (group->t[0] + point->diagonal[0]) * (group->t[1] + point->diagonal[1]);
    int m = group->rows;
    double shared = log(group->factor) + gammas[m] - gammas[0];
    scores[0] += shared + gammas[m] - gammas[0] + a / 2 * prior - (a + m) / 2 * log(product);
    scores[1] += shared + gammas[m + 1] - gammas[1] + (a + 1) / 2 * prior -
                 (a + 1 + m) / 2 * log(product - group->t[2] * group->t[2]);
}

/* Returns the posterior weight of the point, over all graphs and partitions. */
static double sum_at(double *sums, const struct point *point, double price, double importance)
{
    static const double factorials[] = {1, 1, 2, 6, 24}, compositions[] = {0, 1, 3, 3, 1};
    double gammas[M + 2], total = 0;
    for (int i = 0; i < M + 2; i++)
        gammas[i] = lgamma((point->degrees + i) / 2);
    for (int p = 0; p < PARTITIONS; p++) {
        int components = add_partition(sums, partitions[p], 0);
        double scores[2] = {0},
               prior = importance * exp(-price * components) / compositions[components];
        struct group group = {.factor = 1};
        for (int k = 0; k < components; k++) {
            int before = group.rows;
            add_component(&group, point, partitions[p], k);
            prior *= factorials[group.rows - before];
            if (point->full == 0 && k < components - 1)
                continue;
            score_group(&group, point, gammas, scores);
            group = (struct group){.factor = 1};
        }
        double with_edge = 2 * prior * exp(scores[1]), weight = with_edge + prior * exp(scores[0]);
        sums[EDGE] += with_edge;
        (void)add_partition(sums, partitions[p], weight);
        total += weight;
    }
    add_point(sums, point, total);
    return total;
}

/* The paper's values, where nothing is learnt. */
static struct point fixed_point(const struct bgx_hyper *hyper)
{
    return (struct point){mild, 1, 2, {1, 1}, hyper->model == BGEMIX_MODEL_FULL, 0, {1, 1, 1, 1}};
}

static struct point draw_point(const struct bgx_hyper *hyper, struct bgx_random *random)
{
    const struct bgx_extensions *learnt = &hyper->extensions;
    struct point point = fixed_point(hyper);
    if (learnt->learns_alpha_mu)
        point.alpha_mu = prior_alpha_mu(random);
    if (learnt->learns_alpha_w)
        point.degrees = prior_degrees(random);
    for (int i = 0; learnt->learns_scales && i < N; i++)
        point.diagonal[i] = point.degrees * prior_scale(random);
    if (learnt->learns_model)
        point.full = bgx_random_below(random, 2);
    if (learnt->student)
        point.tail_degrees = prior_tail_degrees(random);
    for (int row = 0; learnt->student && row < M; row++)
        point.weights[row] = prior_row_weight(point.tail_degrees, random);
    return point;
}

static struct point point_of(const struct bgx_state *state)
{
    struct point point = fixed_point(state->hyper);
    point.alpha_mu = state->hyper->priors->alpha_mu;
    point.degrees = state->hyper->priors->alpha_w - N + 1;
    for (int i = 0; i < N; i++)
        point.diagonal[i] = bgx_prior_entry(state->hyper, 0, i, i);
    if (state->hyper->extensions.student)
        point.tail_degrees = *bgx_state_latent(state, BGX_LATENT_TAIL_DEGREES);
    for (int row = 0; row < M; row++)
        point.weights[row] = bgx_row_weight(&state->statistics, row);
    return point;
}

/* Wild rows are too rare in the prior for it to cover the last one's weight. So half of the points
 * have that drawn flat in its log. Returns the prior over the density of that mixture. */
static double cover_last_weight(struct point *point, struct bgx_random *random)
{
    double least = 1e-5, half = point->tail_degrees / 2, *weight = &point->weights[M - 1];
    if (bgx_random_below(random, 2))
        *weight = pow(least, bgx_random_uniform(random));
    double prior = 0.995 * exp(half * (log(half * *weight) - *weight) - lgamma(half)) +
                   0.005 * 25 * *weight * exp(-25 * *weight);
    return 2 * prior / (prior + (*weight > least && *weight < 1) / -log(least));
}

static int32_t tries_of(const struct bgx_action *action)
{
    return action == &bgx_absorb_or_expel ? 20 : action == &bgx_regroup ? 8 : 2;
}

/* A step takes each of the listed actions and a few local moves, or with none a whole iteration.
 * The integral and the chain both have `times` their usual length. */
static void check_for(int32_t times, const double (*values)[N], const char *settings,
                      const struct bgx_action *const *actions)
{
    char all[256];
    (void)snprintf(all, sizeof all, "standardize=false burn_in=0 graph_prior=uniform %s", settings);
    struct problem problem = problem_from_values((const double *)values, M, N, NULL, 0, all);
    bgemix_sampler *sampler = problem_sampler(&problem);
    const struct bgx_state *state = sampler->state;
    struct bgx_random random = bgx_random_seeded(1, 1, 0);
    double expected[STATISTICS] = {0}, found[STATISTICS] = {0}, total = 0;
    for (int i = 0; i < run_length(times * POINTS); i++) {
        struct point point = draw_point(state->problem->hyper, &random);
        point.values = values;
        double importance =
            state->hyper->extensions.student ? cover_last_weight(&point, &random) : 1;
        /* Each of so few rows counts a tenth. */
        total += sum_at(expected, &point, state->hyper->extensions.price * M / 10, importance);
    }
    int32_t steps = run_length(times * (actions ? STEPS : STEPS / 2));
    for (int32_t step = 0; step < steps; step++) {
        OK(actions ? take_steps(sampler, &bgx_change_graph_locally, 1)
                   : bgemix_sampler_advance(sampler, 1));
        for (int i = 0; actions && actions[i]; i++)
            OK(take_steps(sampler, actions[i], tries_of(actions[i])));
        struct point point = point_of(state);
        found[EDGE] += (double)state->dag->edges;
        (void)add_partition(found, state->allocation, 1);
        add_point(found, &point, 1);
    }
    for (int s = 0; s < STATISTICS; s++)
        NEAR_AT_FULL_LENGTH(found[s] / steps, expected[s] / total, TOLERANCE);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static void check_chain(const char *settings, const struct bgx_action *const *actions)
{
    check_for(1, mild, settings, actions);
}

#define ACTIONS(...) ((const struct bgx_action *const[]){__VA_ARGS__, NULL})
#define WHOLE_PRIOR "alpha_mu=learn alpha_w=learn prior_scale=learn "

TEST(redrawing_each_part_of_the_prior)
{
    check_chain("alpha_mu=learn", ACTIONS(&bgx_redraw_prior, &bgx_redraw_any_row));
    check_chain("alpha_w=learn model=full", ACTIONS(&bgx_redraw_prior, &bgx_redraw_any_row));
    check_chain("prior_scale=learn model=full", ACTIONS(&bgx_redraw_prior, &bgx_regroup));
}

TEST(changing_alpha_w_with_the_parameters_integrated_out)
{
    check_chain("alpha_w=learn", ACTIONS(&bgx_change_alpha_w, &bgx_redraw_any_row));
}

TEST(switching_the_model_under_a_price)
{
    check_chain("model=either component_price=2",
                ACTIONS(&bgx_switch_model, &bgx_redraw_row_by_component));
}

TEST(sweeping_and_moving_weighted_rows)
{
    check_chain("tails=student", ACTIONS(&bgx_sweep, &bgx_redraw_any_row));
    check_chain("tails=student model=full component_price=3",
                ACTIONS(&bgx_sweep, &bgx_redraw_any_row));
}

TEST(a_row_that_may_be_wild)
{
    check_for(1, wild, "tails=student", ACTIONS(&bgx_sweep, &bgx_redraw_any_row));
    /* At the usual length, both would have standard errors of 0.007 here. */
    check_for(6, wild, "preset=adaptive", NULL);
}

/* Nothing else here opens or closes a component. It does that slowly for the rows that are not
 * far out, so a price keeps down the partitions that need it. */
TEST(absorbing_and_expelling_outliers)
{
    check_for(1, wild, "tails=student component_price=6",
              ACTIONS(&bgx_sweep, &bgx_absorb_or_expel));
    check_for(1, wild, "tails=student model=full component_price=6",
              ACTIONS(&bgx_sweep, &bgx_absorb_or_expel));
}

TEST(regrouping_and_reordering_under_all_of_it)
{
    check_chain(WHOLE_PRIOR "model=either tails=student",
                ACTIONS(&bgx_redraw_prior, &bgx_change_alpha_w, &bgx_switch_model, &bgx_sweep,
                        &bgx_regroup, &bgx_reorder_by_excursion, &bgx_reorder_by_exchange));
}

TEST(the_preset)
{
    check_chain("preset=adaptive", NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(redrawing_each_part_of_the_prior),
        cmocka_unit_test(changing_alpha_w_with_the_parameters_integrated_out),
        cmocka_unit_test(switching_the_model_under_a_price),
        cmocka_unit_test(sweeping_and_moving_weighted_rows),
        cmocka_unit_test(a_row_that_may_be_wild),
        cmocka_unit_test(absorbing_and_expelling_outliers),
        cmocka_unit_test(regrouping_and_reordering_under_all_of_it),
        cmocka_unit_test(the_preset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
