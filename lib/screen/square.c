#include "screen/square.h"

#include <stddef.h>

/* Printed matrices are rounded. */
#define SLACK 0.02

/* Of means and the like, beside a matrix of correlations. */
enum {
    MOST_EXTRA_LINES = 3
};

/* The first `size` rows, in as many columns from `first`. A triangle without its diagonal has an
 * empty column, which the view may lack. */
struct square {
    struct bgx_view view;
    int32_t first, size;
};

static double entry(struct square square, int32_t i, int32_t j)
{
    j += square.first;
    return j >= 0 && j < square.view.count ? bgx_cell(square.view.columns[j].series, i)
                                           : (double)NAN;
}

/* `whole` tells that it is all of the table. */
static const char *kind_of(struct square square, bool whole)
{
    bool ones = true, zeros = true, bounded = true;
    for (int32_t i = 0; i < square.size; i++) {
        double own = entry(square, i, i);
        ones &= own == 1 || (isnan(own) && square.size > 2);
        zeros &= own == 0;
        for (int32_t j = 0; j < i; j++) {
            double a = entry(square, i, j), b = entry(square, j, i), other = entry(square, j, j);
            if ((isnan(a) && isnan(b)) || fabs(a - b) > 1e-9 * fabs(a))
                return NULL;
            double size = fmax(fabs(a), fabs(b));
            bounded &= size <= (1 + SLACK) * (isnan(own) ? 1 : sqrt(own) * sqrt(other));
            ones &= whole || size != floor(size);
        }
    }
    if (ones && bounded && square.size > (whole ? 1 : 2))
        return "correlation";
    return square.size < 3 || !whole ? NULL : bounded ? "covariance" : zeros ? "distance" : NULL;
}

const char *bgx_square_kind(struct bgx_view view)
{
    for (; view.count > 0 && view.columns->findings & BGX_SCREEN_IDENTIFIER; view.count--)
        view.columns++;
    int32_t rows = view.count > 0 ? view.columns->series.rows : 0;
    const char *kind = NULL;
    for (int32_t size = rows; size >= rows - MOST_EXTRA_LINES && !kind; size--)
        for (int32_t first = -1; first <= MOST_EXTRA_LINES && !kind; first++)
            if (first + size >= view.count - MOST_EXTRA_LINES && first + size <= view.count + 1)
                kind = kind_of((struct square){view, first, size},
                               first == 0 && size == rows && size == view.count);
    return kind;
}
