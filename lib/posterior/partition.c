/* The point partition, and how each draw's components answer to its clusters. */
#include "posterior/partition.h"
#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/partition_search.h"
#include "posterior/states.h"

#include <math.h>
#include <string.h>

/* The search's share of the work, for a progress bar. The rest is the rows' probabilities. */
#define SEARCH_SHARE 0.75

/* It never changes once found, so a posterior and its snapshots share it. */
struct bgx_partition {
    atomic_long references;
    int32_t clusters;
    int32_t *cluster;    /* of each row */
    double *probability; /* of each row's being there */
    int32_t *members;    /* the rows, cluster after cluster */
    int32_t classes;     /* of partial labels, which are the first clusters */
    int32_t *class_rows; /* a labelled row of each */
};

/* A partition on its way: it is searched for, then numbered, then compared with each draw. */
struct bgx_partitioning {
    struct bgx_partition *partition;
    struct bgx_partition_search *search; /* NULL if all draws agree, and once it is numbered */
    bool numbered;
    int64_t compared, draws; /* one draw stands for all if they agree */
    int32_t *scratch;        /* 3 K */
};

static void free_partition(struct bgx_partition *partition)
{
    if (!partition || atomic_fetch_sub(&partition->references, 1) > 1)
        return;
    free(partition->cluster);
    free(partition->probability);
    free(partition->members);
    free(partition->class_rows);
    free(partition);
}

static void free_partitioning(struct bgx_partitioning *work)
{
    if (!work)
        return;
    free_partition(work->partition);
    bgx_partition_search_free(work->search);
    free(work->scratch);
    free(work);
}

void bgx_posterior_forget_partition(bgemix_posterior *posterior)
{
    free_partition(posterior->partition);
    free_partitioning(posterior->partitioning);
    posterior->partition = NULL;
    posterior->partitioning = NULL;
}

void bgx_posterior_share_partition(const bgemix_posterior *posterior, bgemix_posterior *copy)
{
    copy->partition = posterior->partition;
    if (copy->partition)
        atomic_fetch_add(&copy->partition->references, 1);
}

/* Ties go to the first cluster, and to the component that gets there first in the order of the
 * rows, so that the numbering of components never matters. A class is where its labelled rows are.
 * `scratch` holds 2 K. */
static void match(const struct bgx_partition *partition, const struct bgx_allocation *allocation,
                  int32_t *scratch, int32_t *cluster_of, int32_t *component_of)
{
    int32_t *overlap = scratch, *largest = scratch + allocation->components;
    const int32_t *members = partition->members;
    memset(scratch, 0, 2 * (size_t)allocation->components * sizeof *scratch);
    for (int32_t c = 0, first = 0, end = 0; c < partition->clusters; c++, first = end) {
        int32_t most = 0;
        for (; end < allocation->rows && partition->cluster[members[end]] == c; end++) {
            int32_t k = bgx_label(allocation, members[end]), shared = ++overlap[k];
            if (cluster_of && shared > largest[k]) {
                largest[k] = shared;
                cluster_of[k] = c;
            }
            if (component_of && shared > most) {
                most = shared;
                component_of[c] = k;
            }
        }
        if (end - first > allocation->components)
            memset(overlap, 0, (size_t)allocation->components * sizeof *overlap);
        else
            for (int32_t at = first; at < end; at++)
                overlap[bgx_label(allocation, members[at])] = 0;
    }
    for (int32_t c = 0; c < partition->classes; c++) {
        int32_t k = bgx_label(allocation, partition->class_rows[c]);
        if (cluster_of)
            cluster_of[k] = c;
        if (component_of)
            component_of[c] = k;
    }
}

struct cluster_rank {
    int32_t size, first_row, cluster;
    int32_t label; /* INT32_MAX for none */
};

static int by_rank(const void *a, const void *b)
{
    const struct cluster_rank *x = a, *y = b;
    if (x->label != y->label)
        return x->label < y->label ? -1 : 1;
    return x->size != y->size ? y->size - x->size : x->first_row - y->first_row;
}

/* Renumbers the clusters, first the classes and then from the largest, and drops the empty.
 * `number` has room for them all. */
static bgemix_status rank_clusters(struct bgx_partition *partition, int32_t rows, int32_t *number)
{
    struct cluster_rank *ranks;
    TRY(ALLOCATE(ranks, partition->clusters));
    for (int32_t row = rows - 1; row >= 0; row--) {
        int32_t c = partition->cluster[row];
        ranks[c] = (struct cluster_rank){ranks[c].size + 1, row, c, 0};
    }
    for (int32_t c = 0; c < partition->clusters; c++)
        ranks[c].label = INT32_MAX;
    for (int32_t label = 0; label < partition->classes; label++)
        ranks[partition->cluster[partition->class_rows[label]]].label = label;
    qsort(ranks, (size_t)partition->clusters, sizeof *ranks, by_rank);
    int32_t filled = 0;
    for (; filled < partition->clusters && ranks[filled].size > 0; filled++)
        number[ranks[filled].cluster] = filled;
    for (int32_t row = 0; row < rows; row++)
        partition->cluster[row] = number[partition->cluster[row]];
    partition->clusters = filled;
    free(ranks);
    return BGEMIX_OK;
}

static bgemix_status set_up(struct bgx_partitioning *work, const bgemix_posterior *posterior)
{
    int32_t rows = posterior->problem->dataset->rows;
    TRY(ALLOCATE(work->partition, 1));
    struct bgx_partition *partition = work->partition;
    atomic_init(&partition->references, 1);
    partition->clusters = bgx_posterior_most_components(posterior);
    TRY(ALLOCATE(partition->cluster, rows));
    TRY(ALLOCATE(partition->probability, rows));
    TRY(ALLOCATE(partition->members, rows));
    TRY(ALLOCATE(work->scratch, 3 * partition->clusters));
    const int32_t *labels = posterior->problem->labels;
    partition->classes = labels ? posterior->problem->dataset->classes : 0;
    TRY(ALLOCATE(partition->class_rows, partition->classes));
    for (int32_t row = 0; labels && row < rows; row++)
        if (labels[row] >= 0)
            partition->class_rows[labels[row]] = row;
    if (bgx_posterior_has_one_allocation(posterior)) {
        work->draws = 1;
        bgx_allocation_expand(bgx_posterior_draw(posterior, 0)->allocation, partition->cluster);
        return BGEMIX_OK;
    }
    work->draws = bgemix_posterior_draws(posterior);
    return bgx_partition_search_new(posterior, partition->cluster, &work->search);
}

static bgemix_status start_partitioning(bgemix_posterior *posterior)
{
    TRY(ALLOCATE(posterior->partitioning, 1));
    bgemix_status status = set_up(posterior->partitioning, posterior);
    if (status != BGEMIX_OK)
        bgx_posterior_forget_partition(posterior);
    return status;
}

/* Known classes keep their order. */
static bgemix_status number_clusters(struct bgx_partitioning *work,
                                     const bgemix_posterior *posterior)
{
    struct bgx_partition *partition = work->partition;
    int32_t rows = posterior->problem->dataset->rows;
    if (work->search || posterior->options->allocation != BGX_ALLOCATION_FIXED)
        TRY(rank_clusters(partition, rows, work->scratch));
    bgx_list_by_group(partition->cluster, rows, partition->clusters, work->scratch,
                      partition->members);
    bgx_partition_search_free(work->search);
    work->search = NULL;
    work->numbered = true;
    return BGEMIX_OK;
}

/* A row's probability is the share of the draws in which its component answers to its cluster. */
static void compare_draw(struct bgx_partitioning *work, const bgemix_posterior *posterior)
{
    struct bgx_partition *partition = work->partition;
    const struct bgx_allocation *allocation =
        bgx_posterior_draw(posterior, work->compared++)->allocation;
    int32_t *cluster_of = work->scratch;
    match(partition, allocation, work->scratch + allocation->components, cluster_of, NULL);
    for (int32_t row = 0; row < allocation->rows; row++)
        partition->probability[row] +=
            cluster_of[bgx_label(allocation, row)] == partition->cluster[row];
}

static void finish_partitioning(bgemix_posterior *posterior)
{
    struct bgx_partitioning *work = posterior->partitioning;
    for (int32_t row = 0; row < posterior->problem->dataset->rows; row++)
        work->partition->probability[row] /= (double)work->draws;
    SWAP(struct bgx_partition *, posterior->partition, work->partition);
    free_partitioning(work);
    posterior->partitioning = NULL;
}

/* Does the next piece. All but those of the search are a pass over the rows. */
static bgemix_status step(bgemix_posterior *posterior, struct bgx_deadline *deadline)
{
    struct bgx_partitioning *work = posterior->partitioning;
    if (work->search && bgx_partition_search_progress(work->search) < 1)
        return bgx_partition_search_step(work->search, deadline);
    if (!work->numbered)
        TRY(number_clusters(work, posterior));
    compare_draw(work, posterior);
    if (work->compared == work->draws)
        finish_partitioning(posterior);
    bgx_deadline_charge(deadline, posterior->problem->dataset->rows);
    return BGEMIX_OK;
}

static double share_done(const struct bgx_partitioning *work)
{
    if (work->search)
        return SEARCH_SHARE * bgx_partition_search_progress(work->search);
    return SEARCH_SHARE + (1 - SEARCH_SHARE) * (double)work->compared / (double)work->draws;
}

bgemix_status bgemix_posterior_find_clusters(bgemix_posterior *posterior, double seconds,
                                             double *progress)
{
    TRY(bgx_posterior_check_draws(posterior));
    TRY(bgx_check_seconds(seconds));
    struct bgx_deadline deadline = bgx_deadline_in(seconds);
    if (!posterior->partition && !posterior->partitioning)
        TRY(start_partitioning(posterior));
    while (posterior->partitioning && !deadline.passed)
        TRY(step(posterior, &deadline));
    if (progress)
        *progress = posterior->partitioning ? share_done(posterior->partitioning) : 1;
    return BGEMIX_OK;
}

/* Finds the point partition on first use. Valid until the posterior changes. */
static bgemix_status point_partition(bgemix_posterior *posterior,
                                     const struct bgx_partition **partition)
{
    TRY(bgemix_posterior_find_clusters(posterior, INFINITY, NULL));
    *partition = posterior->partition;
    return BGEMIX_OK;
}

bgemix_status bgx_posterior_match(bgemix_posterior *posterior, int64_t draw, int32_t *cluster_of,
                                  int32_t *component_of)
{
    const struct bgx_partition *partition;
    const struct bgx_draw *found;
    int32_t *scratch;
    TRY(point_partition(posterior, &partition));
    TRY(bgx_posterior_find_draw(posterior, draw, &found));
    TRY(ALLOCATE(scratch, 2 * found->allocation->components));
    match(partition, found->allocation, scratch, cluster_of, component_of);
    free(scratch);
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_component_clusters(bgemix_posterior *posterior, int64_t draw,
                                                  int32_t *buffer, int64_t capacity, int64_t *size)
{
    const struct bgx_draw *found;
    NEED(posterior);
    TRY(bgx_posterior_check_draws(posterior));
    TRY(bgx_posterior_find_draw(posterior, draw, &found));
    TRY(bgx_check_buffer(buffer, capacity, size, found->allocation->components));
    return buffer ? bgx_posterior_match(posterior, draw, buffer, NULL) : BGEMIX_OK;
}

bgemix_status bgemix_posterior_cluster_count(bgemix_posterior *posterior, int32_t *count)
{
    NEED(count);
    const struct bgx_partition *partition;
    TRY(point_partition(posterior, &partition));
    *count = partition->clusters;
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_clusters(bgemix_posterior *posterior, int32_t *clusters,
                                        double *probabilities, int64_t length)
{
    NEED(posterior);
    TRY(bgx_check_length("the clusters", length, posterior->problem->dataset->rows));
    const struct bgx_partition *partition;
    TRY(point_partition(posterior, &partition));
    if (clusters)
        memcpy(clusters, partition->cluster, (size_t)length * sizeof *clusters);
    if (probabilities)
        memcpy(probabilities, partition->probability, (size_t)length * sizeof *probabilities);
    return BGEMIX_OK;
}
