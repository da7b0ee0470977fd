/* The local moves together, for a graph other than the state's own. */
#ifndef BGX_MOVE_LOCAL_H
#define BGX_MOVE_LOCAL_H

#include "move/walk.h"

/* Each of them about once for each node. */
bgemix_status bgx_walk_round(struct bgx_walk *walk, bgemix_dag *dag);

#endif
