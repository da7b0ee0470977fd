#include "support/simulated.h"

#include "support/check.h"

#include <stdlib.h>

struct simulated simulated_new(int32_t rows, int32_t variables, int32_t components,
                               double expected_edges, int64_t seed)
{
    struct simulated data = {.rows = rows, .variables = variables, .components = components};
    data.values = calloc((size_t)rows * (size_t)variables, sizeof *data.values);
    data.labels = calloc((size_t)rows, sizeof *data.labels);
    OK(bgemix_parameters_new_random(variables, components, expected_edges, seed, &data.truth));
    OK(bgemix_parameters_dag(data.truth, &data.dag));
    OK(bgemix_parameters_simulate(data.truth, seed, data.values, rows, variables, variables, 1,
                                  data.labels));
    return data;
}

void simulated_release(struct simulated *data)
{
    bgemix_parameters_free(data->truth);
    bgemix_dag_free(data->dag);
    free(data->values);
    free(data->labels);
}

void simulated_change_units(struct simulated *data)
{
    for (int32_t cell = 0; cell < data->rows * data->variables; cell++) {
        int32_t j = cell % data->variables;
        data->values[cell] = 40 * (j % 3) - 25 + data->values[cell] * (j % 2 ? 0.2 : 3 + j % 5);
    }
}

bgemix_dataset *simulated_dataset(const struct simulated *data, int32_t rows, int labelled,
                                  const char *settings)
{
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset = NULL;
    OK(bgemix_dataset_new(data->values, rows, data->variables, data->variables, 1, NULL,
                          labelled ? data->labels : NULL, NULL, labelled ? data->components : 0,
                          options, &dataset));
    bgemix_options_free(options);
    return dataset;
}

bgemix_scorer *simulated_scorer(const struct simulated *data, int32_t rows, const char *settings)
{
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset = simulated_dataset(data, rows, 1, settings);
    bgemix_scorer *scorer = NULL;
    OK(bgemix_scorer_new(dataset, options, &scorer));
    bgemix_dataset_free(dataset);
    bgemix_options_free(options);
    return scorer;
}

bgemix_posterior *simulated_posterior(const struct simulated *data, int32_t rows,
                                      const char *settings)
{
    bgemix_options *options = options_from(settings);
    bgemix_scorer *scorer = simulated_scorer(data, rows, settings);
    bgemix_sampler *sampler = NULL;
    bgemix_posterior *posterior = NULL;
    OK(bgemix_sampler_new(scorer, data->dag, NULL, options, &sampler));
    OK(bgemix_posterior_new(sampler, &posterior));
    OK(bgemix_posterior_record(posterior, sampler));
    bgemix_sampler_free(sampler);
    bgemix_scorer_free(scorer);
    bgemix_options_free(options);
    return posterior;
}

double *quantity_of(const bgemix_parameters *parameters, int32_t quantity, int32_t component)
{
    int64_t n = bgemix_parameters_variables(parameters);
    int64_t rows = quantity >= BGEMIX_QUANTITY_COEFFICIENT ? n : 1;
    int64_t columns = quantity == BGEMIX_QUANTITY_WEIGHT ? 1 : n;
    double *values = calloc((size_t)(rows * columns), sizeof *values);
    OK(bgemix_parameters_get(parameters, component, quantity, values, rows, columns, columns, 1));
    return values;
}
