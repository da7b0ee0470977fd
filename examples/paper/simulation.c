/* Study 1: how well each model recovers the network from simulated data. */
#include "study.h"

#include <inttypes.h>
#include <stdlib.h>

/* The paper states its 20 expected edges, but not its number of variables. */
enum {
    N = 20,
    EXPECTED_EDGES = 20
};

#define THRESHOLD 0.5

/* The homogeneous model has no use for labels, so one run serves both halves of the study. */
static const struct setting {
    const char *model, *labels;
    bool known;
} settings[] = {{"homogeneous", "none", false},
                {"full", "known", true},
                {"tied", "known", true},
                {"full", "latent", false},
                {"tied", "latent", false}};

struct replicate {
    int32_t number;
    int64_t seed;
    bgemix_dag *truth;
    double *values;
    int32_t *labels;
};

static void simulate(const struct job *job, struct replicate *replicate)
{
    bgemix_parameters *parameters = NULL;
    replicate->seed = ((int64_t)job->rows * 100 + job->components) * 1000 + replicate->number;
    check(bgemix_parameters_new_random(N, job->components, EXPECTED_EDGES, replicate->seed,
                                       &parameters));
    check(bgemix_parameters_dag(parameters, &replicate->truth));
    check(bgemix_parameters_simulate(parameters, replicate->seed, replicate->values, job->rows, N,
                                     N, 1, replicate->labels));
    bgemix_parameters_free(parameters);
}

static double accuracy(const struct chain *chain, const bgemix_dag *truth, int32_t measure)
{
    double edges[N * N], value = 0;
    check(bgemix_posterior_edges(chain->posterior, BGEMIX_EDGES_CPDAG, edges, N, N, N, 1));
    check(bgemix_accuracy_network(edges, N, N, N, 1, truth, NULL, measure, THRESHOLD, &value));
    return value;
}

static void assess(const struct job *job, const struct replicate *replicate,
                   const struct setting *setting, struct calibration *calibration, FILE *out)
{
    bgemix_dataset *dataset =
        unstandardized(replicate->values, job->rows, N, setting->known ? replicate->labels : NULL,
                       job->components);
    struct chain chains[SAMPLERS];
    run_chains(dataset, setting->model, job->plan->iterations, replicate->seed, calibration,
               chains);
    for (const struct chain *chain = chains; chain < chains + SAMPLERS; chain++) {
        (void)fprintf(out, "%" PRId32 ",%" PRId32 ",%" PRId32 ",%s,%s,%s,%" PRId64 ",%.4f,",
                      job->rows, job->components, replicate->number, setting->labels,
                      setting->model, chain->sampler, chain->iterations, chain->seconds);
        (void)fprintf(out, "%.5f,%.5f,%.3f,%.4f\n",
                      accuracy(chain, replicate->truth, BGEMIX_ACCURACY_AUC),
                      accuracy(chain, replicate->truth, BGEMIX_ACCURACY_RELATIVE_SHD),
                      mean_components(chain->posterior),
                      adjusted_rand(chain->posterior, replicate->labels, job->rows));
        bgemix_posterior_free(chain->posterior);
    }
    bgemix_dataset_free(dataset);
}

void run_simulation(const struct job *job, FILE *out)
{
    struct calibration calibrations[LENGTH(settings)] = {0};
    struct replicate replicate = {.values = allocate((int64_t)job->rows * N, sizeof(double)),
                                  .labels = allocate(job->rows, sizeof(int32_t))};
    (void)fputs("rows,components,replicate,labels,model,sampler,iterations,seconds,"
                "auc,rshd,mean_components,adjusted_rand\n",
                out);
    for (replicate.number = 1; replicate.number <= job->plan->replicates; replicate.number++) {
        simulate(job, &replicate);
        for (int32_t i = 0; i < LENGTH(settings); i++)
            assess(job, &replicate, &settings[i], &calibrations[i], out);
        bgemix_dag_free(replicate.truth);
    }
    free(replicate.values);
    free(replicate.labels);
}
