#include "cli/progress.h"
#include "report/figures.h"
#include "report/layout.h"
#include "report/svg.h"
#include "results/files.h"

#include <inttypes.h>
#include <math.h>

#define DOT_RADIUS 4.5
#define CATEGORY_POINT 10.0 /* the length of the points at the ends of its hexagon */
#define CATEGORY_PAINT "fill=\"#fdf1dc\" stroke=\"#b07a1e\""

enum {
    MOST_EDGES = 400,
    MOST_LABELLED_EDGES = 40,
    MOST_NODES_WITH_LONERS = 30, /* past this, variables with no edge are left out */
    MOST_LEVEL_NAMES = 20        /* on the circle; more are set along its radii */
};

static struct point between(struct point a, struct point b, double share)
{
    return (struct point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static struct point towards(struct point a, struct point b, double distance)
{
    return between(a, b, distance / fmax(hypot(b.x - a.x, b.y - a.y), 1e-9));
}

static int32_t shown_nodes(const struct layout *layout)
{
    int32_t count = 0;
    for (int32_t i = 0; i < layout->node_count; i++)
        count += layout->nodes[i].shown;
    return count;
}

/* A chord bowed towards the centre. Its label is off the middle, where chords cross. */
static void route_chord(struct route *route, struct point tail, struct point head,
                        struct point centre)
{
    route->points = reallocate(route->points, route->count = 4, sizeof *route->points);
    struct point *p = route->points;
    p[1] = between(between(tail, head, 1.0 / 3), centre, 0.15);
    p[2] = between(between(tail, head, 2.0 / 3), centre, 0.15);
    p[0] = towards(tail, p[1], DOT_RADIUS);
    p[3] = towards(head, p[2], DOT_RADIUS + 1);
    struct point a = between(p[0], p[1], 0.4), b = between(p[1], p[2], 0.4),
                 c = between(p[2], p[3], 0.4);
    route->label = between(between(a, b, 0.4), between(b, c, 0.4), 0.4);
}

static int32_t unplaced_neighbour(int32_t node, const struct edge *edges, int32_t count,
                                  const bool *placed)
{
    for (int32_t i = 0; i < count; i++) {
        if (edges[i].from == node && !placed[edges[i].to])
            return edges[i].to;
        if (edges[i].to == node && !placed[edges[i].from])
            return edges[i].from;
    }
    return -1;
}

/* The shown nodes in depth-first order, which keeps most chords short. */
static int32_t *circle_order(const struct layout *layout, const struct edge *edges)
{
    int32_t *order = NEW(int32_t, layout->node_count), count = 0;
    bool *placed = NEW(bool, layout->node_count);
    for (int32_t root = 0; root < layout->node_count; root++) {
        int32_t next = layout->nodes[root].shown && !placed[root] ? root : -1, first = count;
        while (next >= 0) {
            placed[order[count++] = next] = true;
            next = -1;
            for (int32_t back = count - 1; back >= first && next < 0; back--)
                next = unplaced_neighbour(order[back], edges, layout->route_count, placed);
        }
    }
    free(placed);
    return order;
}

static void lay_out_on_circle(struct layout *layout, const struct results *results)
{
    int32_t count = shown_nodes(layout);
    double radius = fmax(fmin(90 + 12.0 * count, 260), 2.3 * count);
    double margin = widest_name(results->names, results->nodes, FONT_SIZE) + 24;
    layout->circular = true;
    layout->width = 2 * (radius + margin);
    layout->height = 2 * (radius + (count > MOST_LEVEL_NAMES ? margin : 28));
    struct point centre = {layout->width / 2, layout->height / 2};
    int32_t *order = circle_order(layout, results->edges);
    for (int32_t i = 0; i < count; i++) {
        double angle = 2 * M_PI * (i + 0.5) / count;
        layout->nodes[order[i]].centre =
            (struct point){centre.x + radius * sin(angle), centre.y - radius * cos(angle)};
    }
    free(order);
    for (int32_t i = 0; i < layout->route_count; i++)
        route_chord(&layout->routes[i], layout->nodes[results->edges[i].from].centre,
                    layout->nodes[results->edges[i].to].centre, centre);
}

static struct layout plan_layout(const struct results *results)
{
    int32_t edges = (int32_t)MIN(results->edge_count, MOST_EDGES);
    struct layout layout = {.nodes = NEW(struct placed_node, results->nodes),
                            .routes = NEW(struct route, edges),
                            .node_count = results->nodes,
                            .route_count = edges,
                            .labelled = edges <= MOST_LABELLED_EDGES};
    for (int32_t i = 0; i < results->nodes; i++) {
        layout.nodes[i].shown = results->nodes <= MOST_NODES_WITH_LONERS;
        layout.nodes[i].width = name_width(results->names[i], FONT_SIZE) +
                                (i < results->n ? 16 : 2 * CATEGORY_POINT + 8);
    }
    for (int32_t i = 0; i < edges; i++)
        layout.nodes[results->edges[i].from].shown = layout.nodes[results->edges[i].to].shown =
            true;
    return layout;
}

static void draw_edge(FILE *out, const struct route *route, const struct edge *edge)
{
    double weight = 0.6 + 1.5 * edge->probability * edge->probability;
    struct colour colour = sequential_colour(0.35 + 0.55 * edge->probability);
    const struct point *points = route->points;
    struct point tip = points[route->count - 1];
    int before = route->count - 2;
    while (before > 0 && hypot(points[before].x - tip.x, points[before].y - tip.y) < 4)
        before--;
    /* The line stops inside the arrowhead, so that the point is sharp. */
    struct point end = edge->directed ? towards(tip, points[before], 6) : tip;
    fprintf(out, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%.1f\" d=\"M%.1f %.1fC",
            colour.text, weight, points[0].x, points[0].y);
    for (int i = 1; i < route->count - 1; i++)
        fprintf(out, "%.1f %.1f ", points[i].x, points[i].y);
    fprintf(out, "%.1f %.1f\"><title>%.2f</title></path>\n", end.x, end.y, edge->probability);
    if (!edge->directed)
        return;
    struct point base = towards(tip, points[before], 10);
    struct point side = {0.4 * (tip.y - base.y), 0.4 * (base.x - tip.x)};
    fprintf(out, "<path fill=\"%s\" d=\"M%.1f %.1fL%.1f %.1f %.1f %.1fZ\"/>\n", colour.text, tip.x,
            tip.y, base.x + side.x, base.y + side.y, base.x - side.x, base.y - side.y);
}

static void draw_label(FILE *out, struct point at, double probability)
{
    fprintf(out,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"25\" height=\"12\" rx=\"3\" fill=\"#fff\" "
            "fill-opacity=\".85\"/>\n",
            at.x - 12.5, at.y - 6);
    draw_number(out, at.x, at.y, (struct lettering){MIDDLE, 11, 0, FAINT_INK}, 2, probability);
}

static void draw_boxed_node(FILE *out, const struct placed_node *node, const char *name)
{
    fprintf(out,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%g\" rx=\"4\" fill=\"#f2f6fa\" "
            "stroke=\"#7d8b9b\"/>\n",
            node->centre.x - node->width / 2, node->centre.y - NODE_HEIGHT / 2, node->width,
            NODE_HEIGHT);
    draw_name(out, node->centre.x, node->centre.y, (struct lettering){.anchor = MIDDLE}, name);
}

static void draw_category_node(FILE *out, const struct placed_node *node, const char *name)
{
    double straight = node->width - 2 * CATEGORY_POINT, half = NODE_HEIGHT / 2;
    fprintf(out, "<path d=\"M%.1f %.1fl%g %gh%.1fl%g %g %g %gh%.1fZ\" " CATEGORY_PAINT "/>\n",
            node->centre.x - node->width / 2, node->centre.y, CATEGORY_POINT, -half, straight,
            CATEGORY_POINT, half, -CATEGORY_POINT, half, -straight);
    draw_name(out, node->centre.x, node->centre.y, (struct lettering){.anchor = MIDDLE}, name);
}

static void draw_circle_node(FILE *out, const struct layout *layout, struct point at, bool radial,
                             bool category, const char *name)
{
    struct point centre = {layout->width / 2, layout->height / 2};
    struct point label = towards(at, centre, radial ? -9 : -13);
    bool on_left = at.x < centre.x - 1;
    double angle = atan2(at.y - centre.y, at.x - centre.x) * 180 / M_PI + (on_left ? 180 : 0);
    if (category)
        fprintf(out, "<path d=\"M%.1f %.1fl7 7 -7 7 -7 -7Z\" " CATEGORY_PAINT "/>\n", at.x,
                at.y - 7);
    else
        fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%g\"/>\n", at.x, at.y, DOT_RADIUS);
    draw_name(out, label.x, label.y,
              (struct lettering){.anchor = on_left ? END : START, .angle = radial ? angle : 0},
              name);
}

static void draw_layout(FILE *out, const struct layout *layout, const struct results *results)
{
    for (int32_t i = layout->route_count - 1; i >= 0; i--)
        draw_edge(out, &layout->routes[i], &results->edges[i]);
    for (int32_t i = 0; layout->labelled && i < layout->route_count; i++)
        draw_label(out, layout->routes[i].label, results->edges[i].probability);
    bool radial = shown_nodes(layout) > MOST_LEVEL_NAMES;
    for (int32_t i = 0; i < layout->node_count; i++) {
        if (layout->nodes[i].shown && layout->circular)
            draw_circle_node(out, layout, layout->nodes[i].centre, radial, i >= results->n,
                             results->names[i]);
        else if (layout->nodes[i].shown)
            (i < results->n ? draw_boxed_node : draw_category_node)(out, &layout->nodes[i],
                                                                    results->names[i]);
    }
}

/* The caption's sentences on what the figure leaves out, and on its layout. */
static char *remarks_on(const struct layout *layout, const struct results *results)
{
    struct text text;
    FILE *out = text_begin(&text);
    int32_t hidden = results->nodes - shown_nodes(layout);
    if (results->categories.count > 0)
        fprintf(out, " Categories are orange %s, and point to the variables that they %s.",
                layout->circular ? "diamonds" : "hexagons",
                results->categories.shifts ? "shift" : "act on");
    if (layout->route_count < results->edge_count)
        fprintf(out, " Only the strongest %d of the %" PRId64 " edges are drawn.",
                layout->route_count, results->edge_count);
    if (hidden > 0)
        fprintf(out, " Variables without an edge here are left out (%d of %d).", hidden,
                results->nodes);
    if (layout->circular)
        fputs(" The variables are on a circle, since Graphviz gave no layout.", out);
    return text_end(&text);
}

bool draw_network(FILE *page, const struct results *results)
{
    struct layout layout = plan_layout(results);
    struct task task = optional_task(NETWORK_FIGURE, 1);
    if (shown_nodes(&layout) == 0)
        layout.width = layout.height = 1;
    else if (!lay_out_by_dot(&layout, results, &task))
        lay_out_on_circle(&layout, results);
    bool whole = !layout.circular || !layout_was_hurried(&task);
    progress_clear();
    struct figure figure;
    figure_begin(&figure, NETWORK_FIGURE, "The network", layout.width, layout.height);
    draw_layout(figure.out, &layout, results);
    char *remarks = remarks_on(&layout, results);
    figure_end(&figure, page,
               "The network of edges with a posterior probability above %g. %s A line has no arrow "
               "where the two directions differ in probability by less than 0.25.%s",
               results->threshold,
               layout.labelled ? "Numbers are the probabilities."
                               : "Darker edges are more probable.",
               remarks);
    free(remarks);
    for (int32_t i = 0; i < layout.route_count; i++)
        free(layout.routes[i].points);
    free(layout.routes);
    free(layout.nodes);
    return whole;
}
