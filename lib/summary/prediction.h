/* The task behind every prediction. */
#ifndef BGX_SUMMARY_PREDICTION_H
#define BGX_SUMMARY_PREDICTION_H

#include "summary/summary.h"

/* As bgx_summary_begin(), for rows that are like the training data, in the `detail` of a
 * BGEMIX_PREDICT_*. */
bgemix_status bgx_prediction_begin(bgemix_posterior *posterior, const bgemix_dataset *dataset,
                                   const bgemix_options *options, int32_t detail,
                                   bgemix_summary **summary);

#endif
