#include "support/world.h"

#include "graph/paths.h"
#include "support/check.h"
#include "support/hyperprior.h"

#include <math.h>

enum {
    N = WORLD_N,
    M = WORLD_M,
    LAMBDA = 2
};

/* Of a tied component, and of a full one: 24 rows that each count a tenth, at 0.14. */
static const double prices[] = {0.336, 0.336 * N / 4};

const char *world_settings(enum world_kind kind)
{
    static const char *const settings[] = {
        [WORLD_TIED] = "standardize=false lambda=2 alpha_w=11 model=tied",
        [WORLD_FULL] = "standardize=false lambda=2 alpha_w=11 model=full",
        [WORLD_ADAPTIVE] = "standardize=false lambda=2 preset=adaptive component_price=0.14",
    };
    return settings[kind];
}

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

/* Each node's number of parents is uniform, and so are the parents; cycles are rejected. */
static void draw_fair_graph(bgemix_dag *dag, struct bgx_random *random)
{
    int32_t order[N], scratch[N];
    do {
        bgx_dag_clear(dag);
        for (int32_t node = 0; node < N; node++) {
            int32_t others[N - 1];
            for (int32_t i = 0; i < N - 1; i++)
                others[i] = i + (i >= node);
            bgx_random_shuffle(random, others, N - 1);
            for (int32_t count = bgx_random_below(random, N); count > 0; count--)
                bgx_link(dag, others[count - 1], node);
        }
    } while (!bgx_dag_sort(dag, order, scratch));
}

/* The price bears on the model as well as on K. */
static void draw_model(struct world *world, enum world_kind kind, struct bgx_random *random)
{
    double weights[2][M] = {{kind != WORLD_FULL}, {kind != WORLD_TIED}};
    for (int full = 0; full < 2; full++)
        for (int k = 1; k < M; k++)
            weights[full][k] = weights[full][k - 1] * LAMBDA / (k + 1) *
                               (kind == WORLD_ADAPTIVE ? exp(-prices[full]) : 1);
    int32_t choice = bgx_random_choice(random, (const double *)weights, 2 * M);
    world->full = choice >= M;
    world->components = 1 + choice % M;
}

/* Given K, the sizes are uniform over compositions of m, and the rows exchangeable. */
static void draw_allocation(struct world *world, struct bgx_random *random)
{
    int32_t cuts[M - 1];
    for (int32_t i = 0; i < M - 1; i++)
        cuts[i] = i < world->components - 1;
    bgx_random_shuffle(random, cuts, M - 1);
    world->allocation[0] = 0;
    for (int32_t row = 1; row < M; row++)
        world->allocation[row] = world->allocation[row - 1] + cuts[row - 1];
    bgx_random_shuffle(random, world->allocation, M);
}

static void draw_prior(struct world *world, bool learnt, struct bgx_random *random)
{
    world->alpha_mu = learnt ? prior_alpha_mu(random) : 1;
    world->degrees = learnt ? prior_degrees(random) : 11 - N + 1;
    for (int32_t i = 0; i < N; i++)
        world->scales[i] = learnt ? prior_scale(random) : 1 / world->degrees;
    world->tail_degrees = learnt ? prior_tail_degrees(random) : INFINITY;
    for (int32_t row = 0; row < M; row++)
        world->weights[row] = learnt ? prior_row_weight(world->tail_degrees, random) : 1;
}

/* Uniform over the sets of two categories or, if `fair`, over their sizes. */
static void draw_acting(struct world *world, bool fair, struct bgx_random *random)
{
    const double weights[] = {1 + fair, 1, 1, 1 + fair};
    for (int32_t node = 0; node < N; node++)
        world->acting[node] = world->design.shifts || world->design.conditions
                                  ? (uint32_t)bgx_random_choice(random, weights, 4)
                                  : 0;
}

/* Of the six that the categories have. */
static int32_t configuration_of(const struct world *world, int32_t node, int32_t row)
{
    uint32_t acting = world->design.conditions ? world->acting[node] : 0;
    return (acting & 1 ? world_level(0, row) : 0) + (acting & 2 ? 2 * world_level(1, row) : 0);
}

/* A coefficient has the noise's variance over its parent's entry of T0, and an intercept over
 * alpha_mu. */
static void draw_stratum(struct world *world, int32_t node, int32_t configuration,
                         struct bgx_random *random)
{
    double deviation = 0, coefficients[N] = {0}, degrees = world->degrees;
    for (int32_t k = 0; k < world->components; k++) {
        if (k == 0 || world->full) {
            double chi_square =
                2 * bgx_random_gamma(random, (degrees + world->dag->parent_count[node]) / 2);
            deviation = sqrt(degrees * world->scales[node] / chi_square);
            FOR_EACH_BIT (parent, bgx_parents(world->dag, node), 1)
                coefficients[parent] =
                    deviation / sqrt(degrees * world->scales[parent]) * bgx_random_normal(random);
        }
        double intercept = deviation / sqrt(world->alpha_mu) * bgx_random_normal(random);
        for (int32_t row = 0; row < M; row++) {
            if (world->allocation[row] != k || configuration_of(world, node, row) != configuration)
                continue;
            world->values[row][node] =
                intercept + deviation / sqrt(world->weights[row]) * bgx_random_normal(random);
            FOR_EACH_BIT (parent, bgx_parents(world->dag, node), 1)
                world->values[row][node] += coefficients[parent] * world->values[row][parent];
        }
    }
}

static void draw_column(struct world *world, int32_t node, struct bgx_random *random)
{
    for (int32_t configuration = 0; configuration < (world->design.conditions ? 6 : 1);
         configuration++)
        draw_stratum(world, node, configuration, random);
    for (int32_t row = 0; row < M; row++)
        if (world->design.targets && world_sets(row, node))
            world->values[row][node] = 1 + bgx_random_normal(random);
}

static void add_shifts(struct world *world, struct bgx_random *random)
{
    double deviation = sqrt(0.1 / bgx_random_gamma(random, 0.1));
    for (int32_t node = 0; node < N; node++) {
        for (int32_t contrast = 0; contrast < 3; contrast++) {
            int32_t category = contrast > 0, level = contrast == 2 ? 2 : 1;
            double shift = deviation * bgx_random_normal(random);
            world->shifts[contrast][node] = world->acting[node] >> category & 1 ? shift : 0;
            for (int32_t row = 0; row < M; row++)
                if (world_level(category, row) == level)
                    world->values[row][node] += world->shifts[contrast][node];
        }
    }
}

/* A learnt prior, or that of the shifts, can give values too large to be scored. The posterior is
 * cut off at the same bound, so leaving such tables out keeps it the posterior of the rest. */
static bool is_scorable(const struct world *world)
{
    for (int32_t cell = 0; cell < M * N; cell++)
        if (!(fabs(world->values[cell / N][cell % N]) <= (world->design.shifts ? 100 : 1000)))
            return false;
    return true;
}

void draw_world(struct world *world, enum world_kind kind, struct bgx_random *random)
{
    int32_t order[N];
    do {
        (kind == WORLD_ADAPTIVE ? draw_fair_graph : draw_graph)(world->dag, random);
        draw_model(world, kind, random);
        draw_allocation(world, random);
        draw_prior(world, kind == WORLD_ADAPTIVE, random);
        draw_acting(world, kind == WORLD_ADAPTIVE, random);
        OK(bgemix_dag_order(world->dag, order, N));
        for (int32_t i = 0; i < N; i++)
            draw_column(world, order[i], random);
        if (world->design.shifts)
            add_shifts(world, random);
    } while ((kind == WORLD_ADAPTIVE || world->design.shifts) && !is_scorable(world));
}
