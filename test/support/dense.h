/* Tables from dense random graphs, whose posteriors have several modes. */
#ifndef TEST_SUPPORT_DENSE_H
#define TEST_SUPPORT_DENSE_H

#include "base/random.h"
#include "bgemix.h"

/* Fills `rows` rows, `stride` apart, at the listed `columns`. The graph joins each pair of those
 * with one probability, so as to have the mean `degree`. Weights are 0.25 to 1 in size, and the
 * noise has variance 1. Its edges are added to `dag`, unless that is NULL. */
void draw_dense_rows(double *values, int64_t rows, int32_t stride, const int32_t *columns,
                     int32_t count, double degree, struct bgx_random *random, bgemix_dag *dag);

#endif
