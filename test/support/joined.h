/* Exact answers for many variables: independent blocks, with their columns interleaved and the
 * edges between them forbidden. Under the uniform prior each block then has the posterior it has
 * alone. */
#ifndef TEST_SUPPORT_JOINED_H
#define TEST_SUPPORT_JOINED_H

#include "bgemix.h"

/* A table of 2,000 rows from support/dense.h. */
struct block_recipe {
    int32_t variables;
    double degree;
    int64_t seed;
};

/* About one block in ten has modes that local moves alone do not cross. These are some. */
enum {
    HARD_BLOCKS = 6
};

extern const struct block_recipe hard_blocks[HARD_BLOCKS];

struct joined {
    bgemix_dataset *dataset;
    bgemix_graph_prior *prior;
    int32_t n;
    double *exact[2]; /* by BGEMIX_EDGES_CPDAG and BGEMIX_EDGES_DAG */
};

struct joined joined_new(const struct block_recipe *recipes, int32_t count);
void joined_release(struct joined *joined);

/* A homogeneous fit, with any further settings, run to its end. */
bgemix_posterior *joined_fit(const struct joined *joined, const char *settings);

/* The largest error of an edge's probability, of either kind. */
double joined_error(const struct joined *joined, const bgemix_posterior *posterior);

#endif
