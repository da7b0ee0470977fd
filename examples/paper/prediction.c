/* Study 2: how well each model predicts held-out rows of a real data set, its labels unseen. */
#include "study.h"

#include <inttypes.h>
#include <stdlib.h>

static const char *const models[] = {"homogeneous", "full", "tied"};

struct keyed_row {
    double key;
    int64_t row;
};

static int by_key(const void *left, const void *right)
{
    const struct keyed_row *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

/* Sorted by simulated values, so that a seed gives one order whatever the C library. */
static struct keyed_row *random_order(int64_t rows, int64_t seed)
{
    bgemix_parameters *noise = NULL;
    double *keys = allocate(rows, sizeof *keys);
    check(bgemix_parameters_new_random(1, 1, 0, seed, &noise));
    check(bgemix_parameters_simulate(noise, seed, keys, rows, 1, 1, 1, NULL));
    struct keyed_row *order = allocate(rows, sizeof *order);
    for (int64_t row = 0; row < rows; row++)
        order[row] = (struct keyed_row){keys[row], row};
    qsort(order, (size_t)rows, sizeof *order, by_key);
    free(keys);
    bgemix_parameters_free(noise);
    return order;
}

/* The paper standardizes the whole table before it splits, and reports in those units. */
static double *shuffled_standardized_rows(const bgemix_dataset *dataset, int64_t seed)
{
    int64_t m = bgemix_dataset_rows(dataset), n = bgemix_dataset_variables(dataset);
    double *values = allocate(m * n, sizeof *values), *shuffled = allocate(m * n, sizeof *shuffled);
    double *mean = allocate(n, sizeof *mean), *sd = allocate(n, sizeof *sd);
    check(bgemix_dataset_values(dataset, values, m, n, n, 1));
    check(bgemix_dataset_statistic(dataset, BGEMIX_VARIABLE_MEAN, mean, n));
    check(bgemix_dataset_statistic(dataset, BGEMIX_VARIABLE_SD, sd, n));
    struct keyed_row *order = random_order(m, seed);
    for (int64_t i = 0; i < m; i++)
        for (int64_t j = 0; j < n; j++)
            shuffled[i * n + j] = (values[order[i].row * n + j] - mean[j]) / sd[j];
    free(order);
    free(values);
    free(mean);
    free(sd);
    return shuffled;
}

/* Ends a line with both measures, from the default 500 parameter draws that the paper also has. */
static void print_densities(bgemix_posterior *posterior, const bgemix_dataset *test, int64_t seed,
                            FILE *out)
{
    int64_t rows = bgemix_dataset_rows(test);
    double *log_densities = allocate(rows, sizeof *log_densities), joint = 0, mean = 0;
    bgemix_options *options = NULL;
    check(bgemix_options_new(&options));
    check(bgemix_options_set_integer(options, "seed", seed));
    check(bgemix_posterior_predict(posterior, test, options, log_densities, NULL, NULL, rows,
                                   &joint));
    for (int64_t row = 0; row < rows; row++)
        mean += log_densities[row] / (double)rows;
    (void)fprintf(out, "%.5f,%.5f\n", joint, mean);
    bgemix_options_free(options);
    free(log_densities);
}

static void run_split(const struct job *job, int32_t split, struct calibration *calibrations,
                      FILE *out)
{
    const bgemix_dataset *whole = job->benchmark->dataset;
    int64_t seed = (int64_t)job->rows * 1000 + split, rows = job->rows;
    int32_t n = bgemix_dataset_variables(whole);
    double *values = shuffled_standardized_rows(whole, seed);
    bgemix_dataset *training = unstandardized(values, rows, n, NULL, 0), *test = NULL;
    check(bgemix_dataset_new_like(training, values + rows * n, bgemix_dataset_rows(whole) - rows, n,
                                  n, 1, NULL, &test));
    for (int32_t model = 0; model < LENGTH(models); model++) {
        struct chain chains[SAMPLERS];
        run_chains(training, models[model], job->plan->iterations, seed, &calibrations[model],
                   chains);
        for (const struct chain *chain = chains; chain < chains + SAMPLERS; chain++) {
            (void)fprintf(out, "%s,%" PRId64 ",%" PRId32 ",%s,%s,%" PRId64 ",%.4f,%.3f,",
                          job->benchmark->name, rows, split, models[model], chain->sampler,
                          chain->iterations, chain->seconds, mean_components(chain->posterior));
            print_densities(chain->posterior, test, seed, out);
            bgemix_posterior_free(chain->posterior);
        }
    }
    bgemix_dataset_free(training);
    bgemix_dataset_free(test);
    free(values);
}

void run_prediction(const struct job *job, FILE *out)
{
    struct calibration calibrations[LENGTH(models)] = {0};
    (void)fputs("dataset,rows,split,model,sampler,iterations,seconds,mean_components,"
                "joint_log_density,mean_log_density\n",
                out);
    for (int32_t split = 1; split <= job->plan->splits; split++)
        run_split(job, split, calibrations, out);
}
