/* Vectors of WIDTH doubles, in the compilers' portable notation. */
#ifndef BGX_LINALG_VECTOR_H
#define BGX_LINALG_VECTOR_H

#include "linalg/kernels.h"

#include <math.h>

typedef double vector __attribute__((vector_size(WIDTH * 8), may_alias));
typedef uint64_t vector_bits __attribute__((vector_size(WIDTH * 8)));

#define KERNEL TARGET static
#define INLINE TARGET static inline __attribute__((always_inline))

/* Loops over a family's members vanish where its size is a constant. */
#define PRAGMA(text) _Pragma(#text)
#define UNROLLED(times) PRAGMA(GCC unroll times)

/* The distance, in vectors, between one lane's successive items. */
enum {
    STEP = BGX_LANES / WIDTH
};

#define LOG_2 0.69314718055994530942
#define MANTISSA ((UINT64_C(1) << 52) - 1)
#define ONE_BITS (UINT64_C(1023) << 52)

INLINE vector splat(double value)
{
    return value - (vector){0};
}

INLINE vector load(const double *values)
{
    return *(const vector *)values;
}

/* `first`, `first` + 1, ... */
INLINE vector counting(int32_t first)
{
    _Alignas(64) static const double offsets[BGX_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(offsets) + first;
}

INLINE vector blend(vector_bits mask, vector chosen, vector otherwise)
{
    return (vector)((mask & (vector_bits)chosen) | (~mask & (vector_bits)otherwise));
}

#define WHERE(condition, chosen, otherwise) blend((vector_bits)(condition), chosen, otherwise)

INLINE vector larger(vector a, vector b)
{
    return WHERE(a > b, a, b);
}

#if WIDTH == 8
#define ROTATED(x, by)                                                                             \
    __builtin_shufflevector(x, x, 0 ^ (by), 1 ^ (by), 2 ^ (by), 3 ^ (by), 4 ^ (by), 5 ^ (by),      \
                            6 ^ (by), 7 ^ (by))
#elif WIDTH == 4
#define ROTATED(x, by) __builtin_shufflevector(x, x, 0 ^ (by), 1 ^ (by), 2 ^ (by), 3 ^ (by))
#else
#define ROTATED(x, by) __builtin_shufflevector(x, x, 1, 0)
#endif

/* The largest element, in every place. */
INLINE vector largest(vector x)
{
#if WIDTH == 8
    x = larger(x, ROTATED(x, 4));
#endif
#if WIDTH >= 4
    x = larger(x, ROTATED(x, 2));
#endif
    return larger(x, ROTATED(x, 1));
}

INLINE double total(vector x)
{
#if WIDTH == 8
    x += ROTATED(x, 4);
#endif
#if WIDTH >= 4
    x += ROTATED(x, 2);
#endif
    return x[0] + x[1];
}

/* Small whole numbers as doubles, which only AVX-512 has an instruction for. */
INLINE vector to_real(vector_bits whole)
{
    return (vector)(whole | (UINT64_C(1075) << 52)) - 0x1p52;
}

/* For positive normal x. With x = 2^k f and f near 1, log f = 2 atanh((f - 1) / (f + 1)). */
INLINE vector vector_log(vector x)
{
    const uint64_t root_half = UINT64_C(0x3FE6A09E667F3BCD);
    vector_bits shifted = (vector_bits)x + (ONE_BITS - root_half);
    vector k = to_real(shifted >> 52) - 1023, f = (vector)((shifted & MANTISSA) + root_half);
    vector s = (f - 1) / (f + 1), s2 = s * s, s4 = s2 * s2, s8 = s4 * s4;
    vector low = (2 + s2 * (2.0 / 3)) + s4 * (2.0 / 5 + s2 * (2.0 / 7));
    vector high = (2.0 / 9 + s2 * (2.0 / 11)) + s4 * (2.0 / 13 + s2 * (2.0 / 15));
    return k * LOG_2 + s * (low + s8 * (high + s8 * (2.0 / 17 + s2 * (2.0 / 19))));
}

/* For x <= 0, and never below e^-600, which keeps slow subnormals out of later sums. */
INLINE vector vector_exp(vector x)
{
    x = larger(x, splat(-600));
    vector rounded = x * (1 / LOG_2) + 0x1.8p52, k = rounded - 0x1.8p52;
    vector r = (x - k * 0x1.62E42FEEp-1) - k * 0x1.A39EF35793C76p-33;
    vector r2 = r * r, r4 = r2 * r2;
    vector low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    vector middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    vector high = (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
    vector series = low + r4 * (middle + r4 * (high + r4 * (1.0 / 479001600)));
    return (vector)((vector_bits)series + ((vector_bits)rounded << 52));
}

/* The spare lanes of the last vector become 0. */
INLINE void subtract_largest(double *values, int32_t count)
{
    vector top = splat(-INFINITY);
    for (int32_t lane = 0; lane < count; lane += WIDTH)
        top = WHERE(counting(lane) < (double)count, larger(load(values + lane), top), top);
    top = largest(top);
    for (int32_t lane = 0; lane < count; lane += WIDTH)
        *(vector *)(values + lane) =
            WHERE(counting(lane) < (double)count, load(values + lane) - top, splat(0));
}

/* Replaces logs by weights of which the largest is 1. */
INLINE void exponentiate(double *values, int32_t count)
{
    subtract_largest(values, count);
    for (int32_t lane = 0; lane < count; lane += WIDTH)
        *(vector *)(values + lane) = vector_exp(load(values + lane));
}

/* A long product, which takes the place of a sum of logs. It cannot overflow if it is normalized
 * after every four factors within 10^-70 to 10^70. */
struct product {
    vector mantissa, exponent;
};

INLINE struct product product_start(void)
{
    return (struct product){splat(1), splat(0)};
}

INLINE void product_normalize(struct product *product)
{
    vector_bits bits = (vector_bits)product->mantissa;
    product->exponent += to_real(bits >> 52) - 1023;
    product->mantissa = (vector)((bits & MANTISSA) | ONE_BITS);
}

INLINE vector product_log(struct product product)
{
    return product.exponent * LOG_2 + vector_log(product.mantissa);
}

#endif
