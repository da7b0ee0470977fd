#include "report/svg.h"

#include "cli/text.h"
#include "io/output.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_NAME = 30, /* characters */
    LONGEST_TEXT = 200
};

void put_escaped(FILE *out, const char *text)
{
    char *shown = printable(text);
    for (const char *at = shown; *at; at++)
        fprintf(out, strchr("<>&\"'", *at) ? "&#%d;" : "%c", *at);
    free(shown);
}

void figure_begin(struct figure *figure, const char *file, const char *title, double width,
                  double height)
{
    figure->file = file;
    figure->out = text_begin(&figure->text);
    fprintf(
        figure->out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
        "width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" role=\"img\" aria-label=\"%s\" "
        "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%g\" fill=\"" INK "\">\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
        ceil(width), ceil(height), ceil(width), ceil(height), title, FONT_SIZE);
}

void figure_end(struct figure *figure, FILE *page, const char *caption, ...)
{
    fputs("</svg>\n", figure->out);
    char *svg = text_end(&figure->text);
    FILE *file = output_create(figure->file);
    fputs(svg, file);
    output_finish(file);

    fprintf(page, "<figure>\n%s<figcaption>", svg);
    va_list values;
    va_start(values, caption);
    vfprintf(page, caption, values);
    va_end(values);
    fprintf(page, " <span class=\"file\">%s</span></figcaption>\n</figure>\n", figure->file);
    free(svg);
}

/* Cut in the middle, since long names often differ only at one end. */
static char *shortened(const char *text, int longest)
{
    char *shown = printable(text);
    int count = 0;
    for (const char *at = shown; *at; count++)
        next_character(&at);
    if (count <= longest)
        return shown;
    const char *head_end = shown, *tail = shown;
    for (int i = 0; i < count - longest / 3; i++) {
        if (i < longest - longest / 3)
            head_end = tail;
        next_character(&tail);
    }
    char *cut = format("%.*s\xe2\x80\xa6%s", (int)(head_end - shown), shown, tail);
    free(shown);
    return cut;
}

/* Widths in ems, in four classes: a little over Helvetica's, since its stand-ins are wider. */
static double character_ems(int32_t c)
{
    if (c >= 0x80)
        return c == 0x2026 || character_width(c) == 2 ? 1.05 : 0.68 * character_width(c);
    if (strchr("ijlftrI.,:;'!|/\\()[]- ", c))
        return 0.35;
    if (strchr("mwMW@%", c))
        return 0.97;
    return (c >= 'A' && c <= 'Z') || c == '&' ? 0.73 : 0.62;
}

double name_width(const char *name, double size)
{
    char *shown = shortened(name, LONGEST_NAME);
    double ems = 0;
    for (const char *at = shown; *at;)
        ems += character_ems(next_character(&at));
    free(shown);
    return ems * size;
}

double widest_name(const char *const *names, int32_t count, double size)
{
    double widest = 0;
    for (int32_t i = 0; i < count; i++)
        widest = fmax(widest, name_width(names[i], size));
    return widest;
}

static void draw_cut(FILE *out, double x, double y, struct lettering lettering, const char *text,
                     int longest)
{
    double size = lettering.size > 0 ? lettering.size : FONT_SIZE;
    /* Centred by hand, since many editors ignore dominant-baseline. */
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\"", x, y + 0.35 * size);
    if (lettering.anchor != START)
        fprintf(out, " text-anchor=\"%s\"", lettering.anchor == END ? "end" : "middle");
    if (size != FONT_SIZE)
        fprintf(out, " font-size=\"%.1f\"", size);
    if (lettering.angle != 0)
        fprintf(out, " transform=\"rotate(%.1f %.1f %.1f)\"", lettering.angle, x, y);
    if (lettering.colour)
        fprintf(out, " fill=\"%s\"", lettering.colour);
    fputc('>', out);
    char *shown = shortened(text, longest);
    put_escaped(out, shown);
    if (strcmp(shown, text) != 0) {
        fputs("<title>", out);
        put_escaped(out, text);
        fputs("</title>", out);
    }
    fputs("</text>\n", out);
    free(shown);
}

void draw_text(FILE *out, double x, double y, struct lettering lettering, const char *text)
{
    draw_cut(out, x, y, lettering, text, LONGEST_TEXT);
}

void draw_name(FILE *out, double x, double y, struct lettering lettering, const char *name)
{
    draw_cut(out, x, y, lettering, name, LONGEST_NAME);
}

void draw_number(FILE *out, double x, double y, struct lettering lettering, int decimals,
                 double value)
{
    const char *sign = value <= -0.5 * pow(10, -decimals) ? "\xe2\x88\x92" : "";
    char *text = decimals > 6 || fabs(value) >= 1e12
                     ? format("%s%.4g", sign, fabs(value))
                     : format("%s%.*f", sign, decimals, fabs(value));
    draw_text(out, x, y, lettering, text);
    free(text);
}

void draw_line(FILE *out, double x1, double y1, double x2, double y2, const char *colour)
{
    fprintf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\"/>\n", x1, y1, x2, y2, colour);
}

void draw_box(FILE *out, double x, double y, double width, double height, const char *colour)
{
    fprintf(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>\n", x, y,
            width, height, colour);
}

const char *series_colour(int index)
{
    /* Okabe and Ito's palette, then some of Paul Tol's. */
    static const char *const colours[] = {"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                          "#d55e00", "#56b4e9", "#332288", "#999933",
                                          "#882255", "#44aa99", "#777777", "#ddcc77"};
    return colours[index % LENGTH(colours)];
}

static void blend(const unsigned char stops[3][3], double share, unsigned char rgb[3])
{
    double position = 2 * fmin(fmax(share, 0), 1);
    int low = position >= 1;
    for (int i = 0; i < 3; i++)
        rgb[i] = (unsigned char)lround(stops[low][i] +
                                       (position - low) * (stops[low + 1][i] - stops[low][i]));
}

void shade_of(double share, unsigned char rgb[3])
{
    static const unsigned char stops[3][3] = {{255, 255, 255}, {112, 168, 212}, {12, 52, 110}};
    blend(stops, share, rgb);
}

static struct colour spelled(const unsigned char rgb[3])
{
    struct colour colour;
    snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", rgb[0], rgb[1], rgb[2]);
    return colour;
}

struct colour sequential_colour(double share)
{
    unsigned char rgb[3];
    shade_of(share, rgb);
    return spelled(rgb);
}

struct colour diverging_colour(double share)
{
    static const unsigned char stops[3][3] = {{84, 146, 202}, {247, 247, 247}, {222, 110, 80}};
    unsigned char rgb[3];
    blend(stops, (share + 1) / 2, rgb);
    return spelled(rgb);
}
