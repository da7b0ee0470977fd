#include "comparison/splits.h"

#include "base/memory.h"
#include "data/dataset.h"
#include "model/parameters.h"

#include <inttypes.h>

static bgemix_status plan_folds(struct bgx_splits *splits, const bgemix_options *options)
{
    if (options->training_rows != BGX_AUTO)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`training_rows` applies to random splits: set `splits` as well");
    int64_t largest_fold = (splits->rows + options->folds - 1) / options->folds;
    if (options->folds > splits->rows || splits->rows - largest_fold < 2)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "%" PRId32 " rows are too few for `folds=%" PRId64
                        "`: each fold needs one, and must leave two to train on",
                        splits->rows, options->folds);
    splits->count = (int32_t)options->folds;
    return BGEMIX_OK;
}

static bgemix_status plan_random_splits(struct bgx_splits *splits, const bgemix_options *options)
{
    int64_t training_rows = options->training_rows;
    if (training_rows == BGX_AUTO)
        training_rows = MAX(2, (int64_t)splits->rows * 4 / 5);
    if (training_rows >= splits->rows)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "%" PRId32 " rows are too few for `training_rows=%" PRId64
                        "`: at least one must be held out",
                        splits->rows, training_rows);
    splits->count = (int32_t)options->splits;
    splits->training_rows = (int32_t)training_rows;
    return BGEMIX_OK;
}

/* Brings each class together, keeping the order within it. Rows assigned in turn to the folds then
 * give each fold its share of every class, to within one row. */
static bgemix_status stratify(struct bgx_splits *splits, const bgemix_dataset *dataset)
{
    int32_t *next, *shuffled;
    TRY(ALLOCATE(next, (int64_t)dataset->classes + 2));
    shuffled = bgx_duplicate(splits->order, splits->rows, sizeof *shuffled);
    if (!shuffled) {
        free(next);
        return BGEMIX_ERROR_MEMORY;
    }
    for (int32_t row = 0; row < splits->rows; row++)
        next[dataset->labels[row] + 2]++; /* the unlabelled rows come first */
    for (int32_t label = 1; label <= dataset->classes; label++)
        next[label] += next[label - 1];
    for (int32_t i = 0; i < splits->rows; i++)
        splits->order[next[dataset->labels[shuffled[i]] + 1]++] = shuffled[i];
    free(next);
    free(shuffled);
    return BGEMIX_OK;
}

static void choose_rows(struct bgx_splits *splits)
{
    bool at_random = splits->training_rows > 0;
    if (at_random)
        bgx_random_shuffle(&splits->random, splits->order, splits->rows);
    for (int32_t i = 0; i < splits->rows; i++)
        splits->held_out[splits->order[i]] =
            at_random ? i >= splits->training_rows : i % splits->count == splits->index;
    splits->seed = (int64_t)(bgx_random_bits(&splits->random) >> 1);
}

bgemix_status bgx_splits_init(struct bgx_splits *splits, const bgemix_dataset *dataset,
                              const bgemix_options *options)
{
    bool folds = options->splits == BGX_AUTO;
    splits->rows = dataset->rows;
    TRY(folds ? plan_folds(splits, options) : plan_random_splits(splits, options));
    TRY(ALLOCATE(splits->held_out, splits->rows));
    TRY(ALLOCATE(splits->order, splits->rows));
    splits->random = bgx_random_for(options->seed, BGX_USE_SPLITS);
    for (int32_t row = 0; row < splits->rows; row++)
        splits->order[row] = row;
    bgx_random_shuffle(&splits->random, splits->order, splits->rows);
    if (folds && dataset->labels)
        TRY(stratify(splits, dataset));
    choose_rows(splits);
    return BGEMIX_OK;
}

void bgx_splits_release(struct bgx_splits *splits)
{
    free(splits->held_out);
    free(splits->order);
}

void bgx_splits_next(struct bgx_splits *splits)
{
    splits->index++;
    choose_rows(splits);
}
