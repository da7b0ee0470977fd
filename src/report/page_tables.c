#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "report/prose.h"
#include "report/svg.h"
#include "results/files.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    MOST_EDGE_ROWS = 20
};

static const char *const doubt_words[] = {"no", "direction", "edge"};

void put_edge_table(FILE *page, const struct results *results)
{
    int64_t n = results->nodes, shown = MIN(results->edge_count, MOST_EDGE_ROWS);
    if (shown == 0)
        return;
    double *dag = edge_matrix(results->posterior, results->nodes, BGEMIX_EDGES_DAG);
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
    fputs(" The columns with arrows are the probabilities of each direction in the DAG itself. "
          "<span class=\"file\">" EDGES_FILE "</span></caption>\n"
          "<tr><th class=\"word\">A<th><th class=\"word\">B<th>Probability<th>Monte Carlo error"
          "<th>A &rarr; B<th>B &rarr; A",
          page);
    bool doubted = pairs_in_doubt(&results->doubts) > 0;
    fputs(doubted ? "<th class=\"word\">In doubt\n" : "\n", page);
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
        fprintf(page, "<td>%.2f<td>%.2f", dag[forward], dag[backward]);
        if (doubted)
            fprintf(page, "<td class=\"word\">%s", doubt_words[edge->doubt]);
        fputc('\n', page);
    }
    fputs("</table></div>\n", page);
    free(error);
    free(dag);
}

static double gap_at(const struct doubts *doubts, int64_t cell)
{
    return doubts->highest[cell] - doubts->lowest[cell];
}

/* Lists the pairs in doubt with the widest gaps, each as its cell in the direction of that gap.
 * Returns their number. */
static int list_doubts(const struct doubts *doubts, int64_t n, int64_t cells[MOST_EDGE_ROWS + 1])
{
    int count = 0;
    for (int64_t cell = 0; cell < n * n; cell++) {
        int64_t mirror = cell % n * n + cell / n;
        if (mirror < cell || doubts->of[cell] == BGEMIX_DOUBT_NONE)
            continue;
        int64_t wider = gap_at(doubts, cell) >= gap_at(doubts, mirror) ? cell : mirror;
        int place = count;
        for (; place > 0 && gap_at(doubts, cells[place - 1]) < gap_at(doubts, wider); place--)
            cells[place] = cells[place - 1];
        cells[place] = wider;
        count = MIN(count + 1, MOST_EDGE_ROWS);
    }
    return count;
}

void put_doubts_table(FILE *page, const struct results *results)
{
    const struct doubts *doubts = &results->doubts;
    int64_t n = results->nodes, cells[MOST_EDGE_ROWS + 1];
    int shown = list_doubts(doubts, n, cells);
    fputs("<div class=\"table\" id=\"doubts\"><table>\n<caption>", page);
    if (shown < pairs_in_doubt(doubts))
        fprintf(page, "The worst %d of the %" PRId64 " pairs", shown, pairs_in_doubt(doubts));
    else
        fprintf(page, "The pair%s", plural(shown));
    fputs(" on which the chains disagree, with the least and the most that one gives the edge. "
          "<span class=\"file\">" EDGE_AGREEMENT_FILE "</span></caption>\n"
          "<tr><th class=\"word\">From<th class=\"word\">To<th>Probability<th>Lowest<th>Highest"
          "<th class=\"word\">In doubt\n",
          page);
    for (const int64_t *cell = cells; cell < cells + shown; cell++) {
        fputs("<tr><td class=\"word\">", page);
        put_escaped(page, results->names[*cell / n]);
        fputs("<td class=\"word\">", page);
        put_escaped(page, results->names[*cell % n]);
        fprintf(page, "<td>%.2f<td>%.2f<td>%.2f<td class=\"word\">%s\n", results->cpdag[*cell],
                doubts->lowest[*cell], doubts->highest[*cell], doubt_words[doubts->of[*cell]]);
    }
    fputs("</table></div>\n", page);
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
