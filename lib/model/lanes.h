/* Parameters laid out for the kernel that weighs a block of rows against all components. */
#ifndef BGX_MODEL_LANES_H
#define BGX_MODEL_LANES_H

#include "model/parameters.h"

/* Starts as {0}. Free `weights` afterwards. */
struct bgx_lanes {
    struct bgx_lane_model model; /* borrows the parameters' graph */
    double *weights;             /* of a block, followed by the other arrays */
    double *distances;
    int64_t capacity;
};

bgemix_status bgx_lanes_pack(struct bgx_lanes *lanes, const bgemix_parameters *parameters);

#endif
