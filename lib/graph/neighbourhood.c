/* Adding from -> to, and turning to -> from around, both close a cycle exactly when a path of two
 * edges or more leads from `to` to `from`. So one pass from the sinks upwards, gathering each
 * node's distant descendants, settles every pair. */
#include "graph/neighbourhood.h"

#include "base/memory.h"

bgemix_status bgx_neighbourhood_init(struct bgx_neighbourhood *neighbourhood, int32_t nodes)
{
    *neighbourhood = (struct bgx_neighbourhood){.nodes = nodes, .words = bgx_words(nodes)};
    int64_t size = (int64_t)nodes * neighbourhood->words;
    TRY(ALLOCATE(neighbourhood->legal, size));
    /* The spare set holds the nodes that a survey has still to visit. */
    TRY(ALLOCATE(neighbourhood->descendants, size + neighbourhood->words));
    return ALLOCATE(neighbourhood->scratch, nodes);
}

void bgx_neighbourhood_release(struct bgx_neighbourhood *neighbourhood)
{
    free(neighbourhood->legal);
    free(neighbourhood->descendants);
    free(neighbourhood->scratch);
    *neighbourhood = (struct bgx_neighbourhood){0};
}

/* One word of the set of all nodes. */
BGX_HOT uint64_t all_nodes(int32_t nodes, int32_t word, int32_t words)
{
    return word == words - 1 ? ~UINT64_C(0) >> (-nodes & 63) : ~UINT64_C(0);
}

/* A survey under way. Until a node is visited, its set in `legal` gathers the ends of its paths of
 * two edges or more. */
struct survey {
    const uint64_t *parents, *children;
    uint64_t *legal, *descendants, *unvisited;
    int32_t *queue;
    int32_t nodes, queued;
};

/* Here and below a node is written to the queue before it is known to belong, to spare a branch. */
BGX_HOT void queue_sinks(struct survey *survey, int32_t words)
{
    for (int32_t node = 0; node < survey->nodes; node++) {
        uint64_t any_child = 0;
        for (int64_t at = (int64_t)node * words, word = 0; word < words; word++) {
            survey->legal[at + word] = 0;
            any_child |= survey->children[at + word];
        }
        survey->queue[survey->queued] = node;
        survey->queued += !any_child;
    }
    for (int32_t word = 0; word < words; word++)
        survey->unvisited[word] = ~UINT64_C(0);
}

/* Hands a node's descendants to its parents, and queues those that awaited no other child. */
BGX_HOT void pass_upwards(struct survey *survey, int32_t node, int32_t words)
{
    int64_t at = (int64_t)node * words;
    for (int32_t block = 0; block < words; block++)
        for (uint64_t rest = survey->parents[at + block]; rest; rest &= rest - 1) {
            int32_t parent = block * 64 + __builtin_ctzll(rest);
            uint64_t awaited = 0;
            for (int64_t above = (int64_t)parent * words, word = 0; word < words; word++) {
                survey->legal[above + word] |= survey->descendants[at + word];
                awaited |= survey->children[above + word] & survey->unvisited[word];
            }
            survey->queue[survey->queued] = parent;
            survey->queued += !awaited;
        }
}

/* Of the pairs into `to` that keep the graph acyclic, one word of those that the prior permits. */
BGX_HOT uint64_t permitted(const bgemix_dag *dag, const bgemix_graph_prior *prior, int32_t to,
                           int64_t at)
{
    uint64_t removable = dag->parents[at] & ~prior->required->parents[at];
    if (dag->parent_count[to] >= prior->max_parents)
        return removable;
    uint64_t irreversible = dag->children[at] & prior->required->children[at];
    return removable | (prior->allowed[at] & ~dag->parents[at] & ~irreversible);
}

BGX_HOT void visit_all(struct bgx_neighbourhood *neighbourhood, const bgemix_dag *dag,
                       const bgemix_graph_prior *prior, int32_t words)
{
    uint64_t one_word;
    struct survey survey = {
        .parents = dag->parents,
        .children = dag->children,
        .legal = neighbourhood->legal,
        .descendants = neighbourhood->descendants,
        .unvisited =
            words == 1 ? &one_word : neighbourhood->descendants + (int64_t)dag->nodes * words,
        .queue = neighbourhood->scratch,
        .nodes = dag->nodes,
    };
    queue_sinks(&survey, words);
    int64_t count = 0;
    for (int32_t next = 0; next < survey.nodes; next++) {
        int32_t to = survey.queue[next];
        for (int32_t word = 0; word < words; word++) {
            int64_t at = (int64_t)to * words + word;
            uint64_t itself = words == 1 || word == to >> 6 ? UINT64_C(1) << (to & 63) : 0;
            uint64_t distant = survey.legal[at];
            uint64_t pairs = all_nodes(survey.nodes, word, words) & ~(distant | itself);
            if (prior)
                pairs &= permitted(dag, prior, to, at);
            survey.unvisited[word] &= ~itself;
            survey.descendants[at] = distant | survey.children[at];
            survey.legal[at] = pairs;
            count += bgx_count_bits(pairs);
        }
        pass_upwards(&survey, to, words);
    }
    neighbourhood->count = count;
}

void bgx_neighbourhood_survey(struct bgx_neighbourhood *neighbourhood, const bgemix_dag *dag,
                              const bgemix_graph_prior *prior)
{
    if (prior && (prior->constrained || prior->max_parents < dag->nodes - 1))
        BGX_BY_WORDS(visit_all, dag->words, neighbourhood, dag, prior);
    else
        BGX_BY_WORDS(visit_all, dag->words, neighbourhood, dag, NULL);
}
