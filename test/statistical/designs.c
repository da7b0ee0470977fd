/* What categories, targets and partial labels are for, on simulated tables where the truth is
 * known.
 */
#include "support/fitting.h"
#include "support/problem.h"

#include <math.h>
#include <stdio.h>

enum {
    N = 6,
    M = 300,
    GROUPS = 3,
    BATCHES = 3
};

struct table {
    double values[M][N];
    int32_t groups[M], batches[M];
};

/* A chain with slopes of 0.6, whose groups lie some 7 standard deviations of the noise apart. */
static void draw_groups(struct table *table, struct bgx_random *random)
{
    for (int32_t row = 0; row < M; row++) {
        table->groups[row] = row % GROUPS;
        double noise = 0;
        for (int32_t j = 0; j < N; j++) {
            noise = 0.6 * noise + bgx_random_normal(random);
            table->values[row][j] = noise + 3 * (j % GROUPS == table->groups[row]);
        }
    }
}

/* Twice the gaps between the groups or more, and none on the last variable. */
static const double batch_shifts[BATCHES][N] = {
    {0}, {12, -9, 7, 10, -8, 0}, {-7, 11, 13, -10, 6, 0}};

/* Half of a group's rows, and not a third, are in one batch, if `leaning`. */
static void add_batches(struct table *table, bool leaning, struct bgx_random *random)
{
    for (int32_t row = 0; row < M; row++) {
        table->batches[row] = leaning && bgx_random_below(random, 4) == 0
                                  ? table->groups[row]
                                  : bgx_random_below(random, BATCHES);
        for (int32_t j = 0; j < N; j++)
            table->values[row][j] += batch_shifts[table->batches[row]][j];
    }
}

static bgemix_posterior *fit_briefly(const bgemix_dataset *dataset, const char *more)
{
    char settings[160];
    (void)snprintf(settings, sizeof settings, "chains=2 iterations=%d %s", run_length(800), more);
    return finish_fit(fit_for(dataset, settings), 1e9);
}

static double agreement(bgemix_posterior *posterior, const int32_t *truth)
{
    int32_t clusters[M];
    double index;
    OK(bgemix_posterior_clusters(posterior, clusters, NULL, M));
    OK(bgemix_accuracy_adjusted_rand(clusters, truth, M, &index));
    return index;
}

static void check_shifts(const bgemix_posterior *posterior)
{
    double shifts[BATCHES - 1][N][3], edges[N + 1][N + 1];
    OK(bgemix_posterior_learnt(posterior, BGEMIX_LEARNT_SHIFT, 0.9999, (double *)shifts,
                               (BATCHES - 1) * N, 3, 3, 1));
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, (double *)edges, N + 1, N + 1, N + 1,
                              1));
    for (int32_t j = 0; j < N; j++) {
        NEAR_AT_FULL_LENGTH(edges[N][j], j < N - 1, j < N - 1 ? 0.01 : 0.5);
        for (int32_t batch = 1; batch < BATCHES; batch++) {
            const double *shift = shifts[batch - 1][j];
            NEAR_AT_FULL_LENGTH(shift[0], batch_shifts[batch][j], 0.7);
            assert_true(shift[1] <= shift[0] && shift[0] <= shift[2]);
        }
    }
}

TEST(shifts_find_the_groups_under_a_larger_batch_effect)
{
    /* The batches make most of the standardized variance, and beside the rest T0 = I is so wide
     * that the full model, which pays for it in every component, prefers two. */
    static const char *const models[] = {"model=tied", "model=full prior_scale=0.1",
                                         "preset=adaptive"};
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int trial = 0; trial < 6; trial++) {
        struct table table;
        draw_groups(&table, &random);
        add_batches(&table, trial % 2, &random);
        for (int32_t row = 0; row < M && trial >= 3; row += 10)
            table.values[row][row / 10 % N] = NAN;
        bgemix_dataset *plain, *dataset;
        OK(bgemix_dataset_new((double *)table.values, M, N, N, 1, NULL, NULL, NULL, 0, NULL,
                              &plain));
        OK(bgemix_dataset_with_category(plain, "batch", table.batches, M, NULL, BATCHES, &dataset));
        bgemix_posterior *posterior = fit_briefly(dataset, models[trial % 3]);
        NEAR_AT_FULL_LENGTH(agreement(posterior, table.groups), 1, 0.05);
        check_shifts(posterior);
        bgemix_posterior_free(posterior);
        if (trial == 0) {
            posterior = fit_briefly(plain, "components=3");
            NEAR_AT_FULL_LENGTH(agreement(posterior, table.batches), 1, 0.05);
            bgemix_posterior_free(posterior);
        }
        bgemix_dataset_free(plain);
        bgemix_dataset_free(dataset);
    }
}

/* Too many levels for one block to hold two variables, whose correlations are 0.99. A chain starts
 * with every edge, and each variable's shifts then hold the others' in place. */
TEST(correlated_variables_shed_the_shifts_that_they_do_not_need)
{
    enum {
        LEVELS = 30
    };
    struct bgx_random random = bgx_random_seeded(4, 0, 0);
    struct table table;
    double edges[N + 1][N + 1];
    for (int32_t row = 0; row < M; row++) {
        double factor = bgx_random_normal(&random);
        table.batches[row] = row % LEVELS;
        for (int32_t j = 0; j < N; j++)
            table.values[row][j] =
                factor + 0.1 * bgx_random_normal(&random) + (j == 0) * sin(row % LEVELS);
    }
    bgemix_dataset *plain, *dataset;
    OK(bgemix_dataset_new((double *)table.values, M, N, N, 1, NULL, NULL, NULL, 0, NULL, &plain));
    OK(bgemix_dataset_with_category(plain, "batch", table.batches, M, NULL, LEVELS, &dataset));
    bgemix_posterior *posterior = fit_briefly(dataset, "model=homogeneous");
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, (double *)edges, N + 1, N + 1, N + 1,
                              1));
    for (int32_t j = 0; j < N; j++)
        NEAR_AT_FULL_LENGTH(edges[N][j], j == 0, 0.05);
    bgemix_posterior_free(posterior);
    bgemix_dataset_free(plain);
    bgemix_dataset_free(dataset);
}

/* The second and third groups have five labelled rows each, and the first none. */
TEST(unlabelled_rows_join_the_classes_or_form_new_groups)
{
    struct bgx_random random = bgx_random_seeded(2, 0, 0);
    struct table table;
    int32_t labels[M], clusters[M], right = 0;
    draw_groups(&table, &random);
    for (int32_t row = 0; row < M; row++)
        labels[row] = row < 15 ? table.groups[row] - 1 : -1;
    struct problem problem =
        problem_from_values((double *)table.values, M, N, labels, 2, "missing_labels=sample");
    bgemix_posterior *posterior = fit_briefly(problem.dataset, "");
    OK(bgemix_posterior_clusters(posterior, clusters, NULL, M));
    for (int32_t row = 0; row < M; row++) {
        assert_true(labels[row] < 0 || clusters[row] == labels[row]);
        right += clusters[row] == (table.groups[row] + 2) % GROUPS;
    }
    NEAR_AT_FULL_LENGTH(right, M, 0.02 * M);
    bgemix_posterior_free(posterior);
    problem_free(&problem);
}

/* X1 -> X2 -> ... with slopes of 1, in which `target` is set in every second row. */
static bgemix_dataset *chain_with_target(int32_t target, struct bgx_random *random)
{
    static double values[10 * M][N];
    static int32_t targets[10 * M][N];
    for (int32_t row = 0; row < 10 * M; row++) {
        for (int32_t j = 0; j < N; j++) {
            targets[row][j] = j == target && row % 2;
            values[row][j] = bgx_random_normal(random) + (targets[row][j] ? 2
                                                          : j > 0         ? values[row][j - 1]
                                                                          : 0);
        }
    }
    bgemix_dataset *plain, *dataset;
    OK(bgemix_dataset_new((double *)values, 10 * M, N, N, 1, NULL, NULL, NULL, 0, NULL, &plain));
    OK(bgemix_dataset_with_targets(plain, (int32_t *)targets, 10 * M, N, N, 1, &dataset));
    bgemix_dataset_free(plain);
    return dataset;
}

/* A target orients its own two edges, and those downstream follow. Upstream ones stay open. One
 * parent at most keeps out the false edges, which would orient more. */
TEST(targets_orient_what_theory_says_and_no_more)
{
    struct bgx_random random = bgx_random_seeded(3, 0, 0);
    for (int32_t trial = 0; trial < 2 * N; trial++) {
        int32_t target = trial / 2, network[N][N];
        double effects[N][N];
        bgemix_dataset *dataset = chain_with_target(target, &random);
        bgemix_posterior *posterior =
            fit_briefly(dataset, trial % 2 ? "model=homogeneous max_parents=1 sampler=mcmc"
                                           : "model=homogeneous max_parents=1 sampler=exact");
        OK(bgemix_posterior_network(posterior, 0.5, (int32_t *)network, N, N, N, 1));
        for (int32_t from = 0; from < N; from++)
            for (int32_t to = 0; to < N; to++)
                assert_int_equal(network[from][to],
                                 to == from + 1 || (to == from - 1 && from < target));
        OK(bgemix_posterior_estimate(posterior, 0, BGEMIX_QUANTITY_TOTAL_EFFECT, 0.9, NULL,
                                     (double *)effects, NULL, NULL, N, N, N, 1));
        for (int32_t other = 0; other < N; other++)
            if (other != target)
                NEAR(effects[target][other], other > target, 0.1);
        bgemix_posterior_free(posterior);
        bgemix_dataset_free(dataset);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shifts_find_the_groups_under_a_larger_batch_effect),
        cmocka_unit_test(correlated_variables_shed_the_shifts_that_they_do_not_need),
        cmocka_unit_test(unlabelled_rows_join_the_classes_or_form_new_groups),
        cmocka_unit_test(targets_orient_what_theory_says_and_no_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
