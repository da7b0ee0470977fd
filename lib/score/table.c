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
    table->choices = scores->choices;
    if (table->choices > 1) {
        TRY(ALLOCATE(table->averages, (int64_t)n << n));
        table->log_priors =
            bgx_duplicate(scores->log_priors, (int64_t)n * table->choices, sizeof(double));
        if (!table->log_priors)
            return BGEMIX_ERROR_MEMORY;
    }
    for (int32_t node = 0; node < n; node++) {
        int32_t owner = 0;
        while (scores->statistics[owner] != scores->statistics[node])
            owner++;
        if (owner == node) {
            TRY(ALLOCATE(table->subsets[node], (int64_t)table->choices << n));
            table->owners |= UINT32_C(1) << node;
            table->work += (logarithm_work + n * n) * bgx_matrices_of(scores, node);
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
    free(table->log_priors);
    free(table->averages);
    *table = (struct bgx_score_table){0};
}

static bgemix_status score_subset(struct bgx_family *family, struct bgx_split split,
                                  const int32_t *members, int32_t count, double *score)
{
    double sum = 0;
    for (int32_t i = 0; i < split.count; i++) {
        TRY(bgx_family_list(family, &split.strata[i], members[count - 1], members, count - 1));
        sum += bgx_family_subset_score(family);
    }
    TRY(bgx_deliver_score(sum, score));
    if (fabs(sum) >= most_log_score)
        return BGX_FAIL(
            BGEMIX_ERROR_NUMERIC,
            "a log score of %s is too large for exact probabilities in double precision",
            BGX_REAL(sum));
    return BGEMIX_OK;
}

static void average_choices(struct bgx_score_table *table, int32_t node, uint32_t parents)
{
    double total = -INFINITY;
    for (int32_t choice = 0; choice < table->choices; choice++)
        total = bgx_log_add(total, bgx_score_table_choice(table, node, parents, choice));
    table->averages[((int64_t)node << table->n) + parents] = total;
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
        double *own = table->subsets[owner] + (int64_t)set * table->choices;
        for (int32_t choice = 0; choice < table->choices; choice++)
            TRY(score_subset(&table->family, bgx_split_of(scores, owner, choice), members, count,
                             &own[choice]));
    }
    for (int32_t i = 0; table->averages && i < count; i++)
        average_choices(table, members[i], set ^ UINT32_C(1) << members[i]);
    return BGEMIX_OK;
}
