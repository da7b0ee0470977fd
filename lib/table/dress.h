/* Cells that hold a number in other dress: with a percent sign, a currency or a unit, as TRUE or
 * FALSE, or as a limit of detection. */
#ifndef BGX_TABLE_DRESS_H
#define BGX_TABLE_DRESS_H

#include "table/cell.h"

struct bgx_dressed {
    struct bgx_field number; /* of length 0 if the cell is no such thing */
    struct bgx_field unit;   /* before or after it */
    bool negative;           /* by a sign in front of a currency */
};

struct bgx_dressed bgx_undress(struct bgx_field cell);

/* 1 for TRUE, yes and the like, 0 for their opposites, and else -1. */
int32_t bgx_truth_in(struct bgx_field cell);

/* Whether it is a bound such as <0.5, or says that nothing was detected. */
bool bgx_is_censored(struct bgx_field cell);

#endif
