/* Datasets to test on, with the handles made from them. */
#ifndef TEST_SUPPORT_PROBLEM_H
#define TEST_SUPPORT_PROBLEM_H

#include "base/random.h"
#include "support/check.h"

/* The handles that most tests need, all made with one set of options. */
struct problem {
    bgemix_options *options;
    bgemix_dataset *dataset;
    bgemix_scorer *scorer;
    bgemix_graph_prior *prior;
    bgemix_dag *dag; /* empty */
    int32_t n, m;
};

/* From a file, and settings as options_from() takes them. */
struct problem problem_from_file(const char *path, const char *settings);

/* The same from the text of a table. */
struct problem problem_from_text(const char *text, const char *settings);

/* Takes over a dataset. */
struct problem problem_from_dataset(bgemix_dataset *dataset, const char *settings);

/* From a dense m x n matrix, with `classes` labels unless they are NULL. */
struct problem problem_from_values(const double *values, int32_t m, int32_t n,
                                   const int32_t *labels, int32_t classes, const char *settings);

/* From the paper's generator, with its labels if `labelled`. */
struct problem problem_simulated(int32_t m, int32_t n, int32_t components, bool labelled,
                                 const char *settings);

void problem_free(struct problem *problem);

bgemix_sampler *problem_sampler(const struct problem *problem);

#endif
