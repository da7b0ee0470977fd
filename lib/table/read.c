/* Datasets from files: the steps of table.h in order. */
#include "base/file.h"
#include "base/memory.h"
#include "table/table.h"

static bgemix_status read_table(struct bgx_table *table, bgemix_dataset **made)
{
    TRY(bgx_table_find_layout(table));
    TRY(bgx_table_select_columns(table));
    TRY(bgx_table_find_decimal_mark(table));
    TRY(bgx_table_read_rows(table));
    return bgx_table_finish(table, made);
}

static bgemix_status explain_transposed(bgemix_status status)
{
    char cause[BGX_MESSAGE_SIZE];
    (void)bgx_keep_message(status, cause);
    return BGX_FAIL(status, "in the transposed table, whose lines are the file's columns: %s",
                    cause);
}

static bgemix_status parse(const bgemix_dataset *training, const void *bytes, int64_t size,
                           const bgemix_options *options, bgemix_dataset **dataset)
{
    bgemix_options *defaults = NULL;
    if (!options)
        TRY(bgx_options_copy(NULL, &defaults));
    struct bgx_table table = {.training = training};
    bgemix_dataset *made = NULL;
    bgemix_status status = bgx_table_open(&table, bytes, size, options ? options : defaults);
    if (status == BGEMIX_OK)
        status = read_table(&table, &made);
    if (status == BGEMIX_ERROR_DATA && table.transposed)
        status = explain_transposed(status);
    bgx_table_release(&table);
    bgemix_options_free(defaults);
    RETURN_MADE(status, made, dataset, bgemix_dataset_free);
}

static bgemix_status read_path(const bgemix_dataset *training, const char *path,
                               const bgemix_options *options, bgemix_dataset **dataset)
{
    struct bgx_buffer file = {0};
    bgemix_status status = bgx_read_file(path, BGX_LARGEST_FILE, &file);
    if (status == BGEMIX_OK)
        status = parse(training, file.bytes, file.size, options, dataset);
    bgx_buffer_release(&file);
    return status;
}

bgemix_status bgemix_dataset_read(const char *path, const bgemix_options *options,
                                  bgemix_dataset **dataset)
{
    NEED(path);
    NEED(dataset);
    return read_path(NULL, path, options, dataset);
}

bgemix_status bgemix_dataset_parse(const void *bytes, int64_t size, const bgemix_options *options,
                                   bgemix_dataset **dataset)
{
    NEED(dataset);
    return parse(NULL, bytes, size, options, dataset);
}

bgemix_status bgemix_dataset_read_like(const bgemix_dataset *training, const char *path,
                                       const bgemix_options *options, bgemix_dataset **dataset)
{
    NEED(training);
    NEED(path);
    NEED(dataset);
    return read_path(training, path, options, dataset);
}

bgemix_status bgemix_dataset_parse_like(const bgemix_dataset *training, const void *bytes,
                                        int64_t size, const bgemix_options *options,
                                        bgemix_dataset **dataset)
{
    NEED(training);
    NEED(dataset);
    return parse(training, bytes, size, options, dataset);
}
