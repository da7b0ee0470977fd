/* The calls with which a host makes moves of its own, or shows results in its own terms. */
#include "support/check.h"
#include "support/fitting.h"

#include <math.h>

enum {
    M = 30,
    N = 4
};

TEST(changes_apply_and_children_follow)
{
    bgemix_dag *dag;
    int32_t children[2];
    int64_t size;
    OK(bgemix_dag_new(70, &dag));
    OK(bgemix_dag_change(dag, BGEMIX_CHANGE_ADD, 3, 69));
    OK(bgemix_dag_change(dag, BGEMIX_CHANGE_ADD, 1, 3));
    OK(bgemix_dag_change(dag, BGEMIX_CHANGE_REVERSE, 1, 3));
    OK(bgemix_dag_children(dag, 3, children, 2, &size));
    assert_true(size == 2 && children[0] == 1 && children[1] == 69);
    FAILS(bgemix_dag_children(dag, 3, children, 1, &size), BGEMIX_ERROR_ARGUMENT, "");
    FAILS(bgemix_dag_change(dag, BGEMIX_CHANGE_ADD, 69, 3), BGEMIX_ERROR_GRAPH, "cycle");
    FAILS(bgemix_dag_change(dag, 3, 3, 69), BGEMIX_ERROR_ARGUMENT, "change");
    OK(bgemix_dag_change(dag, BGEMIX_CHANGE_REMOVE, 3, 1));
    OK(bgemix_dag_children(dag, 3, children, 2, &size));
    assert_true(size == 1 && children[0] == 69);
    bgemix_dag_free(dag);
}

TEST(a_copied_prior_goes_its_own_way)
{
    bgemix_dataset *dataset = two_group_table(M, N, TABLE_PLAIN);
    bgemix_graph_prior *prior, *copy;
    bgemix_dag *dag;
    double weight;
    OK(bgemix_graph_prior_new(dataset, NULL, &prior));
    OK(bgemix_graph_prior_set_odds(prior, 0, 1, 3));
    OK(bgemix_graph_prior_copy(prior, &copy));
    OK(bgemix_graph_prior_forbid(prior, 0, 1));
    bgemix_graph_prior_free(prior);
    OK(bgemix_dag_new(N, &dag));
    OK(bgemix_dag_add_edge(dag, 0, 1));
    OK(bgemix_graph_prior_log_weight(copy, dag, &weight));
    NEAR(weight, log(3), 1e-12);
    bgemix_dag_free(dag);
    bgemix_graph_prior_free(copy);
    bgemix_dataset_free(dataset);
}

static double log_score(bgemix_sampler *sampler)
{
    double score;
    OK(bgemix_sampler_log_score(sampler, &score));
    return score;
}

static double log_posterior(bgemix_sampler *sampler)
{
    double value;
    OK(bgemix_sampler_log_posterior(sampler, &value));
    return value;
}

/* Each change among the variables gains what the sampler itself finds after making it. */
static void check_changes(bgemix_sampler *sampler, bgemix_scorer *scorer, const bgemix_dag *dag)
{
    int32_t changes[3 * N * N];
    int64_t size;
    double before = log_score(sampler), gain;
    OK(bgemix_dag_neighbours(dag, NULL, changes, 3 * N * N, &size));
    assert_true(size > 0);
    for (const int32_t *change = changes; change < changes + size; change += 3) {
        bgemix_dag *changed;
        OK(bgemix_scorer_change(scorer, dag, change[0], change[1], change[2], &gain));
        OK(bgemix_dag_copy(dag, &changed));
        OK(bgemix_dag_change(changed, change[0], change[1], change[2]));
        OK(bgemix_sampler_set_dag(sampler, changed));
        NEAR(gain, log_score(sampler) - before, 1e-8);
        bgemix_dag_free(changed);
    }
    OK(bgemix_sampler_set_dag(sampler, dag));
}

/* A row with a missing cell joins a new component with the odds that the sampler finds. */
static void check_row(bgemix_sampler *sampler, bgemix_scorer *scorer, const bgemix_dag *dag)
{
    int32_t allocation[M];
    double probabilities[3];
    for (int32_t row = 0; row < M; row++)
        allocation[row] = row % 2;
    OK(bgemix_scorer_set_allocation(scorer, allocation, M));
    OK(bgemix_scorer_row_probabilities(scorer, dag, 1, probabilities, 3));
    OK(bgemix_sampler_set_allocation(sampler, allocation, M));
    double before = log_posterior(sampler);
    allocation[1] = 2;
    OK(bgemix_sampler_set_allocation(sampler, allocation, M));
    NEAR(log(probabilities[2] / probabilities[1]), log_posterior(sampler) - before, 1e-8);
}

TEST(a_scorer_at_a_sampler_scores_as_the_sampler_does)
{
    bgemix_dataset *holes = two_group_table(M, N, TABLE_WITH_HOLES), *shifted;
    int32_t levels[M];
    for (int32_t row = 0; row < M; row++)
        levels[row] = row / 2 % 2;
    OK(bgemix_dataset_with_category(holes, "sex", levels, M, NULL, 2, &shifted));
    static const char *const settings[] = {"burn_in=0", "burn_in=0 model=full",
                                           "burn_in=0 preset=adaptive"};
    for (int32_t i = 0; i < 6; i++) {
        bgemix_sampler *sampler = chain_for(i < 3 ? holes : shifted, settings[i % 3]);
        bgemix_scorer *made, *scorer;
        bgemix_dag *dag;
        double score;
        OK(bgemix_sampler_advance(sampler, 20));
        OK(bgemix_dag_new(N, &dag));
        OK(bgemix_sampler_dag(sampler, dag));
        OK(bgemix_sampler_scorer(sampler, &made));
        OK(bgemix_scorer_copy(made, &scorer));
        bgemix_scorer_free(made);
        OK(bgemix_scorer_dag(scorer, dag, &score));
        NEAR(score, log_score(sampler), 1e-8);
        check_changes(sampler, scorer, dag);
        check_row(sampler, scorer, dag);
        bgemix_dag_free(dag);
        bgemix_sampler_free(sampler);
        bgemix_scorer_free(scorer);
    }
    bgemix_dataset_free(shifted);
    bgemix_dataset_free(holes);
}

TEST(every_cluster_has_a_probability_and_every_component_a_cluster)
{
    bgemix_dataset *dataset = two_group_table(M, N, TABLE_LABELLED);
    bgemix_posterior *posterior =
        finish_fit(fit_for(dataset, "allocation=latent components=3 iterations=100"), INFINITY);
    int32_t count, likeliest[M], clusters[M], allocation[M], cluster_of[3];
    double highest[M], all[M * M];
    bgemix_summary *summary;
    OK(bgemix_posterior_cluster_count(posterior, &count));
    OK(bgemix_posterior_predict(posterior, dataset, NULL, NULL, likeliest, highest, M, NULL));
    OK(bgemix_summary_new_prediction(posterior, dataset, BGEMIX_PREDICT_MEMBERSHIP, NULL,
                                     &summary));
    OK(bgemix_summary_advance(summary, INFINITY));
    OK(bgemix_summary_get(summary, BGEMIX_SUMMARY_MEMBERSHIP, all, M, count, 1, M));
    assert_true(count > 1);
    for (int32_t row = 0; row < M; row++) {
        double total = 0;
        for (int32_t c = 0; c < count; c++)
            total += all[c * M + row];
        NEAR(total, 1, 1e-12);
        assert_true(all[likeliest[row] * M + row] == highest[row]);
    }

    OK(bgemix_posterior_clusters(posterior, clusters, NULL, M));
    for (int64_t draw = BGEMIX_BEST_DRAW, size; draw < bgemix_posterior_draws(posterior); draw++) {
        int32_t overlap[3][M] = {0};
        OK(bgemix_posterior_state(posterior, draw, NULL, allocation, M, NULL));
        OK(bgemix_posterior_component_clusters(posterior, draw, cluster_of, 3, &size));
        assert_int_equal(size, 3);
        for (int32_t row = 0; row < M; row++)
            overlap[allocation[row]][clusters[row]]++;
        for (int32_t i = 0; i < 3 * count; i++)
            assert_true(overlap[i % 3][cluster_of[i % 3]] >= overlap[i % 3][i / 3]);
    }
    bgemix_summary_free(summary);
    bgemix_posterior_free(posterior);
    bgemix_dataset_free(dataset);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changes_apply_and_children_follow),
        cmocka_unit_test(a_copied_prior_goes_its_own_way),
        cmocka_unit_test(a_scorer_at_a_sampler_scores_as_the_sampler_does),
        cmocka_unit_test(every_cluster_has_a_probability_and_every_component_a_cluster),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
