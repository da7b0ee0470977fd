/* A graph in a saved file. */
#ifndef BGX_GRAPH_DAG_FORMAT_H
#define BGX_GRAPH_DAG_FORMAT_H

#include "base/bytes.h"
#include "graph/dag.h"

/* The edges alone; reading replaces those of `dag`, and fails the input on a cycle. */
void bgx_dag_put(struct bgx_buffer *out, const bgemix_dag *dag);
bgemix_status bgx_dag_get(struct bgx_input *in, bgemix_dag *dag);

#endif
