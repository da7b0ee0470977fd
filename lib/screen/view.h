/* Numbers as they were given, before any column is left out or transformed. */
#ifndef BGX_SCREEN_VIEW_H
#define BGX_SCREEN_VIEW_H

#include "base/buffer.h"

#include <math.h>

/* What may be amiss with a column. */
enum {
    BGX_SCREEN_EMPTY = 1,            /* the reader leaves out such a column, */
    BGX_SCREEN_CONSTANT = 2,         /* and this, */
    BGX_SCREEN_IDENTIFIER = 4,       /* and this; it keeps the rest */
    BGX_SCREEN_MAYBE_IDENTIFIER = 8, /* distinct whole numbers that rise, or are long */
    BGX_SCREEN_FEW_VALUES = 16,      /* whole numbers that may code groups */
    BGX_SCREEN_MISSING_CODE = 32,    /* cells such as -999 */
    BGX_SCREEN_WILD_CELL = 64,       /* a few cells far from all the rest */
    BGX_SCREEN_SKEWED = 128          /* positive, very skewed, and much less so as logs */
};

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
    int32_t excused;  /* the BGX_SCREEN_* that the user has answered, and are not looked for */
    int32_t findings; /* those that hold */
};

struct bgx_view {
    struct bgx_screened *columns;
    int32_t count;
    const int32_t *source_rows; /* by which rows are named, or NULL for their places */
};

#define BGX_LEFT_OUT (BGX_SCREEN_EMPTY | BGX_SCREEN_CONSTANT | BGX_SCREEN_IDENTIFIER)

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
