/*
 * A host's own structure move, alternating with the library's allocation move.
 *
 * The host owns the graph and the sampler owns the allocation. Each move keeps the posterior of
 * its half given the other, so the two in turn keep the joint posterior.
 */
#include "example.h"

#include <math.h>

enum {
    BURN_IN = 1000,
    DRAWS = 10000
};

/*
 * Proposes a kind of change and an ordered pair uniformly, and stays put if that is illegal. The
 * change that undoes it is just as likely to be proposed, so the Hastings ratio is 1.
 */
static void structure_move(bgemix_scorer *scorer, bgemix_dag *dag, unsigned short random[3])
{
    int32_t n = bgemix_dag_nodes(dag);
    int32_t change = (int32_t)(3 * erand48(random));
    int32_t from = (int32_t)(n * erand48(random));
    int32_t to = (int32_t)(n * erand48(random));
    int32_t legal = 0;
    if (from != to)
        check(bgemix_dag_change_is_legal(dag, NULL, change, from, to, &legal));
    if (!legal)
        return;
    double log_ratio;
    check(bgemix_scorer_change(scorer, dag, change, from, to, &log_ratio));
    if (erand48(random) < exp(log_ratio))
        check(bgemix_dag_change(dag, change, from, to));
}

/* Hands the graph to the sampler, and its new allocation back to the host's scorer. */
static void allocation_move(bgemix_sampler *sampler, bgemix_scorer *scorer, const bgemix_dag *dag,
                            int32_t *allocation, int64_t rows)
{
    check(bgemix_sampler_set_dag(sampler, dag));
    check(bgemix_sampler_step_allocation(sampler));
    check(bgemix_sampler_allocation(sampler, allocation, rows));
    check(bgemix_scorer_set_allocation(scorer, allocation, rows));
}

int main(int argc, char **argv)
{
    bgemix_dataset *data = read_arguments(argc, argv);
    int32_t n = bgemix_dataset_variables(data);
    int64_t rows = bgemix_dataset_rows(data);
    int32_t *allocation = allocate(rows, sizeof *allocation);
    unsigned short random[3] = {1, 2, 3};

    bgemix_scorer *scorer;
    bgemix_dag *dag;
    bgemix_sampler *sampler;
    bgemix_posterior *posterior;
    check(bgemix_scorer_new(data, NULL, &scorer));
    check(bgemix_dag_new(n, &dag));
    check(bgemix_sampler_new(scorer, dag, NULL, NULL, &sampler));
    check(bgemix_posterior_new(sampler, &posterior));

    for (int round = 0; round < BURN_IN + DRAWS; round++) {
        for (int32_t move = 0; move < 6 * n * n; move++)
            structure_move(scorer, dag, random);
        allocation_move(sampler, scorer, dag, allocation, rows);
        if (round >= BURN_IN)
            check(bgemix_posterior_record(posterior, sampler));
    }
    print_edges(posterior, data);

    bgemix_posterior_free(posterior);
    bgemix_sampler_free(sampler);
    bgemix_dag_free(dag);
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(data);
    free(allocation);
    return 0;
}
