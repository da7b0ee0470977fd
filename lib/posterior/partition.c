/* The point partition, and how each draw's components answer to its clusters. */
#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/partition_search.h"
#include "posterior/posterior_impl.h"

#include <string.h>

void bgx_partition_release(struct bgx_partition *partition)
{
    free(partition->cluster);
    free(partition->probability);
    free(partition->members);
    *partition = (struct bgx_partition){0};
}

/* Ties go to the first cluster, and to the component that gets there first in the order of the
 * rows, so that the numbering of components never matters. `scratch` holds 2 K. */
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
}

struct cluster_rank {
    int32_t size, first_row, cluster;
};

static int by_falling_size(const void *a, const void *b)
{
    const struct cluster_rank *x = a, *y = b;
    return x->size != y->size ? y->size - x->size : x->first_row - y->first_row;
}

/* Renumbers the clusters from the largest, and drops the empty. `number` has room for them all. */
static bgemix_status order_by_size(struct bgx_partition *partition, int32_t rows, int32_t *number)
{
    struct cluster_rank *ranks;
    TRY(ALLOCATE(ranks, partition->clusters));
    for (int32_t row = rows - 1; row >= 0; row--) {
        int32_t c = partition->cluster[row];
        ranks[c] = (struct cluster_rank){ranks[c].size + 1, row, c};
    }
    qsort(ranks, (size_t)partition->clusters, sizeof *ranks, by_falling_size);
    int32_t filled = 0;
    for (; filled < partition->clusters && ranks[filled].size > 0; filled++)
        number[ranks[filled].cluster] = filled;
    for (int32_t row = 0; row < rows; row++)
        partition->cluster[row] = number[partition->cluster[row]];
    partition->clusters = filled;
    free(ranks);
    return BGEMIX_OK;
}

/* A row's probability is the share of the first `draws` in which its component answers to its
 * cluster. `scratch` holds 3 K. */
static void find_probabilities(const bgemix_posterior *posterior, int64_t draws,
                               struct bgx_partition *partition, int32_t *scratch)
{
    int32_t rows = posterior->problem->dataset->rows, *cluster_of = scratch;
    for (int64_t r = 0; r < draws; r++) {
        const struct bgx_allocation *allocation = bgx_posterior_draw(posterior, r)->allocation;
        match(partition, allocation, scratch + allocation->components, cluster_of, NULL);
        for (int32_t row = 0; row < rows; row++)
            partition->probability[row] +=
                cluster_of[bgx_label(allocation, row)] == partition->cluster[row];
    }
    for (int32_t row = 0; row < rows; row++)
        partition->probability[row] /= (double)draws;
}

static bgemix_status find_partition(const bgemix_posterior *posterior,
                                    struct bgx_partition *partition, int32_t *scratch)
{
    int32_t rows = posterior->problem->dataset->rows;
    TRY(ALLOCATE(partition->cluster, rows));
    TRY(ALLOCATE(partition->probability, rows));
    TRY(ALLOCATE(partition->members, rows));
    bool certain = bgx_posterior_has_one_allocation(posterior);
    if (certain)
        bgx_allocation_expand(bgx_posterior_draw(posterior, 0)->allocation, partition->cluster);
    else
        TRY(bgx_search_partition(posterior, partition->cluster));
    if (!certain || posterior->problem->options->allocation != BGX_ALLOCATION_FIXED)
        TRY(order_by_size(partition, rows, scratch));
    bgx_list_by_group(partition->cluster, rows, partition->clusters, scratch, partition->members);
    find_probabilities(posterior, certain ? 1 : bgemix_posterior_draws(posterior), partition,
                       scratch);
    return BGEMIX_OK;
}

/* Finds the point partition on first use. Valid until the posterior changes. */
static bgemix_status point_partition(bgemix_posterior *posterior,
                                     const struct bgx_partition **partition)
{
    TRY(bgx_posterior_check_draws(posterior));
    *partition = &posterior->partition;
    if (posterior->partition.clusters > 0)
        return BGEMIX_OK;
    struct bgx_partition found = {.clusters = bgx_posterior_most_components(posterior)};
    int32_t *scratch;
    TRY(ALLOCATE(scratch, 3 * found.clusters));
    bgemix_status status = find_partition(posterior, &found, scratch);
    if (status == BGEMIX_OK)
        posterior->partition = found;
    else
        bgx_partition_release(&found);
    free(scratch);
    return status;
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
