/* An exact draw of one node's parameters. Nodes are independent a posteriori, and each is a
 * conjugate regression that its family's factor L D L' solves. */
#ifndef BGX_MODEL_REGRESSION_H
#define BGX_MODEL_REGRESSION_H

#include "model/parameters.h"
#include "score/family.h"

/* For every group and component. The family lists the node's parents in ascending order. */
void bgx_draw_node(bgemix_parameters *parameters, const struct bgx_family *family,
                   struct bgx_random *random);

/* Under a shared matrix, sets the node's coefficients and precision to their posterior means. */
void bgx_estimate_node(bgemix_parameters *parameters, const struct bgx_family *family);

#endif
