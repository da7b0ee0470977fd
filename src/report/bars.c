#include "report/figures.h"
#include "report/panel.h"
#include "results/files.h"

#define FIGURE_WIDTH 410.0
#define FIGURE_HEIGHT 240.0

enum {
    MOST_SIZE_BARS = 24
};

/* The K worth showing, with a neighbour on each side. */
static struct range plausible_k(const struct results *results)
{
    struct range range = EMPTY_RANGE;
    for (int64_t k = 1; k <= results->largest_k; k++)
        if (results->k_probabilities[k - 1] >= 0.001)
            widen(&range, (double)k);
    if (range.low > range.high)
        range = (struct range){1, (double)results->largest_k};
    double low = fmax(range.low - 1, 1);
    return (struct range){low - 0.5, fmax(range.high + 1, low + 4) + 0.5};
}

void draw_components(FILE *page, const struct results *results)
{
    struct panel panel = {56,    20, FIGURE_WIDTH - 70, FIGURE_HEIGHT - 64, plausible_k(results),
                          {0, 1}};
    struct figure figure;
    figure_begin(&figure, COMPONENTS_FIGURE, "The number of components", FIGURE_WIDTH,
                 FIGURE_HEIGHT);
    draw_y_axis(figure.out, &panel, "Posterior probability", false);
    double slot = panel.width / (panel.x.high - panel.x.low);
    for (int64_t k = 1; k <= results->largest_k; k++) {
        double probability = results->k_probabilities[k - 1];
        if ((double)k < panel.x.low || (double)k > panel.x.high)
            continue;
        double x = panel_x(&panel, (double)k), y = panel_y(&panel, probability);
        draw_box(figure.out, x - 0.36 * slot, y, 0.72 * slot, probability * panel.height, ACCENT);
        if (slot >= 26 && probability >= 0.005)
            draw_number(figure.out, x, y - 9, (struct lettering){.anchor = MIDDLE, .size = 11}, 2,
                        probability);
    }
    draw_x_axis(figure.out, &panel, "Components, K", true);
    figure_end(&figure, page,
               "The posterior of the number of components. Only a component that keeps much the "
               "same rows from draw to draw becomes a cluster.");
}

void draw_sizes(FILE *page, const struct results *results)
{
    int32_t shown = MIN(results->cluster_count, MOST_SIZE_BARS);
    double widest = 0, largest = 0;
    for (int32_t k = 0; k < shown; k++) {
        widest = fmax(widest, name_width(results->clusters[k].name, FONT_SIZE));
        largest = fmax(largest, (double)results->clusters[k].size);
    }
    double height = fmax(FIGURE_HEIGHT, 15.0 * shown + 64);
    struct panel panel = {widest + 36, 20,           FIGURE_WIDTH - widest - 90,
                          height - 64, {0, largest}, {0, 1}};
    double slot = panel.height / shown, thickness = fmin(0.72 * slot, 34);
    struct figure figure;
    figure_begin(&figure, SIZES_FIGURE, "Cluster sizes", FIGURE_WIDTH, height);
    for (int32_t k = 0; k < shown; k++) {
        double size = (double)results->clusters[k].size, end = panel_x(&panel, size);
        double y = panel.top + (k + 0.5) * slot;
        draw_box(figure.out, panel.left, y - thickness / 2, end - panel.left, thickness,
                 series_colour(k));
        draw_name(figure.out, panel.left - 7, y, (struct lettering){.anchor = END},
                  results->clusters[k].name);
        draw_number(figure.out, end + 5, y, (struct lettering){.size = 11}, 0, size);
    }
    draw_x_axis(figure.out, &panel, "Rows", true);
    draw_text(figure.out, 12, panel.top + panel.height / 2,
              (struct lettering){.anchor = MIDDLE, .angle = -90},
              results->labelled ? "Class" : "Cluster");
    char *cut = shown < results->cluster_count
                    ? format(" These are the first %d of %d.", shown, results->cluster_count)
                    : format("%s", "");
    figure_end(
        &figure, page, "%s%s",
        results->labelled
            ? "The sizes of the known classes."
            : "Cluster sizes in the one partition of the rows that best sums up the posterior.",
        cut);
    free(cut);
}
