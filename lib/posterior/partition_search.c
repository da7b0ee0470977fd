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
#include "posterior/posterior_impl.h"

#include <math.h>
#include <string.h>

enum {
    CANDIDATES = 32,
    JUDGED_ROWS = 2000, /* on which the candidates are compared */
    LEAST_JUDGES = 32,  /* the draws that the expectation is taken over */
    MOST_JUDGES = 1000,
    JUDGED_LABELS = 4000000, /* judges times rows, between those bounds */
    MOST_OVERLAPS = 1 << 24,
    MOST_SWEEPS = 20
};

struct search {
    const bgemix_posterior *posterior;
    int32_t rows, components, judge_count;
    const struct bgx_allocation **judges;
    double *gain;    /* f(x + 1) - f(x) */
    int32_t *size;   /* components + 1 */
    double *change;  /* components */
    int32_t *shared; /* judges x components x clusters */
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
static int32_t renumber(const struct search *search, const struct bgx_allocation *allocation,
                        int32_t count, int32_t *cluster)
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
static double overlap_term(const struct search *search, const struct bgx_allocation *allocation,
                           const int32_t *rows, const int32_t *cluster, int32_t count)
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

static double candidate_loss(const struct search *search, const struct bgx_allocation *candidate)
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
    for (int32_t j = 0; j < search->judge_count; j++)
        overlap += overlap_term(search, search->judges[j], rows, listed, count);
    return overlap_term(search, candidate, rows, listed, count) - 2 * overlap / search->judge_count;
}

static int32_t start_at_best_candidate(const struct search *search, int32_t *cluster)
{
    int64_t candidates = MIN(bgemix_posterior_draws(search->posterior), CANDIDATES), best = 0;
    double least = INFINITY;
    for (int64_t c = 0; c < candidates; c++) {
        double loss = candidate_loss(search, spaced_draw(search->posterior, c, candidates));
        if (loss < least) {
            least = loss;
            best = c;
        }
    }
    return renumber(search, spaced_draw(search->posterior, best, candidates), search->rows,
                    cluster);
}

/* The overlaps, with each cluster, of the component that judge `j` puts `row` in. */
static int32_t *overlaps_of(const struct search *search, int32_t clusters, int32_t j, int32_t row)
{
    int64_t component = (int64_t)j * search->components + bgx_label(search->judges[j], row);
    return search->shared + component * clusters;
}

static void count_row(const struct search *search, int32_t clusters, int32_t row, int32_t cluster,
                      int32_t step)
{
    search->size[cluster] += step;
    for (int32_t j = 0; j < search->judge_count; j++)
        overlaps_of(search, clusters, j, row)[cluster] += step;
}

/* The cluster in which `row` adds least to the loss; `own` unless another is clearly better. */
static int32_t best_cluster(const struct search *search, int32_t clusters, int32_t row, int32_t own)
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

static bgemix_status refine(struct search *search, int32_t clusters, int32_t *cluster)
{
    int64_t overlaps = (int64_t)search->judge_count * search->components * clusters;
    /* With thousands of components the tables would outweigh the draws, and the start stands. */
    if (overlaps > MOST_OVERLAPS)
        return BGEMIX_OK;
    TRY(ALLOCATE(search->shared, overlaps));
    memset(search->size, 0, (size_t)clusters * sizeof *search->size);
    for (int32_t row = 0; row < search->rows; row++)
        count_row(search, clusters, row, cluster[row], 1);
    /* Among very many rows, the last few to move change nothing for the others. */
    int32_t moved = search->rows;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved > search->rows / 10000; sweep++) {
        moved = 0;
        for (int32_t row = 0; row < search->rows; row++) {
            int32_t best = best_cluster(search, clusters, row, cluster[row]);
            if (best != cluster[row]) {
                count_row(search, clusters, row, cluster[row], -1);
                count_row(search, clusters, row, best, 1);
                cluster[row] = best;
                moved++;
            }
        }
    }
    return BGEMIX_OK;
}

static bgemix_status run(struct search *search, int32_t *cluster)
{
    int32_t judges = MIN(MAX(JUDGED_LABELS / search->rows, LEAST_JUDGES), MOST_JUDGES);
    search->judge_count = (int32_t)MIN(judges, bgemix_posterior_draws(search->posterior));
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
    return refine(search, start_at_best_candidate(search, cluster), cluster);
}

bgemix_status bgx_search_partition(const bgemix_posterior *posterior, int32_t *cluster)
{
    struct search search = {.posterior = posterior,
                            .rows = posterior->problem->dataset->rows,
                            .components = bgx_posterior_most_components(posterior)};
    bgemix_status status = run(&search, cluster);
    free(search.judges);
    free(search.gain);
    free(search.size);
    free(search.change);
    free(search.shared);
    return status;
}
