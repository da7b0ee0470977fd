/* Prediction as the comparison of models uses it. */
#ifndef BGX_SUMMARY_PREDICT_H
#define BGX_SUMMARY_PREDICT_H

#include "bgemix/summary.h"

/* As bgemix_summary_new_prediction(), with the densities alone, which need no point partition. */
bgemix_status bgx_summary_new_densities(bgemix_posterior *posterior, const bgemix_dataset *dataset,
                                        const bgemix_options *options, bgemix_summary **summary);

#endif
