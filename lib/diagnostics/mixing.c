#include "diagnostics/mixing.h"

#include "base/memory.h"
#include "base/special.h"

#include <math.h>

/* Values this close, relative to their size, are tied: two chains at one state reach its log
 * posterior by different roundings, which ranks would otherwise magnify. */
#define TIE_TOLERANCE 1e-9

struct entry {
    double value;
    int64_t index;
};

/* Each half of each chain is a sequence. */
struct sequences {
    int64_t count, length, total;
    struct entry *sorted;
    double *score; /* count x length */
    double tie;
    double within, variance; /* W, and the pooled estimate var+ */
};

static int by_value(const void *a, const void *b)
{
    double x = ((const struct entry *)a)->value, y = ((const struct entry *)b)->value;
    return (x > y) - (x < y);
}

/* Abramowitz and Stegun's 26.2.23, then a Newton step: good to 1e-6. */
static double normal_quantile(double p)
{
    double tail = MIN(p, 1 - p), t = sqrt(-2 * log(tail));
    double x = t - (2.515517 + t * (0.802853 + t * 0.010328)) /
                       (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
    double density = exp(-(x * x + BGX_LOG_2 + BGX_LOG_PI) / 2);
    x += (erfc(x * M_SQRT1_2) / 2 - tail) / density;
    return p < 0.5 ? -x : x;
}

/* Sorts the entries and gives each the normal score of its average rank. Returns the largest
 * number that are tied. */
static int64_t score_ranks(struct sequences *s)
{
    qsort(s->sorted, (size_t)s->total, sizeof *s->sorted, by_value);
    int64_t most_tied = 0;
    for (int64_t first = 0, end = 0; first < s->total; first = end) {
        while (end < s->total && s->sorted[end].value - s->sorted[first].value <= s->tie)
            end++;
        double rank = (double)(first + 1 + end) / 2;
        double score = normal_quantile((rank - 0.375) / ((double)s->total + 0.25));
        for (int64_t at = first; at < end; at++)
            s->score[s->sorted[at].index] = score;
        most_tied = MAX(most_tied, end - first);
    }
    return most_tied;
}

/* Of the centred scores, averaged over the sequences. */
static double autocovariance(const struct sequences *s, int64_t lag)
{
    double sum = 0;
    for (const double *x = s->score; x < s->score + s->total; x += s->length)
        for (int64_t at = lag; at < s->length; at++)
            sum += x[at] * x[at - lag];
    return sum / (double)s->total;
}

/* Centres each sequence, finds the variances, and returns R-hat. */
static double split_rhat(struct sequences *s)
{
    double length = (double)s->length, count = (double)s->count, sum = 0, squares = 0;
    for (double *x = s->score; x < s->score + s->total; x += s->length) {
        double mean = 0;
        for (int64_t at = 0; at < s->length; at++)
            mean += x[at];
        mean /= length;
        for (int64_t at = 0; at < s->length; at++)
            x[at] -= mean;
        sum += mean;
        squares += mean * mean;
    }
    double around_means = autocovariance(s, 0);
    s->within = around_means * length / (length - 1);
    s->variance = around_means + (squares - sum * sum / count) / (count - 1);
    return fmin(sqrt(s->variance / s->within), BGX_RHAT_CEILING);
}

static double autocorrelation(const struct sequences *s, int64_t lag)
{
    return lag == 0 ? 1 : 1 - (s->within - autocovariance(s, lag)) / s->variance;
}

/* Sums autocorrelations in pairs while these stay positive, and makes them fall (Geyer 1992). */
static double effective_size(const struct sequences *s)
{
    double time = -1, pair = INFINITY;
    for (int64_t lag = 0; lag + 1 < s->length; lag += 2) {
        pair = fmin(pair, autocorrelation(s, lag) + autocorrelation(s, lag + 1));
        if (pair <= 0)
            break;
        time += 2 * pair;
    }
    return (double)s->total / fmax(time, 1 / log10((double)s->total));
}

static void measure(struct sequences *s, const double *values, struct bgx_mixing *mixing)
{
    for (int64_t at = 0; at < s->total; at++) {
        s->sorted[at] = (struct entry){values[at], at};
        s->tie = fmax(s->tie, TIE_TOLERANCE * fabs(values[at]));
    }
    int64_t tied = score_ranks(s);
    *mixing = (struct bgx_mixing){true, 1, (double)s->total, (double)tied / (double)s->total};
    if (tied == s->total)
        return;
    mixing->rhat = split_rhat(s);
    mixing->ess = effective_size(s);

    /* Folding about the median shows chains that differ in scale alone. */
    double median = (s->sorted[s->total / 2 - 1].value + s->sorted[s->total / 2].value) / 2;
    for (int64_t at = 0; at < s->total; at++)
        s->sorted[at].value = fabs(s->sorted[at].value - median);
    if (score_ranks(s) < s->total)
        mixing->rhat = fmax(mixing->rhat, split_rhat(s));
}

bgemix_status bgx_measure_mixing(const double *values, int64_t chains, int64_t length,
                                 struct bgx_mixing *mixing)
{
    *mixing = (struct bgx_mixing){0};
    if (chains < 1 || length < 8)
        return BGEMIX_OK;
    struct sequences s = {.count = 2 * chains, .length = length / 2, .total = chains * length};
    TRY(ALLOCATE(s.sorted, s.total));
    bgemix_status status = ALLOCATE(s.score, s.total);
    if (status == BGEMIX_OK)
        measure(&s, values, mixing);
    free(s.sorted);
    free(s.score);
    return status;
}
