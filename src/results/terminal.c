#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "results/files.h"
#include "results/results.h"

#include <inttypes.h>
#include <unistd.h>

enum {
    MOST_LINES = 12, /* of any one list */
    MOST_OUTLIERS_NAMED = 5,
    WIDEST_NAME = 30,
    BAR_LENGTH = 30
};

static void print_heading(const struct results *results)
{
    char *model = model_title(results);
    char *sampler = setting_text(results->settings, "sampler");
    int32_t chains = bgemix_posterior_chains(results->posterior);
    int64_t draws = bgemix_posterior_draws(results->posterior);
    printf("%" PRId64 " rows, %d variable%s; %s; %s sampler, %d chain%s, %" PRId64 " draw%s",
           results->m, results->n, plural(results->n), model, sampler, chains, plural(chains),
           draws, plural(draws));
    const json_t *seconds = json_object_get(results->run, "seconds");
    if (seconds)
        printf(", %.1f s", json_number_value(seconds));
    printf("\n\n");
    bool warning_follows = !results->converged && isatty(STDOUT_FILENO) && isatty(STDERR_FILENO);
    put_wrapped(stdout,
                warning_follows ? "Not converged: see the warning below." : results->verdict, 0);
    double evidence;
    if (is_defined(bgemix_posterior_log_evidence(results->posterior, &evidence)))
        printf("Log evidence: %.4f\n", evidence);
    if (results->converged && results->misfit) {
        putchar('\n');
        put_wrapped(stdout, results->misfit, 0);
    }
    free(sampler);
    free(model);
}

static void print_clusters(const struct results *results)
{
    int shown = MIN(results->cluster_count, MOST_LINES), width = 7;
    for (int k = 0; k < shown; k++)
        width = MAX(width, MIN(printable_width(results->clusters[k].name), WIDEST_NAME));
    printf("\n%-*s %9s%s\n", width + 2, results->labelled ? "Classes" : "Clusters", "rows",
           results->labelled ? "" : "  mean probability");
    for (int k = 0; k < shown; k++) {
        printf("  ");
        put_padded(stdout, results->clusters[k].name, width);
        printf(" %9" PRId64, results->clusters[k].size);
        if (!results->labelled)
            printf("  %.2f", results->clusters[k].certainty);
        printf("\n");
    }
    if (shown < results->cluster_count)
        printf("  and %d more in " CLUSTERS_FILE "\n", results->cluster_count - shown);
}

static void explain_commonest_k(const struct results *results)
{
    char *text = format(
        "P(K) peaks at %" PRId64 " beside %d cluster%s because %s.", results->commonest_k,
        results->cluster_count, plural(results->cluster_count),
        results->commonest_k > results->cluster_count
            ? "a draw often has a small extra component of a few rows, different rows each time, "
              "that no single partition keeps"
            : "draws often join groups of rows, different ones each time, that the best single "
              "partition keeps apart");
    printf("  ");
    put_wrapped(stdout, text, 2);
    free(text);
}

static void print_components(const struct results *results)
{
    printf("\nNumber of components, P(K)\n");
    for (int64_t k = 1; k <= results->largest_k; k++) {
        double probability = results->k_probabilities[k - 1];
        if (probability < 0.005)
            continue;
        printf("  K = %-3" PRId64 " %.2f  ", k, probability);
        for (int i = 0; i < probability * BAR_LENGTH; i++)
            putchar('#');
        putchar('\n');
    }
    if (results->commonest_k != results->cluster_count)
        explain_commonest_k(results);
}

static void print_outliers(const struct learnt *learnt)
{
    if (learnt->outlier_count == 0) {
        printf("  No row is an outlier, with a weight below %g.\n", OUTLIER_WEIGHT);
        return;
    }
    printf("  %" PRId64 " outlier%s with a weight below %g (all weights are in " CLUSTERS_FILE
           "):\n",
           learnt->outlier_count, plural(learnt->outlier_count), OUTLIER_WEIGHT);
    for (int64_t i = 0; i < MIN(learnt->outlier_count, MOST_OUTLIERS_NAMED); i++)
        printf("    row %-8" PRId64 " %.2g\n", learnt->outliers[i].number,
               learnt->of[BGEMIX_LEARNT_ROW_WEIGHT][learnt->outliers[i].row].mean);
}

static void print_learnt(const struct results *results)
{
    const struct learnt *learnt = &results->learnt;
    printf("\nLearnt from the data (mean and %g%% interval)\n", 100 * results->level);
    char *model = learnt_model_in_words(learnt, results->cluster_count);
    if (model)
        printf("  %s\n", model);
    free(model);
    for (int i = 0; i < LENGTH(learnt_names); i++) {
        const struct interval *value = learnt->of[learnt_names[i].kind];
        if (value)
            printf("  %-40s %8.3g  (%.3g to %.3g)\n", learnt_names[i].title, value->mean,
                   value->lower, value->upper);
    }
    if (learnt->of[BGEMIX_LEARNT_PRIOR_SCALE])
        printf("  The prior scale of each variable is in " SUMMARY_FILE ".\n");
    if (learnt->of[BGEMIX_LEARNT_ROW_WEIGHT])
        print_outliers(learnt);
}

/* The edges from the variables, or those from the categories. Returns whether there are any. */
static bool print_edges(const struct results *results, bool from_categories, const char *heading)
{
    const struct edge *shown[MOST_LINES];
    int64_t count = 0;
    int width = 0;
    for (const struct edge *edge = results->edges; edge < results->edges + results->edge_count;
         edge++) {
        if ((edge->from >= results->n) != from_categories || ++count > MOST_LINES)
            continue;
        shown[count - 1] = edge;
        width = MAX(width, MIN(printable_width(results->names[edge->from]), WIDEST_NAME));
    }
    if (count > 0)
        printf("\n%s\n", heading);
    for (int i = 0; i < MIN(count, MOST_LINES); i++) {
        printf("  %.2f  ", shown[i]->probability);
        put_padded(stdout, results->names[shown[i]->from], width);
        printf(shown[i]->directed ? " -> " : " -- ");
        put_padded(stdout, results->names[shown[i]->to], 0);
        puts(shown[i]->doubt == BGEMIX_DOUBT_NONE   ? ""
             : shown[i]->doubt == BGEMIX_DOUBT_EDGE ? "  (in doubt)"
                                                    : "  (direction in doubt)");
    }
    if (count > MOST_LINES)
        printf("  and %" PRId64 " more above %g\n", count - MOST_LINES, results->threshold);
    return count > 0;
}

static void print_network(const struct results *results)
{
    const char *acting = results->categories.shifts
                             ? "Categories that shift a variable (by how much is in " SHIFTS_FILE
                               ")"
                             : "Categories that act on a variable";
    if (results->categories.count > 0 && !print_edges(results, true, acting))
        printf("\nNo category acts on a variable with a probability above %g.\n",
               results->threshold);
    if (!print_edges(results, false, "Strongest edges (-- where the direction is open)"))
        printf("\nNo edge %shas a probability above %g.\n",
               results->categories.count > 0 ? "between variables " : "", results->threshold);
}

void print_results(const struct results *results)
{
    print_heading(results);
    if (results->latent || results->labelled)
        print_clusters(results);
    if (results->latent)
        print_components(results);
    if (results->learnt.any)
        print_learnt(results);
    print_network(results);
    if (pairs_in_doubt(&results->doubts) > 0)
        printf("  What the chains agree on, and what is in doubt, is in " EDGE_AGREEMENT_FILE
               ".\n");
}
