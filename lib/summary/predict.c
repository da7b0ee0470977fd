/* The calls that predict. prediction.c does the work. */
#include "base/arguments.h"
#include "data/dataset.h"
#include "posterior/states.h"
#include "summary/prediction.h"

#include <string.h>

static bgemix_status check_like(const bgemix_dataset *dataset, const bgemix_posterior *posterior)
{
    TRY(bgx_posterior_check_draws(posterior));
    const bgemix_dataset *training = posterior->problem->dataset;
    bool like = dataset->variables == training->variables;
    for (int32_t j = 0; like && j < training->variables; j++)
        like = strcmp(dataset->names[j], training->names[j]) == 0 &&
               dataset->center[j] == training->center[j] && dataset->scale[j] == training->scale[j];
    if (like && dataset->targets && !training->targets)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                        "the new rows have targets, and the training data had none, so the fit "
                        "cannot say what setting a variable does: leave the targets out");
    if (like)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                    "the new rows do not have the training data's variables and transform: make "
                    "them with a bgemix_dataset_*_like() call on that data");
}

bgemix_status bgemix_summary_new_prediction(bgemix_posterior *posterior,
                                            const bgemix_dataset *dataset, int32_t detail,
                                            const bgemix_options *options, bgemix_summary **summary)
{
    NEED(posterior);
    NEED(dataset);
    NEED(summary);
    TRY(bgx_check_index("detail", detail, BGEMIX_PREDICT_MEMBERSHIP + 1));
    TRY(check_like(dataset, posterior));
    bgemix_summary *made = NULL;
    bgemix_status status = bgx_prediction_begin(posterior, dataset, options, detail, &made);
    return bgx_summary_deliver(status, made, summary);
}

bgemix_status bgemix_posterior_predict(bgemix_posterior *posterior, const bgemix_dataset *dataset,
                                       const bgemix_options *options, double *log_densities,
                                       int32_t *clusters, double *probabilities, int64_t length,
                                       double *joint_log_density)
{
    NEED(posterior);
    NEED(dataset);
    TRY(check_like(dataset, posterior));
    if (log_densities || clusters || probabilities)
        TRY(bgx_check_length("the predictions", length, dataset->rows));
    bgemix_summary *summary = NULL;
    int32_t detail = clusters || probabilities ? BGEMIX_PREDICT_CLUSTERS : BGEMIX_PREDICT_DENSITIES;
    bgemix_status status = bgx_prediction_begin(posterior, dataset, options, detail, &summary);
    if (status == BGEMIX_OK) {
        bgx_summary_direct(summary, BGEMIX_SUMMARY_LOG_DENSITY, log_densities, 1, 1);
        summary->results[BGEMIX_SUMMARY_CLUSTER].integers = clusters;
        bgx_summary_direct(summary, BGEMIX_SUMMARY_CLUSTER_PROBABILITY, probabilities, 1, 1);
        bgx_summary_direct(summary, BGEMIX_SUMMARY_JOINT_LOG_DENSITY, joint_log_density, 1, 1);
    }
    return bgx_summary_run(status, summary);
}
