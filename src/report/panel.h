/* A rectangle of a figure with two numeric axes. */
#ifndef REPORT_PANEL_H
#define REPORT_PANEL_H

#include "report/svg.h"

#include <math.h>

struct range {
    double low, high;
};

/* The range that any value widens. */
#define EMPTY_RANGE ((struct range){INFINITY, -INFINITY})

struct panel {
    double left, top, width, height;
    struct range x, y;
};

void widen(struct range *range, double value);

/* With a margin, and never empty. */
struct range padded(struct range range);

double panel_x(const struct panel *panel, double x);
double panel_y(const struct panel *panel, double y);

/* With `whole`, ticks are whole numbers. An x axis with a NULL title has no numbers either. */
void draw_x_axis(FILE *out, const struct panel *panel, const char *title, bool whole);
void draw_y_axis(FILE *out, const struct panel *panel, const char *title, bool whole);

/* The room that draw_y_axis() takes at the left of the panel. */
double y_axis_width(struct range range);

void draw_point(FILE *out, const struct panel *panel, double x, double y, const char *colour);

/* One entry of a legend, at its left end. */
void draw_key(FILE *out, double x, double y, const char *colour, const char *name);

#endif
