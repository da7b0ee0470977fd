#include "base/special.h"

#include <math.h>

double bgx_log_gamma(double x)
{
    /* Stirling's series is good to the last bit from 16 up; Gamma(x + 1) = x Gamma(x) gets there.
     */
    double product = 1;
    while (x < 16) {
        product *= x;
        x += 1;
    }
    double r = 1 / (x * x);
    double series =
        1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r * (1.0 / 1680 - r * (1.0 / 1188))));
    double value = (x - 0.5) * log(x) - x + (BGX_LOG_2 + BGX_LOG_PI) / 2 + series / x;
    return product == 1 ? value : value - log(product);
}

double bgx_log_choose(double total, double chosen)
{
    return bgx_log_gamma(total + 1) - bgx_log_gamma(chosen + 1) - bgx_log_gamma(total - chosen + 1);
}

double bgx_log_add(double a, double b)
{
    /* Beyond this the smaller term is lost in rounding. */
    const double negligible = 40;
    double larger = a > b ? a : b, gap = fabs(a - b);
    return gap < negligible ? larger + log1p(exp(-gap)) : larger;
}
