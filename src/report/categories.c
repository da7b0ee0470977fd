/* The section on the categories: where each acts, and by how much it shifts. */
#include "report/figures.h"
#include "report/svg.h"
#include "results/files.h"

#include <inttypes.h>

enum {
    MOST_VARIABLES = 30,
    MOST_SHIFTS = 30
};

static double probability_of(const struct results *results, int32_t category, int32_t variable)
{
    return results->cpdag[(int64_t)(results->n + category) * results->nodes + variable];
}

static void put_probabilities(FILE *page, const struct results *results)
{
    fputs("<div class=\"table\"><table>\n<caption>The probability that each category acts on each "
          "variable.",
          page);
    if (results->n > MOST_VARIABLES)
        fprintf(page, " These are the first %d of %d variables.", MOST_VARIABLES, results->n);
    fputs(" <span class=\"file\">" CATEGORY_EDGES_FILE
          "</span></caption>\n<tr><th class=\"word\">Variable",
          page);
    for (int32_t node = results->n; node < results->nodes; node++) {
        fputs("<th>", page);
        put_escaped(page, results->names[node]);
    }
    for (int32_t j = 0; j < MIN(results->n, MOST_VARIABLES); j++) {
        fputs("\n<tr><td class=\"word\">", page);
        put_escaped(page, results->names[j]);
        for (int32_t k = 0; k < results->categories.count; k++)
            fprintf(page, "<td>%.2f", probability_of(results, k, j));
    }
    fputs("\n</table></div>\n", page);
}

static bool is_listed_shift(const struct results *results, int64_t index)
{
    const struct contrast *contrast = &results->categories.contrasts[index / results->n];
    return probability_of(results, contrast->category, (int32_t)(index % results->n)) >
           results->threshold;
}

static void put_shift(FILE *page, const struct results *results, int64_t index)
{
    const struct contrast *contrast = &results->categories.contrasts[index / results->n];
    const struct interval *shift = &results->categories.shifts[index];
    const char *words[] = {results->names[results->n + contrast->category], contrast->name,
                           contrast->reference, results->names[index % results->n]};
    fputs("<tr>", page);
    for (int i = 0; i < LENGTH(words); i++) {
        fputs("<td class=\"word\">", page);
        put_escaped(page, words[i]);
    }
    fprintf(page, "<td>%.4g<td>%.4g<td>%.4g\n", shift->mean, shift->lower, shift->upper);
}

static void put_shifts(FILE *page, const struct results *results)
{
    int64_t all = (int64_t)results->categories.contrast_count * results->n, count = 0;
    for (int64_t index = 0; index < all; index++)
        count += is_listed_shift(results, index);
    if (count == 0)
        return;
    fprintf(page,
            "<div class=\"table\"><table>\n<caption>The shifts along the network's edges, in the "
            "data's units: posterior means and %g%% intervals.",
            100 * results->level);
    if (count > MOST_SHIFTS)
        fprintf(page, " These are the first %d of %" PRId64 ".", MOST_SHIFTS, count);
    fputs(" <span class=\"file\">" SHIFTS_FILE
          "</span></caption>\n<tr><th class=\"word\">Category<th class=\"word\">Level<th "
          "class=\"word\">Against<th class=\"word\">Variable<th>Shift<th>Lower<th>Upper\n",
          page);
    for (int64_t index = 0, shown = 0; index < all && shown < MOST_SHIFTS; index++) {
        if (is_listed_shift(results, index)) {
            put_shift(page, results, index);
            shown++;
        }
    }
    fputs("</table></div>\n", page);
}

void put_category_section(FILE *page, const struct results *results)
{
    fputs("<section id=\"categories\">\n<h2>Categories</h2>\n", page);
    put_probabilities(page, results);
    if (results->categories.shifts)
        put_shifts(page, results);
    fputs("</section>\n", page);
}
