#include "support/joined.h"

#include "support/check.h"
#include "support/dense.h"
#include "support/fitting.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    ROWS = 2000,
    MOST_IN_BLOCK = 16
};

const struct block_recipe hard_blocks[HARD_BLOCKS] = {{8, 4.5, 120}, {12, 6, 86},  {8, 4.5, 154},
                                                      {12, 6, 105},  {8, 4.5, 75}, {12, 6, 122}};

static bgemix_posterior *fit_of(const bgemix_dataset *dataset, const bgemix_graph_prior *prior,
                                const char *settings)
{
    char all[256];
    (void)snprintf(all, sizeof all, "model=homogeneous threads=2 %s", settings);
    bgemix_options *options = options_from(all);
    bgemix_scorer *scorer;
    bgemix_fit *fit;
    OK(bgemix_scorer_new(dataset, options, &scorer));
    OK(bgemix_fit_new(scorer, prior, options, &fit));
    bgemix_scorer_free(scorer);
    bgemix_options_free(options);
    return finish_fit(fit, INFINITY);
}

/* Draws a block into its columns, and finds its exact edges. */
static void add_block(struct joined *joined, double *values, const int32_t *columns,
                      struct block_recipe recipe)
{
    int32_t size = recipe.variables, n = joined->n;
    struct bgx_random random = bgx_random_seeded(recipe.seed, 1, 0);
    double *own = test_calloc((size_t)ROWS * MOST_IN_BLOCK, sizeof *own),
           edges[MOST_IN_BLOCK * MOST_IN_BLOCK];
    bgemix_dataset *dataset;
    draw_dense_rows(values, ROWS, n, columns, size, recipe.degree, &random, NULL);
    for (int32_t cell = 0; cell < ROWS * size; cell++)
        own[cell] = values[cell / size * n + columns[cell % size]];
    OK(bgemix_dataset_new(own, ROWS, size, size, 1, NULL, NULL, NULL, 0, NULL, &dataset));
    bgemix_posterior *posterior = fit_of(dataset, NULL, "sampler=exact iterations=12000");
    for (int32_t kind = BGEMIX_EDGES_CPDAG; kind <= BGEMIX_EDGES_DAG; kind++) {
        OK(bgemix_posterior_edges(posterior, kind, edges, size, size, size, 1));
        for (int32_t pair = 0; pair < size * size; pair++)
            joined->exact[kind][columns[pair / size] * n + columns[pair % size]] = edges[pair];
    }
    bgemix_posterior_free(posterior);
    bgemix_dataset_free(dataset);
    test_free(own);
}

struct joined joined_new(const struct block_recipe *recipes, int32_t count)
{
    struct joined joined = {0};
    for (int32_t block = 0; block < count; block++)
        joined.n += recipes[block].variables;
    int32_t n = joined.n, *columns = test_calloc(2 * (size_t)n, sizeof *columns),
            *owner = columns + n;
    double *values = test_calloc(ROWS * (size_t)n, sizeof *values);
    joined.exact[0] = test_calloc(2 * (size_t)n * (size_t)n, sizeof(double));
    joined.exact[1] = joined.exact[0] + (int64_t)n * n;
    struct bgx_random random = bgx_random_seeded(n, 2, 0);
    for (int32_t i = 0; i < n; i++)
        columns[i] = i;
    bgx_random_shuffle(&random, columns, n);
    for (int32_t block = 0, first = 0; block < count; first += recipes[block++].variables) {
        add_block(&joined, values, columns + first, recipes[block]);
        for (int32_t i = 0; i < recipes[block].variables; i++)
            owner[columns[first + i]] = block;
    }
    OK(bgemix_dataset_new(values, ROWS, n, n, 1, NULL, NULL, NULL, 0, NULL, &joined.dataset));
    OK(bgemix_graph_prior_new(joined.dataset, NULL, &joined.prior));
    for (int32_t pair = 0; pair < n * n; pair++)
        if (owner[pair / n] != owner[pair % n])
            OK(bgemix_graph_prior_forbid(joined.prior, pair / n, pair % n));
    test_free(values);
    test_free(columns);
    return joined;
}

void joined_release(struct joined *joined)
{
    bgemix_graph_prior_free(joined->prior);
    bgemix_dataset_free(joined->dataset);
    test_free(joined->exact[0]);
}

bgemix_posterior *joined_fit(const struct joined *joined, const char *settings)
{
    return fit_of(joined->dataset, joined->prior, settings);
}

double joined_error(const struct joined *joined, const bgemix_posterior *posterior)
{
    int32_t n = joined->n;
    double *edges = test_calloc((size_t)n * (size_t)n, sizeof *edges), largest = 0;
    for (int32_t kind = BGEMIX_EDGES_CPDAG; kind <= BGEMIX_EDGES_DAG; kind++) {
        OK(bgemix_posterior_edges(posterior, kind, edges, n, n, n, 1));
        for (int32_t pair = 0; pair < n * n; pair++)
            largest = fmax(largest, fabs(edges[pair] - joined->exact[kind][pair]));
    }
    test_free(edges);
    return largest;
}
