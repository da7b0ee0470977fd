/* The point partition, from allocations set by hand. */
#include "posterior/partition.h"
#include "base/random.h"
#include "support/check.h"
#include "support/fitting.h"

#include <math.h>
#include <stdlib.h>

enum {
    M = 60,
    DRAWS = 50,
    GROUPS = 4
};

/* Groups of 10, 30 and 20 rows. The fourth label is for strays. */
static int32_t true_group(int32_t row)
{
    return row < 10 ? 0 : row < 40 ? 1 : 2;
}

static int32_t draws[DRAWS][M];

/* Each row strays to a random label with probability `noise`. */
static void make_draws(double noise)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int r = 0; r < DRAWS; r++)
        for (int32_t i = 0; i < M; i++)
            draws[r][i] = bgx_random_uniform(&random) < noise ? bgx_random_below(&random, GROUPS)
                                                              : true_group(i);
}

/* Each draw's labels are permuted at random, by `seed`. */
static bgemix_posterior *posterior_of_draws(int64_t seed)
{
    struct bgx_random random = bgx_random_seeded(seed, 0, 0);
    bgemix_dataset *dataset = two_group_table(M, 2, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, "sampler=paper");
    bgemix_posterior *posterior = NULL;
    OK(bgemix_posterior_new(sampler, &posterior));
    for (int r = 0; r < DRAWS; r++) {
        int32_t names[GROUPS] = {0, 1, 2, 3}, allocation[M];
        bgx_random_shuffle(&random, names, GROUPS);
        for (int i = 0; i < M; i++)
            allocation[i] = names[draws[r][i]];
        OK(bgemix_sampler_set_allocation(sampler, allocation, M));
        OK(bgemix_posterior_record(posterior, sampler));
    }
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
    return posterior;
}

TEST(the_groups_are_found_though_no_draw_has_them)
{
    static const int32_t by_size[] = {2, 0, 1};
    make_draws(0.15);
    bgemix_posterior *posterior = posterior_of_draws(1);
    int32_t clusters[M], count, allocation[M], cluster_of[GROUPS], component_of[GROUPS];
    double probabilities[M], agreeing[M] = {0};
    OK(bgemix_posterior_cluster_count(posterior, &count));
    OK(bgemix_posterior_clusters(posterior, clusters, probabilities, M));
    assert_int_equal(count, 3);
    for (int r = 0; r < DRAWS; r++) {
        OK(bgemix_posterior_state(posterior, r, NULL, allocation, M, NULL));
        OK(bgx_posterior_match(posterior, r, cluster_of, component_of));
        for (int32_t i = 0; i < M; i++) {
            agreeing[i] += cluster_of[allocation[i]] == clusters[i];
            if (draws[r][i] == true_group(i)) {
                assert_int_equal(cluster_of[allocation[i]], clusters[i]);
                assert_int_equal(component_of[clusters[i]], allocation[i]);
            }
        }
    }
    for (int32_t i = 0; i < M; i++) {
        assert_int_equal(clusters[i], by_size[true_group(i)]);
        NEAR(probabilities[i], agreeing[i] / DRAWS, 0);
    }
    bgemix_posterior_free(posterior);
}

/* Summed over the draws, from its definition. */
static double variation_of_information(const int32_t *clusters)
{
    double sum = 0;
    for (int r = 0; r < DRAWS; r++) {
        for (int i = 0; i < M; i++) {
            double with_cluster = 0, with_component = 0, with_both = 0;
            for (int j = 0; j < M; j++) {
                with_cluster += clusters[i] == clusters[j];
                with_component += draws[r][i] == draws[r][j];
                with_both += clusters[i] == clusters[j] && draws[r][i] == draws[r][j];
            }
            sum += log(with_cluster * with_component / (with_both * with_both));
        }
    }
    return sum;
}

TEST(no_draw_and_no_move_of_one_row_has_a_lower_loss)
{
    make_draws(0.4);
    bgemix_posterior *posterior = posterior_of_draws(1);
    int32_t clusters[M], count;
    OK(bgemix_posterior_cluster_count(posterior, &count));
    OK(bgemix_posterior_clusters(posterior, clusters, NULL, M));
    double loss = variation_of_information(clusters);
    for (int r = 0; r < DRAWS; r++)
        assert_true(loss <= variation_of_information(draws[r]));
    for (int i = 0; i < M; i++) {
        int32_t own = clusters[i];
        for (clusters[i] = 0; clusters[i] < count; clusters[i]++)
            assert_true(loss <= variation_of_information(clusters) + 1e-6);
        clusters[i] = own;
    }
    bgemix_posterior_free(posterior);
}

TEST(nothing_depends_on_how_components_are_numbered)
{
    make_draws(0.35);
    struct {
        int32_t clusters[M];
        double probabilities[M], together[M * M], disagreement, error;
    } found[2];
    for (int i = 0; i < 2; i++) {
        bgemix_posterior *posterior = posterior_of_draws(i + 1);
        OK(bgemix_posterior_clusters(posterior, found[i].clusters, found[i].probabilities, M));
        OK(bgemix_posterior_coallocation(posterior, NULL, found[i].together, M, M, M, 1));
        OK(bgemix_posterior_diagnostic(posterior, BGEMIX_DIAGNOSTIC_COALLOCATION_DISAGREEMENT,
                                       &found[i].disagreement));
        OK(bgemix_posterior_diagnostic(posterior, BGEMIX_DIAGNOSTIC_COALLOCATION_ERROR,
                                       &found[i].error));
        bgemix_posterior_free(posterior);
    }
    assert_true(found[0].error > 0);
    assert_memory_equal(&found[0], &found[1], sizeof found[0]);
}

TEST(known_classes_keep_their_order)
{
    /* The second class is the larger, and has the first row. */
    bgemix_dataset *dataset = two_group_table(9, 2, TABLE_LABELLED);
    bgemix_posterior *posterior = finish_fit(fit_for(dataset, "sampler=mcmc iterations=20"), 1);
    int32_t clusters[9], labels[9];
    double probabilities[9];
    OK(bgemix_posterior_clusters(posterior, clusters, probabilities, 9));
    OK(bgemix_dataset_labels(dataset, labels, 9));
    assert_memory_equal(clusters, labels, sizeof labels);
    for (int i = 0; i < 9; i++)
        NEAR(probabilities[i], 1, 0);
    bgemix_posterior_free(posterior);
    bgemix_dataset_free(dataset);
}

TEST(more_components_than_a_byte_holds_are_kept_and_saved)
{
    enum {
        ROWS = 600
    };
    bgemix_dataset *dataset = two_group_table(ROWS, 2, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, "sampler=paper");
    bgemix_posterior *posterior = NULL, *loaded = NULL;
    int32_t allocation[ROWS], clusters[ROWS];
    OK(bgemix_posterior_new(sampler, &posterior));
    for (int r = 0; r < 3; r++) {
        for (int32_t i = 0; i < ROWS; i++)
            allocation[i] = r == 0 ? i / 3 : i / 2;
        OK(bgemix_sampler_set_allocation(sampler, allocation, ROWS));
        OK(bgemix_posterior_record(posterior, sampler));
    }
    struct saved saved = saved_posterior(posterior);
    OK(bgemix_posterior_load(saved.bytes, saved.size, &loaded));
    OK(bgemix_posterior_clusters(loaded, clusters, NULL, ROWS));
    assert_memory_equal(clusters, allocation, sizeof allocation);
    free(saved.bytes);
    bgemix_posterior_free(loaded);
    bgemix_posterior_free(posterior);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_groups_are_found_though_no_draw_has_them),
        cmocka_unit_test(no_draw_and_no_move_of_one_row_has_a_lower_loss),
        cmocka_unit_test(nothing_depends_on_how_components_are_numbered),
        cmocka_unit_test(known_classes_keep_their_order),
        cmocka_unit_test(more_components_than_a_byte_holds_are_kept_and_saved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
