/* Reals with a 64-bit exponent. Likelihoods of graphs differ by factors like e^1000000, which
 * overflow a double, and in logs every addition would cost an exp() and a log(). */
#ifndef BGX_EXACT_WIDE_H
#define BGX_EXACT_WIDE_H

#include "base/special.h"

#include <math.h>
#include <string.h>

/* mantissa * 2^exponent. A tidy one has a mantissa in [1, 2), or is zero. Sums and products are
 * left untidy, which is safe for some hundreds of tidy operands. */
struct bgx_wide {
    double mantissa;
    int64_t exponent;
};

/* Zero's exponent loses every comparison, and a hundred of them add up without overflow. */
#define BGX_WIDE_ZERO ((struct bgx_wide){0, -(INT64_C(1) << 56)})
#define BGX_WIDE_ONE ((struct bgx_wide){1, 0})

/* For an exponent up to 1023; 0 where it would be subnormal. */
static inline double bgx_power_of_two(int64_t exponent)
{
    uint64_t bits = (uint64_t)(exponent > -1023 ? exponent + 1023 : 0) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* For a value that does not overflow. */
static inline double bgx_wide_value(struct bgx_wide x)
{
    return x.mantissa * bgx_power_of_two(x.exponent);
}

/* What rounding has made negative becomes zero. */
static inline struct bgx_wide bgx_wide_tidy(struct bgx_wide x)
{
    if (x.mantissa < 0x1p-1000)
        return BGX_WIDE_ZERO;
    uint64_t bits;
    memcpy(&bits, &x.mantissa, sizeof bits);
    int64_t shift = (int64_t)(bits >> 52) - 1023;
    return (struct bgx_wide){x.mantissa * bgx_power_of_two(-shift), x.exponent + shift};
}

static inline struct bgx_wide bgx_wide_negative(struct bgx_wide x)
{
    return (struct bgx_wide){-x.mantissa, x.exponent};
}

static inline struct bgx_wide bgx_wide_sum(struct bgx_wide a, struct bgx_wide b)
{
    int64_t exponent = a.exponent > b.exponent ? a.exponent : b.exponent;
    return (struct bgx_wide){a.mantissa * bgx_power_of_two(a.exponent - exponent) +
                                 b.mantissa * bgx_power_of_two(b.exponent - exponent),
                             exponent};
}

static inline struct bgx_wide bgx_wide_product(struct bgx_wide a, struct bgx_wide b)
{
    return (struct bgx_wide){a.mantissa * b.mantissa, a.exponent + b.exponent};
}

static inline struct bgx_wide bgx_wide_quotient(struct bgx_wide a, struct bgx_wide b)
{
    return (struct bgx_wide){a.mantissa / b.mantissa, a.exponent - b.exponent};
}

/* a / b as a double, for a ratio that does not overflow. */
static inline double bgx_wide_ratio(struct bgx_wide a, struct bgx_wide b)
{
    return bgx_wide_value(bgx_wide_quotient(a, b));
}

/* For x within 2^44 of 0. */
static inline struct bgx_wide bgx_wide_exp(double x)
{
    int64_t exponent = (int64_t)(x * (1 / BGX_LOG_2));
    return bgx_wide_tidy((struct bgx_wide){exp(x - (double)exponent * BGX_LOG_2), exponent});
}

static inline double bgx_wide_log(struct bgx_wide x)
{
    return log(x.mantissa) + (double)x.exponent * BGX_LOG_2;
}

#endif
