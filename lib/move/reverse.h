/* The reversal of an edge, with new parents for both its ends. */
#ifndef BGX_MOVE_REVERSE_H
#define BGX_MOVE_REVERSE_H

#include "move/walk.h"

/* Tries to reverse one of the edges into `node`, which must have been picked uniformly. */
bgemix_status bgx_reverse_edge(struct bgx_walk *walk, bgemix_dag *dag, int32_t node);

#endif
