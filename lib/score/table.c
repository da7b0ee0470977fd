#include "score/table.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>

/* A double this large is spaced 1e-4 from the next, and so would be the probabilities. */
static const double most_log_score = 1e12;

/* What the logarithms of one subset's score cost, in arithmetic operations. */
static const double logarithm_work = 200;

bgemix_status bgx_score_table_init(struct bgx_score_table *table,
                                   const struct bgx_local_scores *scores, int32_t most_parents)
{
    int32_t n = table->n = scores->n;
    table->most_parents = most_parents;
    for (int32_t node = 0; node < n; node++) {
        int32_t owner = 0;
        while (scores->statistics[owner] != scores->statistics[node])
            owner++;
        if (owner == node) {
            TRY(ALLOCATE(table->subsets[node], INT64_C(1) << n));
            table->owners |= UINT32_C(1) << node;
            table->work += (logarithm_work + n * n) * scores->statistics[node]->posterior.count;
        }
        table->subsets[node] = table->subsets[owner];
    }
    return BGEMIX_OK;
}

void bgx_score_table_release(struct bgx_score_table *table)
{
    for (uint32_t rest = table->owners; rest; rest &= rest - 1)
        free(table->subsets[__builtin_ctz(rest)]);
    bgx_family_release(&table->family);
    *table = (struct bgx_score_table){0};
}

bgemix_status bgx_score_table_fill(struct bgx_score_table *table,
                                   const struct bgx_local_scores *scores, uint32_t set)
{
    int32_t members[BGX_MOST_TABLED_NODES];
    int32_t count = bgx_list_bits(&(uint64_t){set}, 1, members);
    if (count == 0 || count > table->most_parents + 1)
        return BGEMIX_OK;
    for (uint32_t rest = table->owners; rest; rest &= rest - 1) {
        int32_t owner = __builtin_ctz(rest);
        double *score = &table->subsets[owner][set];
        TRY(bgx_family_list(&table->family, scores->statistics[owner], members[count - 1], members,
                            count - 1));
        TRY(bgx_deliver_score(bgx_family_subset_score(&table->family), score));
        if (fabs(*score) >= most_log_score)
            return BGX_FAIL(
                BGEMIX_ERROR_NUMERIC,
                "a log score of %s is too large for exact probabilities in double precision",
                BGX_REAL(*score));
    }
    return BGEMIX_OK;
}
