/* The exact posterior over DAGs for a fixed allocation. */
#ifndef BGX_EXACT_EXACT_H
#define BGX_EXACT_EXACT_H

#include "base/deadline.h"
#include "base/random.h"
#include "graph/prior.h"
#include "score/table.h"

struct bgx_exact;

/* Takes its own copy of the prior, and does no long work. Refuses more variables than
 * BGX_MOST_TABLED_NODES. */
bgemix_status bgx_exact_new(const struct bgx_local_scores *scores, const bgemix_graph_prior *prior,
                            struct bgx_exact **exact);
void bgx_exact_free(struct bgx_exact *exact);

/* Works on the tables until they are ready, at progress 1, or the deadline passes. The scores must
 * be the same in every call. */
bgemix_status bgx_exact_prepare(struct bgx_exact *exact, const struct bgx_local_scores *scores,
                                struct bgx_deadline *deadline);
double bgx_exact_progress(const struct bgx_exact *exact);

/* The rest need the tables ready, and may run on several threads at once. */

/* log p(D | z), under the prior normalized over the DAGs that obey it. */
double bgx_exact_log_evidence(const struct bgx_exact *exact);

/* The probability of from -> to, at [from * (n + c) + to]. */
const double *bgx_exact_edges(const struct bgx_exact *exact);

/* Overwrites `dag` by an independent draw. */
bgemix_status bgx_exact_draw(const struct bgx_exact *exact, struct bgx_random *random,
                             bgemix_dag *dag);

#endif
