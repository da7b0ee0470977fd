#include "screen/columns.h"

#include "base/memory.h"
#include "data/names.h"
#include "data/notice.h"
#include "screen/words.h"

#include <string.h>

enum {
    FEW_VALUES = 10,      /* at most this many whole numbers look like categories */
    SHORTEST_COUNTER = 10 /* fewer rows than this may count up by chance */
};

/* From here, whole numbers of one length are too long for counts. */
#define LONG_NUMBER 1e6

static bool is_whole(struct bgx_series series)
{
    for (int32_t row = 0; row < series.rows; row++)
        if (bgx_cell(series, row) > floor(bgx_cell(series, row)))
            return false;
    return true;
}

/* Counts no further than FEW_VALUES + 1. */
static int32_t count_distinct(struct bgx_series series)
{
    double seen[FEW_VALUES + 1];
    int32_t count = 0;
    for (int32_t row = 0; row < series.rows && count <= FEW_VALUES; row++) {
        double value = bgx_cell(series, row);
        int32_t k = 0;
        while (k < count && seen[k] != value)
            k++;
        if (k == count && !isnan(value))
            seen[count++] = value;
    }
    return count;
}

/* How a column of whole numbers goes from row to row. */
struct course {
    int32_t count, rises, falls, steps_of_one;
    double least, most;
    bool distinct;
    bool rounded; /* all to tens */
};

static int by_value(const void *first, const void *second)
{
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static bgemix_status follow(struct bgx_series series, struct course *course)
{
    double *cells;
    TRY(ALLOCATE(cells, series.rows));
    *course = (struct course){.count = bgx_gather(series, cells)};
    course->least = course->most = cells[0];
    course->rounded = true;
    for (int32_t i = 1; i < course->count; i++) {
        course->rises += cells[i] > cells[i - 1];
        course->falls += cells[i] < cells[i - 1];
        course->steps_of_one += cells[i] == cells[i - 1] + 1;
        course->rounded &= cells[i] / 10 == floor(cells[i] / 10);
        course->least = fmin(course->least, cells[i]);
        course->most = fmax(course->most, cells[i]);
    }
    course->distinct = course->rises + course->falls == course->count - 1 &&
                       course->most - course->least >= course->count - 1;
    if (course->distinct && course->falls > 0) {
        qsort(cells, (size_t)course->count, sizeof *cells, by_value);
        for (int32_t i = 1; i < course->count; i++)
            course->distinct &= cells[i] != cells[i - 1];
    }
    free(cells);
    return BGEMIX_OK;
}

static const char sure_names[] = "id identifier uid rowid rownames rowname";
static const char likely_names[] =
    "index idx row no nr num number obs case sample record subject patient observation participant "
    "respondent person individual animal specimen probe probeset gene entrez accession barcode "
    "code key serial seqn eid pid sid";

/* Tables are often sorted by these, which are then whole, distinct and rising. */
static const char measured_names[] = "time t year month week day days hour hours min s ms age dose "
                                     "depth distance wavelength position size x";

/* As numbers given out in a run are: not small, not years, and, if long, alike in their first
 * digits. */
static bool is_serial(const struct course *course)
{
    return course->least >= 100 && (course->least < 1500 || course->most > 2200) &&
           (course->least < LONG_NUMBER || course->most < 1.1 * course->least);
}

/* Names that say so are enough. Others, such as "index", might be measurements, and need the values
 * on their side. Values alone are enough only in a first column. */
static int32_t judge_identifier(const char *name, const struct course *course, bool leads)
{
    if (!*name || strcmp(name, "Unnamed: 0") == 0 || strcmp(name, "...1") == 0 ||
        bgx_ends_in_word(name, sure_names) ||
        (bgx_starts_with_word(name, "id") && course->distinct))
        return BGX_SCREEN_IDENTIFIER;
    bool likely = bgx_ends_in_word(name, likely_names),
         counts = 2 * course->steps_of_one > course->count;
    if (likely && counts)
        return BGX_SCREEN_IDENTIFIER;
    if (course->count < SHORTEST_COUNTER || course->least < 0)
        return 0;
    bool rising = 10 * course->falls < course->count;
    if (!course->distinct)
        return likely && course->falls == 0 ? BGX_SCREEN_MAYBE_IDENTIFIER : 0;

    bool is_long =
        !course->rounded && course->least >= LONG_NUMBER && course->most < 10 * course->least;
    bool dense = course->most - course->least < 1.25 * course->count;
    if (likely && (rising || is_long || dense))
        return BGX_SCREEN_IDENTIFIER;
    if (leads && course->least <= 1 && course->steps_of_one == course->count - 1)
        return BGX_SCREEN_IDENTIFIER;
    if (leads && rising && (counts || is_long) && is_serial(course) &&
        !bgx_has_word(name, measured_names))
        return BGX_SCREEN_IDENTIFIER;
    return rising || is_long || dense || likely ? BGX_SCREEN_MAYBE_IDENTIFIER : 0;
}

bgemix_status bgx_judge_column(struct bgx_screened *column, bool leads)
{
    struct bgx_series series = column->series;
    int32_t distinct = count_distinct(series), found = distinct == 0 ? BGX_SCREEN_EMPTY : 0;
    if (distinct > 0 && is_whole(series)) {
        struct course course;
        TRY(follow(series, &course));
        found = judge_identifier(column->name, &course, leads);
        if (found != BGX_SCREEN_IDENTIFIER && distinct <= FEW_VALUES && series.rows >= 3 * distinct)
            found = BGX_SCREEN_FEW_VALUES;
    }
    if (distinct == 1 && (found & ~column->excused) != BGX_SCREEN_IDENTIFIER)
        found = BGX_SCREEN_CONSTANT;
    if (found & column->excused & BGX_SCREEN_IDENTIFIER)
        found = BGX_SCREEN_MAYBE_IDENTIFIER;
    column->findings |= found & ~column->excused;
    return BGEMIX_OK;
}

bool bgx_list_columns(struct bgx_view view, int32_t finding, const char *before,
                      struct bgx_buffer *out)
{
    int32_t count = 0, listed = 0;
    for (int32_t j = 0; j < view.count; j++)
        count += (view.columns[j].findings & finding) != 0;
    if (count > 0)
        bgx_buffer_print(out, "%s: ", before);
    for (int32_t j = 0; j < view.count; j++)
        if (view.columns[j].findings & finding && bgx_list_item(out, listed++, count))
            bgx_buffer_print(out, "'%s'", BGX_SHOWN(view.columns[j].name));
    return count > 0;
}

void bgx_notice_doubtful_columns(struct bgx_view view, struct bgx_buffer *notices)
{
    if (bgx_list_columns(view, BGX_SCREEN_MAYBE_IDENTIFIER,
                         "Kept, though their whole numbers look like identifiers", notices))
        BGX_NOTICE(notices, ". If such a column is one, name it in `id` or `ignore`.");
    if (bgx_list_columns(view, BGX_SCREEN_FEW_VALUES,
                         "Kept, though they hold only a few whole numbers", notices))
        BGX_NOTICE(
            notices,
            ". If such a column codes groups, name it in `labels`, `categories` or `ignore`.");
}
