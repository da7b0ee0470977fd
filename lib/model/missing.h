/* The Gaussian distribution of a row's missing cells, given its observed ones.
 *
 * Each node's residual is linear in the missing cells, so the log density is quadratic in them.
 * With gradient -h and curvature -Q at any starting values, they are normal about start - Q^-1 h
 * with precision Q, and integrating them out adds h' Q^-1 h / 2 - log det Q / 2. Each node's
 * regression adds a term to h and to Q. Q = L L' depends only on which cells are missing, and on
 * the covariance.
 */
#ifndef BGX_MODEL_MISSING_H
#define BGX_MODEL_MISSING_H

#include "model/parameters.h"

/* Starts as {0}. */
struct bgx_missing {
    int32_t count, capacity;
    int32_t *slot;  /* each variable's place among the missing, or -1 */
    double *vector; /* over the missing cells; what the calls below work on */

    const bgemix_parameters *parameters;
    const double *coefficient; /* of the component that was last factorized */
    double *factor;            /* L, packed by rows */
    int32_t *slots;            /* the missing members of one family, */
    double *slopes;            /* and the derivative of its residual in each */
};

void bgx_missing_release(struct bgx_missing *missing);

/* Takes the cells that are NaN in a row of n as the missing ones. */
bgemix_status bgx_missing_find(struct bgx_missing *missing, const double *row, int32_t n);

/* Factorizes a component's Q, and sets log det Q / 2. False if Q is singular but for rounding, in
 * which case the factor is that of a nearby matrix. O(E + q^3) for q missing cells. */
bool bgx_missing_factorize(struct bgx_missing *missing, const bgemix_parameters *parameters,
                           int32_t component, double *half_log_determinant);

/* Sets `vector` to L^-1 h, given each node's residual over its variance. Returns h' Q^-1 h. */
double bgx_missing_forward(struct bgx_missing *missing, const double *scaled_residuals);

/* Multiplies `vector` by L'^-1. */
void bgx_missing_backward(struct bgx_missing *missing);

/* What adding `vector` to the missing cells adds to a node's residual. */
double bgx_missing_effect(struct bgx_missing *missing, int32_t node);

#endif
