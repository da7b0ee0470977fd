/* The prior of a row's weight, and the heavy tails that it gives.
 *
 * A row's covariance is divided by its weight. That of an ordinary row is Gamma(d / 2, rate d / 2),
 * which makes the row Student-t with d degrees of freedom. One row in 200 is expected to be wild,
 * with a weight that is exponential with mean 0.04. Else a few such rows would have to drag d down
 * for all the rest, and would find it cheaper to form a component of their own. */
#ifndef BGX_SCORE_TAILS_H
#define BGX_SCORE_TAILS_H

#include "base/random.h"

#include <math.h>

enum {
    BGX_ORDINARY,
    BGX_WILD
};

/* Given a row's squared distance, and which kind it is, its weight is
 * Gamma(shape, rate + distance / 2). */
struct bgx_tail {
    double shape, rate;
    double log_constant; /* with the kind's prior probability */
};

struct bgx_tails {
    struct bgx_tail of[2];
};

/* For rows with so many observed cells. */
struct bgx_tails bgx_tails_of(double degrees, int32_t observed);

/* One kind's part of what takes the place of a normal log density's -distance / 2. */
static inline double bgx_tail_exponent(const struct bgx_tail *tail, double distance)
{
    return tail->log_constant - tail->shape * log1p(distance / (2 * tail->rate));
}

/* The whole of it. */
double bgx_tails_exponent(const struct bgx_tails *tails, double distance);

double bgx_wild_probability(const struct bgx_tails *tails, double distance);

static inline double bgx_tail_draw_weight(const struct bgx_tail *tail, double distance,
                                          struct bgx_random *random)
{
    return bgx_random_gamma(random, tail->shape) / (tail->rate + distance / 2);
}

/* Draws the row's kind, and then its weight. */
double bgx_tails_draw_weight(const struct bgx_tails *tails, double distance,
                             struct bgx_random *random);

/* The prior density of the weights' logs, each measured in about its standard deviations. Else the
 * swings of d would drown all other changes in the log posterior. */
double bgx_weights_log_prior(double degrees, const double *weights, int32_t rows);

#endif
