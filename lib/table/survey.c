#include "table/survey.h"

#include "base/memory.h"
#include "table/separator.h"

#include <math.h>

/* The records with a number in them, which are rows but for the odd title. */
struct sample {
    struct bgx_position starts[BGX_SAMPLE_RECORDS];
    int32_t counts[BGX_SAMPLE_RECORDS];
    int32_t size;
    int32_t count_above; /* of the record before the first of them */
};

static bool has_number(const struct bgx_lexer *lexer)
{
    for (int32_t j = 0; j < lexer->filled; j++)
        if (bgx_looks_numeric(lexer->fields[j]))
            return true;
    return false;
}

static bgemix_status take_sample(struct bgx_lexer *lexer, bool any, struct sample *sample)
{
    const char *start = lexer->next.at;
    for (int32_t records = 0; records < BGX_SAMPLE_RECORDS;) {
        TRY(bgx_lexer_next(lexer));
        if (lexer->count == 0 || (sample->size > 2 && lexer->start.at - start > BGX_SAMPLE_BYTES))
            break;
        if (lexer->filled == 0 || bgx_at_comment(lexer))
            continue;
        records++;
        if (any || has_number(lexer)) {
            sample->starts[sample->size] = lexer->start;
            sample->counts[sample->size++] = lexer->count;
        } else if (sample->size == 0) {
            sample->count_above = lexer->count;
        }
    }
    return BGEMIX_OK;
}

/* The commonest count. The header breaks ties; failing that the later wins, as titles come first.
 */
static int32_t usual_count(const struct sample *sample)
{
    int32_t best = 0, best_votes = 0;
    for (int32_t i = sample->size - 1; i >= 0; i--) {
        int32_t count = sample->counts[i];
        if (count == best)
            continue;
        int32_t votes = count == sample->count_above;
        for (int32_t k = 0; k < sample->size; k++)
            votes += 2 * (sample->counts[k] == count);
        if (votes > best_votes) {
            best = count;
            best_votes = votes;
        }
    }
    return best;
}

static void tally_row(struct bgx_table *table, bool first)
{
    for (int32_t j = 0; j < table->lexer.filled; j++) {
        struct bgx_field cell = table->lexer.fields[j];
        struct bgx_column *column = &table->columns[j];
        double value;
        if (bgx_read_number(cell, '.', &value) == BGX_PLAIN_NUMBER ||
            bgx_read_number(cell, ',', &value) || bgx_read_number(cell, '.', &value)) {
            column->sampled_numbers++;
            column->sampled_fractions += value != floor(value);
            column->sampled_unquoted += !cell.escape;
            column->sampled_least = fmin(column->sampled_least, first ? (double)NAN : value);
            column->sampled_most = fmax(column->sampled_most, first ? (double)NAN : value);
        } else {
            column->sampled_words += !bgx_table_is_missing(table, cell);
        }
    }
}

/* Any title could pass for the header of one variable with row names, so there the first column
 * must be text, or alone in quotes. */
static bool suits_row_names(const struct bgx_column *columns, int32_t width)
{
    if (width == 2 && columns[0].seems_numeric &&
        (columns[0].sampled_unquoted > 0 ||
         (columns[1].sampled_unquoted == 0 && columns[1].seems_numeric)))
        return false;
    return columns[0].sampled_fractions == 0;
}

static bgemix_status tally_rows(struct bgx_table *table, const struct sample *sample,
                                struct bgx_survey *survey, struct bgx_name_set *first_cells)
{
    struct bgx_lexer *lexer = &table->lexer;
    TRY(ALLOCATE(table->columns, survey->count));
    for (int32_t j = 0; j < survey->count; j++)
        table->columns[j].sampled_least = table->columns[j].sampled_most = NAN;
    int32_t rows = 0, number;
    for (int32_t i = 0; i < sample->size; i++) {
        if (sample->counts[i] != survey->count)
            continue;
        lexer->next = sample->starts[i];
        TRY(bgx_lexer_next(lexer));
        TRY(bgx_name_set_add(first_cells, lexer->fields[0].text, lexer->fields[0].length, &number));
        survey->width = MAX(survey->width, lexer->filled);
        tally_row(table, rows++ == 0);
    }
    for (int32_t j = 0; j < survey->count; j++) {
        struct bgx_column *column = &table->columns[j];
        column->seems_numeric = column->sampled_numbers >= column->sampled_words;
        survey->measured += column->seems_numeric && column->sampled_numbers > 0;
    }
    survey->may_have_row_names =
        rows > 0 && first_cells->count == rows && suits_row_names(table->columns, survey->width);
    return BGEMIX_OK;
}

bgemix_status bgx_survey_rows(struct bgx_table *table, struct bgx_survey *survey)
{
    struct bgx_position start = table->lexer.next;
    struct bgx_name_set first_cells = {0};
    struct sample *sample;
    TRY(ALLOCATE(sample, 1));
    bgemix_status status = take_sample(&table->lexer, table->may_be_text, sample);
    *survey = (struct bgx_survey){.count = usual_count(sample), .partial = table->lexer.count > 0};
    if (status == BGEMIX_OK)
        status = tally_rows(table, sample, survey, &first_cells);
    bgx_name_set_release(&first_cells);
    free(sample);
    table->lexer.next = start;
    return status;
}
