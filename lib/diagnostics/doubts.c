#include "diagnostics/doubts.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "diagnostics/rules.h"
#include "posterior/edge_spread.h"
#include "posterior/states.h"

#include <inttypes.h>

struct doubts {
    int64_t n, variables; /* the first counts the categories too */
    struct bgx_edge_spread skeleton, cpdag;
    double limit;
};

static void release(struct doubts *doubts)
{
    bgx_edge_spread_release(&doubts->skeleton);
    bgx_edge_spread_release(&doubts->cpdag);
}

/* Release it if this succeeds. */
static bgemix_status gather(const bgemix_posterior *posterior, struct doubts *doubts)
{
    int32_t n = bgx_nodes_of(posterior->problem->dataset);
    TRY(bgx_edge_spread_init(posterior->records, posterior->chains, n, BGX_EDGES_SKELETON,
                             &doubts->skeleton));
    bgemix_status status = bgx_edge_spread_init(posterior->records, posterior->chains, n,
                                                BGEMIX_EDGES_CPDAG, &doubts->cpdag);
    if (status != BGEMIX_OK)
        bgx_edge_spread_release(&doubts->skeleton);
    doubts->n = n;
    doubts->variables = posterior->problem->dataset->variables;
    doubts->limit = bgx_most_disagreement(posterior->options->tolerance / BGX_ERRORS_PER_TOLERANCE,
                                          (double)doubts->skeleton.spread.parts);
    return status;
}

static bool is_disputed(const struct doubts *doubts, const struct bgx_edge_spread *edges,
                        int64_t from, int64_t to)
{
    const struct bgx_event_sums *sums = &edges->spread.sums[edges->event[to * doubts->n + from]];
    return sums->highest - sums->lowest > doubts->limit;
}

static int32_t doubt_of(const struct doubts *doubts, int64_t i, int64_t j)
{
    if (is_disputed(doubts, &doubts->skeleton, i, j))
        return BGEMIX_DOUBT_EDGE;
    return is_disputed(doubts, &doubts->cpdag, i, j) || is_disputed(doubts, &doubts->cpdag, j, i)
               ? BGEMIX_DOUBT_DIRECTION
               : BGEMIX_DOUBT_NONE;
}

bgemix_status bgemix_posterior_edge_doubts(const bgemix_posterior *posterior, int32_t *doubts,
                                           int64_t rows, int64_t columns, int64_t row_stride,
                                           int64_t column_stride)
{
    NEED(doubts);
    TRY(bgx_posterior_check_tallies(posterior));
    TRY(bgx_check_edge_shape("the matrix of doubts", rows, columns, posterior->problem->dataset));
    struct doubts found;
    TRY(gather(posterior, &found));
    bool defined = found.cpdag.spread.parts >= 2;
    for (int64_t i = 0; defined && i < rows; i++)
        for (int64_t j = 0; j < rows; j++)
            AT(doubts, i, j) = doubt_of(&found, i, j);
    release(&found);
    return defined ? BGEMIX_OK
                   : BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "too few states have been recorded for this");
}

static void describe(struct bgx_buffer *out, const struct doubts *doubts, bool lone)
{
    int64_t pairs[BGEMIX_DOUBT_EDGE + 1] = {0}, likely = 0, agreed = 0, all = 0;
    for (int64_t i = 0; i < doubts->n; i++) {
        for (int64_t j = 0; j < MIN(i, doubts->variables); j++, all++) {
            int32_t doubt = doubt_of(doubts, i, j);
            bool joined = bgx_spread_mean(&doubts->skeleton.spread,
                                          doubts->skeleton.event[i * doubts->n + j]) > 0.5;
            pairs[doubt]++;
            likely += joined;
            agreed += joined && doubt == BGEMIX_DOUBT_NONE;
        }
    }
    bgx_buffer_print(out, " The %s agree within %s on ", lone ? "halves" : "chains",
                     bgx_format_real(doubts->limit, 2).text);
    if (pairs[BGEMIX_DOUBT_NONE] == all) {
        bgx_buffer_print(out, "every edge of the equivalence class.");
        return;
    }
    bgx_buffer_print(out,
                     "%" PRId64 " of the %" PRId64 " pairs of variables, and on %" PRId64
                     " of the %" PRId64 " likely edges. Of the %" PRId64 " in doubt, %" PRId64
                     " differ only in direction.",
                     pairs[BGEMIX_DOUBT_NONE], all, agreed, likely, all - pairs[BGEMIX_DOUBT_NONE],
                     pairs[BGEMIX_DOUBT_DIRECTION]);
}

bgemix_status bgx_describe_doubts(struct bgx_buffer *out, const bgemix_posterior *posterior)
{
    struct doubts doubts;
    TRY(gather(posterior, &doubts));
    if (doubts.cpdag.spread.parts >= 2 && doubts.n > 1)
        describe(out, &doubts, posterior->chains == 1);
    release(&doubts);
    return BGEMIX_OK;
}
