/* Every local score of a few nodes, looked up by bit masks. */
#ifndef BGX_SCORE_TABLE_H
#define BGX_SCORE_TABLE_H

#include "score/family.h"

enum {
    BGX_MOST_TABLED_NODES = 20
};

/* A local score is the score of the family as a subset, less that of the parents. So nodes with
 * the same statistics share one table of 2^n subsets. Starts as {0}. */
struct bgx_score_table {
    int32_t n, most_parents;
    double *subsets[BGX_MOST_TABLED_NODES]; /* for each node */
    uint32_t owners;                        /* the first node to have each of those arrays */
    double work;                            /* of filling in one set, in arithmetic operations */
    struct bgx_family family;
};

/* With nothing filled in. Release it whatever the outcome. */
bgemix_status bgx_score_table_init(struct bgx_score_table *table,
                                   const struct bgx_local_scores *scores, int32_t most_parents);
void bgx_score_table_release(struct bgx_score_table *table);

/* Fills in one set of nodes, unless it is too large for any family. */
bgemix_status bgx_score_table_fill(struct bgx_score_table *table,
                                   const struct bgx_local_scores *scores, uint32_t set);

/* Once every set is filled in. */
static inline double bgx_score_table_local(const struct bgx_score_table *table, int32_t node,
                                           uint32_t parents)
{
    return table->subsets[node][parents | UINT32_C(1) << node] - table->subsets[node][parents];
}

#endif
