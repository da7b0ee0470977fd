/* A fresh start for the allocation, which burn-in keeps if it is better. */
#ifndef BGX_SEARCH_RESTART_H
#define BGX_SEARCH_RESTART_H

#include "move/agenda.h"

/* Appends a restart from new components, or with `dividing` from parts of those there are. */
bgemix_status bgx_agenda_add_restart(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                     bool dividing);

/* If a restart is under way among `moves`, takes a copy of their state to where its pilot chain has
 * got. */
bgemix_status bgx_restart_preview(const struct bgx_moves *moves, struct bgx_state *copy,
                                  struct bgx_random *random);

#endif
