/* How far groups of residuals are from Gaussian, and from sharing one variance. */
#ifndef BGX_DIAGNOSTICS_SHAPE_H
#define BGX_DIAGNOSTICS_SHAPE_H

#include <stdbool.h>
#include <stdint.h>

enum {
    BGX_SMALLEST_GROUP = 5 /* fewer values have no shape to speak of */
};

struct bgx_groups {
    int32_t count;
    int32_t *start;  /* of each group in the arrays below, and of their end */
    double *values;  /* with mean 0 in each group */
    double *blurred; /* the same with Gaussian noise added, which is what is measured */
};

static inline int32_t bgx_group_size(const struct bgx_groups *groups, int32_t group)
{
    return groups->start[group + 1] - groups->start[group];
}

/* For Gaussian groups the size is near 0, and the score about standard normal. */
struct bgx_departure {
    double size, score;
};

struct bgx_shape {
    struct bgx_departure skew;   /* the mean of z |z|: about a quarter of a slight skewness */
    struct bgx_departure tails;  /* how far the mean of |z| falls short of a Gaussian's */
    struct bgx_departure spread; /* about the standard deviation of the groups' log sd */
};

/* With `may_be_joined`, spread leaves out the groups that joining clusters could explain. */
struct bgx_shape bgx_shape_of(const struct bgx_groups *groups, bool may_be_joined);

#endif
