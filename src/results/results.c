#include "results/results.h"

#include "cli/message.h"
#include "cli/settings.h"
#include "io/input.h"
#include "results/task.h"

#include <math.h>
#include <string.h>

/* Asking for the verdict's size would run every diagnostic twice. It quotes at most 20 names from
 * the data, each cut short, and so does the finding on the model. */
enum {
    VERDICT_CAPACITY = 8192
};

const struct diagnostic_name diagnostic_names[] = {
    {"rhat_log_posterior", "R-hat, log posterior"},
    {"rhat_components", "R-hat, components"},
    {"rhat_edge_count", "R-hat, edge count"},
    {"ess_log_posterior", "Effective sample size, log posterior"},
    {"ess_components", "Effective sample size, components"},
    {"ess_edge_count", "Effective sample size, edge count"},
    {"edge_disagreement", "Largest gap between chains, edges"},
    {"coallocation_disagreement", "Largest gap between chains, co-allocation"},
    {"edge_error", "Largest Monte Carlo error, edges"},
    {"coallocation_error", "Largest Monte Carlo error, co-allocation"},
    {"rhat_learnt", "Worst R-hat, learnt quantities"},
    {"ess_learnt", "Least effective sample size, learnt quantities"}};

double *edge_matrix(const bgemix_posterior *posterior, int32_t n, int32_t kind)
{
    double *matrix = NEW(double, (int64_t)n *n);
    check(bgemix_posterior_edges(posterior, kind, matrix, n, n, n, 1));
    return matrix;
}

/* Whether the fit kept the rows in their known classes. */
static bool clusters_are_classes(const bgemix_posterior *posterior)
{
    bgemix_dataset *data;
    bgemix_options *settings;
    check(bgemix_posterior_dataset(posterior, &data));
    check(bgemix_posterior_options(posterior, &settings));
    bool known = bgemix_dataset_classes(data) > 0 &&
                 !setting_is(settings, "allocation", "latent") &&
                 !setting_is(settings, "model", "homogeneous");
    bgemix_options_free(settings);
    bgemix_dataset_free(data);
    return known;
}

int32_t clusters_with_classes(const bgemix_posterior *posterior)
{
    bgemix_dataset *data;
    bgemix_options *settings;
    check(bgemix_posterior_dataset(posterior, &data));
    check(bgemix_posterior_options(posterior, &settings));
    bool partial = unlabelled_rows(data) > 0 && !setting_is(settings, "model", "homogeneous");
    int32_t classes = partial || clusters_are_classes(posterior) ? bgemix_dataset_classes(data) : 0;
    bgemix_options_free(settings);
    bgemix_dataset_free(data);
    return classes;
}

char *cluster_name(const bgemix_dataset *data, int32_t classes, int32_t cluster)
{
    if (cluster < classes)
        return format("%s", bgemix_dataset_class_name(data, cluster));
    /* A class may be called "new 1" too, from an earlier fit. */
    long last = 0;
    for (int32_t k = 0; k < classes; k++)
        if (strncmp(bgemix_dataset_class_name(data, k), "new ", 4) == 0)
            last =
                MAX(last, MIN(strtol(bgemix_dataset_class_name(data, k) + 4, NULL, 10), INT32_MAX));
    return format("%s%ld", classes > 0 ? "new " : "", last + cluster - classes + 1);
}

char *model_title(const struct results *results)
{
    bool adaptive = setting_is(results->settings, "preset", "adaptive");
    if (setting_is(results->settings, "model", "either"))
        return format("%s model", adaptive ? "adaptive" : "tied or full");
    char *model = setting_text(results->settings, "model");
    char *title = format("%s%s model", adaptive ? "adaptive " : "", model);
    free(model);
    return title;
}

static void gather_verdict(struct results *results)
{
    int32_t converged;
    int64_t size;
    char words[VERDICT_CAPACITY];
    check(bgemix_posterior_verdict(results->posterior, &converged, words, sizeof words, &size));
    results->converged = converged;
    results->verdict = respell_options(words);
    for (int32_t i = 0; i < LENGTH(results->diagnostics); i++)
        if (!is_defined(
                bgemix_posterior_diagnostic(results->posterior, i, &results->diagnostics[i])))
            results->diagnostics[i] = NAN;
}

static void gather_misfit(struct results *results)
{
    int64_t size;
    char words[VERDICT_CAPACITY];
    results->misfits = NEW(int32_t, results->n);
    check(bgemix_posterior_check_model(results->posterior, results->misfits, results->n, words,
                                       sizeof words, &size));
    results->misfit = *words ? respell_options(words) : NULL;
}

static int strongest_first(const void *first, const void *second)
{
    const struct edge *a = first, *b = second;
    if (a->probability != b->probability)
        return a->probability > b->probability ? -1 : 1;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static void gather_network(struct results *results)
{
    int64_t n = results->nodes, entries = 0;
    const double *cpdag = results->cpdag =
        edge_matrix(results->posterior, results->nodes, BGEMIX_EDGES_CPDAG);
    int32_t *network = NEW(int32_t, n * n);
    check(bgemix_posterior_network(results->posterior, results->threshold, network, n, n, n, 1));
    for (int64_t i = 0; i < n * n; i++)
        entries += network[i];
    results->edges = NEW(struct edge, entries);
    for (int32_t from = 0; from < n; from++) {
        for (int32_t to = 0; to < n; to++) {
            bool directed = !network[to * n + from];
            double forward = cpdag[from * n + to], backward = cpdag[to * n + from];
            if (network[from * n + to] &&
                (forward > backward || (forward == backward && from < to)))
                results->edges[results->edge_count++] = (struct edge){
                    from, to, directed, forward,
                    results->doubts.of ? results->doubts.of[from * n + to] : BGEMIX_DOUBT_NONE};
        }
    }
    qsort(results->edges, (size_t)results->edge_count, sizeof(struct edge), strongest_first);
    free(network);
}

static void gather_clusters(struct results *results)
{
    bgemix_posterior *posterior = results->posterior;
    int64_t size;
    check(bgemix_posterior_component_probabilities(posterior, NULL, 0, &size));
    results->k_probabilities = NEW(double, size);
    check(bgemix_posterior_component_probabilities(posterior, results->k_probabilities, size,
                                                   &results->largest_k));
    results->commonest_k = 1;
    for (int64_t k = 2; k <= results->largest_k; k++)
        if (results->k_probabilities[k - 1] > results->k_probabilities[results->commonest_k - 1])
            results->commonest_k = k;

    results->labelled = clusters_are_classes(posterior);
    results->classes = clusters_with_classes(posterior);
    results->latent = !results->labelled && !setting_is(results->settings, "allocation", "fixed") &&
                      !setting_is(results->settings, "model", "homogeneous");
    results->cluster_of_row = NEW(int32_t, results->m);
    results->row_probability = NEW(double, results->m);
    find_clusters(posterior);
    check(bgemix_posterior_cluster_count(posterior, &results->cluster_count));
    check(bgemix_posterior_clusters(posterior, results->cluster_of_row, results->row_probability,
                                    results->m));
    results->clusters = NEW(struct cluster, results->cluster_count);
    for (int64_t row = 0; row < results->m; row++) {
        struct cluster *cluster = &results->clusters[results->cluster_of_row[row]];
        cluster->size++;
        cluster->certainty += results->row_probability[row];
    }
    for (int32_t k = 0; k < results->cluster_count; k++) {
        struct cluster *cluster = &results->clusters[k];
        cluster->certainty /= (double)cluster->size;
        cluster->name = cluster_name(results->data, results->classes, k);
    }
}

void results_gather(struct results *results, bgemix_posterior *posterior, double threshold,
                    double level, json_t *run)
{
    *results = (struct results){
        .posterior = posterior, .threshold = threshold, .level = level, .run = run};
    check(bgemix_posterior_dataset(posterior, &results->data));
    check(bgemix_posterior_options(posterior, &results->settings));
    results->n = bgemix_dataset_variables(results->data);
    results->m = bgemix_dataset_rows(results->data);
    results->nodes = node_count(results->data);
    results->names = node_names(results->data);
    gather_verdict(results);
    gather_misfit(results);
    doubts_gather(&results->doubts, posterior, results->nodes);
    gather_network(results);
    gather_clusters(results);
    learnt_gather(&results->learnt, posterior, results->data, level);
    categories_gather(&results->categories, posterior, results->data, level);
}

void results_release(struct results *results)
{
    for (int32_t k = 0; k < results->cluster_count; k++)
        free(results->clusters[k].name);
    free(results->clusters);
    learnt_release(&results->learnt);
    categories_release(&results->categories);
    free(results->row_probability);
    free(results->cluster_of_row);
    free(results->k_probabilities);
    doubts_release(&results->doubts);
    free(results->edges);
    free(results->cpdag);
    free(results->misfit);
    free(results->misfits);
    free(results->verdict);
    free(results->names);
    bgemix_options_free(results->settings);
    bgemix_dataset_free(results->data);
}
