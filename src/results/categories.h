/* The categories of a fit, and how they shift the variables. */
#ifndef RESULTS_CATEGORIES_H
#define RESULTS_CATEGORIES_H

#include "results/learnt.h"

/* A level beyond the first of its category, which is its reference. */
struct contrast {
    int32_t category, level;
    const char *name, *reference; /* the dataset's own strings */
};

struct categories {
    int32_t count, contrast_count;
    struct contrast *contrasts;
    struct interval
        *shifts; /* contrasts x n, in the data's units; NULL unless the model has them */
};

void categories_gather(struct categories *categories, const bgemix_posterior *posterior,
                       const bgemix_dataset *data, double level);
void categories_release(struct categories *categories);

/* Takes the mean shifts off the m x n values, which leaves each row as if at the first levels. */
void subtract_shifts(const struct categories *categories, const bgemix_dataset *data,
                     double *values);

#endif
