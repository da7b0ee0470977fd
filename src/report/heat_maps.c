#include "cli/message.h"
#include "report/figures.h"
#include "report/image.h"
#include "report/svg.h"
#include "results/files.h"
#include "results/task.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_NAMED_VARIABLES = 110,
    MOST_NUMBERED_VARIABLES = 20, /* up to here the cells show their values */
    MOST_EDGE_BINS = 350,
    MOST_ROW_BINS = 400,
    MOST_COMPARED_ROWS = 3 * MOST_ROW_BINS
};

/* Shrinks a square matrix to `bins` a side, by each block's largest value or by its mean. */
static double *binned(const double *matrix, int64_t size, int64_t bins, bool largest)
{
    double *values = NEW(double, bins *bins), *counts = NEW(double, bins *bins);
    for (int64_t i = 0; i < size; i++) {
        for (int64_t j = 0; j < size; j++) {
            int64_t bin = i * bins / size * bins + j * bins / size;
            double value = matrix[i * size + j];
            counts[bin]++;
            values[bin] = largest ? fmax(values[bin], value)
                                  : values[bin] + (value - values[bin]) / counts[bin];
        }
    }
    free(counts);
    return values;
}

static void draw_cell_values(FILE *out, const struct results *results, double corner, double cell)
{
    for (int32_t i = 0; i < results->n; i++) {
        for (int32_t j = 0; j < results->n; j++) {
            double value = results->cpdag[i * results->nodes + j];
            if (value >= 0.1)
                draw_number(out, corner + (j + 0.5) * cell, corner + (i + 0.5) * cell,
                            (struct lettering){MIDDLE, fmin(0.36 * cell, FONT_SIZE), 0,
                                               value > 0.62 ? "#fff" : INK},
                            2, value);
        }
    }
}

/* Every name if they fit, and else one in every `stride`. */
static void draw_variable_names(FILE *out, const struct results *results, double corner,
                                double cell, double size, int32_t stride)
{
    for (int32_t i = 0; i < results->n; i += stride) {
        double middle = corner + (i + 0.5) * cell;
        draw_name(out, corner - 5, middle, (struct lettering){END, size, 0, NULL},
                  results->names[i]);
        draw_name(out, middle, corner - 5, (struct lettering){START, size, -90, NULL},
                  results->names[i]);
    }
}

void draw_edge_map(FILE *page, const struct results *results)
{
    int32_t n = results->n, bins = MIN(n, MOST_EDGE_BINS);
    int32_t stride = n <= MOST_NAMED_VARIABLES ? 1 : (n + 39) / 40;
    double side = fmin(fmin(52.0 * n, 300 + 12.0 * n), 720), cell = side / n;
    double size = fmin(FONT_SIZE, 0.95 * cell * stride);
    double corner = round(widest_name(results->names, n, size)) + 32;
    struct figure figure;
    figure_begin(&figure, EDGES_FIGURE, "Edge probabilities", corner + side + COLOUR_BAR_WIDTH,
                 corner + side + 10);
    double *edges = edge_matrix(results->posterior, n, BGEMIX_EDGES_CPDAG);
    double *matrix = binned(edges, n, bins, true);
    free(edges);
    draw_heat_map(figure.out, EDGES_IMAGE, matrix, bins, corner, corner, side);
    free(matrix);
    draw_line(figure.out, corner, corner, corner + side, corner + side, GRID);
    draw_variable_names(figure.out, results, corner, cell, size, stride);
    if (n <= MOST_NUMBERED_VARIABLES)
        draw_cell_values(figure.out, results, corner, cell);
    draw_text(figure.out, 10, corner + side / 2, (struct lettering){MIDDLE, 0, -90, FAINT_INK},
              "From");
    draw_text(figure.out, corner + side / 2, 10, (struct lettering){MIDDLE, 0, 0, FAINT_INK}, "To");
    figure_end(&figure, page,
               "The posterior probability of an edge from the row's variable to the column's. An "
               "edge whose direction the data cannot settle counts both ways.%s%s",
               n <= MOST_NUMBERED_VARIABLES ? " Values under 0.1 are not printed." : "",
               bins < n ? " Each cell shows the largest value in a block of variables." : "");
}

struct ranked_row {
    int64_t row;
    int32_t cluster;
    float probability;
};

static int by_cluster_then_certainty(const void *first, const void *second)
{
    const struct ranked_row *a = first, *b = second;
    if (a->cluster != b->cluster)
        return a->cluster - b->cluster;
    if (a->probability != b->probability)
        return a->probability > b->probability ? -1 : 1;
    return a->row < b->row ? -1 : 1;
}

/* `count` rows, evenly spaced once all are ordered by cluster. */
static int64_t *spaced_rows(const struct results *results, int64_t count)
{
    int64_t m = results->m;
    struct ranked_row *order = NEW(struct ranked_row, m);
    for (int64_t row = 0; row < m; row++)
        order[row] = (struct ranked_row){row, results->cluster_of_row[row],
                                         (float)results->row_probability[row]};
    qsort(order, (size_t)m, sizeof *order, by_cluster_then_certainty);
    int64_t *rows = NEW(int64_t, count);
    for (int64_t i = 0; i < count; i++)
        rows[i] = order[(2 * i + 1) * m / (2 * count)].row;
    free(order);
    return rows;
}

static void swap(double *a, double *b)
{
    double held = *a;
    *a = *b;
    *b = held;
}

/* Reorders the matrix within each cluster, so that rows that often break away together show as a
 * block. Each next row is the one most often found with the last few placed. */
static void gather_alike_rows(double *shares, int64_t count, const int64_t *rows,
                              const int32_t *cluster_of_row)
{
    double *affinity = NEW(double, count);
    for (int64_t next = 1; next < count; next++) {
        int32_t cluster = cluster_of_row[rows[next]];
        if (cluster != cluster_of_row[rows[next - 1]])
            continue;
        int64_t best = next;
        for (int64_t i = next; i < count && cluster_of_row[rows[i]] == cluster; i++) {
            affinity[i] = 0.9 * affinity[i] + shares[(next - 1) * count + i];
            best = affinity[i] > affinity[best] ? i : best;
        }
        swap(&affinity[next], &affinity[best]);
        for (int64_t i = 0; i < count; i++)
            swap(&shares[next * count + i], &shares[best * count + i]);
        for (int64_t i = 0; i < count; i++)
            swap(&shares[i * count + next], &shares[i * count + best]);
    }
    free(affinity);
}

static void draw_cluster_bands(FILE *out, const struct results *results, double corner, double side)
{
    double start = corner;
    for (int32_t k = 0; k < results->cluster_count; k++) {
        double length = side * (double)results->clusters[k].size / (double)results->m;
        draw_box(out, start, corner - 9, length, 6, series_colour(k));
        draw_box(out, corner - 9, start, 6, length, series_colour(k));
        if (length >= (k < 9 ? 13 : 17)) {
            struct lettering centred = {.anchor = MIDDLE, .size = 11};
            draw_number(out, start + length / 2, corner - 18, centred, 0, k + 1);
            draw_number(out, corner - 20, start + length / 2, centred, 0, k + 1);
        }
        start += length;
    }
}

bool draw_coallocation(FILE *page, const struct results *results)
{
    const double corner = 48, side = 450;
    int64_t count = MIN(results->m, MOST_COMPARED_ROWS), bins = MIN(count, MOST_ROW_BINS);
    int64_t *rows = spaced_rows(results, count);
    struct task task = optional_task(COALLOCATION_FIGURE, 1);
    double *shares = coallocation_of(&task, results->posterior, rows, count);
    if (!shares) {
        free(rows);
        return false;
    }
    gather_alike_rows(shares, count, rows, results->cluster_of_row);
    double *matrix = binned(shares, count, bins, false);

    struct figure figure;
    figure_begin(&figure, COALLOCATION_FIGURE, "Co-allocation", corner + side + COLOUR_BAR_WIDTH,
                 corner + side + 10);
    draw_heat_map(figure.out, COALLOCATION_IMAGE, matrix, bins, corner, corner, side);
    draw_cluster_bands(figure.out, results, corner, side);
    draw_text(figure.out, corner + side / 2, 10, (struct lettering){MIDDLE, 0, 0, FAINT_INK},
              "Rows, by cluster");
    char *binning = bins == results->m
                        ? format("%s", "")
                        : format(" It shows %" PRId64 " %srows, averaged in %" PRId64 " bins.",
                                 count, count < results->m ? "evenly spaced " : "", bins);
    figure_end(&figure, page,
               "Co-allocation: the posterior probability that two rows are in one component. Rows "
               "are ordered by cluster, and within it by likeness.%s",
               binning);
    free(binning);
    free(matrix);
    free(shares);
    free(rows);
    return true;
}
