#include "score/tails.h"

#include "base/special.h"

#define WILD_SHARE 0.005
#define WILD_RATE 25.0

static struct bgx_tail tail_of(double share, double shape, double rate, int32_t observed)
{
    double half = observed / 2.0;
    return (struct bgx_tail){shape + half, rate,
                             log(share) + bgx_log_gamma(shape + half) - bgx_log_gamma(shape) -
                                 half * log(rate)};
}

struct bgx_tails bgx_tails_of(double degrees, int32_t observed)
{
    return (struct bgx_tails){
        {[BGX_ORDINARY] = tail_of(1 - WILD_SHARE, degrees / 2, degrees / 2, observed),
         [BGX_WILD] = tail_of(WILD_SHARE, 1, WILD_RATE, observed)}};
}

static double log_of_sum(double a, double b)
{
    return fmax(a, b) + log1p(exp(-fabs(a - b)));
}

double bgx_tails_exponent(const struct bgx_tails *tails, double distance)
{
    return log_of_sum(bgx_tail_exponent(&tails->of[BGX_ORDINARY], distance),
                      bgx_tail_exponent(&tails->of[BGX_WILD], distance));
}

double bgx_wild_probability(const struct bgx_tails *tails, double distance)
{
    return 1 / (1 + exp(bgx_tail_exponent(&tails->of[BGX_ORDINARY], distance) -
                        bgx_tail_exponent(&tails->of[BGX_WILD], distance)));
}

double bgx_tails_draw_weight(const struct bgx_tails *tails, double distance,
                             struct bgx_random *random)
{
    bool wild = bgx_random_uniform(random) < bgx_wild_probability(tails, distance);
    return bgx_tail_draw_weight(&tails->of[wild], distance, random);
}

double bgx_weights_log_prior(double degrees, const double *weights, int32_t rows)
{
    double half = degrees / 2, sum = 0;
    double ordinary = log(1 - WILD_SHARE) + half * log(half) - bgx_log_gamma(half);
    for (int32_t row = 0; row < rows; row++) {
        double weight = weights[row], log_weight = log(weight);
        sum += log_of_sum(ordinary + half * (log_weight - weight),
                          log(WILD_SHARE * WILD_RATE) + log_weight - WILD_RATE * weight);
    }
    return sum - rows * log(half) / 2;
}
