#include "summary/interval.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/select.h"

struct sample {
    double *values;
    int64_t listed, count;
    int64_t negative; /* how many of the values are */
};

bgemix_status bgx_interval_check_level(double level)
{
    if (level > 0 && level < 1)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the level must be between 0 and 1, not %s",
                    BGX_REAL(level));
}

/* The zeros that are not listed belong between the negative values and the positive. */
static double order_statistic(struct sample sample, int64_t rank)
{
    if (rank < sample.negative)
        return bgx_select(sample.values, sample.listed, rank);
    rank -= sample.count - sample.listed;
    double value = rank >= sample.negative ? bgx_select(sample.values, sample.listed, rank) : 0;
    return value > 0 ? value : 0;
}

static double quantile(struct sample sample, double probability)
{
    double position = probability * (double)(sample.count - 1);
    int64_t rank = (int64_t)position;
    double below = order_statistic(sample, rank);
    double above = order_statistic(sample, MIN(rank + 1, sample.count - 1));
    return below + (position - (double)rank) * (above - below);
}

struct bgx_interval bgx_interval_of(double *values, int64_t listed, int64_t count, double level)
{
    if (listed == 0)
        return (struct bgx_interval){0};
    double sum = 0;
    struct sample sample = {values, listed, count, 0};
    for (int64_t i = 0; i < listed; i++) {
        sum += values[i];
        sample.negative += values[i] < 0;
    }
    return (struct bgx_interval){sum / (double)count, quantile(sample, (1 - level) / 2),
                                 quantile(sample, (1 + level) / 2)};
}

void bgx_interval_declare(bgemix_summary *summary, int64_t rows, int64_t columns, bool symmetric)
{
    for (int32_t result = BGEMIX_SUMMARY_MEAN; result <= BGEMIX_SUMMARY_UPPER; result++)
        bgx_summary_declare(summary, result, rows, columns, symmetric);
}

void bgx_interval_store(const bgemix_summary *summary, int64_t i, int64_t j,
                        struct bgx_interval interval)
{
    bgx_result_set(&summary->results[BGEMIX_SUMMARY_MEAN], i, j, interval.mean);
    bgx_result_set(&summary->results[BGEMIX_SUMMARY_LOWER], i, j, interval.lower);
    bgx_result_set(&summary->results[BGEMIX_SUMMARY_UPPER], i, j, interval.upper);
}
