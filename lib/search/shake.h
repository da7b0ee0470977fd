/* An upset to the components, which a search keeps if they settle into a better state. */
#ifndef BGX_SEARCH_SHAKE_H
#define BGX_SEARCH_SHAKE_H

#include "move/agenda.h"

/* Appends one turn of shaking: the state settles a little, and is then upset, or judged against the
 * one before the upset. The `last` turn leaves no upset unjudged. */
bgemix_status bgx_agenda_add_shaking(struct bgx_agenda *agenda, struct bgx_moves *moves, bool last);

/* Appends rounds in which the rows, any learnt prior and the graph adapt to each other. */
bgemix_status bgx_agenda_add_settling(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                      int32_t rounds);

#endif
