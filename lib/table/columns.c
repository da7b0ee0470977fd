/* Decides which of a table's columns are measurements, and says what became of the others. */
#include "screen/columns.h"
#include "base/memory.h"
#include "data/notice.h"
#include "screen/cells.h"
#include "screen/square.h"
#include "table/table.h"

static struct bgx_column *column_at(const struct bgx_table *table, int32_t place)
{
    return &table->columns[table->sources[place]];
}

static struct bgx_screened screened_at(const struct bgx_table *table, int32_t place)
{
    const struct bgx_column *column = column_at(table, place);
    int32_t j = table->sources[place];
    int32_t whole = BGX_LEFT_OUT | BGX_SCREEN_MAYBE_IDENTIFIER | BGX_SCREEN_FEW_VALUES;
    return (struct bgx_screened){
        .series = {table->values + place, table->stride, table->rows},
        .name = j == 0 && table->has_header && column->unnamed && !column->chosen ? ""
                                                                                  : table->names[j],
        .excused = (column->chosen ? whole
                    : column->kept ? BGX_LEFT_OUT
                                   : 0) |
                   (column->logged ? BGX_SCREEN_SKEWED : 0)};
}

struct bgx_view bgx_table_view(const struct bgx_table *table)
{
    struct bgx_view view = {table->screened, 0, table->source_rows};
    for (int32_t place = 0; place < table->stride; place++)
        if (column_at(table, place)->role == BGX_ROLE_VARIABLE)
            view.columns[view.count++] = screened_at(table, place);
    return view;
}

/* A file may start with its rows' numbers. A frame has those apart from its columns. */
static bool may_number_the_rows(const struct bgx_table *table, int32_t place)
{
    return !table->is_frame && table->sources[place] == 0 && table->stride > 1;
}

static bgemix_status judge_column(struct bgx_table *table, int32_t place)
{
    struct bgx_column *column = column_at(table, place);
    if (column->chosen || column->kept || column->role != BGX_ROLE_VARIABLE)
        return BGEMIX_OK;
    struct bgx_screened screened = screened_at(table, place);
    if (column->tally.numbers + column->tally.words == 0)
        column->role = BGX_ROLE_EMPTY;
    else if (column->tally.words > column->tally.numbers)
        column->role = BGX_ROLE_TEXT;
    else
        TRY(bgx_judge_column(&screened, may_number_the_rows(table, place)));
    if (screened.findings & BGX_SCREEN_IDENTIFIER)
        column->role = BGX_ROLE_IDENTIFIER;
    return BGEMIX_OK;
}

/* Words that were read as true and false are not, beside anything else. And a bare number among
 * others with a unit may be in another. */
static void check_dress(struct bgx_tally *tally)
{
    if (tally->logical > 0 && (tally->first_bad.line > 0 || tally->first_bare.line > 0))
        tally->first_bad = tally->first_dressed;
    else if (tally->dressed > 0 && tally->first_bad.line == 0)
        tally->first_bad = tally->first_bare;
}

/* Judges the variables as their rows are now, which dropping some may change. */
static bgemix_status leave_out_constants(struct bgx_table *table, struct bgx_view *view)
{
    *view = bgx_table_view(table);
    for (int32_t place = 0, v = 0; place < table->stride; place++) {
        if (column_at(table, place)->role != BGX_ROLE_VARIABLE)
            continue;
        struct bgx_screened *screened = &view->columns[v++];
        screened->name = table->names[table->sources[place]];
        screened->excused |= BGX_SCREEN_IDENTIFIER;
        TRY(bgx_judge_column(screened, false));
        if (screened->findings & BGX_LEFT_OUT)
            column_at(table, place)->role = BGX_ROLE_CONSTANT;
    }
    return BGEMIX_OK;
}

/* Such a matrix is fitted if the user insists, by naming its columns or passing a frame. */
static bgemix_status check_not_square(struct bgx_table *table)
{
    const char *kind = table->training ? NULL : bgx_square_kind(bgx_table_view(table));
    if (kind && !*table->options.columns && !table->is_frame)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the table is a %s matrix, " BGX_ROWS_ARE_NEEDED
                        ". If these are such rows after all, list the variables in `columns`",
                        kind);
    if (kind)
        BGX_NOTICE(&table->notices, "The table looks like a %s matrix, " BGX_ROWS_ARE_NEEDED ".",
                   kind);
    return BGEMIX_OK;
}

bgemix_status bgx_table_judge_columns(struct bgx_table *table)
{
    int32_t worst = -1;
    for (int32_t place = 0; place < table->stride; place++) {
        TRY(judge_column(table, place));
        struct bgx_column *column = column_at(table, place);
        if (column->chosen)
            check_dress(&column->tally);
        int64_t line = column->role == BGX_ROLE_VARIABLE ? column->tally.first_bad.line : 0;
        if (line > 0 && (worst < 0 || line < table->columns[worst].tally.first_bad.line))
            worst = table->sources[place];
    }
    if (worst >= 0)
        return bgx_table_refuse_cell(table, worst);
    TRY(check_not_square(table));
    return table->options.missing == BGX_MISSING_DROP
               ? leave_out_constants(table, &(struct bgx_view){0})
               : BGEMIX_OK;
}

/* Why a column was left out. */
enum reason {
    TEXT,
    NUMERALS, /* a frame's text that a file would have had as numbers */
    DRESSED,
    CENSORED,
    IDENTIFIER,
    EMPTY,
    CONSTANT,
    REASONS
};

static enum reason reason_for(const struct bgx_column *column)
{
    const struct bgx_tally *tally = &column->tally;
    switch (column->role) {
    case BGX_ROLE_TEXT:
        return tally->numbers >= tally->words                    ? NUMERALS
               : tally->censored == tally->words                 ? CENSORED
               : tally->dressed + tally->logical == tally->words ? DRESSED
                                                                 : TEXT;
    case BGX_ROLE_IDENTIFIER:
        return IDENTIFIER;
    case BGX_ROLE_EMPTY:
        return EMPTY;
    default:
        return column->role == BGX_ROLE_CONSTANT ? CONSTANT : REASONS;
    }
}

static const struct {
    const char *before, *after;
} wordings[REASONS] = {
    [TEXT] = {"Left out as text", ""},
    [NUMERALS] = {"Left out as text, though they look like numbers",
                  " To read such a column as numbers, list it in `columns` with the others, or "
                  "list its words in `missing_markers`."},
    [DRESSED] = {"Left out for their units, or as true and false",
                 " To read such a column as numbers, list it in `columns` with the others."},
    [CENSORED] = {"Left out, since most of their cells are detection limits and not measurements",
                  " To use such a column, write numbers in their place."},
    [IDENTIFIER] = {"Left out as row identifiers",
                    " To keep such a column, list it in `columns` with the others."},
    [EMPTY] = {"Left out for having no values", ""},
    [CONSTANT] = {"Left out as constant", ""},
};

static bool suits_a_category(const struct bgx_column *column)
{
    const struct bgx_tally *tally = &column->tally;
    return column->role == BGX_ROLE_TEXT && tally->censored < tally->words &&
           tally->distinct_words > 1 && tally->distinct_words <= BGX_FEW_WORDS &&
           tally->words >= 2 * tally->distinct_words;
}

static void notice_reason(struct bgx_table *table, enum reason reason)
{
    struct bgx_buffer *out = &table->notices;
    int32_t count = 0, listed = 0;
    bool few_values = false;
    for (int32_t place = 0; place < table->stride; place++) {
        count += reason_for(column_at(table, place)) == reason;
        few_values |= reason_for(column_at(table, place)) == reason &&
                      suits_a_category(column_at(table, place));
    }
    if (count == 0)
        return;
    bgx_buffer_print(out, "%s: ", wordings[reason].before);
    for (int32_t place = 0; place < table->stride && listed <= BGX_MOST_LISTED; place++) {
        const struct bgx_column *column = column_at(table, place);
        struct bgx_field example = column->tally.first_bad.cell;
        if (reason_for(column) != reason || !bgx_list_item(out, listed++, count))
            continue;
        if (column->unnamed && table->has_header)
            bgx_buffer_print(out, "the unnamed column %d", table->sources[place] + 1);
        else
            bgx_buffer_print(out, "'%s'", BGX_SHOWN(table->names[table->sources[place]]));
        if (column->role == BGX_ROLE_TEXT && example.text)
            bgx_buffer_print(out, " (such as '%s')",
                             bgx_excerpt(example.text, example.length).text);
    }
    BGX_NOTICE(out, ".%s%s", wordings[reason].after,
               few_values ? " To allow for a column with few values, such as a sex or a batch, "
                            "name it in `categories`."
                          : "");
}

bgemix_status bgx_table_screen(struct bgx_table *table)
{
    struct bgx_view view;
    TRY(leave_out_constants(table, &view));
    for (enum reason reason = TEXT; reason < REASONS; reason++)
        notice_reason(table, reason);
    bgx_notice_doubtful_columns(view, &table->notices);
    return table->training ? BGEMIX_OK : bgx_screen_cells(view, &table->notices);
}
