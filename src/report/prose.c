#include "report/prose.h"

#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "io/dataset.h"
#include "io/json.h"
#include "report/svg.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

void put_verdict(FILE *page, const struct results *results)
{
    const char *ending = json_string_value(json_object_get(results->run, "ending"));
    fprintf(page, "<section id=\"verdict\" class=\"%s\">\n<h2>%s</h2>\n<p>",
            results->converged ? "converged" : "unconverged",
            results->converged ? "Converged" : "Not converged");
    /* The heading has said the verdict's first words. */
    const char *opening = results->converged ? "Converged: " : "Not converged: ";
    const char *rest = results->verdict;
    if (strncmp(rest, opening, strlen(opening)) == 0) {
        rest += strlen(opening);
        if (islower((unsigned char)*rest))
            fputc(toupper((unsigned char)*rest++), page);
    }
    put_escaped(page, rest);
    if (ending && strcmp(ending, "interrupted") == 0)
        fputs(" The run was interrupted; --resume continues it.", page);
    if (ending && strcmp(ending, "out_of_time") == 0)
        fputs(" The run reached its time limit; --resume continues it.", page);
    fputs("</p>\n</section>\n", page);
}

void put_misfit(FILE *page, const struct results *results)
{
    if (!results->converged || !results->misfit)
        return;
    fputs("<section id=\"misfit\">\n<h2>Check the model</h2>\n<p>", page);
    put_escaped(page, results->misfit);
    fputs("</p>\n</section>\n", page);
}

void put_findings(FILE *page, const struct results *results)
{
    int64_t directed = 0;
    for (int64_t i = 0; i < results->edge_count; i++)
        directed += results->edges[i].directed;
    fputs("<p class=\"findings\">", page);
    if (results->latent)
        fprintf(page,
                "The rows form <b>%d cluster%s</b>; the most probable number of components is "
                "%" PRId64 " (probability %.2f). ",
                results->cluster_count, plural(results->cluster_count), results->commonest_k,
                results->k_probabilities[results->commonest_k - 1]);
    else if (results->labelled)
        fprintf(page, "The rows were kept in <b>%d known class%s</b>. ", results->cluster_count,
                results->cluster_count == 1 ? "" : "es");
    fprintf(page, "The network has <b>%" PRId64 " edge%s</b> with a probability above %g",
            results->edge_count, plural(results->edge_count), results->threshold);
    if (directed > 0)
        fprintf(page, ", %" PRId64 " with a direction", directed);
    else if (results->edge_count > 0)
        fputs(", none with a clear direction", page);
    fputs(".</p>\n", page);
}

void put_notices(FILE *page, const struct results *results)
{
    json_t *notices = json_from_notices(results->data);
    if (json_array_size(notices) > 0) {
        fputs("<ul class=\"notices\">\n", page);
        for (size_t i = 0; i < json_array_size(notices); i++) {
            fputs("<li>", page);
            put_escaped(page, json_string_value(json_array_get(notices, i)));
            fputs("</li>\n", page);
        }
        fputs("</ul>\n", page);
    }
    json_decref(notices);
}

static const char *mixture_in_words(const bgemix_options *settings)
{
    if (setting_is(settings, "model", "homogeneous"))
        return "one Gaussian Bayesian network";
    if (setting_is(settings, "model", "full"))
        return "a mixture of Gaussian Bayesian networks with one graph, and a mean and a "
               "covariance for each component";
    if (setting_is(settings, "model", "either"))
        return "a mixture of Gaussian Bayesian networks with one graph, a mean for each component, "
               "and at even prior odds one covariance or one for each";
    return "a mixture of Gaussian Bayesian networks with one graph, one covariance and a mean for "
           "each component";
}

/* The departures from the published model. */
static void put_extensions(FILE *page, const struct results *results)
{
    static const char *const hyperparameters[] = {[BGEMIX_LEARNT_ALPHA_MU] = "alpha_mu",
                                                  [BGEMIX_LEARNT_ALPHA_W] = "alpha_w",
                                                  [BGEMIX_LEARNT_PRIOR_SCALE] =
                                                      "the diagonal of T0"};
    int count = 0, said = 0;
    for (int kind = 0; kind < LENGTH(hyperparameters); kind++)
        count += results->learnt.of[kind] != NULL;
    for (int kind = 0; kind < LENGTH(hyperparameters); kind++) {
        if (!results->learnt.of[kind])
            continue;
        said++;
        fprintf(page, "%s%s",
                said == 1      ? "We put a hyperprior on "
                : said < count ? ", "
                               : " and ",
                hyperparameters[kind]);
    }
    if (count > 0)
        fputs(". ", page);
    if (results->learnt.of[BGEMIX_LEARNT_TAIL_DEGREES])
        fputs("Rows had Student-t tails with unknown degrees of freedom, so a missing edge means "
              "independence given a row's weight. ",
              page);
    if (setting_is(results->settings, "ties", "spread"))
        fputs("Any equal values in a column were spread by a little fixed noise. ", page);
    char *price = setting_text(results->settings, "component_price");
    if (results->latent && strcmp(price, "0") != 0)
        fprintf(
            page,
            "The prior charged each further component a price that grows with the rows (rate %s). ",
            price);
    free(price);
}

/* What the experiment knew beside the measurements. */
static void put_design(FILE *page, const struct results *results)
{
    if (results->categories.shifts)
        fputs("Categories could shift the means of the variables (the mean-adjusted BGe of "
              "Grzegorczyk 2025), and the graph and the components are those of the residuals. ",
              page);
    else if (results->categories.count > 0)
        fputs("Categories could be parents of the variables, each of which had a regression for "
              "each configuration of its categories (the conditional linear Gaussian model). ",
              page);
    json_t *targets = json_from_targets(results->data);
    if (json_array_size(targets) > 0)
        fputs("Interventions were taken as hard: each variable was scored on the rows in which it "
              "was not set. ",
              page);
    json_decref(targets);
    if (results->latent && results->classes > 0)
        fprintf(page,
                "Labelled rows were kept in their classes, and the other %" PRId64
                " could join those or form new groups. ",
                unlabelled_rows(results->data));
}

static void put_model(FILE *page, const struct results *results)
{
    const bgemix_options *settings = results->settings;
    fprintf(page, "We modelled %" PRId64 " rows of %d %svariable%s as %s, scored by BGe",
            results->m, results->n,
            setting_is(settings, "standardize", "true") ? "standardized " : "", plural(results->n),
            mixture_in_words(settings));
    fprintf(page,
            " (Grzegorczyk, <i>A BGe score for tied-covariance mixtures of Gaussian Bayesian "
            "networks</i>), under the %s prior on graphs%s. ",
            setting_is(settings, "graph_prior", "fair") ? "fair" : "uniform",
            json_is_true(json_object_get(results->run, "prior_knowledge"))
                ? " and prior knowledge of some edges"
                : "");
    put_extensions(page, results);
    put_design(page, results);
    if (results->labelled)
        fputs("The components were the known classes. ", page);
    else if (results->latent)
        fprintf(page, "The allocation of rows to components was sampled%s. ",
                setting_is(settings, "components", "auto") ? ", and so was their number" : "");
    int64_t missing = bgemix_dataset_missing_cells(results->data);
    if (missing > 0)
        fprintf(page, "Missing cells (%" PRId64 ") were sampled within the chain. ", missing);
}

static double worst_of(const struct results *results, int32_t first, int32_t last,
                       double (*worse)(double, double))
{
    double worst = NAN;
    for (int32_t diagnostic = first; diagnostic <= last; diagnostic++)
        worst = worse(worst, results->diagnostics[diagnostic]);
    return worst;
}

static void put_sampling(FILE *page, const struct results *results)
{
    int32_t chains = bgemix_posterior_chains(results->posterior);
    double evidence;
    if (is_defined(bgemix_posterior_log_evidence(results->posterior, &evidence))) {
        fprintf(page,
                "bgemix %s summed over all graphs exactly (log evidence %.2f), and drew "
                "independent graphs for the probabilities of equivalence classes. ",
                bgemix_version_string(), evidence);
        return;
    }
    fprintf(page, "bgemix %s ran %d Markov chain%s%s and kept %" PRId64 " draws. ",
            bgemix_version_string(), chains, plural(chains),
            setting_is(results->settings, "sampler", "paper") ? " of the published sampler" : "",
            bgemix_posterior_draws(results->posterior));
    double rhat = worst_of(results, BGEMIX_DIAGNOSTIC_RHAT_LOG_POSTERIOR,
                           BGEMIX_DIAGNOSTIC_RHAT_EDGE_COUNT, fmax);
    double size = worst_of(results, BGEMIX_DIAGNOSTIC_ESS_LOG_POSTERIOR,
                           BGEMIX_DIAGNOSTIC_ESS_EDGE_COUNT, fmin);
    rhat = fmax(rhat, results->diagnostics[BGEMIX_DIAGNOSTIC_RHAT_LEARNT]);
    size = fmin(size, results->diagnostics[BGEMIX_DIAGNOSTIC_ESS_LEARNT]);
    double gap = results->diagnostics[BGEMIX_DIAGNOSTIC_EDGE_DISAGREEMENT];
    if (isfinite(rhat) && isfinite(size))
        fprintf(page, "The largest R-hat was %.3f and the smallest effective sample size %.0f. ",
                rhat, size);
    if (isfinite(gap))
        fprintf(page, "The chains differed by at most %.3f in the probability of an edge. ", gap);
}

void put_methods(FILE *page, const struct results *results)
{
    fputs("<p>", page);
    put_model(page, results);
    put_sampling(page, results);
    fprintf(page,
            "Edge probabilities are those of the graph's equivalence class (CPDAG).%s%s</p>\n",
            results->converged ? "" : " <b>The run did not pass its convergence checks.</b>",
            results->misfit ? " <b>The residuals did not pass the checks of the model.</b>" : "");
}
