/* A host's own search: greedy hill climbing on nothing but the scorer and the DAG. */
#include "example.h"

#include <stdbool.h>

/* Equivalent DAGs score alike only to rounding, which must not count as progress. */
static const double least_gain = 1e-8;

/* Makes the best of the legal changes, and tells whether any was worth making. */
static bool climb(bgemix_scorer *scorer, bgemix_dag *dag)
{
    int64_t size;
    check(bgemix_dag_neighbours(dag, NULL, NULL, 0, &size));
    int32_t *triples = allocate(size, sizeof *triples);
    check(bgemix_dag_neighbours(dag, NULL, triples, size, &size));

    const int32_t *best = NULL;
    double best_gain = least_gain;
    for (const int32_t *triple = triples; triple < triples + size; triple += 3) {
        double gain;
        check(bgemix_scorer_change(scorer, dag, triple[0], triple[1], triple[2], &gain));
        if (gain > best_gain) {
            best = triple;
            best_gain = gain;
        }
    }
    bool improved = best != NULL;
    if (improved)
        check(bgemix_dag_change(dag, best[0], best[1], best[2]));
    free(triples);
    return improved;
}

int main(int argc, char **argv)
{
    bgemix_dataset *data = read_arguments(argc, argv);
    bgemix_scorer *scorer;
    bgemix_dag *dag;
    check(bgemix_scorer_new(data, NULL, &scorer));
    check(bgemix_dag_new(bgemix_dataset_variables(data), &dag));

    int steps = 0;
    while (climb(scorer, dag))
        steps++;

    double score;
    check(bgemix_scorer_dag(scorer, dag, &score));
    print_dag(dag, data);
    printf("score: %.10f\nsteps: %d\n", score, steps);

    bgemix_dag_free(dag);
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(data);
    return 0;
}
