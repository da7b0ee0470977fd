/* Given the weights, the degrees of freedom could hardly move. So they are drawn with the weights
 * integrated out, and the weights after them: a Gibbs step on the pair. */
#include "move/tails.h"

#include "base/memory.h"
#include "model/parameters.h"
#include "move/slice.h"

enum {
    FACTORS = 8, /* are multiplied before each look at the product's size, and cannot overflow */
    BLOCK = 64   /* of gamma variates */
};

struct distances {
    const double *squared;
    int32_t rows, n;
};

static double log_density(const void *context, double log_degrees)
{
    const struct distances *distances = context;
    double degrees = exp(log_degrees), inverse = 1 / degrees, logs = 0, product = 1;
    for (int32_t first = 0; first < distances->rows; first += FACTORS) {
        double factors = 1;
        for (int32_t row = first; row < MIN(first + FACTORS, distances->rows); row++)
            factors *= 1 + distances->squared[row] * inverse;
        product *= factors;
        if (product > 1e100) {
            logs += log(product);
            product = 1;
        }
    }
    return distances->rows * bgx_student_constant(degrees, distances->n) -
           (degrees + distances->n) / 2 * (logs + log(product));
}

void bgx_redraw_tails(const struct bgx_problem *problem, double *latent, struct bgx_random *random)
{
    double *degrees = bgx_latent_of(problem, latent, BGX_LATENT_TAIL_DEGREES);
    double *weights = bgx_latent_of(problem, latent, BGX_LATENT_ROW_WEIGHTS);
    struct distances distances = {weights, problem->dataset->rows, problem->dataset->variables};
    struct bgx_slice_target target = {log_density, &distances,
                                      bgx_latent_range(BGX_LATENT_TAIL_DEGREES)};
    *degrees = bgx_slice(&target, *degrees, random);
    for (int32_t first = 0; first < distances.rows; first += BLOCK) {
        double gammas[BLOCK];
        int32_t count = MIN(BLOCK, distances.rows - first);
        bgx_random_gammas(random, (*degrees + distances.n) / 2, gammas, count);
        for (int32_t i = 0; i < count; i++)
            weights[first + i] = 2 * gammas[i] / (*degrees + weights[first + i]);
    }
}
