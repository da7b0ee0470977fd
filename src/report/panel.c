#include "report/panel.h"

#include <math.h>

enum {
    MOST_TICKS = 20
};

static const struct lettering x_tick = {MIDDLE, 11, 0, FAINT_INK};
static const struct lettering y_tick = {END, 11, 0, FAINT_INK};

void widen(struct range *range, double value)
{
    if (isfinite(value))
        *range = (struct range){fmin(range->low, value), fmax(range->high, value)};
}

struct range padded(struct range range)
{
    if (range.low > range.high)
        return (struct range){0, 1};
    double span = range.high - range.low;
    double margin =
        span > 1e-12 * fabs(range.high) ? 0.05 * span : fmax(1, 1e-6 * fabs(range.high));
    return (struct range){range.low - margin, range.high + margin};
}

double panel_x(const struct panel *panel, double x)
{
    return panel->left + panel->width * (x - panel->x.low) / (panel->x.high - panel->x.low);
}

double panel_y(const struct panel *panel, double y)
{
    return panel->top + panel->height * (panel->y.high - y) / (panel->y.high - panel->y.low);
}

/* Multiples of 1, 2 or 5 times a power of ten. */
struct ticks {
    double first, step;
    int count, decimals;
};

static struct ticks ticks_for(struct range range, double wanted, bool whole)
{
    double rough = (range.high - range.low) / wanted, power = pow(10, floor(log10(rough)));
    double step = power * (rough > 7 * power     ? 10
                           : rough > 3.2 * power ? 5
                           : rough > 1.4 * power ? 2
                                                 : 1);
    step = whole ? fmax(step, 1) : step;
    double first = ceil(range.low / step - 1e-9) * step;
    return (struct ticks){first, step,
                          (int)fmin((range.high - first) / step + 1 + 1e-9, MOST_TICKS),
                          (int)fmax(0, ceil(-log10(step) - 1e-9))};
}

static double tick_width(struct range range)
{
    int decimals = ticks_for(range, 5, false).decimals;
    double digits = floor(log10(fmax(fmax(fabs(range.low), fabs(range.high)), 1))) + 1;
    return 7 * (fmin(digits, 12) + (range.low < 0) + (decimals > 0 ? fmin(decimals, 8) + 0.5 : 0));
}

double y_axis_width(struct range range)
{
    return tick_width(range) + 36;
}

/* A title is set smaller if it is longer than its axis. */
static struct lettering title_lettering(const char *title, double length, double angle)
{
    return (struct lettering){MIDDLE, fmin(FONT_SIZE, length / name_width(title, 1)), angle, NULL};
}

void draw_x_axis(FILE *out, const struct panel *panel, const char *title, bool whole)
{
    double bottom = panel->top + panel->height;
    struct ticks ticks =
        ticks_for(panel->x, panel->width / (1.6 * tick_width(panel->x) + 36), whole);
    draw_line(out, panel->left, bottom, panel->left + panel->width, bottom, FAINT_INK);
    for (int i = 0; i < ticks.count; i++) {
        double value = ticks.first + i * ticks.step, x = panel_x(panel, value);
        draw_line(out, x, bottom, x, bottom + 4, FAINT_INK);
        if (title)
            draw_number(out, x, bottom + 14, x_tick, ticks.decimals, value);
    }
    if (title)
        draw_name(out, panel->left + panel->width / 2, bottom + 33,
                  title_lettering(title, panel->width, 0), title);
}

void draw_y_axis(FILE *out, const struct panel *panel, const char *title, bool whole)
{
    struct ticks ticks = ticks_for(panel->y, fmax(panel->height / 55, 3.5), whole);
    for (int i = 0; i < ticks.count; i++) {
        double value = ticks.first + i * ticks.step, y = panel_y(panel, value);
        draw_line(out, panel->left, y, panel->left + panel->width, y, GRID);
        draw_number(out, panel->left - 7, y, y_tick, ticks.decimals, value);
    }
    draw_name(out, 12, panel->top + panel->height / 2, title_lettering(title, panel->height, -90),
              title);
}

void draw_point(FILE *out, const struct panel *panel, double x, double y, const char *colour)
{
    fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\" fill-opacity=\".7\"/>\n",
            panel_x(panel, x), panel_y(panel, y), colour);
}

void draw_key(FILE *out, double x, double y, const char *colour, const char *name)
{
    draw_box(out, x, y - 5, 10, 10, colour);
    draw_name(out, x + 15, y, (struct lettering){0}, name);
}
