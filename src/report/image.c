#include "report/image.h"

#include "cli/message.h"
#include "io/output.h"
#include "report/svg.h"

#include <math.h>
#include <png.h>
#include <string.h>

enum {
    SHADES = 256,
    LEAST_PIXELS = 900 /* a side, so that cells stay sharp in programs that smooth images */
};

static unsigned char *encode_png(const double *matrix, int64_t size, png_alloc_size_t *length)
{
    int64_t zoom = (LEAST_PIXELS + size - 1) / size, side = zoom * size;
    unsigned char palette[SHADES][3], *pixels = NEW(unsigned char, side *side);
    for (int i = 0; i < SHADES; i++)
        shade_of(i / (SHADES - 1.0), palette[i]);
    for (int64_t y = 0; y < side; y++)
        for (int64_t x = 0; x < side; x++)
            pixels[y * side + x] =
                (unsigned char)lround(matrix[y / zoom * size + x / zoom] * (SHADES - 1));
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)side,
                       .height = (png_uint_32)side,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .colormap_entries = SHADES};
    *length = PNG_IMAGE_PNG_SIZE_MAX(image);
    unsigned char *bytes = NEW(unsigned char, (int64_t)*length);
    if (!png_image_write_to_memory(&image, bytes, length, 0, pixels, 0, palette)) {
        if (strstr(image.message, "memory"))
            fail_for_memory();
        fail("cannot draw a heat map: %s", image.message);
    }
    free(pixels);
    return bytes;
}

static void put_base64(FILE *out, const unsigned char *bytes, size_t length)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t start = 0; start < length; start += 3) {
        size_t taken = MIN(length - start, 3);
        uint32_t group = 0;
        for (size_t i = 0; i < taken; i++)
            group |= (uint32_t)bytes[start + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            fputc(i <= taken ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
}

static void draw_frame(FILE *out, double x, double y, double width, double height)
{
    fprintf(out,
            "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"none\" "
            "stroke=\"#9aa3ad\"/>\n",
            x, y, width, height);
}

static void draw_colour_bar(FILE *out, double x, double y, double height)
{
    const int steps = 40;
    for (int i = 0; i < steps; i++) /* each box covers the lower edge of the last: no seams */
        draw_box(out, x, y + height * i / steps, 12, height * (steps - i) / steps,
                 sequential_colour(1 - (i + 0.5) / steps).text);
    draw_frame(out, x, y, 12, height);
    for (int i = 0; i <= 2; i++)
        draw_number(out, x + 17, y + height * i / 2, (struct lettering){START, 11, 0, FAINT_INK}, 1,
                    1 - i / 2.0);
    draw_text(out, x + 48, y + height / 2, (struct lettering){.anchor = MIDDLE, .angle = -90},
              "Probability");
}

void draw_heat_map(FILE *out, const char *file, const double *matrix, int64_t size, double x,
                   double y, double side)
{
    png_alloc_size_t length;
    unsigned char *bytes = encode_png(matrix, size, &length);
    FILE *png = output_create(file);
    fwrite(bytes, 1, length, png);
    output_finish(png);
    fprintf(out,
            "<image x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
            "xlink:href=\"data:image/png;base64,",
            x, y, side, side);
    put_base64(out, bytes, length);
    fputs("\"/>\n", out);
    draw_frame(out, x, y, side, side);
    draw_colour_bar(out, x + side + 20, y, fmin(side, 160));
    free(bytes);
}
