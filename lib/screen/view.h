/* Numbers as they were given, before any column is left out or transformed. */
#ifndef BGX_SCREEN_VIEW_H
#define BGX_SCREEN_VIEW_H

#include "base/buffer.h"
#include "bgemix/screen.h"

#include <math.h>

/* One column. A cell that is not finite is missing. */
struct bgx_series {
    const double *cells;
    int64_t stride;
    int32_t rows;
};

static inline double bgx_cell(struct bgx_series series, int32_t row)
{
    double value = series.cells[row * series.stride];
    return isfinite(value) ? value : (double)NAN;
}

struct bgx_screened {
    struct bgx_series series;
    const char *name;
    int32_t excused;  /* the BGEMIX_SCREEN_* that the user has answered, and are not looked for */
    int32_t findings; /* those that hold */
};

struct bgx_view {
    struct bgx_screened *columns;
    int32_t count;
    const int32_t *source_rows; /* by which rows are named, or NULL for their places */
};

#define BGX_LEFT_OUT (BGEMIX_SCREEN_EMPTY | BGEMIX_SCREEN_CONSTANT | BGEMIX_SCREEN_IDENTIFIER)

/* Copies the cells that are there, and returns their number. */
static inline int32_t bgx_gather(struct bgx_series series, double *cells)
{
    int32_t count = 0;
    for (int32_t row = 0; row < series.rows; row++) {
        cells[count] = bgx_cell(series, row);
        count += !isnan(cells[count]);
    }
    return count;
}

#endif
