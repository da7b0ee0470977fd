/* What the diagnostics need of the edge probabilities. */
#ifndef BGX_POSTERIOR_EDGES_H
#define BGX_POSTERIOR_EDGES_H

#include "posterior/posterior.h"
#include "posterior/spread.h"

/* A record with the exact engine's results if all that hold tallies have them; else NULL. */
const struct bgx_record *bgx_exact_record(const struct bgx_record *records, int32_t chains);

/* Over the edges of both the CPDAG and the DAG. */
bgemix_status bgx_edge_agreement(const bgemix_posterior *posterior, struct bgx_agreement *worst);

#endif
