/* Given the weights, the degrees of freedom could hardly move. So the weights are integrated out
 * while it is drawn which rows are wild, and then the degrees, and they are drawn last. */
#include "move/tails.h"

#include "base/memory.h"
#include "move/slice.h"
#include "score/tails.h"

enum {
    FACTORS = 8, /* are multiplied before each look at the product's size, and cannot overflow */
    BLOCK = 64   /* of gamma variates */
};

struct distances {
    double *squared; /* or for a wild row, minus its weight */
    int32_t rows, ordinary, n;
};

/* As the distance grows, the chance of being wild can turn from falling to rising, but not back. So
 * up to `near` it is at most that at either end, and most rows are settled by that bound. */
static void draw_wild_rows(struct distances *distances, double degrees, struct bgx_random *random)
{
    struct bgx_tails tails = bgx_tails_of(degrees, distances->n);
    double near = 2.0 * distances->n + 4;
    double bound = fmax(bgx_wild_probability(&tails, 0), bgx_wild_probability(&tails, near));
    for (int32_t row = 0; row < distances->rows; row++) {
        double distance = distances->squared[row], uniform = bgx_random_uniform(random);
        if ((distance > near || uniform < bound) &&
            uniform < bgx_wild_probability(&tails, distance))
            distances->squared[row] = -bgx_tail_draw_weight(&tails.of[BGX_WILD], distance, random);
        else
            distances->ordinary++;
    }
}

static double log_density(const void *context, double log_degrees)
{
    const struct distances *distances = context;
    double degrees = exp(log_degrees), inverse = 1 / degrees, logs = 0, product = 1;
    for (int32_t first = 0; first < distances->rows; first += FACTORS) {
        double factors = 1;
        for (int32_t row = first; row < MIN(first + FACTORS, distances->rows); row++)
            factors *= 1 + MAX(distances->squared[row], 0) * inverse;
        product *= factors;
        if (product > 1e100) {
            logs += log(product);
            product = 1;
        }
    }
    struct bgx_tail tail = bgx_tails_of(degrees, distances->n).of[BGX_ORDINARY];
    return distances->ordinary * tail.log_constant - tail.shape * (logs + log(product));
}

void bgx_redraw_tails(const struct bgx_problem *problem, double *latent, struct bgx_random *random)
{
    double *degrees = latent + bgx_latent_start(problem, BGX_LATENT_TAIL_DEGREES);
    double *weights = latent + bgx_latent_start(problem, BGX_LATENT_ROW_WEIGHTS);
    struct distances distances = {weights, problem->dataset->rows, 0, problem->dataset->variables};
    draw_wild_rows(&distances, *degrees, random);
    struct bgx_slice_target target = {log_density, &distances,
                                      bgx_latent_range(BGX_LATENT_TAIL_DEGREES)};
    *degrees = bgx_slice(&target, *degrees, random);
    for (int32_t first = 0; first < distances.rows; first += BLOCK) {
        double gammas[BLOCK], *block = weights + first;
        int32_t count = MIN(BLOCK, distances.rows - first);
        bgx_random_gammas(random, (*degrees + distances.n) / 2, gammas, count);
        for (int32_t i = 0; i < count; i++)
            block[i] = block[i] < 0 ? -block[i] : 2 * gammas[i] / (*degrees + block[i]);
    }
}
