/* Edge probabilities against a true graph. */
#include "bgemix/accuracy.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "graph/cpdag.h"
#include "graph/threshold.h"

#include <inttypes.h>
#include <math.h>

/* The ordered pairs at one probability that some true pair has, and those just above it. */
struct level {
    double probability;
    int64_t true_tied, false_tied;
    int64_t false_above; /* strictly between this level and the one before */
};

struct assessment {
    const double *probabilities;
    int64_t row_stride, column_stride;
    const bgemix_dag *truth;
    bgemix_dag *true_class;
    int32_t variables; /* the nodes that an edge may run into */
    int64_t true_edges;

    struct level *levels; /* by falling probability */
    int64_t level_count, true_pairs;
    double *curve; /* pairs (recall, precision) */
    int64_t points;
};

static double probability_of(const struct assessment *assessment, int64_t from, int64_t to)
{
    int64_t row_stride = assessment->row_stride, column_stride = assessment->column_stride;
    return AT(assessment->probabilities, from, to);
}

static bool is_true(const struct assessment *assessment, int32_t from, int32_t to)
{
    return bgx_has_edge(assessment->true_class, from, to);
}

static bgemix_status prepare(struct assessment *assessment, int64_t rows, int64_t columns,
                             const bgemix_graph_prior *prior)
{
    int32_t n = assessment->variables = prior ? prior->nodes : assessment->truth->nodes;
    if (prior)
        TRY(bgx_dag_check_either(assessment->truth, n, prior->categories));
    if (rows == assessment->truth->nodes)
        n = assessment->truth->nodes;
    TRY(bgx_check_shape("the matrix of edge probabilities", rows, columns, n, n));
    for (int32_t i = 0; i < n; i++)
        for (int32_t j = 0; j < n; j++)
            if (i != j && !isfinite(probability_of(assessment, i, j)))
                return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                                "the edge probability at (%" PRId32 ", %" PRId32 ") is not finite",
                                i, j);
    for (int32_t to = 0; to < assessment->variables; to++)
        FOR_EACH_BIT (from, bgx_parents(assessment->truth, to), assessment->truth->words)
            assessment->true_edges += from < n;
    return bgx_class_of(assessment->truth, prior, n, &assessment->true_class);
}

static void release(struct assessment *assessment)
{
    bgemix_dag_free(assessment->true_class);
    free(assessment->levels);
    free(assessment->curve);
}

static bgemix_status need_edges(const struct assessment *assessment, const char *what)
{
    if (assessment->true_edges > 0)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "%s is undefined, since the true graph has no edges",
                    what);
}

static int by_falling_probability(const void *left, const void *right)
{
    const struct level *a = left, *b = right;
    return (a->probability < b->probability) - (a->probability > b->probability);
}

/* Only the true pairs are sorted, which keeps the memory at O(E). */
static bgemix_status rank_true_pairs(struct assessment *assessment)
{
    const bgemix_dag *class = assessment->true_class;
    TRY(ALLOCATE(assessment->levels, class->edges));
    struct level *levels = assessment->levels;
    int64_t count = 0, distinct = 0;
    for (int32_t to = 0; to < class->nodes; to++)
        FOR_EACH_BIT (from, bgx_parents(class, to), class->words)
            levels[count++].probability = probability_of(assessment, from, to);
    qsort(levels, (size_t)count, sizeof *levels, by_falling_probability);
    for (int64_t i = 0; i < count; i++) {
        if (i == 0 || levels[i].probability != levels[distinct - 1].probability)
            levels[distinct++].probability = levels[i].probability;
        levels[distinct - 1].true_tied++;
    }
    assessment->true_pairs = count;
    assessment->level_count = distinct;
    return BGEMIX_OK;
}

/* A false pair below every true one comes after recall 1, and counts for nothing. */
static void place_false_pair(struct assessment *assessment, double probability)
{
    int64_t low = 0, high = assessment->level_count;
    while (low < high) {
        int64_t middle = (low + high) / 2;
        if (assessment->levels[middle].probability > probability)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == assessment->level_count)
        return;
    if (assessment->levels[low].probability == probability)
        assessment->levels[low].false_tied++;
    else
        assessment->levels[low].false_above++;
}

static void add_point(struct assessment *assessment, double true_positives, double false_positives)
{
    double *curve = assessment->curve;
    double precision = true_positives / (true_positives + false_positives);
    if (assessment->points == 0 && true_positives > 0) {
        curve[0] = 0;
        curve[1] = precision;
        assessment->points = 1;
    }
    curve[2 * assessment->points] = true_positives / (double)assessment->true_pairs;
    curve[2 * assessment->points++ + 1] = precision;
}

/* Within a tie, false pairs enter in proportion to true ones (Davis and Goadrich 2006). */
static bgemix_status trace_curve(struct assessment *assessment)
{
    TRY(need_edges(assessment, "the precision-recall curve"));
    TRY(rank_true_pairs(assessment));
    for (int32_t from = 0; from < assessment->true_class->nodes; from++)
        for (int32_t to = 0; to < assessment->variables; to++)
            if (from != to && !is_true(assessment, from, to))
                place_false_pair(assessment, probability_of(assessment, from, to));
    TRY(ALLOCATE(assessment->curve, 2 * (assessment->true_pairs + assessment->level_count + 1)));
    double true_positives = 0, false_positives = 0;
    for (int64_t i = 0; i < assessment->level_count; i++) {
        const struct level *level = &assessment->levels[i];
        false_positives += (double)level->false_above;
        if (level->false_above > 0)
            add_point(assessment, true_positives, false_positives);
        double skew = (double)level->false_tied / (double)level->true_tied;
        for (int64_t step = 1; step <= level->true_tied; step++)
            add_point(assessment, ++true_positives, false_positives + (double)step * skew);
        false_positives += (double)level->false_tied;
    }
    return BGEMIX_OK;
}

static double area_under_curve(const struct assessment *assessment)
{
    const double *curve = assessment->curve;
    double area = 0;
    for (int64_t i = 2; i < 2 * assessment->points; i += 2)
        area += (curve[i] - curve[i - 2]) * (curve[i + 1] + curve[i - 1]) / 2;
    return MIN(area, 1);
}

static double hamming_distance(const struct assessment *assessment, double threshold)
{
    int64_t distance = 0;
    for (int32_t i = 0; i < assessment->true_class->nodes; i++) {
        for (int32_t j = 0; j < MIN(i, assessment->variables); j++) {
            double forward = probability_of(assessment, i, j);
            double backward = probability_of(assessment, j, i);
            distance +=
                bgx_network_has(forward, backward, threshold) != is_true(assessment, i, j) ||
                (i < assessment->variables &&
                 bgx_network_has(backward, forward, threshold) != is_true(assessment, j, i));
        }
    }
    return (double)distance;
}

static bgemix_status evaluate(struct assessment *assessment, int32_t measure, double threshold,
                              double *value)
{
    if (measure == BGEMIX_ACCURACY_AUC) {
        TRY(trace_curve(assessment));
        *value = area_under_curve(assessment);
        return BGEMIX_OK;
    }
    TRY(bgx_network_check_threshold(threshold));
    bool relative = measure == BGEMIX_ACCURACY_RELATIVE_SHD;
    if (relative)
        TRY(need_edges(assessment, "the relative distance"));
    *value =
        hamming_distance(assessment, threshold) / (relative ? (double)assessment->true_edges : 1);
    return BGEMIX_OK;
}

bgemix_status bgemix_accuracy_network(const double *probabilities, int64_t rows, int64_t columns,
                                      int64_t row_stride, int64_t column_stride,
                                      const bgemix_dag *truth, const bgemix_graph_prior *prior,
                                      int32_t measure, double threshold, double *value)
{
    NEED(probabilities);
    NEED(truth);
    NEED(value);
    TRY(bgx_check_index("measure", measure, BGEMIX_ACCURACY_RELATIVE_SHD + 1));
    struct assessment assessment = {probabilities, row_stride, column_stride, .truth = truth};
    bgemix_status status = prepare(&assessment, rows, columns, prior);
    if (status == BGEMIX_OK)
        status = evaluate(&assessment, measure, threshold, value);
    release(&assessment);
    return status;
}

bgemix_status bgemix_accuracy_curve(const double *probabilities, int64_t rows, int64_t columns,
                                    int64_t row_stride, int64_t column_stride,
                                    const bgemix_dag *truth, const bgemix_graph_prior *prior,
                                    double *buffer, int64_t capacity, int64_t *size)
{
    NEED(probabilities);
    NEED(truth);
    struct assessment assessment = {probabilities, row_stride, column_stride, .truth = truth};
    bgemix_status status = prepare(&assessment, rows, columns, prior);
    if (status == BGEMIX_OK)
        status = trace_curve(&assessment);
    if (status == BGEMIX_OK)
        status = bgx_fill_buffer(buffer, capacity, size, assessment.curve, 2 * assessment.points,
                                 sizeof *buffer);
    release(&assessment);
    return status;
}
