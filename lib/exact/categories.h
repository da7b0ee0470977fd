/* The conditional model's categories. The tables average over them, and given its parents a node's
 * categories are independent of all else. */
#ifndef BGX_EXACT_CATEGORIES_H
#define BGX_EXACT_CATEGORIES_H

#include "base/random.h"
#include "graph/dag.h"

struct bgx_exact;

/* Finds the edges from the categories into a node, once every set has been spread. */
void bgx_exact_sum_categories(struct bgx_exact *exact, int32_t node);

/* Draws the categories that act on a node of a graph that the engine drew. */
uint32_t bgx_exact_draw_acting(const struct bgx_exact *exact, struct bgx_random *random,
                               const bgemix_dag *dag, int32_t node);

#endif
