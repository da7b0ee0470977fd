#include "score/network.h"

#include "base/memory.h"

#include <math.h>

bgemix_status bgx_network_init(struct bgx_network *network, const struct bgx_local_scores *scores,
                               const bgemix_dag *dag)
{
    int64_t n = scores->n;
    *network =
        (struct bgx_network){.scores = scores, .dag = dag, .statistics = scores->statistics[0]};
    TRY(ALLOCATE(network->factors, n));
    TRY(ALLOCATE(network->parents, n * dag->words));
    TRY(ALLOCATE(network->versions, n));
    network->work = bgx_allocate_aligned(3 * n * BGX_LANES, sizeof(double));
    return network->work ? ALLOCATE(network->families, n) : BGEMIX_ERROR_MEMORY;
}

void bgx_network_release(struct bgx_network *network)
{
    for (int32_t node = 0; network->families && node < network->dag->nodes; node++)
        bgx_family_release(&network->families[node]);
    free(network->families);
    free(network->factors);
    free(network->parents);
    free(network->versions);
    free(network->sizes);
    free(network->weights);
    free(network->work);
    *network = (struct bgx_network){0};
}

void bgx_network_forget(struct bgx_network *network)
{
    for (int32_t node = 0; node < network->dag->nodes; node++)
        network->versions[node] = 0;
    network->version = 0;
}

static void forget_constants(struct bgx_network *network)
{
    for (int32_t k = 0; k < network->lanes; k++)
        network->sizes[k] = -1;
}

/* Marks the families whose parents have changed as stale. */
static inline void follow_graph(struct bgx_network *network)
{
    const bgemix_dag *dag = network->dag;
    if (network->dag_version == dag->version)
        return;
    bool changed = false;
    for (int64_t at = 0; at < (int64_t)dag->nodes * dag->words; at++) {
        if (network->parents[at] == dag->parents[at])
            continue;
        network->parents[at] = dag->parents[at];
        network->versions[at / dag->words] = network->version = 0;
        changed = true;
    }
    network->dag_version = dag->version;
    /* With separate covariances, the constants depend on the numbers of parents. */
    if (changed && network->statistics->separate)
        forget_constants(network);
}

/* The network has followed the graph already. */
static inline bgemix_status refresh_family(struct bgx_network *network, int32_t node)
{
    const struct bgx_statistics *statistics = network->scores->statistics[node];
    struct bgx_family *family = &network->families[node];
    if (network->versions[node] == statistics->version)
        return BGEMIX_OK;
    if (network->versions[node] != 0 && family->width >= bgx_family_width(statistics)) {
        bgx_family_factorize(family, 0);
    } else {
        TRY(bgx_family_set(family, statistics, node, bgx_parents(network->dag, node)));
        network->factors[node] = family->factor;
    }
    network->versions[node] = statistics->version;
    return BGEMIX_OK;
}

bgemix_status bgx_network_refresh_stale_family(struct bgx_network *network, int32_t node)
{
    follow_graph(network);
    return refresh_family(network, node);
}

bgemix_status bgx_network_prepare_large(struct bgx_network *network, struct bgx_deadline *deadline,
                                        bool *ready)
{
    bool in_time = true;
    follow_graph(network);
    for (int32_t node = 0; node < network->dag->nodes; node++) {
        if (network->versions[node] == network->scores->statistics[node]->version)
            continue;
        if (!in_time) {
            *ready = false;
            return BGEMIX_OK;
        }
        int64_t members = network->dag->parent_count[node] + 1;
        TRY(refresh_family(network, node));
        in_time = !bgx_deadline_charge(deadline, members * members);
    }
    *ready = true;
    return BGEMIX_OK;
}

static bgemix_status grow_lanes(struct bgx_network *network, int32_t lanes)
{
    int64_t capacity = network->lanes;
    TRY(RESERVE(network->sizes, capacity, lanes));
    double *weights = bgx_allocate_aligned(5 * (int64_t)lanes, sizeof *weights);
    if (!weights)
        return BGEMIX_ERROR_MEMORY;
    free(network->weights);
    network->weights = weights;
    network->join = weights + lanes;
    network->stay = network->join + lanes;
    network->row_shrink = network->stay + lanes;
    network->row_join = network->row_shrink + lanes;
    network->lanes = lanes;
    forget_constants(network);
    return BGEMIX_OK;
}

/* The part of a row's log predictive density that depends only on how many others are in the
 * component. Under a shared matrix the gamma functions are the same wherever the row goes. Where
 * rows have weights, the term in kappa is left to each row. A row on its own pays the price of a
 * component here, since a weight could not hold so small a factor. */
static double size_constant(const struct bgx_network *network, int32_t component, int32_t others)
{
    const struct bgx_statistics *statistics = network->statistics;
    const struct bgx_hyper *hyper = statistics->hyper;
    double kappa = bgx_prior_of(hyper, component)->alpha_mu + others;
    double constant = statistics->row_weights ? 0 : log(kappa / (kappa + 1)) * statistics->n / 2;
    for (int32_t node = 0; statistics->separate && node < statistics->n; node++) {
        int32_t count = others + network->dag->parent_count[node] + 1;
        constant += bgx_half_log_gamma(hyper, component, count + 1);
        constant -= bgx_half_log_gamma(hyper, component, count);
    }
    return others == 0 ? constant - bgx_component_price(hyper) : constant;
}

static void refresh_constants(struct bgx_network *network, int32_t component)
{
    int32_t size = network->statistics->size[component], known = network->sizes[component];
    if (size == known)
        return;
    /* A row that joins a component of size s sees what one that stays in it at s + 1 does. */
    double join = network->join[component], stay = network->stay[component];
    network->join[component] = size == known - 1 ? stay : size_constant(network, component, size);
    if (size > 0)
        network->stay[component] =
            size == known + 1 ? join : size_constant(network, component, size - 1);
    network->sizes[component] = size;
}

bgemix_status bgx_network_refresh_stale(struct bgx_network *network)
{
    const struct bgx_statistics *statistics = network->statistics;
    follow_graph(network);
    if (network->version == statistics->version)
        return BGEMIX_OK;
    if (network->lanes < statistics->capacity)
        TRY(grow_lanes(network, statistics->capacity));
    if (network->hyper_version != statistics->hyper_version)
        forget_constants(network);
    network->hyper_version = statistics->hyper_version;
    for (int32_t node = 0; node < statistics->n; node++)
        TRY(refresh_family(network, node));
    for (int32_t k = 0; k <= statistics->components; k++)
        refresh_constants(network, k);
    network->version = statistics->version;
    return BGEMIX_OK;
}

bgemix_status bgx_network_score(struct bgx_network *network, double *log_score)
{
    if (network->score_version == network->statistics->version &&
        network->score_dag_version == network->dag->version && !network->scores->strata) {
        *log_score = network->score;
        return BGEMIX_OK;
    }
    double sum = 0;
    follow_graph(network);
    for (int32_t node = 0; node < network->statistics->n; node++) {
        TRY(refresh_family(network, node));
        sum += bgx_family_score(&network->families[node]);
    }
    *log_score = network->score = sum;
    network->score_version = network->statistics->version;
    network->score_dag_version = network->dag->version;
    return BGEMIX_OK;
}

/* Adapts a query to a row of any weight, given the kappa of its own component without it. */
static void allow_for_weight(struct bgx_network *network, double weight, double others,
                             struct bgx_row_query *query)
{
    const struct bgx_statistics *statistics = network->statistics;
    for (int32_t k = 0; k < query->lanes; k++) {
        double kappa = bgx_kappa(statistics, k), share = kappa / (kappa + weight);
        network->row_shrink[k] = weight * share;
        network->row_join[k] = network->join[k] + log(share) * statistics->n / 2;
    }
    query->shrink = network->row_shrink;
    query->constant = network->row_join;
    if (query->own >= 0)
        query->own_constant += log(others / (others + weight)) * statistics->n / 2;
}

void bgx_network_weigh(struct bgx_network *network, const double *row, double weight, int32_t own,
                       int32_t lanes)
{
    const struct bgx_statistics *statistics = network->statistics;
    double others = 0;
    if (own >= 0)
        others = bgx_prior_of(statistics->hyper, own)->alpha_mu +
                 (statistics->size[own] > 1 ? statistics->weight[own] - weight : 0);
    struct bgx_row_query query = {
        &statistics->posterior,
        network->factors,
        row,
        statistics->means,
        statistics->shrink,
        network->join,
        lanes,
        own,
        own >= 0 ? weight * (others + weight) / others : 0,
        own >= 0 ? network->stay[own] : 0,
        network->work,
    };
    if (statistics->row_weights)
        allow_for_weight(network, weight, others, &query);
    statistics->kernels->predict(&query, network->weights);
}
