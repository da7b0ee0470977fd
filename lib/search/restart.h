/* A fresh start for the allocation, which burn-in keeps if it is better. */
#ifndef BGX_SEARCH_RESTART_H
#define BGX_SEARCH_RESTART_H

#include "search/pilot.h"

/* Appends a restart by a pilot chain from `origin`. */
bgemix_status bgx_agenda_add_restart(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                     enum bgx_origin origin);

/* If a restart is under way among `moves`, takes a copy of their state to where its pilot chain has
 * got. */
bgemix_status bgx_restart_preview(const struct bgx_moves *moves, struct bgx_state *copy,
                                  struct bgx_random *random);

#endif
