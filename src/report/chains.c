#include "cli/message.h"
#include "report/figures.h"
#include "report/panel.h"
#include "results/files.h"

#define TRACE_WIDTH 860.0
#define TRACE_HEIGHT 105.0
#define TRACE_GAP 20.0

enum {
    TRACE_POINTS = 500, /* of one chain in one panel */
    MOST_KEYS = 8,
    SPOTS = 150 /* a side of the grid on which points that coincide are drawn once */
};

static const struct quantity {
    const char *title;
    int32_t trace;
    bool whole;
} quantities[] = {{"Log posterior", BGEMIX_TRACE_LOG_POSTERIOR, false},
                  {"Edges", BGEMIX_TRACE_EDGE_COUNT, true},
                  {"Components", BGEMIX_TRACE_COMPONENTS, true},
                  {"Full model", BGEMIX_TRACE_FULL_MODEL, true},
                  {"Tail degrees", BGEMIX_TRACE_TAIL_DEGREES, false},
                  {"alpha_mu", BGEMIX_TRACE_ALPHA_MU, false},
                  {"alpha_w", BGEMIX_TRACE_ALPHA_W, false},
                  {"Prior scale", BGEMIX_TRACE_PRIOR_SCALE, false}};

struct trace {
    double *values;
    int64_t count;
};

static struct trace trace_of(const struct results *results, int32_t chain, int32_t quantity)
{
    struct trace trace;
    check(bgemix_posterior_trace(results->posterior, chain, quantity, NULL, 0, &trace.count));
    trace.values = NEW(double, trace.count);
    check(bgemix_posterior_trace(results->posterior, chain, quantity, trace.values, trace.count,
                                 &trace.count));
    int64_t kept = MIN(trace.count, TRACE_POINTS);
    for (int64_t i = 0; i < kept; i++)
        trace.values[i] = trace.values[i * trace.count / kept];
    trace.count = kept;
    return trace;
}

static struct range range_of(const struct results *results, int32_t quantity)
{
    struct range range = quantity == BGEMIX_TRACE_FULL_MODEL ? (struct range){0, 1} : EMPTY_RANGE;
    for (int32_t chain = 0; chain < bgemix_posterior_chains(results->posterior); chain++) {
        struct trace trace = trace_of(results, chain, quantity);
        for (int64_t i = 0; i < trace.count; i++)
            widen(&range, trace.values[i]);
        free(trace.values);
    }
    return range;
}

static void draw_trace(FILE *out, const struct panel *panel, const struct results *results,
                       int32_t chain, int32_t quantity)
{
    struct trace x = trace_of(results, chain, BGEMIX_TRACE_ITERATION);
    struct trace y = trace_of(results, chain, quantity);
    fprintf(out,
            "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\".8\" stroke-opacity=\".7\" "
            "stroke-linejoin=\"round\" points=\"",
            series_colour(chain));
    for (int64_t i = 0; i < MIN(x.count, y.count); i++)
        fprintf(out, "%.1f,%.1f ", panel_x(panel, x.values[i]), panel_y(panel, y.values[i]));
    fputs("\"/>\n", out);
    free(x.values);
    free(y.values);
}

static void draw_chain_key(FILE *out, double x, double y, int32_t chain)
{
    char *name = format("Chain %d", chain + 1);
    draw_key(out, x, y, series_colour(chain), name);
    free(name);
}

static bool is_sampled(const struct results *results, int32_t quantity)
{
    int64_t count;
    if (quantity == BGEMIX_TRACE_COMPONENTS)
        return results->latent;
    return is_defined(bgemix_posterior_trace(results->posterior, 0, quantity, NULL, 0, &count));
}

void draw_traces(FILE *page, const struct results *results)
{
    int32_t chains = bgemix_posterior_chains(results->posterior);
    const struct quantity *shown[LENGTH(quantities)];
    int count = 0;
    for (int i = 0; i < LENGTH(quantities); i++)
        if (is_sampled(results, quantities[i].trace))
            shown[count++] = &quantities[i];
    double left = y_axis_width(padded(range_of(results, BGEMIX_TRACE_LOG_POSTERIOR)));
    struct range iterations = range_of(results, BGEMIX_TRACE_ITERATION);
    struct panel panel = {left,
                          0,
                          TRACE_WIDTH - left - 30,
                          TRACE_HEIGHT,
                          iterations.low < iterations.high ? iterations : padded(iterations),
                          {0, 1}};
    struct figure figure;
    figure_begin(&figure, TRACES_FIGURE, "Traces of the chains", TRACE_WIDTH,
                 count * (TRACE_HEIGHT + TRACE_GAP) + 56);
    for (int32_t chain = 0; chain < MIN(chains, MOST_KEYS); chain++)
        draw_chain_key(figure.out, left + 80 * chain, 12, chain);
    for (int i = 0; i < count; i++) {
        panel.top = 32 + i * (TRACE_HEIGHT + TRACE_GAP);
        panel.y = padded(range_of(results, shown[i]->trace));
        draw_y_axis(figure.out, &panel, shown[i]->title, shown[i]->whole);
        for (int32_t chain = 0; chain < chains; chain++)
            draw_trace(figure.out, &panel, results, chain, shown[i]->trace);
        draw_x_axis(figure.out, &panel, i + 1 == count ? "Iteration" : NULL, true);
    }
    figure_end(
        &figure, page,
        "Traces of all chains after burn-in. Chains that have converged cover the same band, "
        "with no drift.");
}

static void get_chain_edges(const struct results *results, int32_t chain, double *edges)
{
    int64_t n = results->nodes;
    check(bgemix_posterior_chain_edges(results->posterior, chain, BGEMIX_EDGES_CPDAG, edges, n, n,
                                       n, 1));
}

void draw_agreement(FILE *page, const struct results *results)
{
    int32_t chains = bgemix_posterior_chains(results->posterior);
    int64_t n = results->nodes;
    struct panel panel = {56, 10, 280, 280, {-0.03, 1.03}, {-0.03, 1.03}};
    struct figure figure;
    figure_begin(&figure, AGREEMENT_FIGURE, "Edge probabilities between chains", 420, 336);
    draw_y_axis(figure.out, &panel, "Edge probability, other chains", false);
    draw_x_axis(figure.out, &panel, "Edge probability, chain 1", false);
    draw_line(figure.out, panel_x(&panel, 0), panel_y(&panel, 0), panel_x(&panel, 1),
              panel_y(&panel, 1), FAINT_INK);
    double *first = NEW(double, n *n), *other = NEW(double, n *n);
    bool *taken = NEW(bool, (SPOTS + 1) * (SPOTS + 1));
    get_chain_edges(results, 0, first);
    for (int32_t chain = 1; chain < chains; chain++) {
        get_chain_edges(results, chain, other);
        for (int64_t pair = 0; pair < n * n; pair++) {
            bool *spot =
                &taken[lround(first[pair] * SPOTS) * (SPOTS + 1) + lround(other[pair] * SPOTS)];
            if (pair / n != pair % n && !*spot) {
                draw_point(figure.out, &panel, first[pair], other[pair], series_colour(chain));
                *spot = true;
            }
        }
        if (chain <= MOST_KEYS)
            draw_chain_key(figure.out, 352, 2 + 18 * chain, chain);
    }
    figure_end(&figure, page,
               "The probability of every edge in the first chain against the others. Chains that "
               "agree lie along the diagonal.");
    free(taken);
    free(other);
    free(first);
}
