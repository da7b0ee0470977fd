#include "support/problem.h"

#include "support/tables.h"

static struct problem complete(bgemix_options *options, bgemix_dataset *dataset)
{
    struct problem problem = {.options = options,
                              .dataset = dataset,
                              .n = bgemix_dataset_variables(dataset),
                              .m = (int32_t)bgemix_dataset_rows(dataset)};
    OK(bgemix_scorer_new(dataset, options, &problem.scorer));
    OK(bgemix_graph_prior_new(dataset, options, &problem.prior));
    OK(bgemix_dag_new(problem.n, &problem.dag));
    return problem;
}

struct problem problem_from_file(const char *path, const char *settings)
{
    return complete(options_from(settings), table_from_file(path, settings));
}

struct problem problem_from_text(const char *text, const char *settings)
{
    return complete(options_from(settings), table_from(text, settings));
}

struct problem problem_from_dataset(bgemix_dataset *dataset, const char *settings)
{
    return complete(options_from(settings), dataset);
}

struct problem problem_from_values(const double *values, int32_t m, int32_t n,
                                   const int32_t *labels, int32_t classes, const char *settings)
{
    bgemix_options *options = options_from(settings);
    bgemix_dataset *dataset = NULL;
    OK(bgemix_dataset_new(values, m, n, n, 1, NULL, labels, NULL, classes, options, &dataset));
    return complete(options, dataset);
}

struct problem problem_simulated(int32_t m, int32_t n, int32_t components, bool labelled,
                                 const char *settings)
{
    bgemix_parameters *truth = NULL;
    double *values = test_calloc((size_t)m * (size_t)n, sizeof *values);
    int32_t *labels = test_calloc((size_t)m, sizeof *labels);
    OK(bgemix_parameters_new_random(n, components, n, 1, &truth));
    OK(bgemix_parameters_simulate(truth, 1, values, m, n, n, 1, labels));
    struct problem problem = problem_from_values(values, m, n, labelled ? labels : NULL,
                                                 labelled ? components : 0, settings);
    bgemix_parameters_free(truth);
    test_free(values);
    test_free(labels);
    return problem;
}

void problem_free(struct problem *problem)
{
    bgemix_options_free(problem->options);
    bgemix_dataset_free(problem->dataset);
    bgemix_scorer_free(problem->scorer);
    bgemix_graph_prior_free(problem->prior);
    bgemix_dag_free(problem->dag);
}

bgemix_sampler *problem_sampler(const struct problem *problem)
{
    bgemix_sampler *sampler = NULL;
    OK(bgemix_sampler_new(problem->scorer, NULL, problem->prior, problem->options, &sampler));
    return sampler;
}
