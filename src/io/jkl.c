#include "io/jkl.h"

#include "cli/message.h"
#include "io/csv.h"

#define MOST_FAMILIES 1e9

/* A walk over the parent sets of one node. */
struct walk {
    FILE *out;
    bgemix_scorer *scorer;
    const bgemix_graph_prior *prior;
    bgemix_dag *dag;    /* the required edges, and the optional parents now chosen */
    double base_weight; /* the log prior of the required edges alone */
    int32_t n, cap, node;
    int32_t *candidates, candidate_count; /* the optional parents */
    int32_t *parents;
    int64_t parent_count;
};

static bool is_legal(const bgemix_dag *dag, const bgemix_graph_prior *prior, int32_t change,
                     int32_t from, int32_t to)
{
    int32_t legal;
    check(bgemix_dag_change_is_legal(dag, prior, change, from, to, &legal));
    return legal;
}

/* An edge is required if the prior will not let it be removed. */
static bgemix_dag *required_edges(const bgemix_graph_prior *prior, int32_t n)
{
    bgemix_dag *required, *trial;
    check(bgemix_dag_new(n, &required));
    check(bgemix_dag_new(n, &trial));
    for (int32_t from = 0; from < n; from++) {
        for (int32_t to = 0; to < n; to++) {
            if (from == to)
                continue;
            check(bgemix_dag_add_edge(trial, from, to));
            if (!is_legal(trial, prior, BGEMIX_CHANGE_REMOVE, from, to))
                check(bgemix_dag_add_edge(required, from, to));
            check(bgemix_dag_remove_edge(trial, from, to));
        }
    }
    bgemix_dag_free(trial);
    return required;
}

static void list_parents(struct walk *walk)
{
    check(bgemix_dag_parents(walk->dag, walk->node, walk->parents, walk->n, &walk->parent_count));
}

/* Turns to a node, and returns the number of its families. Edges into one node open no path out
 * of it, so parents that are legal singly are legal together. */
static double start_node(struct walk *walk, int32_t node)
{
    walk->node = node;
    walk->candidate_count = 0;
    for (int32_t from = 0; from < walk->n; from++)
        if (from != node && is_legal(walk->dag, walk->prior, BGEMIX_CHANGE_ADD, from, node))
            walk->candidates[walk->candidate_count++] = from;
    list_parents(walk);
    double families = 1, of_size = 1;
    for (int32_t size = 1; size <= MIN(walk->cap - walk->parent_count, walk->candidate_count);
         size++)
        families += of_size = of_size * (walk->candidate_count - size + 1) / size;
    return families;
}

static void put_family(struct walk *walk)
{
    double score, weight;
    list_parents(walk);
    check(bgemix_scorer_local(walk->scorer, walk->node, walk->parents, walk->parent_count, &score));
    check(bgemix_graph_prior_log_weight(walk->prior, walk->dag, &weight));
    csv_put_fixed(walk->out, score + (weight - walk->base_weight), 10, ' ');
    csv_put_integer(walk->out, walk->parent_count, walk->parent_count > 0 ? ' ' : '\n');
    for (int64_t i = 0; i < walk->parent_count; i++)
        csv_put_integer(walk->out, walk->parents[i], i + 1 < walk->parent_count ? ' ' : '\n');
}

/* Visits the subsets of the candidates in dictionary order. */
static void put_families(struct walk *walk)
{
    int32_t *chosen = NEW(int32_t, walk->n), depth = 0, next = 0;
    int64_t room = walk->cap - walk->parent_count;
    put_family(walk);
    while (!ferror(walk->out)) {
        if (depth < room && next < walk->candidate_count) {
            check(bgemix_dag_add_edge(walk->dag, walk->candidates[next], walk->node));
            chosen[depth++] = next++;
            put_family(walk);
        } else if (depth > 0) {
            next = chosen[--depth];
            check(bgemix_dag_remove_edge(walk->dag, walk->candidates[next++], walk->node));
        } else {
            break;
        }
    }
    free(chosen);
}

void put_jkl(FILE *out, bgemix_scorer *scorer, const bgemix_graph_prior *prior, int32_t n,
             int32_t cap)
{
    struct walk walk = {.out = out,
                        .scorer = scorer,
                        .prior = prior,
                        .dag = required_edges(prior, n),
                        .n = n,
                        .cap = cap,
                        .candidates = NEW(int32_t, n),
                        .parents = NEW(int32_t, n)};
    check(bgemix_graph_prior_log_weight(prior, walk.dag, &walk.base_weight));
    double total = 0, first_score;
    for (int32_t node = 0; node < n; node++)
        total += start_node(&walk, node);
    if (total > MOST_FAMILIES)
        fail("%.3g parent sets are too many to write; lower --max-parents", total);
    /* Data that cannot be scored is found before anything is printed. */
    check(bgemix_scorer_local(scorer, 0, walk.parents, 0, &first_score));
    fprintf(out, "%d\n", n);
    for (int32_t node = 0; node < n && !ferror(out); node++) {
        fprintf(out, "%d %.0f\n", node, start_node(&walk, node));
        put_families(&walk);
    }
    free(walk.parents);
    free(walk.candidates);
    bgemix_dag_free(walk.dag);
}
