/* Every local score of a few nodes, looked up by bit masks. */
#ifndef BGX_SCORE_TABLE_H
#define BGX_SCORE_TABLE_H

#include "score/family.h"

enum {
    BGX_MOST_TABLED_NODES = 20,
    BGX_MOST_SUBSET_SCORES = 1 << 25 /* in all the tables, which then take 270 MB */
};

/* A local score is the score of the family as a subset, less that of the parents. So nodes with
 * the same statistics share one table of 2^n subsets. Starts as {0}. */
struct bgx_score_table {
    int32_t n, most_parents;
    double *subsets[BGX_MOST_TABLED_NODES]; /* for each node, with a set's choices side by side */
    uint32_t owners;                        /* the first node to have each of those arrays */
    double work;                            /* of filling in one set, in arithmetic operations */
    struct bgx_family family;

    /* Under the conditional model. */
    int32_t choices;
    double *log_priors; /* of each node's choices */
    double *averages;   /* the local scores over them, 2^n for each node */
};

/* With nothing filled in. Release it whatever the outcome. */
bgemix_status bgx_score_table_init(struct bgx_score_table *table,
                                   const struct bgx_local_scores *scores, int32_t most_parents);
void bgx_score_table_release(struct bgx_score_table *table);

/* Fills in one set of nodes after all its subsets, unless it is too large for any family. */
bgemix_status bgx_score_table_fill(struct bgx_score_table *table,
                                   const struct bgx_local_scores *scores, uint32_t set);

/* The log of a choice's prior times its likelihood, once the family is filled in. */
static inline double bgx_score_table_choice(const struct bgx_score_table *table, int32_t node,
                                            uint32_t parents, int32_t choice)
{
    const double *subsets = table->subsets[node] + choice;
    int64_t choices = table->choices;
    return table->log_priors[node * choices + choice] +
           subsets[(parents | UINT32_C(1) << node) * choices] - subsets[parents * choices];
}

static inline double bgx_score_table_local(const struct bgx_score_table *table, int32_t node,
                                           uint32_t parents)
{
    if (table->averages)
        return table->averages[((int64_t)node << table->n) + parents];
    return table->subsets[node][parents | UINT32_C(1) << node] - table->subsets[node][parents];
}

#endif
