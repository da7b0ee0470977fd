/* The exact engine's handle, and the preparation of its tables a slice at a time. */
#include "exact/exact.h"
#include "base/memory.h"
#include "exact/categories.h"
#include "exact/tables.h"

/* The first two find the prior's total weight, in the tables that the posterior then takes over. */
enum stage {
    PRIOR_FAMILIES,
    PRIOR_COMPLETIONS,
    SCORES,
    FAMILIES,
    COMPLETIONS,
    EDGES,
    CATEGORIES,
    READY
};

/* Work is counted in terms of the inner sums, which take a nanosecond or two. Each set costs some
 * besides, and a deadline's unit of work is several terms. */
static const double set_overhead = 200, terms_per_unit = 16;

static bool is_by_node(int32_t stage)
{
    return stage == PRIOR_FAMILIES || stage == FAMILIES || stage == CATEGORIES;
}

static uint32_t stage_steps(const struct bgx_exact *exact, int32_t stage)
{
    return is_by_node(stage) ? (uint32_t)exact->nodes : exact->all + 1;
}

/* The work of a step whose sum has so many terms, if it is one that sums. */
static double step_work(const struct bgx_exact *exact, int32_t stage, double terms)
{
    double n = exact->nodes;
    if (stage == CATEGORIES && !exact->non_descendants)
        return 0;
    if (is_by_node(stage))
        return (n + 10) * exact->all / 2;
    return stage == SCORES ? exact->scores.work : set_overhead + terms;
}

static bgemix_status set_up(struct bgx_exact *exact, const struct bgx_local_scores *scores,
                            const bgemix_graph_prior *prior)
{
    int32_t n = prior->nodes;
    int64_t sets = INT64_C(1) << n;
    exact->nodes = n;
    exact->all = (uint32_t)sets - 1;
    TRY(bgemix_graph_prior_copy(prior, &exact->prior));
    TRY(bgx_score_table_init(&exact->scores, scores, prior->max_parents));
    TRY(ALLOCATE(exact->families, n * sets / 2));
    TRY(ALLOCATE(exact->completion, sets));
    TRY(ALLOCATE(exact->ancestral, sets));
    exact->side = n + prior->categories;
    TRY(ALLOCATE(exact->edges, exact->side * exact->side));
    if (prior->categories > 0)
        TRY(ALLOCATE(exact->non_descendants, n * sets / 2));
    if (!prior->constrained && !prior->log_odds) {
        exact->log_prior_total = bgx_exact_symmetric_log_total(prior);
        exact->stage = SCORES;
    }
    for (int32_t stage = exact->stage; stage < READY; stage++)
        exact->work_in_all += stage_steps(exact, stage) * step_work(exact, stage, pow(1.5, n));
    return BGEMIX_OK;
}

bgemix_status bgx_exact_new(const struct bgx_local_scores *scores, const bgemix_graph_prior *prior,
                            struct bgx_exact **exact)
{
    int32_t n = scores->n;
    if (n > BGX_MOST_TABLED_NODES)
        return BGX_FAIL(
            BGEMIX_ERROR_LIMIT,
            "the exact engine takes at most %d variables, and there are %d: use `sampler=mcmc`",
            BGX_MOST_TABLED_NODES, n);
    TRY(bgx_dag_check_nodes(prior->required, n));
    if (scores->strata && scores->strata->split_count > BGX_MOST_SUBSET_SCORES >> n)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "with these `categories` and `targets` the exact engine would need %d "
                        "tables over all subsets of %d variables: use `sampler=mcmc`",
                        scores->strata->split_count, n);
    struct bgx_exact *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(set_up(made, scores, prior), made, exact, bgx_exact_free);
}

void bgx_exact_free(struct bgx_exact *exact)
{
    if (!exact)
        return;
    bgemix_graph_prior_free(exact->prior);
    bgx_score_table_release(&exact->scores);
    free(exact->families);
    free(exact->completion);
    free(exact->ancestral);
    free(exact->edges);
    free(exact->non_descendants);
    free(exact);
}

/* Dividing by the total as it was rounded makes a required edge's probability exactly 1. */
static void normalize_edges(struct bgx_exact *exact)
{
    for (int32_t from = 0; from < exact->side; from++) {
        double *edges = exact->edges + from * exact->side;
        for (int32_t to = 0; to < exact->nodes; to++)
            edges[to] = fmin(fmax(edges[to] / exact->node_total[to], 0), 1);
    }
}

static void end_stage(struct bgx_exact *exact)
{
    if (exact->stage == PRIOR_COMPLETIONS)
        exact->log_prior_total = bgx_wide_log(exact->completion[0]);
    if (exact->stage == CATEGORIES)
        normalize_edges(exact);
    exact->stage++;
    exact->step = 0;
}

static bgemix_status take_step(struct bgx_exact *exact, const struct bgx_local_scores *scores,
                               struct bgx_deadline *deadline)
{
    uint32_t set = exact->step;
    switch (exact->stage) {
    case SCORES:
        TRY(bgx_score_table_fill(&exact->scores, scores, set));
        break;
    case PRIOR_FAMILIES:
    case FAMILIES:
        bgx_exact_sum_families(exact, (int32_t)exact->step,
                               exact->stage == FAMILIES ? &exact->scores : NULL);
        break;
    case PRIOR_COMPLETIONS:
    case COMPLETIONS:
        set = exact->all - exact->step;
        bgx_exact_complete(exact, set);
        break;
    case CATEGORIES:
        if (exact->non_descendants)
            bgx_exact_sum_categories(exact, (int32_t)exact->step);
        break;
    default:
        bgx_exact_spread(exact, set);
    }
    double work = step_work(exact, exact->stage, 1 << bgx_count_bits(exact->all & ~set));
    exact->work_done += work;
    (void)bgx_deadline_charge(deadline, (int64_t)(work / terms_per_unit));
    if (++exact->step == stage_steps(exact, exact->stage))
        end_stage(exact);
    return BGEMIX_OK;
}

bgemix_status bgx_exact_prepare(struct bgx_exact *exact, const struct bgx_local_scores *scores,
                                struct bgx_deadline *deadline)
{
    while (exact->stage != READY && !deadline->passed)
        TRY(take_step(exact, scores, deadline));
    return BGEMIX_OK;
}

double bgx_exact_progress(const struct bgx_exact *exact)
{
    return exact->stage == READY ? 1 : fmin(exact->work_done / exact->work_in_all, 0.999);
}

double bgx_exact_log_evidence(const struct bgx_exact *exact)
{
    return bgx_wide_log(exact->completion[0]) - exact->log_prior_total;
}

const double *bgx_exact_edges(const struct bgx_exact *exact)
{
    return exact->edges;
}
