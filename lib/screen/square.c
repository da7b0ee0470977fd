#include "screen/square.h"

#include <stddef.h>

/* Printed matrices are rounded. */
#define SLACK 0.02

const char *bgx_square_kind(struct bgx_view view)
{
    const struct bgx_screened *columns = view.columns;
    int32_t n = view.count;
    for (; n > 0 && columns->findings & BGEMIX_SCREEN_IDENTIFIER; n--)
        columns++;
    if (n < 2 || columns->series.rows != n)
        return NULL;
    bool ones = true, zeros = true, bounded = true;
    for (int32_t i = 0; i < n; i++) {
        double own = bgx_cell(columns[i].series, i);
        ones &= own == 1 || isnan(own);
        zeros &= own == 0;
        for (int32_t j = 0; j < i; j++) {
            double a = bgx_cell(columns[j].series, i), b = bgx_cell(columns[i].series, j);
            if ((isnan(a) && isnan(b)) || fabs(a - b) > 1e-9 * fabs(a))
                return NULL;
            double size = fmax(fabs(a), fabs(b)), other = bgx_cell(columns[j].series, j);
            bounded &= size <= (1 + SLACK) * (isnan(own) ? 1 : sqrt(own) * sqrt(other));
        }
    }
    if (ones && bounded)
        return "correlation";
    return n < 3 ? NULL : bounded ? "covariance" : zeros ? "distance" : NULL;
}
