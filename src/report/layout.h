/* Where the nodes and edges of the network go. */
#ifndef REPORT_LAYOUT_H
#define REPORT_LAYOUT_H

#include "results/results.h"
#include "results/task.h"

#define NODE_HEIGHT 24.0

struct point {
    double x, y;
};

struct placed_node {
    bool shown;
    struct point centre;
    double width;
};

/* A cubic Bezier spline from the edge's tail to its head, and a place for its label. */
struct route {
    struct point *points;
    int count;
    struct point label;
};

struct layout {
    struct placed_node *nodes; /* one for each variable and category */
    struct route *routes;      /* one for each of the first edges */
    int32_t node_count, route_count;
    bool labelled; /* edges show their probabilities */
    bool circular; /* nodes are dots, with their names outside */
    double width, height;
};

/* Places the shown nodes and routes the edges by Graphviz. Returns false if `dot` is absent, fails
 * or takes too long, or if the task is given up. */
bool lay_out_by_dot(struct layout *layout, const struct results *results, struct task *task);

/* Whether that task was cut short by a signal or by hurry_layout(). */
bool layout_was_hurried(const struct task *task);

#endif
