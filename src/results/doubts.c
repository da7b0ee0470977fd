#include "results/doubts.h"

#include "cli/memory.h"
#include "cli/message.h"

const char *const doubt_names[] = {"agreed", "direction_in_doubt", "edge_in_doubt"};

void doubts_gather(struct doubts *doubts, const bgemix_posterior *posterior, int32_t n)
{
    int64_t cells = (int64_t)n * n;
    *doubts = (struct doubts){.of = NEW(int32_t, cells)};
    if (!is_defined(bgemix_posterior_edge_doubts(posterior, doubts->of, n, n, n, 1))) {
        doubts_release(doubts);
        return;
    }
    doubts->lowest = NEW(double, cells);
    doubts->highest = NEW(double, cells);
    check(bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG_LOWEST, doubts->lowest, n, n, n, 1));
    check(
        bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG_HIGHEST, doubts->highest, n, n, n, 1));
    for (int64_t cell = 0; cell < cells; cell++)
        doubts->pairs[doubts->of[cell]] += cell / n < cell % n;
}

void doubts_release(struct doubts *doubts)
{
    free(doubts->of);
    free(doubts->lowest);
    free(doubts->highest);
    *doubts = (struct doubts){0};
}
