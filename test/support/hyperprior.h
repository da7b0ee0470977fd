/* Draws from the prior on what is learnt, as docs/adaptive.md states it. */
#ifndef TEST_SUPPORT_HYPERPRIOR_H
#define TEST_SUPPORT_HYPERPRIOR_H

#include "base/random.h"

double prior_alpha_mu(struct bgx_random *random);

/* alpha_w - n + 1. */
double prior_degrees(struct bgx_random *random);

/* An entry of T0's diagonal, over those degrees. */
double prior_scale(struct bgx_random *random);

double prior_tail_degrees(struct bgx_random *random);
double prior_row_weight(double tail_degrees, struct bgx_random *random);

#endif
