#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "io/json.h"
#include "results/results.h"

#include <inttypes.h>
#include <string.h>

static json_t *typed_setting(const bgemix_options *settings, int32_t option)
{
    const char *type = bgemix_options_describe(option, BGEMIX_OPTION_TYPE);
    char *text = setting_text(settings, bgemix_options_describe(option, BGEMIX_OPTION_NAME));
    bool settled = !is_listed(text, "auto learn", ' ');
    json_t *value = !strcmp(type, "boolean")              ? json_boolean(!strcmp(text, "true"))
                    : !strcmp(type, "integer") && settled ? json_integer(strtoll(text, NULL, 10))
                    : !strcmp(type, "real") && settled    ? json_from_real(strtod(text, NULL))
                                                          : json_from_text(text);
    free(text);
    return value;
}

/* A posterior does not record what cannot change its draws: the run tells that. */
json_t *settings_of(const struct results *results)
{
    json_t *settings = json_object();
    const char *name;
    for (int32_t i = 0; (name = bgemix_options_describe(i, BGEMIX_OPTION_NAME)); i++) {
        json_t *of_run = json_object_get(results->run, name);
        if (of_run)
            json_put(settings, name, json_incref(of_run));
        else if (!is_listed(name, "threads max_time", ' ') &&
                 strcmp(bgemix_options_describe(i, BGEMIX_OPTION_GROUP), "compare") != 0)
            json_put(settings, name, typed_setting(results->settings, i));
    }
    return settings;
}

static json_t *components_of(const struct results *results)
{
    json_t *components = json_object();
    for (int64_t k = 1; k <= results->largest_k; k++) {
        char key[24];
        snprintf(key, sizeof key, "%" PRId64, k);
        if (results->k_probabilities[k - 1] > 0)
            json_put(components, key, json_from_real(results->k_probabilities[k - 1]));
    }
    return components;
}

static json_t *clusters_of(const struct results *results)
{
    json_t *clusters = json_array();
    for (int32_t k = 0; k < results->cluster_count; k++) {
        const struct cluster *cluster = &results->clusters[k];
        json_array_append_new(
            clusters, json_pack("{si so sI so}", "cluster", k + 1, "label",
                                k < results->classes ? json_from_text(cluster->name) : json_null(),
                                "rows", (json_int_t)cluster->size, "mean_probability",
                                json_from_real(cluster->certainty)));
    }
    return clusters;
}

static json_t *diagnostics_of(const struct results *results)
{
    json_t *diagnostics = json_object(), *moves = json_object();
    for (int32_t i = 0; i < LENGTH(diagnostic_names); i++)
        json_put(diagnostics, diagnostic_names[i].key, json_from_real(results->diagnostics[i]));
    const char *move;
    int64_t proposed, accepted;
    for (int32_t i = 0;
         (move = bgemix_posterior_move_counts(results->posterior, i, &proposed, &accepted)); i++)
        if (proposed > 0)
            json_put(moves, move,
                     json_pack("{sI sI sf}", "proposed", (json_int_t)proposed, "accepted",
                               (json_int_t)accepted, "acceptance_rate",
                               (double)accepted / (double)proposed));
    json_put(diagnostics, "moves", moves);
    return diagnostics;
}

static json_t *model_check_of(const struct results *results)
{
    static const struct {
        const char *key;
        int32_t bit;
    } checks[] = {{"skew", BGEMIX_MISFIT_SKEW},
                  {"heavy_tails", BGEMIX_MISFIT_HEAVY_TAILS},
                  {"unequal_spread", BGEMIX_MISFIT_UNEQUAL_SPREAD}};
    json_t *model_check = json_object();
    json_put(model_check, "finding",
             results->misfit ? json_from_text(results->misfit) : json_null());
    for (int32_t i = 0; i < LENGTH(checks); i++) {
        json_t *names = json_array();
        for (int32_t j = 0; j < results->n; j++)
            if (results->misfits[j] & checks[i].bit)
                json_array_append_new(names, json_from_text(results->names[j]));
        json_put(model_check, checks[i].key, names);
    }
    return model_check;
}

static json_t *edge_agreement_of(const struct doubts *doubts)
{
    json_t *counts = doubts->of ? json_object() : json_null();
    for (int i = 0; doubts->of && i < LENGTH(doubt_names); i++)
        json_put(counts, doubt_names[i], json_integer(doubts->pairs[i]));
    return counts;
}

static json_t *json_from_interval(struct interval interval)
{
    return json_pack("{so so so}", "mean", json_from_real(interval.mean), "lower",
                     json_from_real(interval.lower), "upper", json_from_real(interval.upper));
}

static json_t *learnt_of(const struct results *results)
{
    const struct learnt *learnt = &results->learnt;
    json_t *object = json_object();
    if (learnt->of[BGEMIX_LEARNT_FULL_MODEL])
        json_put(object, "full_model_probability",
                 json_from_real(learnt->of[BGEMIX_LEARNT_FULL_MODEL]->mean));
    for (int i = 0; i < LENGTH(learnt_names); i++)
        if (learnt->of[learnt_names[i].kind])
            json_put(object, learnt_names[i].key,
                     json_from_interval(*learnt->of[learnt_names[i].kind]));
    if (learnt->of[BGEMIX_LEARNT_PRIOR_SCALE]) {
        json_t *scales = json_array();
        for (int32_t j = 0; j < results->n; j++)
            json_array_append_new(scales,
                                  json_from_interval(learnt->of[BGEMIX_LEARNT_PRIOR_SCALE][j]));
        json_put(object, "prior_scale", scales);
    }
    return object;
}

json_t *summary_of(const struct results *results)
{
    const bgemix_posterior *posterior = results->posterior;
    json_t *summary = json_object(), *variables = json_array(), *settings = settings_of(results);
    for (int32_t i = 0; i < results->n; i++)
        json_array_append_new(variables, json_from_text(results->names[i]));
    double evidence, best;
    bool has_evidence = is_defined(bgemix_posterior_log_evidence(posterior, &evidence));
    check(bgemix_posterior_state(posterior, BGEMIX_BEST_DRAW, NULL, NULL, results->m, &best));

    json_put(summary, "version", json_string(bgemix_version_string()));
    json_put(summary, "rows", json_integer(results->m));
    json_put(summary, "variables", variables);
    json_put(summary, "categories", json_from_categories(results->data));
    json_put(summary, "targets", json_from_targets(results->data));
    json_put(summary, "missing_cells", json_integer(bgemix_dataset_missing_cells(results->data)));
    json_put(summary, "model", json_incref(json_object_get(settings, "model")));
    json_put(summary, "sampler", json_incref(json_object_get(settings, "sampler")));
    json_put(summary, "seed", json_incref(json_object_get(settings, "seed")));
    json_put(summary, "chains", json_integer(bgemix_posterior_chains(posterior)));
    json_put(summary, "draws", json_integer(bgemix_posterior_draws(posterior)));
    json_put(summary, "converged", json_boolean(results->converged));
    json_put(summary, "verdict", json_from_text(results->verdict));
    json_put(summary, "edge_agreement", edge_agreement_of(&results->doubts));
    json_put(summary, "model_check", model_check_of(results));
    json_put(summary, "components", components_of(results));
    json_put(summary, "clusters", clusters_of(results));
    json_put(summary, "learnt", learnt_of(results));
    json_put(summary, "threshold", json_real(results->threshold));
    json_put(summary, "log_evidence", has_evidence ? json_from_real(evidence) : json_null());
    json_put(summary, "best_log_posterior", json_from_real(best));
    json_put(summary, "diagnostics", diagnostics_of(results));
    json_put(summary, "settings", settings);
    json_put(summary, "run", json_incref(results->run));
    return summary;
}
