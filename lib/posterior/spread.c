#include "posterior/spread.h"

#include "base/memory.h"

#include <math.h>

/* The variance between chains has few degrees of freedom, so among thousands of edges it is often
 * several times that within chains by chance. Only its excess over this multiple counts in full. */
#define CHANCE_VARIANCE_RATIO 4.0

bgemix_status bgx_spread_init(struct bgx_spread *spread, int64_t events)
{
    *spread = (struct bgx_spread){.events = events};
    return ALLOCATE(spread->sums, events);
}

void bgx_spread_end_batch(struct bgx_spread *spread, double size)
{
    spread->part_size += size;
    spread->batches++;
}

void bgx_spread_end_part(struct bgx_spread *spread)
{
    if (spread->part_size == 0)
        return;
    for (int64_t event = 0; event < spread->events; event++) {
        struct bgx_event_sums *sums = &spread->sums[event];
        double share = sums->part_count / spread->part_size;
        sums->count += sums->part_count;
        sums->part_squares += sums->part_count * share;
        sums->part_count = 0;
        sums->lowest = spread->parts == 0 ? share : MIN(sums->lowest, share);
        sums->highest = MAX(sums->highest, share);
    }
    spread->size += spread->part_size;
    spread->part_size = 0;
    spread->parts++;
}

double bgx_spread_mean(const struct bgx_spread *spread, int64_t event)
{
    return spread->sums[event].count / spread->size;
}

/* A one-way analysis of variance, weighted by size. While batches outlast the chain's memory, each
 * of its three mean squares, over the total size, estimates the variance of the mean. Where chains
 * are stuck apart only the one between parts still does, and then it takes over. */
double bgx_spread_error(const struct bgx_spread *spread, int64_t event)
{
    const struct bgx_event_sums *sums = &spread->sums[event];
    double of_mean = sums->count * bgx_spread_mean(spread, event);
    double pooled = (sums->batch_squares - of_mean) / (double)(spread->batches - 1);
    double between = (sums->part_squares - of_mean) / (double)(spread->parts - 1);
    double within = (sums->batch_squares - sums->part_squares) /
                    (double)MAX(spread->batches - spread->parts, 1);
    double square = MAX(pooled, between - CHANCE_VARIANCE_RATIO * within);
    return square > 0 ? sqrt(square / spread->size) : 0;
}

void bgx_spread_worst(const struct bgx_spread *spread, struct bgx_agreement *worst)
{
    worst->parts = spread->parts;
    worst->defined = spread->parts >= 2;
    for (int64_t event = 0; worst->defined && event < spread->events; event++) {
        const struct bgx_event_sums *sums = &spread->sums[event];
        if (sums->count == 0)
            continue;
        worst->error = fmax(worst->error, bgx_spread_error(spread, event));
        worst->disagreement = fmax(worst->disagreement, sums->highest - sums->lowest);
    }
}
