/* Special functions. */
#ifndef BGX_BASE_SPECIAL_H
#define BGX_BASE_SPECIAL_H

#include <stdint.h>

#define BGX_LOG_PI 1.1447298858494001741
#define BGX_LOG_2 0.69314718055994530942

/* log Gamma(x) for x > 0. The C library's lgamma writes a global. */
double bgx_log_gamma(double x);

/* log C(total, chosen). */
double bgx_log_choose(double total, double chosen);

/* log(exp(a) + exp(b)), where either may be minus infinity. */
double bgx_log_add(double a, double b);

#endif
