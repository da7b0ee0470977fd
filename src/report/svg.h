/* Figures as SVG that stands alone: no style sheet, script, identifier or outside reference. */
#ifndef REPORT_SVG_H
#define REPORT_SVG_H

#include "cli/memory.h"

#include <stdbool.h>

#define INK "#1d232b"
#define FAINT_INK "#5b6470"
#define GRID "#e4e7eb"
#define ACCENT "#1f5c99"
#define FONT_SIZE 12.0

struct figure {
    struct text text;
    FILE *out;
    const char *file;
};

/* Text that stays text in HTML and SVG, in an element or an attribute. */
void put_escaped(FILE *out, const char *text);

void figure_begin(struct figure *figure, const char *file, const char *title, double width,
                  double height);

/* Adds the figure's file to the open output, and the figure to the page. The caption is HTML. */
PRINTF_LIKE(3, 4) void figure_end(struct figure *figure, FILE *page, const char *caption, ...);

/* Zeros give black 12-pixel text that starts at its point. */
struct lettering {
    enum {
        START,
        MIDDLE,
        END
    } anchor;
    double size;
    double angle; /* clockwise, in degrees */
    const char *colour;
};

/* A line of text, centred vertically on y. */
void draw_text(FILE *out, double x, double y, struct lettering lettering, const char *text);
void draw_number(FILE *out, double x, double y, struct lettering lettering, int decimals,
                 double value);

/* The same for a name from the data. A long one is cut, and is whole in its tooltip. */
void draw_name(FILE *out, double x, double y, struct lettering lettering, const char *name);

/* About how wide draw_name() makes a name, or the widest of several. */
double name_width(const char *name, double size);
double widest_name(const char *const *names, int32_t count, double size);

void draw_line(FILE *out, double x1, double y1, double x2, double y2, const char *colour);
void draw_box(FILE *out, double x, double y, double width, double height, const char *colour);

/* Colours that people with a colour-vision deficiency can tell apart; they repeat after 12. */
const char *series_colour(int index);

/* Red, green and blue for a share in [0, 1], from white to dark blue. */
void shade_of(double share, unsigned char rgb[3]);

/* A colour in SVG's notation. Shares below 0 are blue and those above are red in the second. */
struct colour {
    char text[8];
};

struct colour sequential_colour(double share);
struct colour diverging_colour(double share);

#endif
