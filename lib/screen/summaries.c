/* A row sums up those above its block if its cells are one statistic of their columns, to the
 * digits shown. The evidence is the chance that a row of data would do the same. */
#include "screen/summaries.h"

#include "base/memory.h"
#include "base/select.h"
#include "data/notice.h"
#include "screen/words.h"

#include <string.h>

enum statistic {
    SUM,
    MEAN,
    SUM_OR_MEAN, /* a row of totals may have means where a sum would make no sense */
    COUNT,
    SD,
    POPULATION_SD,
    VARIANCE,
    STANDARD_ERROR,
    VARIATION,
    LEAST,
    MOST,
    RANGE,
    LOWER_QUARTILE,
    MEDIAN,
    UPPER_QUARTILE,
    STATISTICS
};

#define EVIDENT 1e-6
#define DOUBTFUL 1e-3

/* A cell that matches more easily than this, as one on a five-point scale does, is no evidence. Nor
 * is a zero. */
#define EASY 0.1

/* What a row's title is worth, once its values match; and how easily those may match at the top of
 * a block, where a row of data could be mistaken for part of it. */
static const struct {
    double worth, most_chance;
} title_evidence[] = {[BGX_NO_TITLE] = {1, DOUBTFUL},
                      [BGX_HINTING_TITLE] = {1e-4, 1},
                      [BGX_SUMMARY_TITLE] = {1e-7, INFINITY}};

enum bgx_row_title bgx_row_title_of(const char *text)
{
    static const char sure[] =
        "total totals sum sums mean means average averages avg median stdev stddev std deviation "
        "variance minimum maximum count summe gesamt mittelwert moyenne somme promedio";
    static const char hinting[] =
        "sd s.d. se s.e. sem min min. max max. n var range cv iqr q1 q3 mode skewness kurtosis "
        "25% 50% 75% missing all overall skew kurt";
    return bgx_has_word(text, sure) ? BGX_SUMMARY_TITLE
           : bgx_is_one_of(text, (int64_t)strlen(text), hinting) ||
                   bgx_starts_with_word(text, "sd sem min max cv") || bgx_has_word(text, "ci")
               ? BGX_HINTING_TITLE
               : BGX_NO_TITLE;
}

/* Half a unit of the last digit that is not zero, or of the ones. */
static double rounding_of(double value)
{
    double unit = value == 0 ? 1 : fmin(1, pow(10, floor(log10(fabs(value)))));
    while (unit > 1e-9 * fabs(value) && fabs(value / unit - round(value / unit)) > 1e-5)
        unit /= 10;
    return fmax(0.50001 * unit, 1e-9 * fabs(value));
}

/* As R and spreadsheets interpolate it. */
static double quantile(double *cells, int32_t count, double share)
{
    double place = share * (count - 1), low = bgx_select(cells, count, (int64_t)place);
    return low + (place - floor(place)) * (bgx_select(cells, count, (int64_t)ceil(place)) - low);
}

/* For each statistic, the chance that a cell of data is as near to it; infinity if this one is not
 * it. */
struct cell_match {
    double chances[STATISTICS];
};

/* Reorders the cells. */
static struct cell_match match_cell(double given, double slack, double *cells, int32_t count)
{
    double sum = 0, squares = 0, least = cells[0], most = cells[0], below = 0, near = 0, alike = 0;
    double grid = rounding_of(given);
    for (int32_t i = 0; i < MIN(count, 10); i++)
        grid = fmin(grid, rounding_of(cells[i]));
    for (int32_t i = 0; i < count; i++) {
        sum += cells[i];
        squares += (cells[i] - cells[0]) * (cells[i] - cells[0]);
        least = MIN(least, cells[i]);
        most = MAX(most, cells[i]);
        below += cells[i] < given - slack;
        near += fabs(cells[i] - given) <= slack;
        alike += fabs(cells[i] - given) <= grid;
    }
    double mean = sum / count;
    double variance =
               fmax(squares - count * (mean - cells[0]) * (mean - cells[0]), 0) / (count - 1),
           sd = sqrt(variance);
    double values[STATISTICS] = {[SUM] = sum,
                                 [MEAN] = mean,
                                 [SUM_OR_MEAN] =
                                     fabs(sum - given) < fabs(mean - given) ? sum : mean,
                                 [COUNT] = count,

                                 [SD] = sd,
                                 [POPULATION_SD] = sd * sqrt(1 - 1.0 / count),
                                 [VARIANCE] = variance,
                                 [STANDARD_ERROR] = sd / sqrt(count),
                                 [VARIATION] = 100 * sd / mean,
                                 [LEAST] = least,
                                 [MOST] = most,
                                 [RANGE] = most - least};
    for (int32_t s = LOWER_QUARTILE; s <= UPPER_QUARTILE; s++) {
        double share = 0.25 * (s - LOWER_QUARTILE + 1);
        bool in_place = below <= share * count + 1 && below + near >= share * count - 1;
        values[s] = in_place ? quantile(cells, count, share) : (double)NAN;
    }
    /* A least or a median value is that of one cell, which says nothing of how common it is. */
    struct cell_match match;
    for (int32_t s = 0; s < STATISTICS; s++) {
        double gap = fabs(values[s] - given);
        match.chances[s] =
            gap <= slack
                ? fmax((alike - 1) / count, fmin(fmax(gap, grid) / fmax(sd, fabs(given - mean)), 1))
                : INFINITY;
    }
    return match;
}

/* Whether one of the first `rows` has the same cells as `row`. */
static bool is_repeat(struct bgx_view view, int32_t rows, int32_t row)
{
    for (int32_t other = 0; other < rows; other++) {
        int32_t j = 0;
        while (j < view.count && !(fabs(bgx_cell(view.columns[j].series, other) -
                                        bgx_cell(view.columns[j].series, row)) > 0))
            j++;
        if (j == view.count)
            return true;
    }
    return false;
}

/* The chance of a row's best match with a statistic of the first `rows`, or infinity for none. A
 * row with a title may have been made from cells with more digits than are shown, and miss more
 * often. */
static double match_row(struct bgx_view view, int32_t rows, int32_t row, enum bgx_row_title title,
                        double *cells)
{
    int32_t matches[STATISTICS] = {0}, tried = 0, best = 0;
    int32_t most_misses = title == BGX_SUMMARY_TITLE ? view.count / 2 : 1;
    double chances[STATISTICS], least = INFINITY;
    for (int32_t s = 0; s < STATISTICS; s++)
        chances[s] = 1;
    for (int32_t j = 0; j < view.count && tried - best <= most_misses; j++) {
        struct bgx_series above = view.columns[j].series;
        double given = bgx_cell(above, row);
        above.rows = rows;
        int32_t count = isnan(given) ? 0 : bgx_gather(above, cells);
        if (count < 2)
            continue;
        double slack = rounding_of(given) + (title == BGX_SUMMARY_TITLE ? 0.005 * fabs(given) : 0);
        struct cell_match match = match_cell(given, slack, cells, count);
        tried++;
        for (int32_t s = 0; s < STATISTICS; s++) {
            double chance = match.chances[s];
            matches[s] += isfinite(chance) != 0;
            best = MAX(best, matches[s]);
            chances[s] *= isinf(chance) ? 1 / EASY : chance < EASY && given != 0 ? chance : 1;
        }
    }
    for (int32_t s = 0; s < STATISTICS; s++)
        if (2 * matches[s] > tried && tried - matches[s] <= most_misses)
            least = fmin(least, fmin(chances[s], 1));
    return least < 1 && is_repeat(view, rows, row) ? 1 : least;
}

/* Of the last `count` rows. Below an evident summary, a few that neither match nor have a title are
 * taken for other statistics. More may be data under a subtotal, which leaves the block in doubt.
 */
static double chance_of_block(struct bgx_view view, int32_t count, const enum bgx_row_title *titles,
                              double *cells)
{
    int32_t rows = view.columns->series.rows - count, strangers = 0;
    double product = 1;
    for (int32_t i = 0; i < count; i++) {
        enum bgx_row_title title = titles[count - 1 - i];
        double chance = match_row(view, rows, rows + i, title, cells);
        bool apart = title == BGX_NO_TITLE && titles[0] != BGX_NO_TITLE;
        if (i == 0 && chance > (apart ? EVIDENT : title_evidence[title].most_chance))
            return 1;
        strangers += isinf(chance) && title == BGX_NO_TITLE;
        product *= isinf(chance) ? 1 : chance * title_evidence[title].worth;
    }
    if (strangers > 0 && product > EVIDENT * DOUBTFUL)
        return 1;
    return strangers > 0 && (2 * strangers > count || count == 2) ? DOUBTFUL : product;
}

bgemix_status bgx_find_summary_rows(struct bgx_view view, const enum bgx_row_title *titles,
                                    struct bgx_summary_rows *found)
{
    int32_t rows = view.count > 0 ? view.columns->series.rows : 0;
    double *cells, least = DOUBTFUL;
    TRY(ALLOCATE(cells, rows));
    *found = (struct bgx_summary_rows){0};
    for (int32_t count = 1; count <= MIN(BGX_MOST_SUMMARY_ROWS, rows - 2); count++) {
        double chance = chance_of_block(view, count, titles, cells);
        if (chance <= fmax(least, EVIDENT)) {
            *found = (struct bgx_summary_rows){count, chance <= EVIDENT};
            least = chance;
        }
    }
    free(cells);
    return BGEMIX_OK;
}

bgemix_status bgx_notice_summary_rows(struct bgx_view view, struct bgx_buffer *out)
{
    struct bgx_summary_rows found;
    TRY(bgx_find_summary_rows(view, (const enum bgx_row_title[BGX_MOST_SUMMARY_ROWS]){0}, &found));
    if (found.count > 0)
        BGX_NOTICE(
            out,
            "From row %d on, the table %s the rows above, as totals or means do. Remove such rows.",
            view.columns->series.rows - found.count + 1, found.evident ? "sums up" : "may sum up");
    for (int32_t j = 0; j < view.count && found.evident; j++)
        view.columns[j].series.rows -= found.count;
    return BGEMIX_OK;
}
