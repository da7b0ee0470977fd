/* Each move, with as few others as make the chain irreducible, against an exact enumeration. */
#include "data/dataset.h"
#include "move/parents.h"
#include "move/reverse.h"
#include "state/log_posterior.h"
#include "support/enumeration.h"
#include "support/steps.h"

#include <jansson.h>
#include <stdio.h>

#define TINY "test/reference/tiny.csv"
#define TOLERANCE 0.01

static struct problem tiny(bool full, const char *settings)
{
    char all[256];
    (void)snprintf(all, sizeof all, "standardize=false burn_in=0 model=%s %s",
                   full ? "full" : "tied", settings);
    return problem_from_file(TINY, all);
}

static void check_json(const json_t *array, const double *values, size_t columns)
{
    assert_true(json_array_size(array) > 0);
    for (size_t i = 0; i < json_array_size(array); i++) {
        const json_t *item = json_array_get(array, i);
        for (size_t j = 0; j < columns; j++)
            NEAR(values[i * columns + j],
                 json_number_value(json_is_array(item) ? json_array_get(item, j) : item), 1e-6);
    }
}

TEST(the_enumeration_is_the_reference)
{
    for (int full = 0; full < 2; full++) {
        struct problem problem = tiny(full, "");
        struct marginals exact = enumerate(&problem, full, 1, TINY_M);
        json_t *reference = json_load_file(
            full ? "test/reference/tiny-full.json" : "test/reference/tiny-tied.json", 0, NULL);
        check_json(json_object_get(reference, "cpdag_edge"), (double *)exact.cpdag_edge, TINY_N);
        check_json(json_object_get(reference, "dag_edge"), (double *)exact.dag_edge, TINY_N);
        check_json(json_object_get(reference, "coallocation"), (double *)exact.coallocation,
                   TINY_M);
        check_json(json_object_get(reference, "components"), exact.components, 1);
        json_decref(reference);
        problem_free(&problem);
    }
}

static void add_knowledge(bgemix_graph_prior *prior)
{
    OK(bgemix_graph_prior_forbid(prior, 0, 1));
    OK(bgemix_graph_prior_forbid(prior, 3, 2));
    OK(bgemix_graph_prior_require(prior, 1, 3));
    OK(bgemix_graph_prior_set_odds(prior, 2, 0, 4));
    OK(bgemix_graph_prior_set_odds(prior, 0, 3, 0.3));
}

struct setup {
    const char *settings;
    bool full, knowledge;
    int32_t least, most;
};

/* Both models plain, and then with every kind of prior knowledge. */
static const struct setup setups[] = {
    {"", false, false, 1, TINY_M},
    {"", true, false, 1, TINY_M},
    {"graph_prior=fair max_parents=2 max_components=3", false, true, 1, 3},
    {"components=3", true, true, 3, 3},
};

/* For the local moves one at a time, which a sampler only makes together. */
static struct bgx_walk walk;

/* How far a chain ends from the enumeration. Frees the problem. */
static double chain_error(struct problem *problem, const struct setup *setup,
                          bgemix_status (*step)(bgemix_sampler *), int32_t steps)
{
    bgemix_sampler *sampler = problem_sampler(problem);
    struct bgx_move_count counts[BGX_WALK_COUNTS] = {0};
    OK(bgx_walk_init(&walk, problem->prior, &sampler->state->scores, counts));
    walk.random = &sampler->random;
    struct marginals exact = enumerate(problem, setup->full, setup->least, setup->most);
    struct marginals found = run_chain(problem, sampler, step, run_length(steps));
    bgx_walk_release(&walk);
    bgemix_sampler_free(sampler);
    problem_free(problem);
    return largest_difference(&found, &exact);
}

static void check_chain(const char *kind, bgemix_status (*step)(bgemix_sampler *), int32_t steps)
{
    for (size_t i = 0; i < sizeof setups / sizeof *setups; i++) {
        char settings[128];
        (void)snprintf(settings, sizeof settings, "sampler=%s %s", kind, setups[i].settings);
        struct problem problem = tiny(setups[i].full, settings);
        if (setups[i].knowledge)
            add_knowledge(problem.prior);
        NEAR_AT_FULL_LENGTH(chain_error(&problem, &setups[i], step, steps), 0, TOLERANCE);
    }
}

static int32_t any_node(bgemix_sampler *sampler)
{
    return bgx_random_below(&sampler->random, TINY_N);
}

static bgemix_status toggle(bgemix_sampler *sampler)
{
    return bgx_toggle_parents(&walk, sampler->state->dag, any_node(sampler));
}

/* The move under test runs several times for each run of the others, so that it sets the outcome.
 */
static bgemix_status repeat(bgemix_sampler *sampler, bgemix_status (*move)(bgemix_sampler *),
                            int times)
{
    for (; times > 0; times--)
        TRY(move(sampler));
    return BGEMIX_OK;
}

static bgemix_status toggles_and_rows(bgemix_sampler *sampler)
{
    TRY(repeat(sampler, toggle, 2));
    return take_steps(sampler, &bgx_redraw_any_row, 4);
}

static bgemix_status paper_iterations(bgemix_sampler *sampler)
{
    return bgemix_sampler_advance(sampler, 5);
}

static bgemix_status replacements(bgemix_sampler *sampler)
{
    for (int i = 0; i < 8; i++)
        TRY(bgx_replace_parent(&walk, sampler->state->dag, any_node(sampler)));
    return toggles_and_rows(sampler);
}

static bgemix_status reversals(bgemix_sampler *sampler)
{
    for (int i = 0; i < 4; i++)
        TRY(bgx_reverse_edge(&walk, sampler->state->dag, any_node(sampler)));
    return toggles_and_rows(sampler);
}

/* Nothing but reordering moves the graph, and the reference stays at the start. */
static bgemix_status excursions(bgemix_sampler *sampler)
{
    TRY(take_steps(sampler, &bgx_reorder_by_excursion, 2));
    return take_steps(sampler, &bgx_redraw_any_row, 6);
}

static bgemix_status exchanges(bgemix_sampler *sampler)
{
    TRY(take_steps(sampler, &bgx_reorder_by_exchange, 2));
    return take_steps(sampler, &bgx_redraw_any_row, 6);
}

static bgemix_status sweeps(bgemix_sampler *sampler)
{
    TRY(toggles_and_rows(sampler));
    return take_steps(sampler, &bgx_sweep, 1);
}

/* Nothing but regrouping moves the rows, unless K is fixed. */
static bgemix_status regroupings(bgemix_sampler *sampler)
{
    TRY(repeat(sampler, toggle, 2));
    return take_steps(sampler, &bgx_regroup,
                      sampler->state->problem->least_components > 1 ? 60 : 9);
}

static bgemix_status one_iteration(bgemix_sampler *sampler)
{
    return bgemix_sampler_advance(sampler, 1);
}

TEST(the_papers_moves)
{
    check_chain("paper", paper_iterations, 400000);
}

TEST(toggling_parents_and_moving_rows)
{
    check_chain("mcmc", toggles_and_rows, 400000);
}

TEST(replacing_a_parent)
{
    check_chain("mcmc", replacements, 300000);
}

TEST(reversing_an_edge)
{
    check_chain("mcmc", reversals, 300000);
}

TEST(reordering_by_excursions)
{
    check_chain("mcmc", excursions, 600000);
}

TEST(reordering_by_exchanges)
{
    check_chain("mcmc", exchanges, 300000);
}

TEST(sweeping_all_rows)
{
    check_chain("mcmc", sweeps, 600000);
}

/* A row is in each component as often as its collapsed conditional says. This counts the places
 * so unlikely that a sweep skips most rows that could take them, which no enumeration would see. */
TEST(sweeping_rows_that_are_sure_to_stay)
{
    static const char *const models[] = {"model=tied components=3", "model=full components=3"};
    for (int full = 0; full < 2; full++) {
        struct problem problem = problem_from_file("examples/data/iris.csv", models[full]);
        bgemix_sampler *sampler = problem_sampler(&problem);
        struct bgx_state *chain = sampler->state;
        double expected[2] = {0}, found[2] = {0};
        OK(bgemix_sampler_advance(sampler, 50));
        for (int32_t round = 0; round < run_length(20000); round++) {
            OK(take_steps(sampler, &bgx_sweep, 2));
            for (int32_t row = 0; row < chain->rows; row++) {
                if (chain->statistics.size[chain->allocation[row]] == 1)
                    continue;
                OK(bgx_weigh_row(chain, row, false, false));
                const double *weights = chain->network.weights;
                for (int32_t k = 0; k < 3; k++) {
                    double chance = weights[k] / (weights[0] + weights[1] + weights[2]);
                    expected[chance > 0.004] += chance < 0.05 ? chance : 0;
                    found[chance > 0.004] += chance < 0.05 && chain->allocation[row] == k;
                }
            }
        }
        for (int bin = 0; bin < 2; bin++)
            NEAR_AT_FULL_LENGTH(found[bin], expected[bin], 4.5 * sqrt(expected[bin]));
        bgemix_sampler_free(sampler);
        problem_free(&problem);
    }
}

/* The first three rows lie so far from the others that attempts to merge them mostly end at once,
 * and yet one component is about as likely as two. The chain seldom crosses, which leaves a
 * standard error of 0.015. */
TEST(regrouping_distant_components)
{
    struct problem problem = tiny(false, "");
    double values[TINY_M * TINY_N];
    for (int32_t i = 0; i < TINY_M * TINY_N; i++)
        values[i] = problem.dataset->values[i] + (i < 3 * TINY_N ? 1.6 : 0);
    problem_free(&problem);
    problem = problem_from_values(values, TINY_M, TINY_N, NULL, 0,
                                  "standardize=false burn_in=0 sampler=mcmc alpha_mu=0.0003");
    NEAR_AT_FULL_LENGTH(chain_error(&problem, &setups[0], regroupings, 100000), 0, 0.06);
}

TEST(regrouping)
{
    check_chain("mcmc", regroupings, 300000);
}

TEST(all_moves_together)
{
    check_chain("mcmc", one_iteration, 60000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_enumeration_is_the_reference),
        cmocka_unit_test(the_papers_moves),
        cmocka_unit_test(toggling_parents_and_moving_rows),
        cmocka_unit_test(replacing_a_parent),
        cmocka_unit_test(reversing_an_edge),
        cmocka_unit_test(reordering_by_excursions),
        cmocka_unit_test(reordering_by_exchanges),
        cmocka_unit_test(sweeping_all_rows),
        cmocka_unit_test(sweeping_rows_that_are_sure_to_stay),
        cmocka_unit_test(regrouping_distant_components),
        cmocka_unit_test(regrouping),
        cmocka_unit_test(all_moves_together),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
