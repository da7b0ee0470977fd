/* Skew and tails are measured on z, the values over their own group's standard deviation, so that
 * unequal spread passes for neither. Low powers of z keep the scores near normal in small samples,
 * where third and fourth moments are far from it. */
#include "diagnostics/shape.h"

#include "base/memory.h"
#include "base/special.h"

#include <math.h>

/* The variances of z |z| and of |z| for a Gaussian whose mean and variance are estimated. */
#define SKEW_VARIANCE (3 - 8 / M_PI)
#define TAILS_VARIANCE (1 - 3 / M_PI)

/* The best cut in two explains 0.64 of a Gaussian's variance, and 0.75 of a uniform's. */
#define TWO_LUMPS_SHARE 0.8

enum {
    CUTS = 32 /* evenly spaced over a group's range, which saves sorting it */
};

static bool has_two_lumps(const double *values, int32_t size, double squares)
{
    double lowest = 0, highest = 0, sums[CUTS + 1] = {0}, counts[CUTS + 1] = {0};
    for (int32_t i = 0; i < size; i++) {
        lowest = MIN(lowest, values[i]);
        highest = MAX(highest, values[i]);
    }
    if (!(squares > 0 && isfinite(squares) && highest > lowest))
        return false;
    for (int32_t i = 0; i < size; i++) {
        int32_t bin = (int32_t)((values[i] - lowest) / (highest - lowest) * CUTS);
        sums[bin] += values[i];
        counts[bin]++;
    }
    double sum = 0, below = 0;
    for (int32_t cut = 0; cut < CUTS; cut++) {
        sum += sums[cut];
        below += counts[cut];
        if (below > 0 && below < size &&
            sum * sum * size / (below * (size - below)) > TWO_LUMPS_SHARE * squares)
            return true;
    }
    return false;
}

/* Tight clusters that a fit has joined in some components and not in others look like unequal
 * spread. The joined ones tend to have two lumps, and the others are narrower than the noise. */
static bool may_mislead(const struct bgx_groups *groups, int32_t group)
{
    double squares = 0, noise = 0;
    for (int32_t i = groups->start[group]; i < groups->start[group + 1]; i++) {
        double added = groups->blurred[i] - groups->values[i];
        squares += groups->values[i] * groups->values[i];
        noise += added * added;
    }
    return squares < noise || has_two_lumps(groups->values + groups->start[group],
                                            bgx_group_size(groups, group), squares);
}

/* E|z|, exactly: a Gaussian sample, centred and scaled, is uniform on a sphere. */
static double gaussian_mean_deviation(double freedom)
{
    return sqrt(freedom / M_PI) *
           exp(bgx_log_gamma(freedom / 2) - bgx_log_gamma((freedom + 1) / 2));
}

/* Sums over groups. */
struct variances {
    double groups, freedom, inverse_freedom, squares, log_variances;
};

static void add_variance(struct variances *sums, double squares, double freedom)
{
    sums->groups++;
    sums->freedom += freedom;
    sums->inverse_freedom += 1 / freedom;
    sums->squares += squares;
    sums->log_variances += freedom * log(squares / freedom);
}

/* Bartlett's chi-squared, made normal by Wilson and Hilferty's cube root. */
static struct bgx_departure unequal_spread(const struct variances *sums)
{
    double contrasts = sums->groups - 1;
    if (contrasts < 1)
        return (struct bgx_departure){0, 0};
    double chi_squared =
        (sums->freedom * log(sums->squares / sums->freedom) - sums->log_variances) /
        (1 + (sums->inverse_freedom - 1 / sums->freedom) / (3 * contrasts));
    double variance = 2 / (9 * contrasts);
    return (struct bgx_departure){sqrt(fmax(chi_squared - contrasts, 0) / (2 * sums->freedom)),
                                  (cbrt(chi_squared / contrasts) - 1 + variance) / sqrt(variance)};
}

static struct bgx_departure mean_of(double sum, double count, double variance)
{
    return count > 0 ? (struct bgx_departure){sum / count, sum / sqrt(count * variance)}
                     : (struct bgx_departure){0, 0};
}

struct bgx_shape bgx_shape_of(const struct bgx_groups *groups, bool may_be_joined)
{
    struct variances variances = {0};
    double count = 0, skew = 0, tails = 0;
    for (int32_t group = 0; group < groups->count; group++) {
        const double *values = groups->blurred + groups->start[group];
        int32_t size = bgx_group_size(groups, group);
        double mean = 0, squares = 0, signed_squares = 0, deviations = 0;
        for (int32_t i = 0; i < size; i++)
            mean += values[i];
        mean /= size;
        for (int32_t i = 0; i < size; i++) {
            double deviation = values[i] - mean;
            squares += deviation * deviation;
            signed_squares += deviation * fabs(deviation);
            deviations += fabs(deviation);
        }
        if (!(squares > 0 && isfinite(squares)))
            continue;
        count += size;
        skew += signed_squares / squares * size;
        tails += size * gaussian_mean_deviation(size - 1) - deviations / sqrt(squares / size);
        if (!may_be_joined || !may_mislead(groups, group))
            add_variance(&variances, squares, size - 1);
    }
    return (struct bgx_shape){mean_of(skew, count, SKEW_VARIANCE),
                              mean_of(tails, count, TAILS_VARIANCE), unequal_spread(&variances)};
}
