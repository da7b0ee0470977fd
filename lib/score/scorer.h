/* The scorer as the layers above the sampler see it. */
#ifndef BGX_SCORE_SCORER_H
#define BGX_SCORE_SCORER_H

#include "base/bytes.h"
#include "bgemix/scorer.h"

const bgemix_dataset *bgx_scorer_dataset(const bgemix_scorer *scorer);

/* A BGEMIX_MODEL_*. */
int32_t bgx_scorer_model(const bgemix_scorer *scorer);

/* The component of each row, valid until the scorer changes. */
const int32_t *bgx_scorer_allocation(const bgemix_scorer *scorer);

/* The values that stand in for the dataset's missing cells, in its order and on its scale. */
void bgx_scorer_imputed(const bgemix_scorer *scorer, double *imputed);

/* Sets the allocation, which is checked, and the finite stand-ins unless NULL. O(m n^2). */
bgemix_status bgx_scorer_set_state(bgemix_scorer *scorer, const int32_t *allocation,
                                   const double *imputed);

/* As bgemix_scorer_subset(), with no checks. */
bgemix_status bgx_scorer_subset(bgemix_scorer *scorer, const int32_t *nodes, int32_t count,
                                double *log_score);

/* The model and its hyperparameters, without the data or the state. Reading gives a scorer at the
 * dataset's labels, or at one component. */
void bgx_scorer_put_model(struct bgx_buffer *out, const bgemix_scorer *scorer);
bgemix_status bgx_scorer_get_model(struct bgx_input *in, const bgemix_dataset *dataset,
                                   bgemix_scorer **scorer);

#endif
