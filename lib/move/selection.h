/* Variable selection in a Gaussian linear model, by the sweep operator (Goodnight 1979).
 *
 * The coefficients that are in the model have the log density u'b - b'Mb / 2, their prior included,
 * and the others are 0. Sweeping the matrix [M u] on the set that is in leaves minus their
 * covariance and their mean in those rows, and in the other rows M and u given that set. So the
 * evidence for any run of coefficients can be read off, whether it is in or out. */
#ifndef BGX_MOVE_SELECTION_H
#define BGX_MOVE_SELECTION_H

#include "base/random.h"

struct bgx_selection {
    int32_t size;
    double *matrix; /* size rows of M, each followed by its entry of u */
    bool *included;
    double *floors; /* the least pivot of each coefficient that rounding leaves any meaning */
    double *factor, *vector; /* scratch */
    int32_t *list;
};

/* With room for `most` coefficients. Release it whatever the outcome. */
bgemix_status bgx_selection_init(struct bgx_selection *selection, int32_t most);
void bgx_selection_release(struct bgx_selection *selection);

static inline double *bgx_selection_row(const struct bgx_selection *selection, int32_t row)
{
    return selection->matrix + (int64_t)row * (selection->size + 1);
}

/* Starts with none included, once the size and the matrix are filled in. */
void bgx_selection_begin(struct bgx_selection *selection);

/* The calls below fail, by NaN or false, if the coefficients are collinear to within rounding. */

/* The log of the evidence with a run of coefficients over that without, but for the
 * determinant of their prior covariance. They are all in or all out. O(count^3). */
double bgx_selection_log_odds(const struct bgx_selection *selection, int32_t first, int32_t count);

/* Takes such a run in, or out. After a failure the selection must begin again. O(count size^2). */
bool bgx_selection_toggle(struct bgx_selection *selection, int32_t first, int32_t count);

/* Draws all the coefficients. O(size^3). */
bool bgx_selection_draw(const struct bgx_selection *selection, struct bgx_random *random,
                        double *coefficients);

#endif
