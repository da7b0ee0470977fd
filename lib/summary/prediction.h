/* The task behind every prediction. */
#ifndef BGX_SUMMARY_PREDICTION_H
#define BGX_SUMMARY_PREDICTION_H

#include "summary/summary.h"

/* As bgx_summary_begin(), for rows that are like the training data. Without clusters it has the
 * densities alone, and needs no point partition. */
bgemix_status bgx_prediction_begin(bgemix_posterior *posterior, const bgemix_dataset *dataset,
                                   const bgemix_options *options, bool with_clusters,
                                   bgemix_summary **summary);

#endif
