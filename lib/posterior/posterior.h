/* The inside of a posterior. */
#ifndef BGX_POSTERIOR_POSTERIOR_H
#define BGX_POSTERIOR_POSTERIOR_H

#include "bgemix/posterior.h"
#include "posterior/memo.h"
#include "record/record.h"

struct bgemix_posterior {
    struct bgx_problem *problem;
    bgemix_options *options;    /* of the run, as its samplers settled them */
    struct bgx_record *records; /* one for each chain; any may be empty */
    int32_t chains;
    struct bgx_memos *memos;               /* cleared by every change to the records */
    struct bgx_partition *partition;       /* the point partition, once it is found */
    struct bgx_partitioning *partitioning; /* the work on it, until then */
};

#endif
