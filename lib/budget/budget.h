/* Holding what a run needs against the room that there is, before anything large is allocated. */
#ifndef BGX_BUDGET_BUDGET_H
#define BGX_BUDGET_BUDGET_H

#include "base/room.h"
#include "budget/need.h"

/* Fails with BGEMIX_ERROR_MEMORY, and with the amounts, the cause and what to do, if the task is
 * sure not to fit. For a small one it makes no system call. */
bgemix_status bgx_check_budget(const struct bgx_shape *shape, enum bgx_task task);

/* The same against given limits. */
bgemix_status bgx_check_budget_in(const struct bgx_room rooms[BGX_LIMITS],
                                  const struct bgx_shape *shape, enum bgx_task task);

/* So many of `threads`, and at least 1, as cannot take memory that a fit on one thread would need.
 * To be asked when the scorer exists and the chains do not. */
int64_t bgx_threads_in_budget(const struct bgx_shape *shape, int64_t threads);

#endif
