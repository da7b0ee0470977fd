/* Tables of knowledge. Each is added to a copy of the prior, which replaces it if all goes well. */
#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "graph/prior.h"
#include "graph/text.h"
#include "table/cell.h"

#include <math.h>
#include <string.h>

struct draft {
    bgemix_graph_prior *prior;
    bgemix_dag *weighed; /* the pairs that this table has given odds, cycles and all */
    int32_t *tiers;
};

static bgemix_status take_forbidden(void *context, const struct bgx_record *record)
{
    return bgemix_graph_prior_forbid(((struct draft *)context)->prior, record->nodes[0],
                                     record->nodes[1]);
}

static bgemix_status take_required(void *context, const struct bgx_record *record)
{
    return bgemix_graph_prior_require(((struct draft *)context)->prior, record->nodes[0],
                                      record->nodes[1]);
}

/* With a decimal point or comma, or NaN. */
static double number_in(const char *cell)
{
    double value;
    return bgx_parse_real(cell, strlen(cell), strchr(cell, ',') ? ',' : '.', &value) ? value
                                                                                     : (double)NAN;
}

static bgemix_status take_odds(void *context, const struct bgx_record *record)
{
    struct draft *draft = context;
    int32_t from = record->nodes[0], to = record->nodes[1];
    double odds = number_in(record->cells[2]);
    if (!(odds > 0) || !isfinite(odds))
        return BGX_FAIL(BGEMIX_ERROR_DATA, "odds must be a finite number above 0, not '%s'",
                        BGX_SHOWN(record->cells[2]));
    if (!bgx_has_edge(draft->weighed, from, to))
        bgx_link(draft->weighed, from, to);
    else if (*bgx_log_odds_of(draft->prior, from, to) != log(odds))
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "the edge '%s' -> '%s' is given two different odds",
                        BGX_SHOWN(draft->prior->names[from]), BGX_SHOWN(draft->prior->names[to]));
    return bgemix_graph_prior_set_odds(draft->prior, from, to, odds);
}

/* A missing cell leaves the variable free. */
static bgemix_status take_tier(void *context, const struct bgx_record *record)
{
    struct draft *draft = context;
    int32_t node = record->nodes[0];
    struct bgx_field cell = {record->cells[1], (int32_t)strlen(record->cells[1]), 0};
    double tier = bgx_is_missing_label(cell) ? -1 : number_in(cell.text);
    if (!(fabs(tier) <= INT32_MAX) || tier != floor(tier))
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "a tier must be a whole number of at most nine digits, not '%s'",
                        BGX_SHOWN(record->cells[1]));
    if (draft->tiers[node] >= 0 && draft->tiers[node] != tier)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "'%s' is put in two tiers",
                        BGX_SHOWN(draft->prior->names[node]));
    draft->tiers[node] = (int32_t)tier;
    return BGEMIX_OK;
}

static const struct {
    struct bgx_table_layout layout;
    bgx_record_taker *take;
} tables[] = {
    [BGEMIX_KNOWLEDGE_FORBIDDEN] = {{"from,to", {"from", "to"}, 2}, take_forbidden},
    [BGEMIX_KNOWLEDGE_REQUIRED] = {{"from,to", {"from", "to"}, 2}, take_required},
    [BGEMIX_KNOWLEDGE_ODDS] = {{"from,to,odds", {"from", "to", "odds"}, 2}, take_odds},
    [BGEMIX_KNOWLEDGE_TIERS] = {{"variable,tier", {"variable", "tier"}, 1}, take_tier},
};

static bgemix_status add_table(struct draft *draft, struct bgx_name_set *names, int32_t knowledge,
                               const char *text, int64_t size)
{
    int32_t n = draft->prior->nodes + draft->prior->categories;
    TRY(bgx_name_nodes(names, (const char *const *)draft->prior->names, n));
    if (knowledge == BGEMIX_KNOWLEDGE_ODDS)
        TRY(bgemix_dag_new(n, &draft->weighed));
    TRY(ALLOCATE(draft->tiers, n));
    for (int32_t node = 0; node < n; node++)
        draft->tiers[node] = -1;
    TRY(bgx_read_records(text, size, &tables[knowledge].layout, names, tables[knowledge].take,
                         draft));
    return knowledge == BGEMIX_KNOWLEDGE_TIERS
               ? bgemix_graph_prior_add_tiers(draft->prior, draft->tiers, n)
               : BGEMIX_OK;
}

bgemix_status bgemix_graph_prior_parse(bgemix_graph_prior *prior, int32_t knowledge,
                                       const void *bytes, int64_t size)
{
    NEED(prior);
    TRY(bgx_check_index("kind of knowledge", knowledge, LENGTH(tables)));
    TRY(bgx_check_text(bytes, &size));
    struct draft draft = {0};
    TRY(bgemix_graph_prior_copy(prior, &draft.prior));
    struct bgx_name_set names = {0};
    bgemix_status status = add_table(&draft, &names, knowledge, bytes, size);
    if (status == BGEMIX_OK)
        SWAP(bgemix_graph_prior, *prior, *draft.prior);
    bgx_name_set_release(&names);
    bgemix_graph_prior_free(draft.prior);
    bgemix_dag_free(draft.weighed);
    free(draft.tiers);
    return status;
}
