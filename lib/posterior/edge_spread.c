#include "posterior/edge_spread.h"

#include "base/arguments.h"
#include "base/memory.h"

void bgx_edge_spread_release(struct bgx_edge_spread *edges)
{
    free(edges->spread.sums);
    free(edges->event);
}

/* Returns the number of events. */
static int64_t number_pairs(const struct bgx_record *records, int32_t chains, int32_t n,
                            bool directed, int32_t *event)
{
    int32_t events = 1;
    for (const struct bgx_record *record = records; record < records + chains; record++) {
        for (int64_t b = 0; b < record->batch_count; b++) {
            const struct bgx_batch *batch = &record->batches[b];
            for (int64_t at = 0; at < batch->pairs; at++) {
                int32_t pair = batch->edges[at].pair;
                if (event[pair] == 0)
                    event[pair] = events++;
                if (!directed)
                    event[pair % n * n + pair / n] = event[pair];
            }
        }
    }
    return events;
}

static void add_batch(struct bgx_edge_spread *edges, const struct bgx_batch *batch, int32_t graph)
{
    double size = (double)batch->tallies;
    for (int64_t at = 0; at < batch->pairs; at++)
        bgx_spread_add(&edges->spread, edges->event[batch->edges[at].pair],
                       batch->edges[at].count[graph], size);
    bgx_spread_end_batch(&edges->spread, size);
}

bgemix_status bgx_edge_spread_init(const struct bgx_record *records, int32_t chains, int32_t n,
                                   int32_t graph, struct bgx_edge_spread *edges)
{
    struct bgx_spread *spread = &edges->spread;
    TRY(ALLOCATE(edges->event, (int64_t)n * n));
    bgemix_status status = bgx_spread_init(
        spread, number_pairs(records, chains, n, graph != BGX_EDGES_SKELETON, edges->event));
    if (status != BGEMIX_OK) {
        free(edges->event);
        return status;
    }
    int32_t started = 0;
    for (int32_t chain = 0; chain < chains; chain++)
        started += records[chain].tallies > 0;
    for (const struct bgx_record *record = records; record < records + chains; record++) {
        for (int64_t b = 0; b < record->batch_count; b++) {
            if (started == 1 && spread->parts == 0 &&
                2 * spread->part_size + (double)record->batches[b].tallies >
                    (double)record->tallies)
                bgx_spread_end_part(spread);
            add_batch(edges, &record->batches[b],
                      graph == BGX_EDGES_SKELETON ? BGEMIX_EDGES_DAG : graph);
        }
        bgx_spread_end_part(spread);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_check_edge_shape(const char *what, int64_t rows, int64_t columns,
                                   const bgemix_dataset *dataset)
{
    int32_t side = rows == bgx_nodes_of(dataset) ? bgx_nodes_of(dataset) : dataset->variables;
    return bgx_check_shape(what, rows, columns, side, side);
}
