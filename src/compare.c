#include "cli/message.h"
#include "cli/progress.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "commands.h"
#include "io/input.h"
#include "io/json.h"

#include <math.h>

static const struct flag flags[] = {{"json", FLAG_SWITCH, .help = "Print JSON."}, {0}};

static const char *const models[] = {[BGEMIX_MODEL_TIED] = "tied",
                                     [BGEMIX_MODEL_FULL] = "full",
                                     [BGEMIX_MODEL_HOMOGENEOUS] = "homogeneous"};

static const char *const result_keys[] = {[BGEMIX_RESULT_MEAN_LOG_DENSITY] = "mean_log_density",
                                          [BGEMIX_RESULT_JOINT_LOG_DENSITY] = "joint_log_density",
                                          [BGEMIX_RESULT_DIFFERENCE] = "difference",
                                          [BGEMIX_RESULT_DIFFERENCE_ERROR] = "difference_error",
                                          [BGEMIX_RESULT_CONVERGED_SHARE] = "converged_share"};

struct outcome {
    double results[LENGTH(models)][LENGTH(result_keys)];
    int32_t winner;
    char *verdict;
};

static void advance(bgemix_comparison *comparison)
{
    double start = clock_seconds();
    while (bgemix_comparison_progress(comparison) < 1) {
        check(bgemix_comparison_advance(comparison, SLICE_SECONDS));
        progress_show(bgemix_comparison_progress(comparison), clock_seconds() - start,
                      "three models on each split");
    }
    progress_clear();
}

static struct outcome outcome_of(const bgemix_comparison *comparison)
{
    struct outcome outcome;
    for (int32_t model = 0; model < LENGTH(models); model++) {
        for (int32_t result = 0; result < LENGTH(result_keys); result++) {
            double *value = &outcome.results[model][result];
            if (!is_defined(bgemix_comparison_result(comparison, model, result, value)))
                *value = NAN;
        }
    }
    int64_t size;
    check(bgemix_comparison_verdict(comparison, &outcome.winner, NULL, 0, &size));
    char *words = NEW(char, size);
    check(bgemix_comparison_verdict(comparison, &outcome.winner, words, size, &size));
    outcome.verdict = respell_options(words);
    free(words);
    return outcome;
}

static void print_json(const struct outcome *outcome)
{
    json_t *by_model = json_object();
    for (int model = 0; model < LENGTH(models); model++) {
        json_t *results = json_object();
        for (int result = 0; result < LENGTH(result_keys); result++)
            json_put(results, result_keys[result], json_from_real(outcome->results[model][result]));
        json_put(by_model, models[model], results);
    }
    json_t *root = json_pack("{ss? so so}", "winner",
                             outcome->winner == BGEMIX_NO_WINNER ? NULL : models[outcome->winner],
                             "verdict", json_from_text(outcome->verdict), "models", by_model);
    json_print(stdout, root);
    json_decref(root);
}

static void print_text(const struct outcome *outcome)
{
    printf("Log predictive density per held-out row; higher is better.\n\n"
           "%-12s %10s %12s %11s %10s %10s\n",
           "Model", "mean", "difference", "std. error", "joint", "converged");
    for (int model = 0; model < LENGTH(models); model++) {
        const double *result = outcome->results[model];
        printf("%-12s %10.4f ", models[model], result[BGEMIX_RESULT_MEAN_LOG_DENSITY]);
        if (result[BGEMIX_RESULT_DIFFERENCE] == 0)
            printf("%12s %11s", "best", "");
        else
            printf("%12.4f %11.4f", result[BGEMIX_RESULT_DIFFERENCE],
                   result[BGEMIX_RESULT_DIFFERENCE_ERROR]);
        printf(" %10.4f %9.0f%%\n", result[BGEMIX_RESULT_JOINT_LOG_DENSITY],
               100 * result[BGEMIX_RESULT_CONVERGED_SHARE]);
    }
    printf("\n");
    put_wrapped(stdout, outcome->verdict, 0);
}

static int run(const struct arguments *arguments)
{
    if (setting_is(arguments->options, "labels", "") &&
        (!setting_is(arguments->options, "targets", "") ||
         setting_is(arguments->options, "category_model", "conditional")))
        fail_usage("with --targets or --category-model conditional no groups can be learnt, so the "
                   "mixtures need --labels");
    bgemix_dataset *data = read_data(arguments);
    suggest_fair_prior(arguments, data);
    bgemix_graph_prior *prior = read_graph_prior(arguments, data);
    bgemix_comparison *comparison;
    check(bgemix_comparison_new(data, prior, arguments->options, &comparison));
    advance(comparison);
    struct outcome outcome = outcome_of(comparison);
    if (flag_given(arguments, "json"))
        print_json(&outcome);
    else
        print_text(&outcome);
    free(outcome.verdict);
    bgemix_comparison_free(comparison);
    bgemix_graph_prior_free(prior);
    bgemix_dataset_free(data);
    return EXIT_SUCCESS;
}

const struct command compare_command = {
    .name = "compare",
    .usage = "DATA [FLAGS]",
    .summary = "Choose between tied, full and no mixture by held-out prediction",
    .description = "Fits the three models to part of the rows and predicts the rest, over folds or "
                   "random splits, then names the winner or calls a tie. The flags of the run, "
                   "--max-time included, apply to each of the fits.",
    .examples = "  bgemix compare data.csv\n"
                "  bgemix compare data.csv --splits 20 --training-rows 100 --json\n",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {{"Output", flags}, {"Prior knowledge", knowledge_flags}},
    .options = "reading: model: graph: run: prediction: compare:",
    .except = "model",
    .run = run};
