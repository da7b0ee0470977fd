/* A search for a good graph, for burn-in.
 *
 * Edge by edge, a graph that has much of its order wrong is a trap. So this moves whole nodes: each
 * in turn goes to its best place in an order, where every node takes the parents that a greedy
 * selection finds among those before it (after the best order score search of Andrews et al. 2023).
 * Selections start from the parents a node has, so a node's move disturbs only its neighbours. */
#include "base/memory.h"
#include "sample/sampler_impl.h"

#include <string.h>

enum {
    MOST_PASSES = 8
};

/* Gains below this are rounding, or too small to matter. */
#define LEAST_GAIN 1e-3

struct climb {
    struct bgx_walk *walk;
    int32_t n, words;
    int32_t *order;
    uint64_t *parents; /* of each node now */
    uint64_t *passed;  /* of each node, were the moving node on its other side */
    uint64_t *own;     /* of the moving node, at each place */
    uint64_t *before;  /* the nodes that may be parents */
    double *score, *passed_score, *own_score; /* the log posteriors of those three */
};

static uint64_t *set_of(const struct climb *climb, uint64_t *sets, int32_t index)
{
    return sets + (int64_t)index * climb->words;
}

static void copy_set(const struct climb *climb, uint64_t *to, const uint64_t *from)
{
    memcpy(to, from, (size_t)climb->words * sizeof *to);
}

/* The toggle that gains most for the family in the walk's head, or -1 if none gains. */
static int32_t best_toggle(struct climb *climb, int32_t node, const uint64_t *parents)
{
    const bgemix_graph_prior *prior = climb->walk->prior;
    struct bgx_family *family = &climb->walk->head;
    _Alignas(64) double gains[BGX_LANES];
    int32_t best = -1, covered = 0, count = family->factor.size - 1;
    double best_gain = LEAST_GAIN;
    FOR_EACH_BIT (candidate, climb->before, climb->words) {
        bool present = bgx_bit(parents, candidate);
        if (present ? bgx_is_required(prior, candidate, node)
                    : count >= prior->max_parents || !bgx_is_allowed(prior, candidate, node))
            continue;
        if (candidate >= covered)
            covered = bgx_family_gains(family, candidate, gains);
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
static bgemix_status select_parents(struct climb *climb, int32_t node, uint64_t *parents,
                                    double *score)
{
    struct bgx_walk *walk = climb->walk;
    TRY(bgx_walk_set_family(walk, &walk->head, node, parents));
    for (int32_t steps = 0, best;
         steps < 4 * climb->n && (best = best_toggle(climb, node, parents)) >= 0; steps++) {
        TRY(bgx_family_toggle(&walk->head, best));
        parents[best / 64] ^= UINT64_C(1) << best % 64;
    }
    int32_t count = 0;
    *score = bgx_family_score(&walk->head);
    FOR_EACH_BIT (parent, parents, climb->words)
        *score += bgx_edge_log_prior(walk->prior, parent, node, count++);
    return BGEMIX_OK;
}

/* Selects anew after `other` has come before `node` or gone behind it, if that can matter. */
static bgemix_status reselect(struct climb *climb, int32_t node, int32_t other, uint64_t *parents,
                              double *score)
{
    if (bgx_bit(climb->before, other)) {
        TRY(bgx_walk_set_family(climb->walk, &climb->walk->head, node, parents));
        if (bgx_family_gain(&climb->walk->head, other) <= 0)
            return BGEMIX_OK;
    } else if (bgx_bit(parents, other)) {
        bgx_clear_bit(parents, other);
    } else {
        return BGEMIX_OK;
    }
    return select_parents(climb, node, parents, score);
}

/* Slides the node at `from` one way, as far as required edges let it, and updates the best place
 * found and what going there gains. */
static bgemix_status slide(struct climb *climb, int32_t from, int32_t step, int32_t *best,
                           double *best_gain)
{
    const bgemix_graph_prior *prior = climb->walk->prior;
    int32_t node = climb->order[from];
    double others_gain = 0;
    memset(climb->before, 0, (size_t)climb->words * sizeof *climb->before);
    for (int32_t place = 0; place < from; place++)
        bgx_set_bit(climb->before, climb->order[place]);
    for (int32_t place = from + step; place >= 0 && place < climb->n; place += step) {
        int32_t other = climb->order[place];
        if (bgx_is_required(prior, other, node) || bgx_is_required(prior, node, other))
            break;
        uint64_t *passed = set_of(climb, climb->passed, other),
                 *own = set_of(climb, climb->own, place);
        copy_set(climb, passed, set_of(climb, climb->parents, other));
        copy_set(climb, own, set_of(climb, climb->own, place - step));
        climb->passed_score[other] = climb->score[other];
        climb->own_score[place] = climb->own_score[place - step];

        bgx_clear_bit(climb->before, other);
        if (step < 0)
            bgx_set_bit(climb->before, node);
        TRY(reselect(climb, other, node, passed, &climb->passed_score[other]));
        bgx_clear_bit(climb->before, node);
        if (step > 0)
            bgx_set_bit(climb->before, other);
        TRY(reselect(climb, node, other, own, &climb->own_score[place]));

        others_gain += climb->passed_score[other] - climb->score[other];
        double gain = others_gain + climb->own_score[place] - climb->score[node];
        if (gain > *best_gain) {
            *best_gain = gain;
            *best = place;
        }
    }
    return BGEMIX_OK;
}

static bgemix_status relocate(struct climb *climb, int32_t node, bool *improved)
{
    int32_t from = 0;
    while (climb->order[from] != node)
        from++;
    int32_t best = from;
    double best_gain = LEAST_GAIN;
    copy_set(climb, set_of(climb, climb->own, from), set_of(climb, climb->parents, node));
    climb->own_score[from] = climb->score[node];
    TRY(slide(climb, from, -1, &best, &best_gain));
    TRY(slide(climb, from, 1, &best, &best_gain));
    for (int32_t place = from, step = best > from ? 1 : -1; place != best; place += step) {
        int32_t other = climb->order[place] = climb->order[place + step];
        copy_set(climb, set_of(climb, climb->parents, other), set_of(climb, climb->passed, other));
        climb->score[other] = climb->passed_score[other];
    }
    climb->order[best] = node;
    copy_set(climb, set_of(climb, climb->parents, node), set_of(climb, climb->own, best));
    climb->score[node] = climb->own_score[best];
    *improved |= best != from;
    return BGEMIX_OK;
}

/* Starts from the graph, in a random one of its orders. */
static bgemix_status start(struct climb *climb, const bgemix_dag *dag)
{
    int32_t *waiting = climb->walk->list;
    for (int32_t node = 0; node < climb->n; node++)
        waiting[node] = node;
    bgx_random_shuffle(climb->walk->random, waiting, climb->n);
    for (int32_t place = 0, at = 0; place < climb->n; at = (at + 1) % climb->n) {
        int32_t node = waiting[at];
        bool ready = !bgx_bit(climb->before, node);
        for (int32_t word = 0; word < climb->words; word++)
            ready &= !(bgx_parents(dag, node)[word] & ~climb->before[word]);
        if (!ready)
            continue;
        copy_set(climb, set_of(climb, climb->parents, node), bgx_parents(dag, node));
        TRY(select_parents(climb, node, set_of(climb, climb->parents, node), &climb->score[node]));
        climb->order[place++] = node;
        bgx_set_bit(climb->before, node);
    }
    return BGEMIX_OK;
}

static bgemix_status run(struct climb *climb, bgemix_dag *dag, double *log_posterior)
{
    TRY(start(climb, dag));
    bool improved = true;
    for (int32_t pass = 0; improved && pass < MOST_PASSES; pass++) {
        improved = false;
        for (int32_t turn = 0; turn < climb->n; turn++)
            TRY(relocate(climb, climb->walk->list[turn], &improved));
    }
    bgx_dag_clear(dag);
    *log_posterior = 0;
    for (int32_t node = 0; node < climb->n; node++) {
        FOR_EACH_BIT (parent, set_of(climb, climb->parents, node), climb->words)
            bgx_link(dag, parent, node);
        *log_posterior += climb->score[node];
    }
    return BGEMIX_OK;
}

bgemix_status bgx_climb(struct bgx_walk *walk, bgemix_dag *dag, double *log_posterior)
{
    int64_t n = dag->nodes, words = dag->words;
    struct climb climb = {.walk = walk, .n = dag->nodes, .words = dag->words, .order = walk->stack};
    bgemix_status status = ALLOCATE(climb.parents, (3 * n + 1) * words);
    if (status == BGEMIX_OK)
        status = ALLOCATE(climb.score, 3 * n);
    if (status == BGEMIX_OK) {
        climb.passed = climb.parents + n * words;
        climb.own = climb.passed + n * words;
        climb.before = climb.own + n * words;
        climb.passed_score = climb.score + n;
        climb.own_score = climb.passed_score + n;
        status = run(&climb, dag, log_posterior);
    }
    free(climb.parents);
    free(climb.score);
    return status;
}
