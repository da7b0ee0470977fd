/* Reordering against the exact engine, on enough variables that blocks leave some out, and with so
 * few candidates that other parents must be kept. */
#include "move/parents.h"
#include "support/fitting.h"
#include "support/problem.h"
#include "support/steps.h"

#include <math.h>
#include <stdio.h>

#define TOLERANCE 0.015

enum {
    N = 9,
    STEPS = 300000,
    STRETCH = 20
};

struct setup {
    const char *settings;
    bool knowledge;
    int32_t candidates; /* at most */
    bool latent;        /* so that the warm replicas are used too. No row is moved */
};

static const struct setup setups[] = {
    {"model=tied", false, N, false},
    {"model=full graph_prior=fair", false, 3, false},
    {"model=tied max_parents=3", true, 4, false},
};

static void add_knowledge(bgemix_graph_prior *prior)
{
    for (int32_t node = 0; node < N; node++) {
        OK(bgemix_graph_prior_forbid(prior, node, (node + 3) % N));
        OK(bgemix_graph_prior_set_odds(prior, node, (node + 4) % N, node % 2 ? 5 : 0.2));
    }
    OK(bgemix_graph_prior_require(prior, 1, 3));
    OK(bgemix_graph_prior_require(prior, 6, 5));
}

/* The sums over a node's first few candidates are the start of its table. */
static void shorten_lists(bgemix_sampler *sampler, int32_t most)
{
    OK(take_steps(sampler, &bgx_reorder_by_excursion, 1));
    struct bgx_reordering_move *move = (struct bgx_reordering_move *)bgx_moves_find(
        &sampler->moves, bgx_reorder_by_excursion.type);
    for (int32_t node = 0; node < N; node++)
        if (move->sums.nodes[node].candidates.count > most)
            move->sums.nodes[node].candidates.count = most;
}

static void exact_edges(struct problem *problem, double *edges)
{
    bgemix_options *options = options_from("sampler=exact iterations=10");
    bgemix_fit *fit;
    OK(bgemix_fit_new(problem->scorer, problem->prior, options, &fit));
    bgemix_posterior *posterior = finish_fit(fit, INFINITY);
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, edges, N, N, N, 1));
    bgemix_posterior_free(posterior);
    bgemix_options_free(options);
}

/* Toggles are there for the parents that are no candidates, at one node in a step. They change
 * those too slowly for a close estimate, so each stretch of steps starts from an exact draw. */
static void check_chain(const struct bgx_action *action, struct setup setup)
{
    struct problem problem = problem_simulated(16, N, 2, true, setup.settings);
    if (setup.knowledge)
        add_knowledge(problem.prior);
    bgemix_sampler *sampler = problem_sampler(&problem);
    bgemix_dag *dag = sampler->state->dag;
    struct bgx_move_count counts[BGX_WALK_COUNTS] = {0};
    struct bgx_walk walk;
    OK(bgx_walk_init(&walk, problem.prior, &sampler->state->scores, counts));
    walk.random = &sampler->random;
    shorten_lists(sampler, setup.candidates);
    sampler->state->problem->latent = setup.latent;

    double expected[N * N], found[N * N] = {0};
    int32_t steps = run_length(STEPS);
    for (int32_t step = 0; step < steps; step++) {
        OK(take_steps(sampler, &bgx_draw_exact_graph, setup.candidates < N && step % STRETCH == 0));
        OK(bgx_toggle_parents(&walk, dag, step % N));
        OK(take_steps(sampler, action, 1));
        for (int32_t pair = 0; pair < N * N; pair++)
            found[pair] += bgx_has_edge(dag, pair / N, pair % N);
    }
    OK(bgx_graph_prior_check(problem.prior, dag));
    exact_edges(&problem, expected);
    for (int32_t pair = 0; pair < N * N; pair++)
        NEAR_AT_FULL_LENGTH(found[pair] / steps, expected[pair], TOLERANCE);
    bgx_walk_release(&walk);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

TEST(by_excursions)
{
    for (size_t i = 0; i < sizeof setups / sizeof *setups; i++)
        check_chain(&bgx_reorder_by_excursion, setups[i]);
}

TEST(by_exchanges)
{
    for (size_t i = 0; i < sizeof setups / sizeof *setups; i++) {
        struct setup setup = setups[i];
        setup.candidates += 3; /* a replica's order must fit all the kept parents by chance */
        check_chain(&bgx_reorder_by_exchange, setup);
    }
}

TEST(by_exchanges_with_warm_replicas)
{
    check_chain(&bgx_reorder_by_exchange, (struct setup){"model=tied", true, N, true});
}

/* A replica that could put a required parent after its child would take that edge's gain twice. */
TEST(exchanges_go_on_beside_a_required_edge)
{
    struct problem problem = problem_simulated(200, N, 2, true, "model=tied");
    double edges[N * N];
    int32_t likeliest = 0;
    exact_edges(&problem, edges);
    for (int32_t pair = 0; pair < N * N; pair++)
        likeliest = edges[pair] > edges[likeliest] ? pair : likeliest;
    OK(bgemix_graph_prior_require(problem.prior, likeliest / N, likeliest % N));
    bgemix_sampler *sampler = problem_sampler(&problem);
    OK(take_steps(sampler, &bgx_draw_exact_graph, 1));
    int32_t changes = 0;
    for (int32_t step = 0; step < 1000; step++) {
        uint64_t version = sampler->state->dag->version;
        OK(take_steps(sampler, &bgx_reorder_by_exchange, 1));
        changes += sampler->state->dag->version != version;
    }
    assert_in_range(changes, 200, 1000);
    bgemix_sampler_free(sampler);
    problem_free(&problem);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(by_excursions),
        cmocka_unit_test(by_exchanges),
        cmocka_unit_test(by_exchanges_with_warm_replicas),
        cmocka_unit_test(exchanges_go_on_beside_a_required_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
