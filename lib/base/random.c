#include "base/random.h"

#include "base/memory.h"

#include <math.h>

static uint64_t split_mix(uint64_t *state)
{
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

/* Applies a polynomial in the generator's step, which is linear over GF(2). */
static void jump(struct bgx_random *random, const uint64_t polynomial[4])
{
    struct bgx_random sum = {{0}};
    for (int bit = 0; bit < 256; bit++) {
        if (polynomial[bit / 64] >> (bit % 64) & 1)
            for (int i = 0; i < 4; i++)
                sum.state[i] ^= random->state[i];
        (void)bgx_random_bits(random);
    }
    *random = sum;
}

struct bgx_random bgx_random_seeded(int64_t seed, int64_t stream, int64_t chain)
{
    static const uint64_t by_2_128[4] = {0x180EC6D33CFD0ABA, 0xD5A61266F0C9392C, 0xA9582618E03FC9AA,
                                         0x39ABDC4529B1661C};
    static const uint64_t by_2_192[4] = {0x76E15D3EFEFDCBBF, 0xC5004E441C522FB3, 0x77710069854EE241,
                                         0x39109BB02ACBE635};
    struct bgx_random random;
    uint64_t mixer = (uint64_t)seed;
    for (int i = 0; i < 4; i++)
        random.state[i] = split_mix(&mixer);
    for (int64_t i = 0; i < stream; i++)
        jump(&random, by_2_192);
    for (int64_t i = 0; i < chain; i++)
        jump(&random, by_2_128);
    return random;
}

/* Marsaglia's polar method: two independent normal variates. */
static inline void normal_pair(struct bgx_random *random, double pair[2])
{
    double radius;
    do {
        pair[0] = 2 * bgx_random_uniform(random) - 1;
        pair[1] = 2 * bgx_random_uniform(random) - 1;
        radius = pair[0] * pair[0] + pair[1] * pair[1];
    } while (radius >= 1);
    double factor = sqrt(-2 * log(radius) / radius);
    pair[0] *= factor;
    pair[1] *= factor;
}

/* The second variate is dropped, so that the four words are all the state. */
double bgx_random_normal(struct bgx_random *random)
{
    double pair[2];
    normal_pair(random, pair);
    return pair[0];
}

/* Marsaglia and Tsang (2000), for shapes of 1 or more: turns a normal variate x into a gamma one,
 * or into 0 if it is rejected. Here d is the shape less a third, and c is 1 / sqrt(9 d). */
static inline double try_gamma(struct bgx_random *random, double x, double d, double c)
{
    double v = 1 + c * x;
    if (v <= 0)
        return 0;
    v = v * v * v;
    double u = bgx_random_uniform(random), square = x * x;
    return u < 1 - 0.0331 * square * square || log(u) < square / 2 + d * (1 - v + log(v)) ? d * v
                                                                                          : 0;
}

static double large_gamma(struct bgx_random *random, double shape)
{
    double d = shape - 1.0 / 3, c = 1 / sqrt(9 * d), value;
    do
        value = try_gamma(random, bgx_random_normal(random), d, c);
    while (value == 0);
    return value;
}

void bgx_random_gammas(struct bgx_random *random, double shape, double *values, int32_t count)
{
    double d = shape - 1.0 / 3, c = 1 / sqrt(9 * d), pair[2];
    for (int32_t made = 0; made < count;) {
        normal_pair(random, pair);
        for (int i = 0; i < 2 && made < count; i++) {
            values[made] = try_gamma(random, pair[i], d, c);
            made += values[made] > 0;
        }
    }
}

double bgx_random_log_gamma(struct bgx_random *random, double shape)
{
    if (shape >= 1)
        return log(large_gamma(random, shape));
    double boosted = log(large_gamma(random, shape + 1));
    return boosted + log(bgx_random_uniform(random)) / shape;
}

double bgx_random_gamma(struct bgx_random *random, double shape)
{
    return shape >= 1 ? large_gamma(random, shape) : exp(bgx_random_log_gamma(random, shape));
}

void bgx_random_dirichlet(struct bgx_random *random, double *weights, int32_t count)
{
    double largest = -INFINITY, total = 0;
    for (int32_t k = 0; k < count; k++) {
        weights[k] = bgx_random_log_gamma(random, weights[k]);
        largest = MAX(largest, weights[k]);
    }
    for (int32_t k = 0; k < count; k++) {
        weights[k] = exp(weights[k] - largest);
        total += weights[k];
    }
    for (int32_t k = 0; k < count; k++)
        weights[k] /= total;
}

int32_t bgx_random_choice(struct bgx_random *random, const double *weights, int32_t count)
{
    double total = 0;
    for (int32_t k = 0; k < count; k++)
        total += weights[k];
    /* The running sum repeats the total's additions, so it cannot end short of the target. */
    double target = bgx_random_uniform(random) * total, sum = 0;
    int32_t choice = 0;
    for (int32_t k = 0; k + 1 < count; k++) {
        sum += weights[k];
        choice += sum < target;
    }
    return choice;
}

int32_t bgx_random_log_choice(struct bgx_random *random, double *log_weights, int32_t count)
{
    double largest = -INFINITY;
    for (int32_t i = 0; i < count; i++)
        largest = fmax(largest, log_weights[i]);
    for (int32_t i = 0; i < count; i++)
        log_weights[i] = exp(log_weights[i] - largest);
    return bgx_random_choice(random, log_weights, count);
}

void bgx_random_shuffle(struct bgx_random *random, int32_t *values, int32_t count)
{
    for (int32_t i = count - 1; i > 0; i--) {
        int32_t j = bgx_random_below(random, i + 1);
        SWAP(int32_t, values[i], values[j]);
    }
}

void bgx_random_distinct(struct bgx_random *random, int32_t range, int32_t count, int32_t *picked)
{
    for (int32_t i = 0; i < count; i++) {
        bool repeated = true;
        while (repeated) {
            picked[i] = bgx_random_below(random, range);
            repeated = false;
            for (int32_t j = 0; j < i; j++)
                repeated |= picked[j] == picked[i];
        }
    }
}

void bgx_random_put(struct bgx_buffer *out, const struct bgx_random *random)
{
    bgx_put_array(out, random->state, 4, sizeof *random->state);
}

void bgx_random_get(struct bgx_input *in, struct bgx_random *random)
{
    uint64_t *s = random->state;
    bgx_get_array(in, s, 4, sizeof *s);
    (void)bgx_get_check(in, (s[0] | s[1] | s[2] | s[3]) != 0, "its generator is stuck");
}
