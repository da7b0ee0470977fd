#ifndef REPORT_IMAGE_H
#define REPORT_IMAGE_H

#include <stdint.h>
#include <stdio.h>

/* Draws a square matrix of probabilities as a framed PNG of side `side` at (x, y), with a colour
 * bar at its right, and adds the PNG to the open output as `file`. */
void draw_heat_map(FILE *out, const char *file, const double *matrix, int64_t size, double x,
                   double y, double side);

/* The room that the colour bar takes. */
#define COLOUR_BAR_WIDTH 82.0

#endif
