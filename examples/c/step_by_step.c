/* The four handles, one call at a time: dataset, DAG, scorer and sampler. */
#include "example.h"

enum {
    DRAWS = 4000,
    THINNING = 2
};

static void describe(const bgemix_dataset *data)
{
    printf("rows: %lld\n", (long long)bgemix_dataset_rows(data));
    printf("variables: %d\n", bgemix_dataset_variables(data));
    for (int32_t i = 0; bgemix_dataset_notice(data, i); i++)
        fprintf(stderr, "notice: %s\n", bgemix_dataset_notice(data, i));
}

/* The graph 0 -> 1 -> 2. A refused edit names its cause and changes nothing. */
static bgemix_dag *chain_of_three(int32_t nodes)
{
    bgemix_dag *dag;
    check(bgemix_dag_new(nodes, &dag));
    check(bgemix_dag_add_edge(dag, 0, 1));
    check(bgemix_dag_add_edge(dag, 1, 2));
    if (bgemix_dag_add_edge(dag, 2, 0) == BGEMIX_ERROR_GRAPH)
        printf("refused: %s\n", bgemix_last_error());
    return dag;
}

static void score(bgemix_scorer *scorer, const bgemix_dag *dag)
{
    double whole, local, change;
    const int32_t parents[] = {0};
    check(bgemix_scorer_dag(scorer, dag, &whole));
    check(bgemix_scorer_local(scorer, 1, parents, 1, &local));
    check(bgemix_scorer_change(scorer, dag, BGEMIX_CHANGE_ADD, 0, 2, &change));
    printf("score: %.10f\n", whole);
    printf("node 1 given node 0: %.4f\n", local);
    printf("gain from adding 0 -> 2: %.4f\n", change);
}

static bgemix_posterior *sample(bgemix_sampler *sampler)
{
    bgemix_posterior *posterior;
    check(bgemix_posterior_new(sampler, &posterior));
    check(bgemix_sampler_advance(sampler, bgemix_sampler_burn_in(sampler)));
    for (int draw = 0; draw < DRAWS; draw++) {
        check(bgemix_sampler_advance(sampler, THINNING));
        check(bgemix_posterior_record(posterior, sampler));
    }
    printf("components at the end: %d\n", bgemix_sampler_components(sampler));
    return posterior;
}

int main(int argc, char **argv)
{
    bgemix_dataset *data = read_arguments(argc, argv);
    describe(data);

    bgemix_dag *dag = chain_of_three(bgemix_dataset_variables(data));
    print_dag(dag, data);

    bgemix_options *options;
    check(bgemix_options_new(&options));
    check(bgemix_options_set_string(options, "model", "tied"));
    check(bgemix_options_set_integer(options, "burn_in", 1000));
    check(bgemix_options_set_integer(options, "seed", 7));

    bgemix_scorer *scorer;
    check(bgemix_scorer_new(data, options, &scorer));
    score(scorer, dag);

    bgemix_sampler *sampler;
    check(bgemix_sampler_new(scorer, dag, NULL, options, &sampler));
    bgemix_posterior *posterior = sample(sampler);
    print_edges(posterior, data);

    /* Any order will do. */
    bgemix_dataset_free(data);
    bgemix_dag_free(dag);
    bgemix_options_free(options);
    bgemix_scorer_free(scorer);
    bgemix_sampler_free(sampler);
    bgemix_posterior_free(posterior);
    return 0;
}
