/* Minimizes the posterior expected variation of information (Wade and Ghahramani 2018).
 *
 * With f(x) = x log x, cluster sizes n_c, and n_ck rows in both cluster c and a draw's component k,
 * m times that loss is, up to a constant,
 *
 *     sum_c f(n_c) - 2 E[sum_ck f(n_ck)].
 *
 * So it needs only tables of overlaps, and no pair of rows. The best of some draws is the start,
 * and rows then move one at a time while that lowers the loss. */
#include "posterior/partition_search.h"

#include "base/memory.h"
#include "posterior/states.h"

#include <math.h>
#include <string.h>

enum {
    CANDIDATES = 32,
    JUDGED_ROWS = 2000,      /* on which the candidates are compared, */
    JUDGES_OF_A_START = 200, /* and by so many draws at most, since the sweeps will mend it */
    LEAST_JUDGES = 32,       /* the draws that the expectation is taken over */
    MOST_JUDGES = 1000,
    JUDGED_LABELS = 4000000, /* judges times rows, between those bounds */
    MOST_OVERLAPS = 1 << 24,
    MOST_SWEEPS = 20
};

enum stage {
    JUDGING,  /* the candidates, one at a time */
    COUNTING, /* the best one's overlaps, row by row */
    SWEEPING,
    ENDED
};

struct bgx_partition_search {
    const bgemix_posterior *posterior;
    int32_t rows, components, judge_count, candidates;
    const struct bgx_allocation **judges;
    double *gain;    /* f(x + 1) - f(x) */
    int32_t *size;   /* components + 1 */
    double *change;  /* components */
    int32_t *shared; /* judges x components x clusters */

    int32_t *cluster; /* of each row; the caller's */
    int32_t clusters;

    enum stage stage;
    int32_t judged, best_candidate;
    double least_loss;
    int32_t sweep, row, moved; /* `moved` counts the rows of this sweep */
};

void bgx_list_by_group(const int32_t *group, int32_t count, int32_t groups, int32_t *start,
                       int32_t *members)
{
    memset(start, 0, (size_t)(groups + 1) * sizeof *start);
    for (int32_t i = 0; i < count; i++)
        start[group[i] + 1]++;
    for (int32_t g = 0; g < groups; g++)
        start[g + 1] += start[g];
    for (int32_t i = 0; i < count; i++)
        members[start[group[i]]++] = i;
}

/* The middle one of the `index`th of `count` equal runs of draws. */
static const struct bgx_allocation *spaced_draw(const bgemix_posterior *posterior, int64_t index,
                                                int64_t count)
{
    int64_t draw = (2 * index + 1) * bgemix_posterior_draws(posterior) / (2 * count);
    return bgx_posterior_draw(posterior, draw)->allocation;
}

/* Numbers the components of `count` evenly spaced rows as they first appear. Returns how many. */
static int32_t renumber(const struct bgx_partition_search *search,
                        const struct bgx_allocation *allocation, int32_t count, int32_t *cluster)
{
    int32_t *number = search->size, clusters = 0;
    memset(number, 0, (size_t)allocation->components * sizeof *number);
    for (int64_t i = 0; i < count; i++) {
        int32_t label = bgx_label(allocation, i * search->rows / count);
        if (number[label] == 0)
            number[label] = ++clusters;
        cluster[i] = number[label] - 1;
    }
    return clusters;
}

/* sum_ck f(n_ck) over `count` rows, listed cluster by cluster. `size` is zero before and after. */
static double overlap_term(const struct bgx_partition_search *search,
                           const struct bgx_allocation *allocation, const int32_t *rows,
                           const int32_t *cluster, int32_t count)
{
    double sum = 0;
    for (int32_t first = 0, end = 0; first < count; first = end) {
        for (; end < count && cluster[end] == cluster[first]; end++)
            sum += search->gain[search->size[bgx_label(allocation, rows[end])]++];
        for (int32_t i = first; i < end; i++)
            search->size[bgx_label(allocation, rows[i])] = 0;
    }
    return sum;
}

static double candidate_loss(const struct bgx_partition_search *search,
                             const struct bgx_allocation *candidate)
{
    int32_t count = MIN(search->rows, JUDGED_ROWS);
    int32_t cluster[JUDGED_ROWS], rows[JUDGED_ROWS] = {0}, listed[JUDGED_ROWS];
    int32_t clusters = renumber(search, candidate, count, cluster);
    bgx_list_by_group(cluster, count, clusters, search->size, rows);
    for (int32_t i = 0; i < count; i++) {
        listed[i] = cluster[rows[i]];
        rows[i] = (int32_t)((int64_t)rows[i] * search->rows / count);
    }
    memset(search->size, 0, (size_t)search->components * sizeof *search->size);
    double overlap = 0;
    int32_t judges = MIN(search->judge_count, JUDGES_OF_A_START);
    for (int32_t j = 0; j < judges; j++)
        overlap += overlap_term(search, search->judges[j * search->judge_count / judges], rows,
                                listed, count);
    return overlap_term(search, candidate, rows, listed, count) - 2 * overlap / judges;
}

static void judge_candidate(struct bgx_partition_search *search)
{
    double loss =
        candidate_loss(search, spaced_draw(search->posterior, search->judged, search->candidates));
    if (loss < search->least_loss) {
        search->least_loss = loss;
        search->best_candidate = search->judged;
    }
    search->judged++;
}

static bgemix_status start_at_best_candidate(struct bgx_partition_search *search)
{
    const struct bgx_allocation *best =
        spaced_draw(search->posterior, search->best_candidate, search->candidates);
    search->clusters = renumber(search, best, search->rows, search->cluster);
    int64_t overlaps = (int64_t)search->judge_count * search->components * search->clusters;
    /* With thousands of components the tables would outweigh the draws, and the start stands. */
    if (overlaps > MOST_OVERLAPS) {
        search->stage = ENDED;
        return BGEMIX_OK;
    }
    TRY(ALLOCATE(search->shared, overlaps));
    memset(search->size, 0, (size_t)search->clusters * sizeof *search->size);
    search->stage = COUNTING;
    return BGEMIX_OK;
}

/* The overlaps, with each cluster, of the component that judge `j` puts `row` in. */
static int32_t *overlaps_of(const struct bgx_partition_search *search, int32_t clusters, int32_t j,
                            int32_t row)
{
    int64_t component = (int64_t)j * search->components + bgx_label(search->judges[j], row);
    return search->shared + component * clusters;
}

static void count_row(const struct bgx_partition_search *search, int32_t clusters, int32_t row,
                      int32_t cluster, int32_t step)
{
    search->size[cluster] += step;
    for (int32_t j = 0; j < search->judge_count; j++)
        overlaps_of(search, clusters, j, row)[cluster] += step;
}

/* The cluster in which `row` adds least to the loss; `own` unless another is clearly better. */
static int32_t best_cluster(const struct bgx_partition_search *search, int32_t clusters,
                            int32_t row, int32_t own)
{
    double *change = search->change;
    for (int32_t c = 0; c < clusters; c++)
        change[c] = search->gain[search->size[c] - (c == own)] * search->judge_count / 2;
    for (int32_t j = 0; j < search->judge_count; j++) {
        const int32_t *overlaps = overlaps_of(search, clusters, j, row);
        for (int32_t c = 0; c < clusters; c++)
            change[c] -= search->gain[overlaps[c] - (c == own)];
    }
    int32_t best = own;
    for (int32_t c = 0; c < clusters; c++)
        if (change[c] < change[best] - 1e-9)
            best = c;
    return best;
}

static void count_next_row(struct bgx_partition_search *search)
{
    count_row(search, search->clusters, search->row, search->cluster[search->row], 1);
    if (++search->row == search->rows) {
        search->row = 0;
        search->stage = SWEEPING;
    }
}

static void move_next_row(struct bgx_partition_search *search)
{
    int32_t row = search->row++, own = search->cluster[row];
    int32_t best = bgx_is_labelled(search->posterior->problem, row)
                       ? own
                       : best_cluster(search, search->clusters, row, own);
    if (best != own) {
        count_row(search, search->clusters, row, own, -1);
        count_row(search, search->clusters, row, best, 1);
        search->cluster[row] = best;
        search->moved++;
    }
    if (search->row < search->rows)
        return;
    /* Among very many rows, the last few to move change nothing for the others. */
    if (++search->sweep == MOST_SWEEPS || search->moved <= search->rows / 10000)
        search->stage = ENDED;
    search->row = search->moved = 0;
}

bgemix_status bgx_partition_search_step(struct bgx_partition_search *search,
                                        struct bgx_deadline *deadline)
{
    int64_t judges = search->judge_count;
    if (search->stage == SWEEPING) {
        move_next_row(search);
        bgx_deadline_charge(deadline, judges * search->clusters);
    } else if (search->stage == COUNTING) {
        count_next_row(search);
        bgx_deadline_charge(deadline, judges);
    } else if (search->judged < search->candidates) {
        judge_candidate(search);
        bgx_deadline_charge(deadline, judges * MIN(search->rows, JUDGED_ROWS));
    } else if (search->stage == JUDGING) {
        TRY(start_at_best_candidate(search));
        bgx_deadline_charge(deadline, search->rows);
    }
    return BGEMIX_OK;
}

double bgx_partition_search_progress(const struct bgx_partition_search *search)
{
    if (search->stage == ENDED)
        return 1;
    /* Judging and counting each count as one pass. The number of sweeps is not known beforehand,
     * so a few more passes are always expected. */
    const double passes_to_come = 3;
    double passes = (double)search->judged / search->candidates + (search->stage == SWEEPING) +
                    search->sweep + (double)search->row / search->rows;
    return passes / (passes + passes_to_come);
}

static bgemix_status set_up(struct bgx_partition_search *search)
{
    int64_t draws = bgemix_posterior_draws(search->posterior);
    int32_t judges = MIN(MAX(JUDGED_LABELS / search->rows, LEAST_JUDGES), MOST_JUDGES);
    search->judge_count = (int32_t)MIN(judges, draws);
    search->candidates = (int32_t)MIN(draws, CANDIDATES);
    search->judges = bgx_allocate(search->judge_count, sizeof(struct bgx_allocation *));
    if (!search->judges)
        return BGEMIX_ERROR_MEMORY;
    TRY(ALLOCATE(search->gain, search->rows + 1));
    TRY(ALLOCATE(search->size, search->components + 1));
    TRY(ALLOCATE(search->change, search->components));
    for (int32_t j = 0; j < search->judge_count; j++)
        search->judges[j] = spaced_draw(search->posterior, j, search->judge_count);
    for (int32_t x = 1; x <= search->rows; x++)
        search->gain[x] = log(x + 1.0) + x * log1p(1.0 / x);
    return BGEMIX_OK;
}

bgemix_status bgx_partition_search_new(const bgemix_posterior *posterior, int32_t *cluster,
                                       struct bgx_partition_search **search)
{
    struct bgx_partition_search *made;
    TRY(ALLOCATE(made, 1));
    made->posterior = posterior;
    made->rows = posterior->problem->dataset->rows;
    made->components = bgx_posterior_most_components(posterior);
    made->cluster = cluster;
    made->least_loss = INFINITY;
    RETURN_MADE(set_up(made), made, search, bgx_partition_search_free);
}

void bgx_partition_search_free(struct bgx_partition_search *search)
{
    if (!search)
        return;
    free(search->judges);
    free(search->gain);
    free(search->size);
    free(search->change);
    free(search->shared);
    free(search);
}
