/* The clusters as the data show them: plain averages and points, with nothing inferred but any
 * shifts. */
#include "io/input.h"
#include "report/figures.h"
#include "report/panel.h"
#include "results/files.h"

#define CELL_HEIGHT 22.0
#define FULL_SHADE 2.0 /* in standard deviations */

enum {
    MOST_CLUSTERS = 16,
    MOST_VARIABLES = 24,
    MOST_POINTS = 2000,
    MOST_KEYS = 12
};

struct profile {
    int32_t variable;
    double means[MOST_CLUSTERS]; /* NaN where a cluster has no observed cell */
    double mean, sd;             /* of the whole column */
    double separation;           /* the share of its variance that lies between the clusters */
};

static int by_separation(const void *first, const void *second)
{
    const struct profile *a = first, *b = second;
    if (a->separation != b->separation)
        return a->separation > b->separation ? -1 : 1;
    return a->variable - b->variable;
}

static double deviation(const struct profile *profile, int32_t cluster)
{
    return (profile->means[cluster] - profile->mean) / profile->sd;
}

/* Replaces the mean and the standard deviation by those of a column that has lost its shifts. */
static void describe_column(struct profile *profile, const double *values, int64_t m, int64_t n)
{
    double count = 0, mean = 0, squares = 0;
    for (int64_t row = 0; row < m; row++) {
        double value = (values[row * n + profile->variable] - profile->mean) / profile->sd,
               step = value - mean;
        if (isnan(value))
            continue;
        mean += step / ++count;
        squares += step * (value - mean);
    }
    profile->mean += mean * profile->sd;
    profile->sd *= squares > 0 ? sqrt(squares / (count - 1)) : 1;
}

static const char *adjustment(const struct results *results)
{
    return results->categories.shifts
               ? " The categories' shifts are taken off, as if every row had their first levels."
               : "";
}

/* One for each variable, those that part the clusters best first. */
static struct profile *profiles_of(const struct results *results, const double *values)
{
    int64_t n = results->n;
    struct profile *profiles = NEW(struct profile, n);
    double *counts = NEW(double, n *MOST_CLUSTERS);
    for (int64_t row = 0; row < results->m; row++) {
        int32_t k = results->cluster_of_row[row];
        for (int64_t i = 0; i < n && k < MOST_CLUSTERS; i++) {
            if (!isnan(values[row * n + i])) {
                profiles[i].means[k] += values[row * n + i];
                counts[i * MOST_CLUSTERS + k]++;
            }
        }
    }
    double *means = dataset_statistic(results->data, BGEMIX_VARIABLE_MEAN);
    double *sds = dataset_statistic(results->data, BGEMIX_VARIABLE_SD);
    for (int32_t i = 0; i < n; i++) {
        struct profile *profile = &profiles[i];
        profile->variable = i;
        profile->mean = means[i];
        profile->sd = sds[i] > 0 ? sds[i] : 1;
        if (results->categories.shifts)
            describe_column(profile, values, results->m, n);
        for (int32_t k = 0; k < MOST_CLUSTERS; k++) {
            double count = counts[i * MOST_CLUSTERS + k];
            profile->means[k] = count > 0 ? profile->means[k] / count : NAN;
            if (count > 0)
                profile->separation += count * pow(deviation(profile, k), 2) / (double)results->m;
        }
    }
    qsort(profiles, (size_t)n, sizeof *profiles, by_separation);
    free(sds);
    free(means);
    free(counts);
    return profiles;
}

/* Enough to show a twentieth of a standard deviation. */
static int decimals_for(const struct profile *profile)
{
    return (int)fmax(0, ceil(-log10(profile->sd / 20)));
}

static double cell_width(const struct profile *profiles, int32_t shown)
{
    double digits = 0;
    for (int32_t i = 0; i < shown; i++)
        digits = fmax(digits, log10(fmax(fabs(profiles[i].mean) + 3 * profiles[i].sd, 1)) + 1 +
                                  decimals_for(&profiles[i]));
    return 7 * fmin(digits, 14) + 20;
}

static void draw_profile(FILE *out, const struct profile *profile, int32_t clusters, double left,
                         double y, double cell)
{
    for (int32_t k = 0; k < clusters; k++) {
        if (isnan(profile->means[k]))
            continue;
        draw_box(out, left + k * cell, y - CELL_HEIGHT / 2, cell - 1, CELL_HEIGHT - 1,
                 diverging_colour(deviation(profile, k) / FULL_SHADE).text);
        draw_number(out, left + (k + 0.5) * cell, y,
                    (struct lettering){.anchor = MIDDLE, .size = 11}, decimals_for(profile),
                    profile->means[k]);
    }
}

static void draw_means(FILE *page, const struct results *results, const struct profile *profiles)
{
    int32_t shown = MIN(results->n, MOST_VARIABLES);
    int32_t clusters = MIN(results->cluster_count, MOST_CLUSTERS);
    double left = 0, heading = 0;
    for (int32_t i = 0; i < shown; i++)
        left = fmax(left, name_width(results->names[profiles[i].variable], FONT_SIZE) + 16);
    for (int32_t k = 0; k < clusters; k++)
        heading = fmax(heading, name_width(results->clusters[k].name, FONT_SIZE));
    double cell = fmax(cell_width(profiles, shown), fmin(300.0 / clusters, 100));
    bool upright = heading + 6 > cell;
    double top = upright ? heading + 40 : 50;

    struct figure figure;
    figure_begin(&figure, PROFILES_FIGURE, "Cluster profiles", left + clusters * cell + 8,
                 top + shown * CELL_HEIGHT + 6);
    draw_text(figure.out, left + clusters * cell / 2, 10,
              (struct lettering){MIDDLE, 0, 0, FAINT_INK}, results->labelled ? "Class" : "Cluster");
    for (int32_t k = 0; k < clusters; k++) {
        draw_box(figure.out, left + k * cell, top - 8, cell - 1, 5, series_colour(k));
        draw_name(
            figure.out, left + (k + 0.5) * cell, top - (upright ? 13 : 19),
            (struct lettering){.anchor = upright ? START : MIDDLE, .angle = upright ? -90 : 0},
            results->clusters[k].name);
    }
    for (int32_t i = 0; i < shown; i++) {
        double y = top + (i + 0.5) * CELL_HEIGHT;
        draw_name(figure.out, left - 8, y, (struct lettering){.anchor = END},
                  results->names[profiles[i].variable]);
        draw_profile(figure.out, &profiles[i], clusters, left, y, cell);
    }
    char *cut = shown < results->n || clusters < results->cluster_count
                    ? format(" Shown are %d of %d variables and %d of %d clusters.", shown,
                             results->n, clusters, results->cluster_count)
                    : format("%s", "");
    figure_end(
        &figure, page,
        "Profiles: the mean of each %s rows, in the data's units. Red is above the overall "
        "mean and blue below, fully so at two standard deviations. The variables that differ "
        "most come first.%s%s",
        results->labelled ? "class's" : "cluster's", adjustment(results), cut);
    free(cut);
}

/* One row from each of `count` equal stretches. Its place there varies, or a table that repeats
 * with the stretch's length would show one kind of row. */
static int64_t spread_row(int64_t index, int64_t count, int64_t m)
{
    int64_t start = index * m / count, length = (index + 1) * m / count - start;
    return start + (int64_t)((double)length * fmod((double)index * M_SQRT2, 1));
}

static void draw_rows(FILE *page, const struct results *results, const double *values, int32_t x,
                      int32_t y)
{
    int64_t n = results->n, count = MIN(results->m, MOST_POINTS);
    int32_t keys = MIN(results->cluster_count, MOST_KEYS);
    struct range across = EMPTY_RANGE, up = EMPTY_RANGE;
    for (int64_t i = 0; i < count; i++) {
        widen(&across, values[spread_row(i, count, results->m) * n + x]);
        widen(&up, values[spread_row(i, count, results->m) * n + y]);
    }
    double legend = 0;
    for (int32_t k = 0; k < keys; k++)
        legend = fmax(legend, name_width(results->clusters[k].name, FONT_SIZE));
    struct panel panel = {y_axis_width(padded(up)), 10, 300, 270, padded(across), padded(up)};
    double right = panel.left + panel.width;

    struct figure figure;
    figure_begin(&figure, ROWS_FIGURE, "The rows by cluster", right + legend + 44,
                 panel.height + 54);
    draw_y_axis(figure.out, &panel, results->names[y], false);
    draw_x_axis(figure.out, &panel, results->names[x], false);
    for (int64_t i = 0; i < count; i++) {
        int64_t row = spread_row(i, count, results->m);
        if (!isnan(values[row * n + x]) && !isnan(values[row * n + y]))
            draw_point(figure.out, &panel, values[row * n + x], values[row * n + y],
                       series_colour(results->cluster_of_row[row]));
    }
    for (int32_t k = 0; k < keys; k++)
        draw_key(figure.out, right + 18, 20 + 18 * k, series_colour(k), results->clusters[k].name);
    figure_end(&figure, page, "%s on the two variables that differ most between the %s.%s%s",
               count < results->m ? "Two thousand of the rows" : "The rows",
               results->labelled ? "classes" : "clusters", adjustment(results),
               keys < results->cluster_count ? " Colours repeat after the twelfth." : "");
}

void draw_profiles(FILE *page, const struct results *results)
{
    double *values = dataset_values(results->data);
    subtract_shifts(&results->categories, results->data, values);
    struct profile *profiles = profiles_of(results, values);
    draw_means(page, results, profiles);
    if (results->n > 1)
        draw_rows(page, results, values, profiles[0].variable, profiles[1].variable);
    free(profiles);
    free(values);
}
