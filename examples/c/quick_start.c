/* Fits the CSV file named on the command line, and prints its edge probabilities. */
#include <bgemix.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    bgemix_dataset *data = NULL;
    bgemix_scorer *scorer = NULL;
    bgemix_fit *fit = NULL;
    bgemix_posterior *posterior = NULL;
    int failed = bgemix_dataset_read(argc > 1 ? argv[1] : "iris.csv", NULL, &data) ||
                 bgemix_scorer_new(data, NULL, &scorer) || bgemix_fit_new(scorer, NULL, NULL, &fit);
    while (!failed && bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING)
        failed = bgemix_fit_advance(fit, 1.0); /* a second at a time */

    int n = bgemix_dataset_variables(data);
    double *edges = calloc((size_t)n * (size_t)n + 1, sizeof *edges);
    failed = failed || bgemix_fit_posterior(fit, &posterior) ||
             bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG, edges, n, n, n, 1);
    if (failed)
        fprintf(stderr, "%s\n", bgemix_last_error());
    for (int i = 0; !failed && i < n; i++)
        for (int j = 0; j < n; j++)
            printf("%s,%s,%.4f\n", bgemix_dataset_variable_name(data, i),
                   bgemix_dataset_variable_name(data, j), edges[i * n + j]);
    free(edges);
    bgemix_posterior_free(posterior);
    bgemix_fit_free(fit);
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(data);
    return failed;
}
