#include "order/parent_sums.h"

#include "base/memory.h"
#include "score/subsets.h"

/* 32 MB a chain, which take about 0.4 s to fill. Only dense graphs come near that. */
enum {
    MOST_LOGS = 1 << 23
};

/* The affinity that a candidate needs for each log that it adds: 0.002 for the thirteenth. */
#define LEAST_PRICE 2.4e-7

int64_t bgx_most_parent_sums(int64_t n, int64_t groups)
{
    return MIN(2 * (int64_t)MOST_LOGS / (groups + 1), n << MIN(n - 1, BGX_MOST_CANDIDATES));
}

void bgx_parent_sums_release(struct bgx_parent_sums *sums)
{
    for (int32_t node = 0; node < sums->summed; node++)
        free(sums->nodes[node].logs);
    free(sums->nodes);
    free(sums->crowding);
    *sums = (struct bgx_parent_sums){0};
}

/* Drops the candidate that is worth least for the room it takes, until the tables fit. */
static void shorten_lists(struct bgx_parent_sums *sums, int64_t room)
{
    double price = LEAST_PRICE;
    while (price < 1) {
        int64_t logs = 0;
        for (int32_t node = 0; node < sums->n; node++) {
            struct bgx_candidates *own = &sums->nodes[node].candidates;
            while (own->count > 0 && own->affinities[own->count - 1] < price * (1 << own->count))
                own->count--;
            logs += 1 << own->count;
        }
        if (logs <= room)
            return;
        price *= 1.2;
    }
}

/* log(1 + exp(-x)) is interpolated, to within 3e-5. */
enum {
    KNOTS_PER_UNIT = 32,
    KNOTS = 12 * KNOTS_PER_UNIT
};

/* The zeta transform, in logs: each pass lets one more candidate be absent. */
static void sum_over_subsets(double *logs, int32_t size)
{
    double knots[KNOTS + 2] = {0};
    for (int32_t knot = 0; size > 1 && knot < KNOTS; knot++)
        knots[knot] = log1p(exp(-(double)knot / KNOTS_PER_UNIT));
    for (int32_t bit = 1; bit < size; bit *= 2) {
        for (int32_t set = bit; set < size; set = (set + 1) | bit) {
            double with = logs[set], without = logs[set ^ bit];
            double at = MIN(fabs(with - without) * KNOTS_PER_UNIT, KNOTS);
            const double *near = &knots[(int32_t)at];
            logs[set] = MAX(with, without) + near[0] + (at - (int32_t)at) * (near[1] - near[0]);
        }
    }
}

/* Sets that are too large, or that rounding has left without a score, weigh next to nothing. */
static void add_log_priors(const bgemix_graph_prior *prior, struct bgx_subsets subsets,
                           double *logs)
{
    const int32_t *candidates = subsets.members + subsets.fixed;
    int64_t node = candidates[subsets.candidates];
    for (int32_t set = 0; set < 1 << subsets.candidates; set++) {
        int32_t parents = subsets.fixed + bgx_count_bits((uint64_t)set);
        logs[set] = parents <= prior->max_parents && isfinite(logs[set])
                        ? logs[set] + prior->size_weight[parents]
                        : -1e30;
        for (uint32_t rest = prior->log_odds ? (uint32_t)set : 0; rest; rest &= rest - 1)
            logs[set] += prior->log_odds[node * prior->nodes + candidates[__builtin_ctz(rest)]];
    }
}

static bgemix_status fill_logs(struct bgx_node_sums *sums, const bgemix_graph_prior *prior,
                               const struct bgx_local_scores *scores, struct bgx_subsets subsets)
{
    int32_t size = 1 << subsets.candidates;
    double *logs;
    TRY(ALLOCATE(logs, size));
    bgemix_status status = size > 1 ? bgx_score_subsets(scores, subsets, logs) : BGEMIX_OK;
    if (status == BGEMIX_OK)
        status = ALLOCATE(sums->logs, size);
    if (status == BGEMIX_OK) {
        add_log_priors(prior, subsets, logs);
        sum_over_subsets(logs, size);
        for (int32_t set = 0; set < size; set++)
            sums->logs[set] = (float)(logs[set] - logs[size - 1]);
    }
    free(logs);
    return status;
}

static bgemix_status sum_node(struct bgx_node_sums *sums, const bgemix_graph_prior *prior,
                              const struct bgx_local_scores *scores, int32_t node)
{
    int32_t *members, count = sums->candidates.count;
    TRY(ALLOCATE(members, prior->required->parent_count[node] + count + 1));
    int32_t fixed = bgx_list_bits(bgx_parents(prior->required, node), prior->words, members);
    for (int32_t j = 0; j < count; j++)
        members[fixed + j] = sums->candidates.nodes[j];
    members[fixed + count] = node;
    bgemix_status status =
        fill_logs(sums, prior, scores, (struct bgx_subsets){members, fixed, count});
    free(members);
    return status;
}

static double crowding_of(const struct bgx_candidates *candidates)
{
    double sum = 1e-3;
    for (int32_t j = 0; j < candidates->count; j++)
        sum += candidates->affinities[j];
    return sum;
}

bgemix_status bgx_parent_sums_prepare(struct bgx_parent_sums *sums, const bgemix_graph_prior *prior,
                                      const struct bgx_local_scores *scores, const bgemix_dag *dag,
                                      struct bgx_deadline *deadline)
{
    int32_t n = dag->nodes, groups = bgx_matrices_of(scores, 0);
    if (!sums->crowding)
        TRY(ALLOCATE(sums->crowding, n));
    if (!sums->nodes)
        TRY(ALLOCATE(sums->nodes, n));
    sums->n = n;
    while (sums->summed < n && !deadline->passed) {
        if (sums->listed < n) {
            TRY(bgx_find_candidates(prior, scores, dag, sums->listed,
                                    &sums->nodes[sums->listed].candidates));
            if (++sums->listed == n)
                shorten_lists(sums, bgx_most_parent_sums(n, groups));
        } else {
            TRY(sum_node(&sums->nodes[sums->summed], prior, scores, sums->summed));
            sums->crowding[sums->summed] = crowding_of(&sums->nodes[sums->summed].candidates);
            sums->summed++;
        }
        (void)bgx_deadline_charge(deadline, BGX_WORK_PER_READING);
    }
    return BGEMIX_OK;
}
