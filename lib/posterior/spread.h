/* Many probabilities at once, with their Monte Carlo errors, from counts in consecutive batches. */
#ifndef BGX_POSTERIOR_SPREAD_H
#define BGX_POSTERIOR_SPREAD_H

#include "base/error.h"

#include <stdbool.h>

struct bgx_event_sums {
    double count, part_count;
    double batch_squares, part_squares; /* of count^2 / size, over batches and over parts */
    double lowest, highest;             /* of its shares in the parts */
};

/* Batches are grouped in parts that ought to agree: the chains, or the halves of a lone chain. */
struct bgx_spread {
    int64_t events;
    struct bgx_event_sums *sums;
    double size, part_size;
    int64_t batches, parts;
};

/* Free `sums` afterwards. */
bgemix_status bgx_spread_init(struct bgx_spread *spread, int64_t events);

/* An event occurred `count` times in a batch of `size`. Zeros may be left out. */
static inline void bgx_spread_add(struct bgx_spread *spread, int64_t event, double count,
                                  double size)
{
    spread->sums[event].part_count += count;
    spread->sums[event].batch_squares += count * count * (1 / size);
}

void bgx_spread_end_batch(struct bgx_spread *spread, double size);

/* Does nothing if the part has no batch. */
void bgx_spread_end_part(struct bgx_spread *spread);

double bgx_spread_mean(const struct bgx_spread *spread, int64_t event);

/* The standard error of that mean. It needs two parts. */
double bgx_spread_error(const struct bgx_spread *spread, int64_t event);

/* The worst case among many probabilities. */
struct bgx_agreement {
    bool defined; /* false with too little recorded */
    int64_t parts;
    double error, disagreement;
};

/* Raises `worst` to the largest error, and difference between two parts, of any event. */
void bgx_spread_worst(const struct bgx_spread *spread, struct bgx_agreement *worst);

#endif
