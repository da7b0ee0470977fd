/* The check on the model: how often it speaks of Gaussian data, and of data that are not. */
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "support/fitting.h"
#include "support/simulated.h"

#include <math.h>
#include <string.h>

enum {
    MOST_VARIABLES = 100
};

struct finding {
    int32_t bits[MOST_VARIABLES], failing;
    char words[2048];
};

/* Frees the posterior. */
static struct finding finding_of(bgemix_posterior *posterior, int32_t n)
{
    struct finding found = {0};
    int64_t size;
    OK(bgemix_posterior_check_model(posterior, found.bits, n, found.words, sizeof found.words,
                                    &size));
    for (int32_t j = 0; j < n; j++)
        found.failing += found.bits[j] != 0;
    assert_int_equal(size, strlen(found.words) + 1);
    assert_int_equal(found.failing > 0, size > 1);
    bgemix_posterior_free(posterior);
    return found;
}

static bgemix_posterior *fitted(const struct simulated *data, int labelled, const char *settings)
{
    bgemix_dataset *dataset = simulated_dataset(data, data->rows, labelled, "");
    bgemix_posterior *posterior = finish_fit(fit_for(dataset, settings), INFINITY);
    bgemix_dataset_free(dataset);
    return posterior;
}

enum noise {
    GAUSSIAN,
    SKEWED,
    HEAVY,
    UNEQUAL,
    SLIGHTLY_UNEQUAL
};

static double draw_noise(struct bgx_random *random, enum noise noise, int32_t component)
{
    double z = bgx_random_normal(random);
    switch (noise) {
    case SKEWED:
        return exp(0.7 * z);
    case HEAVY: /* Student's t with 3 degrees of freedom */
        return z / sqrt(bgx_random_gamma(random, 1.5) / 1.5);
    case UNEQUAL:
        return component % 2 ? 2.5 * z : z;
    case SLIGHTLY_UNEQUAL:
        return component % 2 ? 1.2 * z : z;
    default:
        return z;
    }
}

/* Clusters whose means have the standard deviation `apart`, with `noise` in the first variable and
 * standard normal noise in the others. */
static struct simulated clusters(int32_t rows, int32_t n, int32_t components, double apart,
                                 enum noise noise, int64_t seed)
{
    struct simulated data = simulated_new(rows, n, components, 0, seed);
    struct bgx_random random = bgx_random_seeded(seed, 1, 0);
    double means[32 * MOST_VARIABLES];
    for (int32_t i = 0; i < components * n; i++)
        means[i] = apart * bgx_random_normal(&random);
    for (int32_t cell = 0; cell < rows * n; cell++) {
        int32_t component = data.labels[cell / n], j = cell % n;
        data.values[cell] =
            means[component * n + j] + draw_noise(&random, j == 0 ? noise : GAUSSIAN, component);
    }
    return data;
}

/* Rounds to one decimal, and empties a tenth of the cells outside the first variable. */
static void roughen(struct simulated *data, int64_t seed)
{
    struct bgx_random random = bgx_random_seeded(seed, 2, 0);
    for (int32_t cell = 0; cell < data->rows * data->variables; cell++) {
        bool missing = cell % data->variables > 0 && bgx_random_uniform(&random) < 0.1;
        data->values[cell] = missing ? NAN : round(10 * data->values[cell]) / 10;
    }
}

/* At the nominal rate of 1%, each limit below is exceeded with a probability under 0.001. */

TEST(gaussian_classes_raise_few_alarms)
{
    static const int32_t rows[] = {30, 100, 300, 1000}, variables[] = {2, 5, 20, 100, 3},
                         components[] = {1, 2, 4};
    int32_t tables = run_length(300), alarms = 0;
    for (int32_t i = 0; i < tables; i++) {
        int32_t m = rows[i % 4], n = variables[i % 5];
        struct simulated data = simulated_new(m, n, components[i % 3] * (1 + m / 140), n, i);
        alarms += finding_of(simulated_posterior(&data, m, "sampler=mcmc"), n).failing > 0;
        simulated_release(&data);
    }
    print_message("%d alarms in %d tables\n", alarms, tables);
    assert_in_range(alarms, 0, 10);
}

TEST(gaussian_clusters_raise_few_alarms_however_many_and_tight)
{
    static const int32_t components[] = {1, 3, 8, 32, 16};
    static const double apart[] = {1, 10, 100};
    int32_t tables = run_length(45), alarms = 0;
    for (int32_t i = 0; i < tables; i++) {
        int32_t n = 2 + i % 2;
        struct simulated data = clusters(300, n, components[i % 5], apart[i % 3], GAUSSIAN, i);
        if (i % 4 == 0)
            roughen(&data, i);
        alarms += finding_of(fitted(&data, 0, "chains=2 iterations=100 threads=1"), n).failing > 0;
        simulated_release(&data);
    }
    print_message("%d alarms in %d tables\n", alarms, tables);
    assert_in_range(alarms, 0, 5);
}

/* Of 20 tables, at least `least` must fail in the first variable with one of `bits`. */
static void assert_detected(enum noise noise, int labelled, const char *settings, int32_t bits,
                            int32_t least)
{
    int32_t tables = run_length(20), detected = 0, others = 0;
    for (int32_t i = 0; i < tables; i++) {
        struct simulated data = clusters(600, 4, 2, 3, noise, i);
        if (i % 2)
            roughen(&data, i);
        struct finding found = finding_of(fitted(&data, labelled, settings), 4);
        detected += (found.bits[0] & bits) != 0;
        others += found.failing > (found.bits[0] != 0);
        simulated_release(&data);
    }
    print_message("%d of %d detected; %d name another variable\n", detected, tables, others);
    assert_in_range(detected, least * tables / 20, tables);
    assert_in_range(others, 0, 3);
}

TEST(each_fault_is_found_in_known_classes)
{
    const char *tied = "chains=1 iterations=20 sampler=mcmc";
    assert_detected(SKEWED, 1, tied, BGEMIX_MISFIT_SKEW, 18);
    assert_detected(HEAVY, 1, tied, BGEMIX_MISFIT_HEAVY_TAILS, 18);
    assert_detected(UNEQUAL, 1, tied, BGEMIX_MISFIT_UNEQUAL_SPREAD, 18);
    assert_detected(SKEWED, 1, "chains=1 iterations=20 sampler=mcmc model=full", BGEMIX_MISFIT_SKEW,
                    18);
}

/* Extra components absorb part of a fault, and may turn it into another. They absorb nearly all of
 * the unequal spread of Gaussian clusters, so no rate is asked for that. */
TEST(faults_are_found_in_spite_of_extra_components)
{
    const char *settings = "chains=1 iterations=100";
    assert_detected(SKEWED, 0, settings, ~0, 11);
    assert_detected(HEAVY, 0, settings, ~0, 5);
}

static struct finding finding_at_truth(struct simulated data, const char *settings)
{
    struct finding found =
        finding_of(simulated_posterior(&data, data.rows, settings), data.variables);
    simulated_release(&data);
    return found;
}

TEST(unequal_spread_counts_only_if_large_and_against_the_model)
{
    assert_int_equal(finding_at_truth(clusters(400, 2, 2, 3, UNEQUAL, 1), "").bits[0],
                     BGEMIX_MISFIT_UNEQUAL_SPREAD);
    assert_int_equal(finding_at_truth(clusters(400, 2, 2, 3, UNEQUAL, 1), "model=full").failing, 0);
    assert_int_equal(finding_at_truth(clusters(100000, 2, 2, 3, SLIGHTLY_UNEQUAL, 1), "").failing,
                     0);
}

TEST(an_unfinished_search_needs_several_variables_to_fail)
{
    for (int32_t skewed = 3; skewed <= 4; skewed++) {
        struct simulated data = clusters(1000, 4, 1, 0, GAUSSIAN, 1);
        for (int32_t cell = 0; cell < 4 * data.rows; cell++)
            if (cell % 4 < skewed)
                data.values[cell] = exp(data.values[cell] / 2);
        assert_int_equal(finding_at_truth(data, "allocation=latent sampler=paper").failing,
                         skewed == 4 ? 4 : 0);
    }
}

TEST(tiny_components_have_nothing_to_check)
{
    assert_int_equal(finding_at_truth(clusters(12, 2, 8, 3, SKEWED, 1), "").failing, 0);
}

TEST(a_fault_that_a_parent_hides_is_found)
{
    struct simulated data = clusters(1000, 2, 1, 0, SKEWED, 1);
    for (double *row = data.values; row < data.values + 2 * data.rows; row += 2)
        row[0] += 5 * row[1];
    assert_int_equal(finding_of(simulated_posterior(&data, data.rows, ""), 2).failing, 0);
    OK(bgemix_dag_add_edge(data.dag, 1, 0));
    struct finding found = finding_at_truth(data, "");
    assert_true(found.bits[0] & BGEMIX_MISFIT_SKEW);
    assert_null(strstr(found.words, "logs"));
}

TEST(logs_are_advised_only_for_positive_right_skewed_variables)
{
    static const struct {
        double shift, scale;
        bool logs;
    } units[] = {{0, 1, true}, {-1, 1, false}, {100, -1, false}, {1000, 1, false}};
    for (int32_t i = 0; i < LENGTH(units); i++) {
        struct simulated data = clusters(1000, 2, 1, 0, SKEWED, 1);
        for (double *row = data.values; row < data.values + 2 * data.rows; row += 2)
            row[0] = units[i].shift + units[i].scale * row[0];
        struct finding found = finding_at_truth(data, "");
        assert_non_null(strstr(found.words, "skew in 'X1'"));
        assert_int_equal(strstr(found.words, "take logs of 'X1'") != NULL, units[i].logs);
    }
}

TEST(the_finding_replaces_the_advice_to_run_longer)
{
    for (enum noise noise = GAUSSIAN; noise <= SKEWED; noise++) {
        struct simulated data = clusters(1000, 2, 2, 3, noise, 1);
        bgemix_posterior *posterior = simulated_posterior(&data, data.rows, "");
        char words[2048];
        int32_t converged, bits[2];
        int64_t size;
        OK(bgemix_posterior_verdict(posterior, &converged, words, sizeof words, &size));
        assert_false(converged);
        assert_int_equal(strstr(words, "longer") != NULL, noise == GAUSSIAN);
        assert_int_equal(strstr(words, "`preset=adaptive`") != NULL, noise == SKEWED);
        FAILS(bgemix_posterior_check_model(posterior, bits, 1, NULL, 0, NULL),
              BGEMIX_ERROR_ARGUMENT, "misfits");
        assert_non_null(strstr(words, finding_of(posterior, 2).words));
        simulated_release(&data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gaussian_classes_raise_few_alarms),
        cmocka_unit_test(gaussian_clusters_raise_few_alarms_however_many_and_tight),
        cmocka_unit_test(each_fault_is_found_in_known_classes),
        cmocka_unit_test(faults_are_found_in_spite_of_extra_components),
        cmocka_unit_test(unequal_spread_counts_only_if_large_and_against_the_model),
        cmocka_unit_test(an_unfinished_search_needs_several_variables_to_fail),
        cmocka_unit_test(tiny_components_have_nothing_to_check),
        cmocka_unit_test(a_fault_that_a_parent_hides_is_found),
        cmocka_unit_test(logs_are_advised_only_for_positive_right_skewed_variables),
        cmocka_unit_test(the_finding_replaces_the_advice_to_run_longer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
