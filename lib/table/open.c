/* From bytes to a lexer at the top of a plain table. */
#include "base/memory.h"
#include "data/notice.h"
#include "table/separator.h"
#include "table/table.h"
#include "table/wrappers.h"

static void allow_for(struct bgx_table *table, enum bgx_wrapper wrapper)
{
    bgemix_options *options = &table->options;
    if (wrapper == BGX_QUOTED_LINES)
        BGX_NOTICE(&table->notices, "Whole lines are in quotes, which were taken off.");
    if (wrapper == BGX_GEO && !options->transpose)
        BGX_NOTICE(&table->notices, "This is a GEO table, whose columns are samples. To find "
                                    "groups of samples, set `transpose=true`.");
    if (wrapper != BGX_GEO && wrapper != BGX_ARFF)
        return;
    options->separator = wrapper == BGX_GEO ? BGX_SEPARATOR_TAB : BGX_SEPARATOR_COMMA;
    if (options->header == BGX_HEADER_AUTO)
        options->header = BGX_HEADER_YES;
}

bgemix_status bgx_table_open(struct bgx_table *table, const void *bytes, int64_t size,
                             const bgemix_options *options)
{
    if (size < 0 || (!bytes && size > 0))
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "'bytes' is null, or its size is negative");
    table->options = *options;
    TRY(bgx_decode(bytes, size, options->encoding, &table->text));
    if (table->text.guessed)
        BGX_NOTICE(&table->notices,
                   "The file is not UTF-8, and was read as %s. If names look wrong, set "
                   "`encoding`.",
                   table->text.encoding);
    enum bgx_wrapper wrapper;
    TRY(bgx_unwrap(&table->text, &wrapper));
    allow_for(table, wrapper);
    TRY(bgx_lexer_start(&table->lexer, &table->text, &table->options));
    TRY(bgx_table_set_markers(table));
    if (!options->transpose)
        return BGEMIX_OK;
    TRY(bgx_table_transpose(table));
    table->transposed = true;
    table->options.skip_lines = BGX_AUTO;
    return BGEMIX_OK;
}

void bgx_table_release(struct bgx_table *table)
{
    bgx_buffer_release(&table->notices);
    bgx_buffer_release(&table->text.converted);
    free(table->lexer.fields);
    bgx_buffer_release(&table->scratch);
    bgx_name_set_release(&table->markers);
    free(table->marker_values);
    free(table->columns);
    bgx_free_names(table->names, table->width);
    free(table->sources);
    free(table->values);
    free(table->source_rows);
    free(table->screened);
    for (int32_t i = 0; i < table->coded_count; i++) {
        free(table->coded[i].codes);
        bgx_name_set_release(&table->coded[i].texts);
    }
}
