/* The whole sampler, at a size too large to enumerate, by the joint distribution.
 *
 * Draw a graph, an allocation and data from the prior, then a graph and an allocation from the
 * sampler given the data alone. If the sampler is right, the two pairs are exchangeable given the
 * data, so any statistic of them has the same expectation at both. */
#include "graph/dag.h"
#include "graph/paths.h"
#include "sample/sampler.h"
#include "support/problem.h"

#include <math.h>
#include <stdio.h>

enum {
    N = 6,
    M = 24,
    HOLES = 12,
    REPLICATES = 1500,
    ALPHA_W = N + 5,
    LAMBDA = 2
};

struct world {
    bgemix_dag *dag;
    int32_t components, allocation[M];
    double values[M][N];
};

/* Uniform over DAGs, by rejection. */
static void draw_graph(bgemix_dag *dag, struct bgx_random *random)
{
    int32_t order[N], scratch[N];
    do {
        bgx_dag_clear(dag);
        for (int32_t i = 0; i < N; i++) {
            for (int32_t j = 0; j < i; j++) {
                int32_t kind = bgx_random_below(random, 3);
                if (kind > 0)
                    bgx_link(dag, kind == 1 ? i : j, kind == 1 ? j : i);
            }
        }
    } while (!bgx_dag_sort(dag, order, scratch));
}

/* Given K, the sizes are uniform over compositions of m, and the rows exchangeable. */
static void draw_allocation(struct world *world, struct bgx_random *random)
{
    double weights[M] = {1};
    for (int k = 1; k < M; k++)
        weights[k] = weights[k - 1] * LAMBDA / (k + 1);
    world->components = 1 + bgx_random_choice(random, weights, M);
    int32_t cuts[M - 1];
    for (int32_t i = 0; i < M - 1; i++)
        cuts[i] = i < world->components - 1;
    bgx_random_shuffle(random, cuts, M - 1);
    world->allocation[0] = 0;
    for (int32_t row = 1; row < M; row++)
        world->allocation[row] = world->allocation[row - 1] + cuts[row - 1];
    bgx_random_shuffle(random, world->allocation, M);
}

/* Under T0 = I and alpha_mu = 1, coefficients and intercepts have the noise's variance. */
static void draw_column(struct world *world, int32_t node, bool full, struct bgx_random *random)
{
    double deviation = 0, coefficients[N] = {0};
    for (int32_t k = 0; k < world->components; k++) {
        if (k == 0 || full) {
            deviation =
                1 / sqrt(2 * bgx_random_gamma(
                                 random, (ALPHA_W - N + world->dag->parent_count[node] + 1) / 2.0));
            FOR_EACH_BIT (parent, bgx_parents(world->dag, node), 1)
                coefficients[parent] = deviation * bgx_random_normal(random);
        }
        double intercept = deviation * bgx_random_normal(random);
        for (int32_t row = 0; row < M; row++) {
            if (world->allocation[row] != k)
                continue;
            world->values[row][node] = intercept + deviation * bgx_random_normal(random);
            FOR_EACH_BIT (parent, bgx_parents(world->dag, node), 1)
                world->values[row][node] += coefficients[parent] * world->values[row][parent];
        }
    }
}

static void draw_world(struct world *world, bool full, struct bgx_random *random)
{
    int32_t order[N];
    draw_graph(world->dag, random);
    draw_allocation(world, random);
    OK(bgemix_dag_order(world->dag, order, N));
    for (int32_t i = 0; i < N; i++)
        draw_column(world, order[i], full, random);
}

enum {
    EDGES,
    ROOTS,
    COMPONENTS,
    PAIRS_TOGETHER,
    LOG_SCORE,
    HOLE_SIZE,
    STATISTICS
};

static void measure(const bgemix_sampler *sampler, double *statistics)
{
    const bgemix_dag *dag = sampler->state->dag;
    const int32_t *allocation = sampler->state->allocation;
    statistics[EDGES] = (double)dag->edges;
    statistics[COMPONENTS] = bgemix_sampler_components(sampler);
    for (int32_t node = 0; node < N; node++)
        statistics[ROOTS] += dag->parent_count[node] == 0;
    for (int32_t i = 0; i < M * M; i++)
        statistics[PAIRS_TOGETHER] += allocation[i / M] == allocation[i % M];
}

static void measure_truth(const struct world *world, const char *settings, double *statistics)
{
    struct problem problem =
        problem_from_values((const double *)world->values, M, N, NULL, 0, settings);
    bgemix_sampler *sampler = problem_sampler(&problem);
    OK(bgemix_sampler_set_dag(sampler, world->dag));
    OK(bgemix_sampler_set_allocation(sampler, world->allocation, M));
    OK(bgemix_sampler_log_score(sampler, &statistics[LOG_SCORE]));
    measure(sampler, statistics);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

/* Blanks some cells, several in a row at times, and returns a bounded measure of their size. */
static double make_holes(struct world *world)
{
    double size = 0;
    for (int32_t hole = 0; hole < HOLES; hole++) {
        double *cell = &world->values[hole / 3][hole % N];
        size += atan(fabs(*cell));
        *cell = NAN;
    }
    return size;
}

static void measure_draw(const struct world *world, const char *settings, bool holes,
                         double *statistics)
{
    struct problem problem =
        problem_from_values((const double *)world->values, M, N, NULL, 0, settings);
    bgemix_sampler *sampler = problem_sampler(&problem);
    OK(bgemix_sampler_advance(sampler, 36));
    OK(bgemix_sampler_log_score(sampler, &statistics[LOG_SCORE]));
    measure(sampler, statistics);
    for (int32_t hole = 0; holes && hole < HOLES; hole++)
        statistics[HOLE_SIZE] += atan(fabs(sampler->state->latent[hole]));
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

static void check_joint(bool full, bool holes)
{
    struct bgx_random random = bgx_random_seeded(1, 1, 0);
    struct world world;
    double sums[STATISTICS] = {0}, squares[STATISTICS] = {0};
    OK(bgemix_dag_new(N, &world.dag));
    for (int replicate = 0; replicate < run_length(REPLICATES); replicate++) {
        char settings[160];
        (void)snprintf(settings, sizeof settings,
                       "standardize=false burn_in=2 alpha_w=%d lambda=%d model=%s seed=%d", ALPHA_W,
                       LAMBDA, full ? "full" : "tied", replicate);
        double truth[STATISTICS] = {0}, drawn[STATISTICS] = {0};
        draw_world(&world, full, &random);
        measure_truth(&world, settings, truth);
        truth[HOLE_SIZE] = holes ? make_holes(&world) : 0;
        measure_draw(&world, settings, holes, drawn);
        for (int s = 0; s < STATISTICS; s++) {
            sums[s] += drawn[s] - truth[s];
            squares[s] += (drawn[s] - truth[s]) * (drawn[s] - truth[s]);
        }
    }
    /* Four standard errors: a right sampler fails one of all these about once in 700 runs. */
    for (int s = 0; s < (holes ? STATISTICS : HOLE_SIZE); s++)
        NEAR(sums[s] / sqrt(squares[s]), 0, 4);
    bgemix_dag_free(world.dag);
}

TEST(tied)
{
    check_joint(false, false);
}

TEST(full)
{
    check_joint(true, false);
}

TEST(tied_with_missing_cells)
{
    check_joint(false, true);
}

TEST(full_with_missing_cells)
{
    check_joint(true, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tied),
        cmocka_unit_test(full),
        cmocka_unit_test(tied_with_missing_cells),
        cmocka_unit_test(full_with_missing_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
