/* A search for a good graph, for burn-in. */
#ifndef BGX_SEARCH_CLIMB_H
#define BGX_SEARCH_CLIMB_H

#include "move/agenda.h"

/* Appends two climbs, from the state's graph and from no edges, and goes on from the higher. */
bgemix_status bgx_agenda_add_climb(struct bgx_agenda *agenda, struct bgx_moves *moves);

#endif
