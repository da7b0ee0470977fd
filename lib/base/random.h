/* Random numbers, from Blackman and Vigna's xoshiro256++. */
#ifndef BGX_BASE_RANDOM_H
#define BGX_BASE_RANDOM_H

#include "base/bytes.h"

struct bgx_random {
    uint64_t state[4];
};

/* Streams lie 2^192 steps apart and a stream's chains 2^128, so no two ever overlap. Costs a
 * microsecond for each stream and chain skipped. */
struct bgx_random bgx_random_seeded(int64_t seed, int64_t stream, int64_t chain);

void bgx_random_put(struct bgx_buffer *out, const struct bgx_random *random);
void bgx_random_get(struct bgx_input *in, struct bgx_random *random);

static inline uint64_t bgx_rotate(uint64_t bits, int by)
{
    return (bits << by) | (bits >> (64 - by));
}

static inline uint64_t bgx_random_bits(struct bgx_random *random)
{
    uint64_t *s = random->state;
    uint64_t result = bgx_rotate(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = bgx_rotate(s[3], 45);
    return result;
}

/* Strictly between 0 and 1. */
static inline double bgx_random_uniform(struct bgx_random *random)
{
    return ((double)(int64_t)(bgx_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* Exactly uniform on [0, count), for a positive count (Lemire 2019). */
static inline int32_t bgx_random_below(struct bgx_random *random, int32_t count)
{
    uint32_t range = (uint32_t)count;
    uint64_t product;
    do
        product = (bgx_random_bits(random) >> 32) * range;
    while ((uint32_t)product < range && (uint32_t)product < (0 - range) % range);
    return (int32_t)(product >> 32);
}

double bgx_random_normal(struct bgx_random *random);

/* The log of a unit-scale gamma variate, which at small shapes would itself underflow. */
double bgx_random_log_gamma(struct bgx_random *random, double shape);

double bgx_random_gamma(struct bgx_random *random, double shape);

/* Many of one shape, which is at least 1, in about half the time each. */
void bgx_random_gammas(struct bgx_random *random, double shape, double *values, int32_t count);

/* Replaces `count` shapes by a Dirichlet draw. */
void bgx_random_dirichlet(struct bgx_random *random, double *weights, int32_t count);

/* An index in proportion to weights that are at least 0, and not all 0. */
int32_t bgx_random_choice(struct bgx_random *random, const double *weights, int32_t count);

/* The same from a uniform variate, whose lowest values give `likely`. That takes less time, where
 * it mostly is the index. */
static inline int32_t bgx_choice_mostly(double uniform, const double *weights, int32_t count,
                                        int32_t likely)
{
    double sums[2] = {0, count % 2 ? weights[count - 1] : 0};
    for (int32_t k = 0; k + 1 < count; k += 2) {
        sums[0] += weights[k];
        sums[1] += weights[k + 1];
    }
    double left = uniform * (sums[0] + sums[1]) - weights[likely];
    int32_t choice = likely;
    for (int32_t k = 0; k < count && left > 0; k++) {
        if (k != likely && weights[k] > 0) {
            left -= weights[k];
            choice = k;
        }
    }
    return choice;
}

/* The same for the logs of weights, which this overwrites. */
int32_t bgx_random_log_choice(struct bgx_random *random, double *log_weights, int32_t count);

void bgx_random_shuffle(struct bgx_random *random, int32_t *values, int32_t count);

/* Picks `count` distinct numbers below `range`, where `count` is small. */
void bgx_random_distinct(struct bgx_random *random, int32_t range, int32_t count, int32_t *picked);

#endif
