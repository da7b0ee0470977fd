/* The edges' counts in every batch of some chains, as events whose spread can be measured. */
#ifndef BGX_POSTERIOR_EDGE_SPREAD_H
#define BGX_POSTERIOR_EDGE_SPREAD_H

#include "posterior/spread.h"
#include "record/record.h"

/* With many variables most pairs never occur, so only those that do are events of their own. */
struct bgx_edge_spread {
    struct bgx_spread spread;
    int32_t *event; /* of each pair, at to * n + from; event 0 stands for all that never occur */
};

/* An edge either way. It has shares, but no errors. */
enum {
    BGX_EDGES_SKELETON = -1
};

/* For that `graph`, BGEMIX_EDGES_CPDAG or BGEMIX_EDGES_DAG. Release it if this succeeds. */
bgemix_status bgx_edge_spread_init(const struct bgx_record *records, int32_t chains, int32_t n,
                                   int32_t graph, struct bgx_edge_spread *edges);
void bgx_edge_spread_release(struct bgx_edge_spread *edges);

/* Fails unless a caller's matrix is square, on the variables with or without the categories. */
bgemix_status bgx_check_edge_shape(const char *what, int64_t rows, int64_t columns,
                                   const bgemix_dataset *dataset);

#endif
