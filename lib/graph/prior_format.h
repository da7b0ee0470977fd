/* A graph prior as bytes, laid out in docs/formats.md. */
#ifndef BGX_GRAPH_PRIOR_FORMAT_H
#define BGX_GRAPH_PRIOR_FORMAT_H

#include "graph/dag_format.h"
#include "graph/prior.h"

/* Without the names and what orients edges, which follow from the dataset and its model. */
void bgx_graph_prior_put(struct bgx_buffer *out, const bgemix_graph_prior *prior);
bgemix_status bgx_graph_prior_get(struct bgx_input *in, const bgemix_dataset *dataset,
                                  bgemix_graph_prior **prior);

/* As bgx_dag_get(), and fails the input unless the graph obeys the prior. */
bgemix_status bgx_get_legal_dag(struct bgx_input *in, const bgemix_graph_prior *prior,
                                bgemix_dag *dag);

#endif
