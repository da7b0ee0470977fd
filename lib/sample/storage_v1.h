/* Samplers saved in version 1 of the format. */
#ifndef BGX_SAMPLE_STORAGE_V1_H
#define BGX_SAMPLE_STORAGE_V1_H

#include "state/problem.h"

/* Reads one of this problem, and appends the same in version 2. Only its lengths are checked. */
bgemix_status bgx_migrate_sampler_v1(struct bgx_input *in, const struct bgx_problem *problem,
                                     struct bgx_buffer *out);

#endif
