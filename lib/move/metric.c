#include "move/metric.h"

#include "base/memory.h"
#include "model/regression.h"

/* Components count as near up to so many times the entropy of their rows' allocation, and so much
 * more. Neighbours that could never merge may still trade rows, or make room for a third. */
#define NEAR_ENTROPIES 1.5
#define NEAR_SLACK 3.0

bgemix_status bgx_metric_init(struct bgx_metric *metric, int32_t n)
{
    TRY(ALLOCATE(metric->precision, n));
    TRY(ALLOCATE(metric->mean, n));
    TRY(ALLOCATE(metric->intercepts, (BGX_MOST_PARTS + 1) * (int64_t)n));
    return bgx_parameters_new(n, &metric->regressions);
}

void bgx_metric_release(struct bgx_metric *metric)
{
    bgemix_parameters_free(metric->regressions);
    free(metric->precision);
    free(metric->mean);
    free(metric->intercepts);
}

bgemix_status bgx_metric_set(struct bgx_metric *metric, struct bgx_network *network)
{
    const struct bgx_statistics *statistics = network->statistics;
    bool same_graph = metric->statistics && metric->dag_version == network->dag->version;
    if (same_graph && metric->statistics == statistics && metric->version == statistics->version)
        return BGEMIX_OK;
    metric->statistics = NULL;
    if (!same_graph)
        TRY(bgx_parameters_shape(metric->regressions, network->dag, 1, 1));
    for (int32_t node = 0; node < statistics->n; node++) {
        TRY(bgx_network_refresh_family(network, node));
        bgx_estimate_node(metric->regressions, &network->families[node]);
        metric->precision[node] = 1 / metric->regressions->variance[node];
    }
    metric->statistics = statistics;
    metric->version = statistics->version;
    metric->dag_version = network->dag->version;
    return BGEMIX_OK;
}

void bgx_metric_intercepts(const struct bgx_metric *metric, const double *mean, double *intercepts)
{
    const bgemix_parameters *regressions = metric->regressions;
    for (int32_t node = 0; node < regressions->variables; node++)
        intercepts[node] =
            mean[node] - bgx_parents_effect(regressions, regressions->coefficient, node, mean);
}

double bgx_metric_scatter(const struct bgx_metric *metric, const double *intercepts,
                          const double *weights, int32_t count)
{
    int64_t n = metric->regressions->variables;
    double total = 0, scatter = 0;
    for (int32_t k = 0; k < count; k++)
        total += weights[k];
    for (int64_t node = 0; node < n; node++) {
        double sum = 0, squares = 0;
        for (int32_t k = 1; k < count; k++) {
            double offset = intercepts[k * n + node] - intercepts[node];
            sum += weights[k] * offset;
            squares += weights[k] * offset * offset;
        }
        scatter += (squares * total - sum * sum) * metric->precision[node];
    }
    return scatter / total;
}

/* As in score/regrouping.c, the prior mean counts as one more point, with a negative weight. */
bool bgx_metric_are_near(const struct bgx_metric *metric, const int32_t *components, int32_t count)
{
    const struct bgx_statistics *statistics = metric->statistics;
    const struct bgx_component_prior *prior = bgx_prior_of(statistics->hyper, 0);
    int64_t n = statistics->n;
    double kappas[BGX_MOST_PARTS + 1], rows = 0, entropy = 0;
    double joint = kappas[count] = (1 - count) * prior->alpha_mu, narrowing = prior->alpha_mu;
    bgx_metric_intercepts(metric, prior->mean, metric->intercepts + count * n);
    for (int32_t k = 0; k < count; k++) {
        double size = statistics->size[components[k]];
        for (int32_t i = 0; i < n; i++)
            metric->mean[i] = *bgx_mean(statistics, components[k], i);
        bgx_metric_intercepts(metric, metric->mean, metric->intercepts + k * n);
        joint += kappas[k] = bgx_kappa(statistics, components[k]);
        narrowing *= kappas[k] / prior->alpha_mu;
        rows += size;
        entropy -= size * log(size);
    }
    double made_up = NEAR_ENTROPIES * (entropy + rows * log(rows)) +
                     log(narrowing / joint) * (double)n / 2 +
                     (count - 1) * (NEAR_SLACK + bgx_component_price(statistics->hyper));
    return bgx_metric_scatter(metric, metric->intercepts, kappas, count + 1) / 2 < made_up;
}
