/* One of every handle on a small table, and a digest of all that can be read from them. */
#ifndef TEST_FAILURE_HANDLES_H
#define TEST_FAILURE_HANDLES_H

#include "bgemix.h"

#include <stdbool.h>

enum {
    ROWS = 12,
    NODES = 4
};

struct scenario {
    const char *settings;
    const char *table; /* the text of a file of ROWS rows and the variables a, b, c and d */
};

/* Between them, these reach every model, every sampler, missing cells, categories and threads. */
enum {
    SCENARIOS = 9
};
extern const struct scenario scenarios[SCENARIOS];

struct handles {
    bgemix_options *options;
    bgemix_dataset *dataset;
    bgemix_dag *dag;
    bgemix_graph_prior *prior;
    bgemix_scorer *scorer;
    bgemix_parameters *parameters;
    bgemix_sampler *sampler;
    bgemix_fit *fit;
    bgemix_posterior *posterior;
    bgemix_summary *summary;
    bgemix_comparison *comparison;
};

/* The options, dataset, DAG, prior and scorer. The rest are left NULL. */
struct handles handles_for(const struct scenario *scenario);
void handles_free(struct handles *handles);

bgemix_status run_fit(bgemix_fit *fit);
bgemix_status run_comparison(bgemix_comparison *comparison);

/* Asserts nothing, so that it can run on any thread and in a child. */
uint64_t handles_digest(const struct handles *handles);
uint64_t digest_bytes(uint64_t digest, const void *bytes, int64_t size);

/* The digest of a new fit of `handles`, run to its end, and of its posterior; 0 on failure. */
uint64_t digest_of_new_fit(const struct handles *handles);

#endif
