#include "cli/message.h"
#include "cli/settings.h"
#include "report/prose.h"
#include "report/svg.h"
#include "results/files.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_EDGE_ROWS = 20
};

void put_edge_table(FILE *page, const struct results *results)
{
    int64_t n = results->n, shown = MIN(results->edge_count, MOST_EDGE_ROWS);
    if (shown == 0)
        return;
    double *dag = edge_matrix(results->posterior, results->n, BGEMIX_EDGES_DAG);
    /* A single state has probabilities, but no errors. */
    double *error = NEW(double, n *n);
    bool has_errors = is_defined(
        bgemix_posterior_edges(results->posterior, BGEMIX_EDGES_CPDAG_ERROR, error, n, n, n, 1));
    fputs("<div class=\"table\"><table>\n<caption>", page);
    if (shown < results->edge_count)
        fprintf(page, "The strongest %" PRId64 " of the %" PRId64 " edges.", shown,
                results->edge_count);
    else
        fputs("The edges of the network.", page);
    fputs(" The last two columns are the probabilities of each direction in the DAG itself. "
          "<span class=\"file\">" EDGES_FILE "</span></caption>\n"
          "<tr><th class=\"word\">A<th><th class=\"word\">B<th>Probability<th>Monte Carlo error"
          "<th>A &rarr; B<th>B &rarr; A\n",
          page);
    for (int64_t i = 0; i < shown; i++) {
        const struct edge *edge = &results->edges[i];
        int64_t forward = edge->from * n + edge->to, backward = edge->to * n + edge->from;

        fputs("<tr><td class=\"word\">", page);
        put_escaped(page, results->names[edge->from]);
        fprintf(page, "<td>%s<td class=\"word\">", edge->directed ? "&rarr;" : "&mdash;");
        put_escaped(page, results->names[edge->to]);
        fprintf(page, "<td>%.2f<td>", edge->probability);
        if (has_errors && isfinite(error[forward]))
            fprintf(page, "%.3f", error[forward]);
        fprintf(page, "<td>%.2f<td>%.2f\n", dag[forward], dag[backward]);
    }
    fputs("</table></div>\n", page);
    free(error);
    free(dag);
}

static bool is_about_rows(int32_t diagnostic)
{
    return diagnostic == BGEMIX_DIAGNOSTIC_RHAT_COMPONENTS ||
           diagnostic == BGEMIX_DIAGNOSTIC_ESS_COMPONENTS ||
           diagnostic == BGEMIX_DIAGNOSTIC_COALLOCATION_DISAGREEMENT ||
           diagnostic == BGEMIX_DIAGNOSTIC_COALLOCATION_ERROR;
}

void put_diagnostics_table(FILE *page, const struct results *results)
{
    fputs("<div class=\"table\"><table>\n<caption>Convergence diagnostics.</caption>\n"
          "<tr><th class=\"word\">Diagnostic<th>Value\n",
          page);
    for (int32_t i = 0; i < LENGTH(diagnostic_names); i++) {
        if ((is_about_rows(i) && !results->latent) ||
            (i >= BGEMIX_DIAGNOSTIC_RHAT_LEARNT && !results->learnt.any))
            continue;
        double value = results->diagnostics[i];
        bool is_size = strncmp(diagnostic_names[i].key, "ess_", 4) == 0;
        fprintf(page, "<tr><td class=\"word\">%s<td>", diagnostic_names[i].title);
        if (isfinite(value))
            fprintf(page, "%.*f\n", is_size ? 0 : 3, value);
        else
            fputs(isnan(value) ? "undefined\n" : "&infin;\n", page);
    }
    fputs("</table></div>\n", page);
}

void put_moves_table(FILE *page, const struct results *results)
{
    const char *move;
    int64_t proposed, accepted;
    bool started = false;
    for (int32_t i = 0;
         (move = bgemix_posterior_move_counts(results->posterior, i, &proposed, &accepted)); i++) {
        if (proposed == 0)
            continue;
        if (!started)
            fputs("<div class=\"table\"><table>\n<caption>The sampler's moves, over all chains."
                  "</caption>\n<tr><th class=\"word\">Move<th>Proposed<th>Accepted\n",
                  page);
        started = true;
        fputs("<tr><td class=\"word\">", page);
        put_escaped(page, move);
        fprintf(page, "<td>%" PRId64 "<td>%.2f%%\n", proposed,
                100.0 * (double)accepted / (double)proposed);
    }
    if (started)
        fputs("</table></div>\n", page);
}

static void put_setting(FILE *page, const char *name, const json_t *value)
{
    if (!value || (json_is_string(value) && json_string_length(value) == 0))
        return;
    char *flag = hyphenate(name);
    fprintf(page, "<div><dt>%s</dt><dd>", flag);
    if (json_is_string(value))
        put_escaped(page, json_string_value(value));
    else if (json_is_boolean(value))
        fputs(json_is_true(value) ? "yes" : "no", page);
    else if (json_is_integer(value))
        fprintf(page, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else
        fprintf(page, "%.15g", json_number_value(value));
    fputs("</dd></div>\n", page);
    free(flag);
}

void put_settings(FILE *page, const struct results *results)
{
    const char *command = json_string_value(json_object_get(results->run, "command"));
    if (command) {
        fputs("<pre id=\"command\">", page);
        put_escaped(page, command);
        fputs("</pre>\n", page);
    }
    json_t *settings = settings_of(results);
    fputs("<dl>\n", page);
    for (void *at = json_object_iter(settings); at; at = json_object_iter_next(settings, at))
        put_setting(page, json_object_iter_key(at), json_object_iter_value(at));

    put_setting(page, "seconds", json_object_get(results->run, "seconds"));
    fputs("</dl>\n", page);
    json_decref(settings);
}
