#include "data/bulk.h"

#include "base/memory.h"
#include "base/select.h"

#include <math.h>

/* A cell is wild if it lies outside the central range by more than this many times that range: for
 * a normal column, over 13 standard deviations from the mean. */
#define WILD_RANGES 3

enum {
    ROWS_PER_TAIL_CELL = 40
};

/* The sum of squares about the mean, of cells clipped to [least, most]. */
static double clipped_squares(const double *cells, int32_t count, double least, double most)
{
    double mean = 0, squares = 0;
    for (int32_t i = 0; i < count; i++)
        mean += fmin(fmax(cells[i], least), most) / count;
    for (int32_t i = 0; i < count; i++)
        squares += pow(fmin(fmax(cells[i], least), most) - mean, 2);
    return squares;
}

/* The share of the cells' variance that clipping leaves. */
static double share_kept(double *cells, int32_t count)
{
    int32_t tail = 1 + count / ROWS_PER_TAIL_CELL;
    if (count <= 4 * tail)
        return 1;
    double low = bgx_select(cells, count, tail), high = bgx_select(cells, count, count - 1 - tail);
    double least = low - WILD_RANGES * (high - low), most = high + WILD_RANGES * (high - low);
    bool wild = false;
    for (int32_t i = 0; low < high && i < count; i++)
        wild |= cells[i] < least || cells[i] > most;
    return wild ? clipped_squares(cells, count, least, most) /
                      clipped_squares(cells, count, -INFINITY, INFINITY)
                : 1;
}

bgemix_status bgx_bulk_variances(const bgemix_dataset *dataset, double *variances)
{
    double *cells;
    TRY(ALLOCATE(cells, dataset->rows));
    for (int32_t column = 0; column < dataset->variables; column++) {
        int32_t count = 0;
        for (int64_t row = 0; row < dataset->rows; row++)
            if (!isnan(dataset->values[row * dataset->variables + column]))
                cells[count++] = dataset->values[row * dataset->variables + column];
        double sd = dataset->sd[column] / dataset->scale[column];
        variances[column] = sd * sd * share_kept(cells, count);
    }
    free(cells);
    return BGEMIX_OK;
}
