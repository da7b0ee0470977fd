/* The rows that each split of a comparison holds out. */
#ifndef BGX_COMPARISON_SPLITS_H
#define BGX_COMPARISON_SPLITS_H

#include "base/options.h"
#include "base/random.h"

struct bgx_splits {
    int32_t count, rows;
    int32_t training_rows; /* in each random split; 0 for folds */
    int32_t index;         /* of the current split */
    bool *held_out;        /* by it, for each row */
    int64_t seed;          /* for its fits and predictions */
    int32_t *order;
    struct bgx_random random;
};

/* Takes the "compare" options and "seed", and leaves the first split current. The splits start as
 * {0}: release them whatever the outcome. */
bgemix_status bgx_splits_init(struct bgx_splits *splits, const bgemix_dataset *dataset,
                              const bgemix_options *options);
void bgx_splits_release(struct bgx_splits *splits);

void bgx_splits_next(struct bgx_splits *splits);

#endif
