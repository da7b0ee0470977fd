/* What a finished comparison's scores say. */
#include "base/arguments.h"
#include "base/buffer.h"
#include "base/memory.h"
#include "base/number.h"
#include "comparison/comparison.h"
#include "data/dataset.h"

#include <inttypes.h>
#include <math.h>

/* A lead is clear if it passes both. The second is there because a mixture that settles on one
 * component is the homogeneous model, and then the difference and its error are both mere noise. */
#define CLEAR_ERRORS 2.0
#define CLEAR_TOTAL 4.0

/* One wild row can swell the error until every lead is a tie. It is named when it holds this share
 * of the sum of squares. */
#define OUTLIER_SHARE 0.8

static const char *const model_names[BGX_MODELS] = {[BGEMIX_MODEL_TIED] = "tied",
                                                    [BGEMIX_MODEL_FULL] = "full",
                                                    [BGEMIX_MODEL_HOMOGENEOUS] = "homogeneous"};

/* Welford's running moments. The root is kept, since an outlier's square could overflow. */
struct moments {
    double count, mean, root_sum_of_squares;
};

static void add_value(struct moments *moments, double value)
{
    double step = value - moments->mean;
    moments->mean += step / ++moments->count;
    moments->root_sum_of_squares =
        hypot(moments->root_sum_of_squares, step * sqrt(1 - 1 / moments->count));
}

static double standard_deviation(struct moments moments)
{
    return moments.count > 1 ? moments.root_sum_of_squares / sqrt(moments.count - 1) : 0;
}

/* The rows held out, over all splits. */
static double predictions(const bgemix_comparison *comparison)
{
    double count = 0;
    for (int32_t row = 0; row < comparison->splits.rows; row++)
        count += comparison->times_held_out[row];
    return count;
}

static double mean_log_density(const bgemix_comparison *comparison, int32_t model)
{
    double count = predictions(comparison), mean = 0;
    for (int32_t row = 0; row < comparison->splits.rows; row++)
        mean += comparison->scores[model].row_sum[row] / count;
    return mean;
}

/* Of models that are exactly level, the simplest. */
static int32_t leader(const bgemix_comparison *comparison)
{
    int32_t best = BGEMIX_MODEL_HOMOGENEOUS;
    for (int32_t model = BGEMIX_MODEL_TIED; model <= BGEMIX_MODEL_FULL; model++)
        if (mean_log_density(comparison, model) > mean_log_density(comparison, best))
            best = model;
    return best;
}

struct difference {
    double mean, error;
    bool clear;
    int32_t outlier; /* the row that holds nearly all of the spread over rows, or -1 */
};

static double row_difference(const bgemix_comparison *comparison, int32_t model, int32_t other,
                             int32_t row)
{
    return (comparison->scores[model].row_sum[row] - comparison->scores[other].row_sum[row]) /
           comparison->times_held_out[row];
}

static int32_t find_outlier(const bgemix_comparison *comparison, int32_t model, int32_t other,
                            struct moments rows)
{
    double limit = sqrt(OUTLIER_SHARE) * rows.root_sum_of_squares;
    for (int32_t row = 0; row < comparison->splits.rows; row++)
        if (comparison->times_held_out[row] > 0 &&
            fabs(row_difference(comparison, model, other, row) - rows.mean) >
                fmax(limit, CLEAR_TOTAL))
            return row;
    return -1;
}

/* The spread over rows misses the luck of the training set. The spread over splits includes it,
 * once widened for their shared rows (Nadeau and Bengio 2003), but rests on few numbers. So the
 * error is the larger of the two. A row counts once however often it was held out. */
static struct difference difference(const bgemix_comparison *comparison, int32_t model,
                                    int32_t other)
{
    const struct bgx_held_out_scores *a = &comparison->scores[model];
    const struct bgx_held_out_scores *b = &comparison->scores[other];
    struct moments rows = {0}, splits = {0};
    for (int32_t row = 0; row < comparison->splits.rows; row++)
        if (comparison->times_held_out[row] > 0)
            add_value(&rows, row_difference(comparison, model, other, row));
    for (int32_t split = 0; split < comparison->splits.count; split++)
        add_value(&splits, a->split_mean[split] - b->split_mean[split]);
    double test_rows = predictions(comparison) / splits.count;
    double overlap = test_rows / (comparison->splits.rows - test_rows);

    double mean = mean_log_density(comparison, model) - mean_log_density(comparison, other);
    double error = fmax(standard_deviation(rows) / sqrt(rows.count),
                        standard_deviation(splits) * sqrt(1 / splits.count + overlap));
    bool clear = fabs(mean) > CLEAR_ERRORS * error && fabs(mean) * rows.count > CLEAR_TOTAL;
    return (struct difference){mean, error, clear, find_outlier(comparison, model, other, rows)};
}

static bgemix_status check_finished(const bgemix_comparison *comparison)
{
    if (comparison->fits_done == bgx_comparison_fits(comparison))
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the comparison has not finished");
}

bgemix_status bgemix_comparison_result(const bgemix_comparison *comparison, int32_t model,
                                       int32_t result, double *value)
{
    NEED(comparison);
    NEED(value);
    TRY(bgx_check_index("model", model, BGX_MODELS));
    TRY(bgx_check_index("result", result, BGEMIX_RESULT_CONVERGED_SHARE + 1));
    TRY(check_finished(comparison));
    struct difference behind = difference(comparison, model, leader(comparison));
    double splits = comparison->splits.count;
    const double results[] = {
        [BGEMIX_RESULT_MEAN_LOG_DENSITY] = mean_log_density(comparison, model),
        [BGEMIX_RESULT_JOINT_LOG_DENSITY] = comparison->scores[model].joint_sum / splits,
        [BGEMIX_RESULT_DIFFERENCE] = behind.mean,
        [BGEMIX_RESULT_DIFFERENCE_ERROR] = behind.error,
        [BGEMIX_RESULT_CONVERGED_SHARE] = comparison->scores[model].converged / splits,
    };
    *value = results[result];
    return BGEMIX_OK;
}

/* `level` marks the models that the leader does not clearly beat, itself among them. */
static const char *conclusion(const bool level[BGX_MODELS], int32_t winner)
{
    if (winner == BGEMIX_MODEL_HOMOGENEOUS)
        return "The homogeneous model predicts best, so no mixture is needed.";
    if (level[BGEMIX_MODEL_HOMOGENEOUS])
        return "It is a tie: no mixture predicts clearly better than the homogeneous model, so no "
               "mixture is needed.";
    if (winner == BGEMIX_NO_WINNER)
        return "It is a tie between the tied and full models, and the homogeneous one is clearly "
               "behind. Use tied, the simpler mixture.";
    return winner == BGEMIX_MODEL_TIED ? "The tied model predicts best."
                                       : "The full model predicts best.";
}

static void describe_leads(struct bgx_buffer *text, const bgemix_comparison *comparison,
                           int32_t best)
{
    bgx_buffer_print(text, " In log density per held-out row, %s leads", model_names[best]);
    const char *joint = "";
    int32_t outlier = -1;
    for (int32_t model = 0; model < BGX_MODELS; model++) {
        if (model == best)
            continue;
        struct difference lead = difference(comparison, best, model);
        bgx_buffer_print(text, "%s %s by %s (standard error %s)", joint, model_names[model],
                         bgx_format_real(lead.mean, 3).text, bgx_format_real(lead.error, 2).text);
        joint = " and";
        outlier = lead.clear ? outlier : MAX(outlier, lead.outlier);
    }
    bgx_buffer_print(text, ".");
    if (outlier >= 0)
        bgx_buffer_print(text,
                         " Row %" PRId32
                         " (counting from 1) causes most of the error, and may hide "
                         "a real difference: check its values.",
                         comparison->dataset->source_rows[outlier] + 1);
}

static void describe_fits(struct bgx_buffer *text, const bgemix_comparison *comparison)
{
    int64_t fits = bgx_comparison_fits(comparison), unconverged = fits, out_of_time = 0;
    for (int32_t model = 0; model < BGX_MODELS; model++) {
        unconverged -= comparison->scores[model].converged;
        out_of_time += comparison->scores[model].out_of_time;
    }
    if (out_of_time > 0)
        bgx_buffer_print(text,
                         " %" PRId64 " of the %" PRId64 " fits ran out of time: raise `max_time`.",
                         out_of_time, fits);
    else if (unconverged > 0)
        bgx_buffer_print(text,
                         " %" PRId64 " of the %" PRId64 " fits stopped before their chains agreed: "
                         "raise `iterations` to confirm a close result.",
                         unconverged, fits);
}

bgemix_status bgemix_comparison_verdict(const bgemix_comparison *comparison, int32_t *winner,
                                        char *buffer, int64_t capacity, int64_t *size)
{
    NEED(comparison);
    NEED(winner);
    TRY(check_finished(comparison));
    int32_t best = leader(comparison), level_count = 0;
    bool level[BGX_MODELS];
    for (int32_t model = 0; model < BGX_MODELS; model++) {
        level[model] = !difference(comparison, best, model).clear;
        level_count += level[model];
    }
    *winner = level_count == 1 ? best : BGEMIX_NO_WINNER;
    if (!buffer && !size)
        return BGEMIX_OK;
    struct bgx_buffer text = {0};
    bgx_buffer_print(&text, "%s", conclusion(level, *winner));
    describe_leads(&text, comparison, best);
    describe_fits(&text, comparison);
    return bgx_buffer_deliver_text(&text, buffer, capacity, size);
}
