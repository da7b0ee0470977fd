/* Slow work on a posterior, done in slices under the progress bar. */
#ifndef RESULTS_TASK_H
#define RESULTS_TASK_H

#include "bgemix.h"

#include <stdbool.h>

struct task {
    const char *title;
    bool optional;     /* after a signal it is given up, unless it is quick */
    int64_t parts;     /* of equal weight on the bar */
    int64_t part;      /* the one in hand */
    double start, due; /* `due` is the next time to redraw */
};

/* A task of one part that must be done, or one of several that may be given up. */
struct task needed_task(const char *title);
struct task optional_task(const char *title, int64_t parts);

/* Shows that `share` of the part in hand is done. Returns false if the task is to be given up. */
bool task_goes_on(struct task *task, double share);

/* Runs a summary to its end as the next part, and clears the bar after the last part. Returns
 * false if the task gave up. */
bool task_run(struct task *task, bgemix_summary *summary);

/* Finds the point partition, which the posterior then keeps. */
void find_clusters(bgemix_posterior *posterior);

/* A new matrix, in C order, of a summary that has ended. */
double *summary_matrix(const bgemix_summary *summary, int32_t result, int64_t rows,
                       int64_t columns);

/* A new matrix of the co-allocation of `count` rows, as the next part; NULL if the task gave up. */
double *coallocation_of(struct task *task, const bgemix_posterior *posterior, const int64_t *rows,
                        int64_t count);

#endif
