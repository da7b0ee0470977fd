/* Hubert and Arabie's adjusted Rand index. */
#include "base/memory.h"
#include "bgemix/accuracy.h"

static int by_key(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* The pairs of rows that share both their `first` and their `second` label. */
static double pairs_together(const int32_t *first, const int32_t *second, int64_t length,
                             uint64_t *keys)
{
    for (int64_t i = 0; i < length; i++)
        keys[i] = (uint64_t)(uint32_t)first[i] << 32 | (uint32_t)second[i];
    qsort(keys, (size_t)length, sizeof *keys, by_key);
    int64_t pairs = 0, earlier = 0;
    for (int64_t i = 1; i < length; i++) {
        earlier = keys[i] == keys[i - 1] ? earlier + 1 : 0;
        pairs += earlier;
    }
    return (double)pairs;
}

bgemix_status bgemix_accuracy_adjusted_rand(const int32_t *labels, const int32_t *truth,
                                            int64_t length, double *value)
{
    NEED(labels);
    NEED(truth);
    NEED(value);
    if (length < 2)
        return BGX_FAIL(length < 0 ? BGEMIX_ERROR_ARGUMENT : BGEMIX_ERROR_UNDEFINED,
                        "the adjusted Rand index needs at least two rows");
    uint64_t *keys;
    TRY(ALLOCATE(keys, length));
    double in_both = pairs_together(labels, truth, length, keys);
    double in_labels = pairs_together(labels, labels, length, keys);
    double in_truth = pairs_together(truth, truth, length, keys);
    free(keys);
    double by_chance = in_labels * in_truth / ((double)length * (double)(length - 1) / 2);
    double most = (in_labels + in_truth) / 2;
    /* Only partitions that are the same can make this 0 / 0. */
    *value = in_both == most ? 1 : (in_both - by_chance) / (most - by_chance);
    return BGEMIX_OK;
}
