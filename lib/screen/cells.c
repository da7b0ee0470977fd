/* A code or a wild cell is at an end of its column, beyond a gap that is wide beside the range of
 * all the rest. A usual code needs a far smaller gap than any other value. */
#include "screen/cells.h"

#include "base/memory.h"
#include "base/number.h"
#include "data/names.h"
#include "data/notice.h"
#include "screen/columns.h"

#include <string.h>

enum {
    MOST_APART = 5,  /* distinct values at either end */
    LEAST_REST = 6,  /* cells, without which no gap means much */
    MOST_NAMED = 3,  /* rows of one column, in a notice */
    MOST_CODES = 12, /* in the advice */
    LEAST_ROWS_FOR_SKEW = 30
};

/* Gaps, in ranges of the rest. A long tail has wide gaps of its own. */
#define CODE_GAP 0.7
#define WILD_GAP 4
#define WILD_GAP_IN_A_TAIL 25

/* A log-normal column has these when its logs have a standard deviation of 0.45, and of 0.9. The
 * second keeps a few outliers from passing for skew. */
#define GREAT_SKEWNESS 1.5
#define GREAT_MEAN_OVER_GEOMETRIC 1.5

/* The outermost distinct values at one end, as they are at the top: the bottom's are negated. */
struct end {
    double sign, values[MOST_APART + 1];
    int32_t counts[MOST_APART + 1], size;
    int32_t apart, finding; /* how many of them are, and as what */
};

struct ends {
    struct end of[2];
    double least, most; /* of the rest */
};

static void take_in(struct end *end, double value)
{
    int32_t place = end->size;
    while (place > 0 && value >= end->values[place - 1])
        place--;
    if (place < end->size && value == end->values[place]) {
        end->counts[place]++;
    } else if (place <= MOST_APART) {
        end->size = MIN(end->size + 1, MOST_APART + 1);
        for (int32_t i = end->size - 1; i > place; i--) {
            end->values[i] = end->values[i - 1];
            end->counts[i] = end->counts[i - 1];
        }
        end->values[place] = value;
        end->counts[place] = 1;
    }
}

/* Runs of nines, of eights or of sevens, perhaps with another last digit, as in 9998; the ends of
 * integer types; and the fill values of scientific formats. */
static bool is_usual_code(double value)
{
    static const double codes[] = {-1,     -9,    9,          32767,        -32767,
                                   -32768, 65535, 2147483647, -2147483648.0};
    for (int32_t i = 0; i < LENGTH(codes); i++)
        if (value == codes[i])
            return true;
    struct bgx_real_text shown = bgx_format_real(fabs(value), 0);
    size_t length = strlen(shown.text), nines = strspn(shown.text, "9.");
    return fabs(value) >= 1e20 || (fabs(value) > 9.5 && nines == length) ||
           (length >= 2 && nines == length - 1 && shown.text[nines] >= '6' &&
            value == floor(value)) ||
           (length >= 2 &&
            (strspn(shown.text, "8") == length || strspn(shown.text, "7") == length));
}

static int32_t cells_within(const struct end *end, int32_t values)
{
    int32_t count = 0;
    for (int32_t i = 0; i < values; i++)
        count += end->counts[i];
    return count;
}

/* Whether the rest reach far further from their mean towards this end than towards the other, or
 * than a normal column does. */
static bool has_tail(const double *cells, int32_t count, double sign, double near, double far)
{
    double sum = 0, squares = 0, inside = 0;
    for (int32_t i = 0; i < count; i++) {
        double place = (sign * cells[i] - far) / (near - far);
        if (place >= 0 && place <= 1)
            sum += place, squares += place * place, inside++;
    }
    double mean = sum / inside;
    return mean < 0.25 || squares / inside - mean * mean < 0.01;
}

/* What an end's first `apart` values are, if the rest reach to `far` at the other end; or 0. */
static int32_t judge_end(const struct end *end, int32_t apart, double far, const double *cells,
                         int32_t count)
{
    double near = end->values[apart], gap = (end->values[apart - 1] - near) / (near - far);
    bool usual = true;
    for (int32_t i = 0; i < apart; i++)
        usual &= is_usual_code(end->sign * end->values[i]);
    double nearest = end->sign * end->values[apart - 1];
    bool alone_negative = end->sign < 0 && nearest <= -9 && near <= 0;
    bool repeated = end->counts[apart - 1] >= 3 && fabs(nearest) >= 999;
    if (usual &&
        gap > (alone_negative ? 0
               : repeated     ? CODE_GAP / 4
                              : CODE_GAP) &&
        (fabs(nearest) >= 99 || end->counts[apart - 1] > 1 || alone_negative || gap > WILD_GAP))
        return BGX_SCREEN_MISSING_CODE;
    if (!(gap > WILD_GAP) ||
        (gap < WILD_GAP_IN_A_TAIL && has_tail(cells, count, end->sign, near, far)))
        return 0;
    if (apart == 1 && end->counts[0] >= 3 && end->size > MOST_APART)
        return BGX_SCREEN_MISSING_CODE;
    return cells_within(end, apart) <= MAX(MIN(1 + count / 12, 3), count / 50)
               ? BGX_SCREEN_WILD_CELL
               : 0;
}

/* Sets apart as many values as can be. */
static struct ends find_ends(const double *cells, int32_t count)
{
    struct ends ends = {.of = {{.sign = -1}, {.sign = 1}}};
    struct end *low = &ends.of[0], *high = &ends.of[1];
    for (int32_t i = 0; i < count; i++) {
        take_in(low, -cells[i]);
        take_in(high, cells[i]);
    }
    for (int32_t l = 0; l < low->size; l++) {
        for (int32_t h = 0; h < high->size; h++) {
            double least = -low->values[l], most = high->values[h];
            if (l + h <= low->apart + high->apart || !(least < most) ||
                count - cells_within(low, l) - cells_within(high, h) < LEAST_REST)
                continue;
            int32_t below = l ? judge_end(low, l, -most, cells, count) : 0,
                    above = h ? judge_end(high, h, least, cells, count) : 0;
            if ((l && !below) || (h && !above))
                continue;
            low->apart = l, low->finding = below, ends.least = least;
            high->apart = h, high->finding = above, ends.most = most;
        }
    }
    return ends;
}

static double skewness(const double *cells, int32_t count)
{
    double mean = 0, largest = 0, squares = 0, cubes = 0;
    for (int32_t i = 0; i < count; i++) {
        mean += cells[i] / count;
        largest = MAX(largest, fabs(cells[i]));
    }
    for (int32_t i = 0; i < count; i++) {
        double deviation = cells[i] / largest - mean / largest;
        squares += deviation * deviation / count;
        cubes += deviation * deviation * deviation / count;
    }
    return cubes / pow(squares, 1.5);
}

/* Overwrites the cells, which are positive. */
static bool needs_logs(double *cells, int32_t count)
{
    double skew = count < LEAST_ROWS_FOR_SKEW ? 0 : skewness(cells, count), mean = 0, mean_log = 0;
    if (!(skew > GREAT_SKEWNESS))
        return false;
    for (int32_t i = 0; i < count; i++) {
        mean += cells[i] / count;
        cells[i] = log(cells[i]);
        mean_log += cells[i] / count;
    }
    return mean > GREAT_MEAN_OVER_GEOMETRIC * exp(mean_log) &&
           fabs(skewness(cells, count)) < skew / 2;
}

/* The first columns with one finding, for its notice. */
struct report {
    int32_t finding, count;
    struct {
        const struct bgx_screened *column;
        struct ends ends;
    } of[BGX_MOST_LISTED];
};

static bool is_apart(const struct ends *ends, int32_t finding, double value)
{
    return (value < ends->least && ends->of[0].finding == finding) ||
           (value > ends->most && ends->of[1].finding == finding);
}

static void name_cells(struct bgx_view view, const struct bgx_screened *column,
                       const struct ends *ends, int32_t finding, struct bgx_buffer *out)
{
    int32_t count = 0;
    bgx_buffer_print(out, "'%s' (", BGX_SHOWN(column->name));
    for (int32_t row = 0; row < column->series.rows; row++) {
        double value = bgx_cell(column->series, row);
        if (is_apart(ends, finding, value) && count++ < MOST_NAMED)
            bgx_buffer_print(out, "%s in row %d, ", bgx_format_real(value, 12).text,
                             (view.source_rows ? view.source_rows[row] : row) + 1);
    }
    if (count > MOST_NAMED)
        bgx_buffer_print(out, "%d more such, ", count - MOST_NAMED);
    bgx_buffer_print(out, "the rest from %s to %s)", BGX_REAL(ends->least), BGX_REAL(ends->most));
}

static bool list_cells(struct bgx_view view, const struct report *report, const char *before,
                       struct bgx_buffer *out)
{
    if (report->count > 0)
        bgx_buffer_print(out, "%s: ", before);
    for (int32_t i = 0; i < report->count; i++)
        if (bgx_list_item(out, i, report->count))
            name_cells(view, report->of[i].column, &report->of[i].ends, report->finding, out);
    return report->count > 0;
}

struct screening {
    struct report codes, wild;
    double markers[MOST_CODES];
    int32_t marker_count;
    double *cells;
};

static void add_markers(struct screening *screening, const struct end *end)
{
    for (int32_t i = 0; i < end->apart && end->finding == BGX_SCREEN_MISSING_CODE; i++) {
        int32_t k = 0;
        while (k < screening->marker_count && screening->markers[k] != end->sign * end->values[i])
            k++;
        if (k == screening->marker_count && k < MOST_CODES)
            screening->markers[screening->marker_count++] = end->sign * end->values[i];
    }
}

static void enter(struct report *report, const struct bgx_screened *column, const struct ends *ends)
{
    if (column->findings & report->finding && report->count++ < BGX_MOST_LISTED) {
        report->of[report->count - 1].column = column;
        report->of[report->count - 1].ends = *ends;
    }
}

static void screen_column(struct screening *screening, struct bgx_screened *column)
{
    int32_t count = bgx_gather(column->series, screening->cells);
    struct ends ends = find_ends(screening->cells, count);
    int32_t found = ends.of[0].finding | ends.of[1].finding;
    if (!found && ends.of[0].values[0] < 0 && !(column->excused & BGX_SCREEN_SKEWED) &&
        needs_logs(screening->cells, count))
        found = BGX_SCREEN_SKEWED;
    column->findings |= found & ~column->excused;
    add_markers(screening, &ends.of[0]);
    add_markers(screening, &ends.of[1]);
    enter(&screening->codes, column, &ends);
    enter(&screening->wild, column, &ends);
}

static void notice_cells(struct bgx_view view, const struct screening *screening,
                         struct bgx_buffer *out)
{
    if (list_cells(view, &screening->codes,
                   "Read as numbers, though they look like codes for missing", out)) {
        bgx_buffer_print(out, ". If they are, set `missing_markers=");
        for (int32_t k = 0; k < screening->marker_count; k++)
            bgx_buffer_print(out, "%s%s", k ? "," : "",
                             bgx_format_real(screening->markers[k], 0).text);
        BGX_NOTICE(out, "`, which holds for every column.");
    }
    if (list_cells(view, &screening->wild, "Kept, though far from the rest of their columns", out))
        BGX_NOTICE(
            out, ". One such cell can hide groups and edges. If it is a mistake, mend it or leave "
                 "it empty; if not, fit with `preset=adaptive`, which resists it.");
    if (bgx_list_columns(view, BGX_SCREEN_SKEWED, "Very skewed, and far less so as logs", out))
        BGX_NOTICE(
            out, ". A fit may cut such a column into many groups. To take logs, name it in `log`.");
}

bgemix_status bgx_screen_cells(struct bgx_view view, struct bgx_buffer *notices)
{
    struct screening screening = {.codes.finding = BGX_SCREEN_MISSING_CODE,
                                  .wild.finding = BGX_SCREEN_WILD_CELL};
    TRY(ALLOCATE(screening.cells, view.count > 0 ? view.columns->series.rows : 0));
    for (int32_t j = 0; j < view.count; j++)
        if (!(view.columns[j].findings & BGX_LEFT_OUT))
            screen_column(&screening, &view.columns[j]);
    free(screening.cells);
    notice_cells(view, &screening, notices);
    return BGEMIX_OK;
}
