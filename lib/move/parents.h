/* Moves that change one node's parents. */
#ifndef BGX_MOVE_PARENTS_H
#define BGX_MOVE_PARENTS_H

#include "move/walk.h"

/* Proposes to add or remove each possible parent in turn. */
bgemix_status bgx_toggle_parents(struct bgx_walk *walk, bgemix_dag *dag, int32_t node);

/* Proposes another node in the place of a parent. Near copies of a variable trade places this way,
 * and so do the parents of a node that is at its cap. */
bgemix_status bgx_replace_parent(struct bgx_walk *walk, bgemix_dag *dag, int32_t node);

#endif
