#include "search/ordering.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Gains below this are rounding, or too small to matter. */
#define LEAST_GAIN 1e-3

/* Every toggle gains, so only rounding could keep a selection going this long. */
enum {
    MOST_TOGGLES_PER_NODE = 4
};

bgemix_status bgx_ordering_init(struct bgx_ordering *ordering, const bgemix_graph_prior *prior,
                                const struct bgx_local_scores *scores)
{
    int64_t n = prior->nodes, words = prior->words;
    *ordering = (struct bgx_ordering){prior, scores, .n = prior->nodes, .words = prior->words};
    TRY(ALLOCATE(ordering->order, n));
    TRY(ALLOCATE(ordering->parents, (3 * n + 1) * words));
    TRY(ALLOCATE(ordering->score, 3 * n));
    ordering->passed = ordering->parents + n * words;
    ordering->own = ordering->passed + n * words;
    ordering->before = ordering->own + n * words;
    ordering->passed_score = ordering->score + n;
    ordering->own_score = ordering->passed_score + n;
    return BGEMIX_OK;
}

void bgx_ordering_release(struct bgx_ordering *ordering)
{
    bgx_node_score_release(&ordering->family);
    free(ordering->order);
    free(ordering->parents);
    free(ordering->score);
}

static uint64_t *set_of(const struct bgx_ordering *ordering, uint64_t *sets, int32_t index)
{
    return sets + (int64_t)index * ordering->words;
}

static void copy_set(const struct bgx_ordering *ordering, uint64_t *to, const uint64_t *from)
{
    memcpy(to, from, (size_t)ordering->words * sizeof *to);
}

static void mark_before(struct bgx_ordering *ordering, int32_t end)
{
    memset(ordering->before, 0, (size_t)ordering->words * sizeof *ordering->before);
    for (int32_t place = 0; place < end; place++)
        bgx_set_bit(ordering->before, ordering->order[place]);
}

static bool has_parents_before(const struct bgx_ordering *ordering, int32_t node)
{
    for (int32_t word = 0; word < ordering->words; word++)
        if (set_of(ordering, ordering->parents, node)[word] & ~ordering->before[word])
            return false;
    return true;
}

/* The toggle that gains most for the family at hand, or -1 if none gains. */
static int32_t best_toggle(struct bgx_ordering *ordering, int32_t node, const uint64_t *parents)
{
    const bgemix_graph_prior *prior = ordering->prior;
    struct bgx_node_score *family = &ordering->family;
    _Alignas(64) double gains[BGX_LANES];
    int32_t best = -1, covered = 0, count = bgx_node_score_parents(family);
    double best_gain = LEAST_GAIN;
    FOR_EACH_BIT (candidate, ordering->before, ordering->words) {
        bool present = bgx_bit(parents, candidate);
        if (present ? bgx_is_required(prior, candidate, node)
                    : count >= prior->max_parents || !bgx_is_allowed(prior, candidate, node))
            continue;
        if (candidate >= covered)
            covered = bgx_node_score_gains(family, candidate, gains);
        double edge_prior = bgx_edge_log_prior(prior, candidate, node, count - present);
        double gain = gains[candidate % BGX_LANES] + (present ? -edge_prior : edge_prior);
        if (gain > best_gain) {
            best_gain = gain;
            best = candidate;
        }
    }
    return best;
}

/* Improves a node's parents among `before`, and sets its log posterior. */
static bgemix_status select_parents(struct bgx_ordering *ordering, int32_t node, uint64_t *parents,
                                    double *score)
{
    TRY(bgx_node_score_set(&ordering->family, ordering->scores, node, parents));
    for (int32_t steps = 0, best; steps < MOST_TOGGLES_PER_NODE * ordering->n &&
                                  (best = best_toggle(ordering, node, parents)) >= 0;
         steps++) {
        TRY(bgx_node_score_toggle(&ordering->family, best));
        parents[best / 64] ^= UINT64_C(1) << best % 64;
    }
    int32_t count = 0;
    *score = bgx_node_score_value(&ordering->family);
    FOR_EACH_BIT (parent, parents, ordering->words)
        *score += bgx_edge_log_prior(ordering->prior, parent, node, count++);
    return BGEMIX_OK;
}

/* Selects anew after `other` has come before `node` or gone behind it, if that can matter. */
static bgemix_status reselect(struct bgx_ordering *ordering, int32_t node, int32_t other,
                              uint64_t *parents, double *score)
{
    if (bgx_bit(ordering->before, other)) {
        TRY(bgx_node_score_set(&ordering->family, ordering->scores, node, parents));
        if (!bgx_is_allowed(ordering->prior, other, node) ||
            bgx_node_score_gain(&ordering->family, other) +
                    bgx_edge_log_prior(ordering->prior, other, node,
                                       bgx_node_score_parents(&ordering->family)) <=
                0)
            return BGEMIX_OK;
    } else if (bgx_bit(parents, other)) {
        bgx_clear_bit(parents, other);
    } else {
        return BGEMIX_OK;
    }
    return select_parents(ordering, node, parents, score);
}

/* A slide seldom wins back a loss of this size, and the families further on are large and dear to
 * select. The ridges grow fast with the density of the graph. */
static double hopeless_loss(const struct bgx_ordering *ordering)
{
    double edges = 0;
    for (int64_t word = 0; word < (int64_t)ordering->n * ordering->words; word++)
        edges += bgx_count_bits(ordering->parents[word]);
    return 30 + 0.15 * pow(edges / ordering->n, 3);
}

/* Slides the node at `from` one way, as far as required edges let it and there is hope, and updates
 * the best place found and what going there gains. */
static bgemix_status slide(struct bgx_ordering *ordering, int32_t from, int32_t step,
                           double hopeless, int32_t *best, double *best_gain)
{
    const bgemix_graph_prior *prior = ordering->prior;
    int32_t node = ordering->order[from];
    double others_gain = 0;
    mark_before(ordering, from);
    for (int32_t place = from + step; place >= 0 && place < ordering->n; place += step) {
        int32_t other = ordering->order[place];
        if (bgx_is_required(prior, other, node) || bgx_is_required(prior, node, other))
            break;
        uint64_t *passed = set_of(ordering, ordering->passed, other),
                 *own = set_of(ordering, ordering->own, place);
        copy_set(ordering, passed, set_of(ordering, ordering->parents, other));
        copy_set(ordering, own, set_of(ordering, ordering->own, place - step));
        ordering->passed_score[other] = ordering->score[other];
        ordering->own_score[place] = ordering->own_score[place - step];

        bgx_clear_bit(ordering->before, other);
        if (step < 0)
            bgx_set_bit(ordering->before, node);
        TRY(reselect(ordering, other, node, passed, &ordering->passed_score[other]));
        bgx_clear_bit(ordering->before, node);
        if (step > 0)
            bgx_set_bit(ordering->before, other);
        TRY(reselect(ordering, node, other, own, &ordering->own_score[place]));

        others_gain += ordering->passed_score[other] - ordering->score[other];
        double gain = others_gain + ordering->own_score[place] - ordering->score[node];
        if (gain > *best_gain) {
            *best_gain = gain;
            *best = place;
        }
        if (gain < *best_gain - hopeless)
            break;
    }
    return BGEMIX_OK;
}

bgemix_status bgx_ordering_relocate(struct bgx_ordering *ordering, int32_t node, bool *improved)
{
    int32_t from = 0;
    while (ordering->order[from] != node)
        from++;
    int32_t best = from;
    double best_gain = LEAST_GAIN, hopeless = hopeless_loss(ordering);
    copy_set(ordering, set_of(ordering, ordering->own, from),
             set_of(ordering, ordering->parents, node));
    ordering->own_score[from] = ordering->score[node];
    TRY(slide(ordering, from, -1, hopeless, &best, &best_gain));
    TRY(slide(ordering, from, 1, hopeless, &best, &best_gain));
    for (int32_t place = from, step = best > from ? 1 : -1; place != best; place += step) {
        int32_t other = ordering->order[place] = ordering->order[place + step];
        copy_set(ordering, set_of(ordering, ordering->parents, other),
                 set_of(ordering, ordering->passed, other));
        ordering->score[other] = ordering->passed_score[other];
    }
    ordering->order[best] = node;
    copy_set(ordering, set_of(ordering, ordering->parents, node),
             set_of(ordering, ordering->own, best));
    ordering->score[node] = ordering->own_score[best];
    *improved |= best != from;
    return BGEMIX_OK;
}

void bgx_ordering_start(struct bgx_ordering *ordering, const bgemix_dag *dag, const int32_t *nodes)
{
    memcpy(ordering->parents, dag->parents,
           (size_t)dag->nodes * (size_t)dag->words * sizeof *dag->parents);
    memset(ordering->score, 0, (size_t)dag->nodes * sizeof *ordering->score);
    mark_before(ordering, 0);
    for (int32_t place = 0, at = 0; place < ordering->n; at = (at + 1) % ordering->n) {
        if (bgx_bit(ordering->before, nodes[at]) || !has_parents_before(ordering, nodes[at]))
            continue;
        ordering->order[place++] = nodes[at];
        bgx_set_bit(ordering->before, nodes[at]);
    }
}

bgemix_status bgx_ordering_select(struct bgx_ordering *ordering, int32_t place)
{
    int32_t node = ordering->order[place];
    mark_before(ordering, place);
    return select_parents(ordering, node, set_of(ordering, ordering->parents, node),
                          &ordering->score[node]);
}

double bgx_ordering_log_posterior(const struct bgx_ordering *ordering)
{
    double sum = 0;
    for (int32_t node = 0; node < ordering->n; node++)
        sum += ordering->score[node];
    return sum;
}

void bgx_ordering_graph(const struct bgx_ordering *ordering, bgemix_dag *dag)
{
    bgx_dag_clear(dag);
    for (int32_t node = 0; node < ordering->n; node++)
        FOR_EACH_BIT (parent, set_of(ordering, ordering->parents, node), ordering->words)
            bgx_link(dag, parent, node);
}

void bgx_ordering_put(struct bgx_buffer *out, const struct bgx_ordering *ordering)
{
    bgx_put_array(out, ordering->order, ordering->n, sizeof *ordering->order);
    bgx_put_array(out, ordering->parents, (int64_t)ordering->n * ordering->words,
                  sizeof *ordering->parents);
    bgx_put_array(out, ordering->score, ordering->n, sizeof *ordering->score);
}

bgemix_status bgx_ordering_get(struct bgx_input *in, struct bgx_ordering *ordering)
{
    TRY(bgx_get_permutation(in, ordering->order, ordering->n));
    bgx_get_array(in, ordering->parents, (int64_t)ordering->n * ordering->words,
                  sizeof *ordering->parents);
    for (int32_t place = 0; place < ordering->n; place++) {
        ordering->score[place] = bgx_get_real(in);
        mark_before(ordering, place);
        (void)bgx_get_check(in, has_parents_before(ordering, ordering->order[place]),
                            "a graph does not fit its order");
    }
    TRY(in->status);
    bgemix_dag *dag;
    TRY(bgemix_dag_new(ordering->n, &dag));
    bgx_ordering_graph(ordering, dag);
    (void)bgx_get_check(in, bgx_graph_prior_check(ordering->prior, dag) == BGEMIX_OK,
                        "a graph breaks the constraints");
    bgemix_dag_free(dag);
    return in->status;
}
