#include "support/hyperprior.h"

#include <math.h>

static double log_uniform(double least, double most, struct bgx_random *random)
{
    return least * pow(most / least, bgx_random_uniform(random));
}

double prior_alpha_mu(struct bgx_random *random)
{
    return log_uniform(1e-4, 10, random);
}

double prior_degrees(struct bgx_random *random)
{
    return log_uniform(1, 1000, random);
}

double prior_scale(struct bgx_random *random)
{
    return 0.001 - log(bgx_random_uniform(random));
}

double prior_tail_degrees(struct bgx_random *random)
{
    return log_uniform(2.5, 200, random);
}

double prior_row_weight(double tail_degrees, struct bgx_random *random)
{
    if (bgx_random_uniform(random) < 0.005)
        return -0.04 * log(bgx_random_uniform(random));
    return bgx_random_gamma(random, tail_degrees / 2) / (tail_degrees / 2);
}
