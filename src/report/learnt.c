/* The report's section on what a fit learnt: its prior, its model and its rows' weights. */
#include "cli/message.h"
#include "cli/text.h"
#include "io/input.h"
#include "report/figures.h"
#include "report/panel.h"
#include "results/files.h"

#include <inttypes.h>

#define FIGURE_WIDTH 520.0
#define FIGURE_HEIGHT 260.0
#define OUTLIER_COLOUR "#ab2f12"

enum {
    MOST_SCALES = 12,
    SPOTS = 60 /* a side of the grid on which points that coincide are drawn once */
};

static void put_interval(FILE *page, struct interval value)
{
    fprintf(page, "<td>%.3g<td>%.3g<td>%.3g\n", value.mean, value.lower, value.upper);
}

static void put_hyperparameters(FILE *page, const struct results *results)
{
    const struct learnt *learnt = &results->learnt;
    const struct interval *scales = learnt->of[BGEMIX_LEARNT_PRIOR_SCALE];
    fprintf(page,
            "<div class=\"table\"><table>\n<caption>Posterior means and %g%% intervals.%s%s%s",
            100 * results->level,
            learnt->of[BGEMIX_LEARNT_TAIL_DEGREES]
                ? " Tails with over 30 degrees of freedom are nearly normal."
                : "",
            learnt->of[BGEMIX_LEARNT_ALPHA_MU]
                ? " The smaller alpha_mu, the further apart the clusters lie."
                : "",
            learnt->of[BGEMIX_LEARNT_ALPHA_W]
                ? " The larger alpha_w, the closer covariances keep to the prior scales."
                : "");
    if (scales && results->n > MOST_SCALES)
        fprintf(page, " These are the first %d of %d variables.", MOST_SCALES, results->n);
    fputs(" <span class=\"file\">" SUMMARY_FILE "</span></caption>\n"
          "<tr><th class=\"word\">Quantity<th>Mean<th>Lower<th>Upper\n",
          page);
    for (int i = 0; i < LENGTH(learnt_names); i++) {
        if (!learnt->of[learnt_names[i].kind])
            continue;
        fprintf(page, "<tr><td class=\"word\">%s", learnt_names[i].title);
        put_interval(page, *learnt->of[learnt_names[i].kind]);
    }
    for (int32_t j = 0; scales && j < MIN(results->n, MOST_SCALES); j++) {
        fputs("<tr><td class=\"word\">Prior scale of ", page);
        put_escaped(page, results->names[j]);
        put_interval(page, scales[j]);
    }
    fputs("</table></div>\n", page);
}

static void draw_weights(FILE *page, const struct results *results)
{
    const struct interval *weights = results->learnt.of[BGEMIX_LEARNT_ROW_WEIGHT];
    int64_t *source = dataset_source_rows(results->data);
    struct range heights = {0, 1};
    for (int64_t row = 0; row < results->m; row++)
        widen(&heights, weights[row].mean);
    struct panel panel = {56,
                          10,
                          FIGURE_WIDTH - 76,
                          FIGURE_HEIGHT - 54,
                          padded((struct range){1, (double)source[results->m - 1] + 1}),
                          padded(heights)};
    struct figure figure;
    figure_begin(&figure, WEIGHTS_FIGURE, "The weights of the rows", FIGURE_WIDTH, FIGURE_HEIGHT);
    draw_y_axis(figure.out, &panel, "Weight", false);
    draw_x_axis(figure.out, &panel, "Row", true);
    bool *taken = NEW(bool, (SPOTS + 1) * (SPOTS + 1));
    for (int64_t row = 0; row < results->m; row++) {
        double weight = weights[row].mean;
        bool *spot =
            &taken[row * SPOTS / results->m * (SPOTS + 1) + lround(weight / heights.high * SPOTS)];
        if (!*spot || results->m <= SPOTS * SPOTS)
            draw_point(figure.out, &panel, (double)source[row] + 1, weight,
                       weight < OUTLIER_WEIGHT ? OUTLIER_COLOUR : ACCENT);
        *spot = true;
    }
    figure_end(&figure, page,
               "How much each row counts towards its cluster's mean and covariance. A typical row "
               "counts about 1. Outliers, in red, count less than %g.",
               OUTLIER_WEIGHT);
    free(taken);
    free(source);
}

static void put_outliers(FILE *page, const struct results *results)
{
    const struct learnt *learnt = &results->learnt;
    fputs("<div class=\"table\"><table>\n<caption>", page);
    if (learnt->outlier_count > MOST_OUTLIERS)
        fprintf(page, "The lightest %d of %" PRId64 " outliers.", MOST_OUTLIERS,
                learnt->outlier_count);
    else
        fprintf(page, "The outlier%s.", plural(learnt->outlier_count));
    fputs(" <span class=\"file\">" CLUSTERS_FILE "</span></caption>\n"
          "<tr><th>Row<th>Weight<th class=\"word\">Cluster\n",
          page);
    for (int64_t i = 0; i < MIN(learnt->outlier_count, MOST_OUTLIERS); i++) {
        struct outlier outlier = learnt->outliers[i];
        fprintf(page, "<tr><td>%" PRId64 "<td>%.2g<td class=\"word\">", outlier.number,
                learnt->of[BGEMIX_LEARNT_ROW_WEIGHT][outlier.row].mean);
        put_escaped(page, results->clusters[results->cluster_of_row[outlier.row]].name);
        fputc('\n', page);
    }
    fputs("</table></div>\n", page);
}

void put_learnt_section(FILE *page, const struct results *results)
{
    const struct learnt *learnt = &results->learnt;
    fputs("<section id=\"learnt\">\n<h2>Learnt from the data</h2>\n", page);
    char *model = learnt_model_in_words(learnt, results->cluster_count);
    if (model)
        fprintf(page, "<p>%s</p>\n", model);
    free(model);
    if (learnt->of[BGEMIX_LEARNT_ROW_WEIGHT]) {
        fputs("<div class=\"aside\">\n", page);
        draw_weights(page, results);
        if (learnt->outlier_count > 0)
            put_outliers(page, results);
        fputs("</div>\n", page);
    }
    bool has_numbers = learnt->of[BGEMIX_LEARNT_PRIOR_SCALE] != NULL;
    for (int i = 0; i < LENGTH(learnt_names); i++)
        has_numbers |= learnt->of[learnt_names[i].kind] != NULL;
    if (has_numbers)
        put_hyperparameters(page, results);
    fputs("</section>\n", page);
}
