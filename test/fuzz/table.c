/* Any bytes, as a table under several options and as CSV records. Besides not crashing, what is
 * read must be sound: valid text, usable numbers, and the same again after saving. */
#include "base/memory.h"
#include "base/utf8.h"
#include "data/dataset.h"
#include "table/csv.h"

#include "bgemix.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void require(int holds)
{
    if (!holds)
        abort();
}

static void require_text(const char *text)
{
    require(text && bgx_utf8_prefix(text, (int64_t)strlen(text)) == (int64_t)strlen(text));
}

static void check_saving(const bgemix_dataset *dataset)
{
    struct bgx_buffer out = {0};
    bgx_dataset_put(&out, dataset);
    const unsigned char *start = (const unsigned char *)out.bytes;
    struct bgx_input in = {.at = start, .end = start + out.size, .name = "dataset", .version = 3};
    bgemix_dataset *copy;
    require(bgx_dataset_get(&in, &copy) == BGEMIX_OK && copy->fingerprint == dataset->fingerprint);
    bgemix_dataset_free(copy);
    bgx_buffer_release(&out);
}

static void check_outcome(bgemix_status status, const bgemix_dataset *dataset)
{
    require((status == BGEMIX_OK) == (dataset != NULL));
    require_text(bgemix_last_error());
    if (!dataset)
        return;
    const char *notice;
    for (int32_t i = 0; (notice = bgemix_dataset_notice(dataset, i)); i++)
        require_text(notice);
    int64_t missing = 0;
    for (int64_t i = 0; i < (int64_t)dataset->rows * dataset->variables; i++) {
        require(!isinf(dataset->values[i]));
        missing += isnan(dataset->values[i]) != 0;
    }
    require(missing == dataset->missing_count);
    check_saving(dataset);
}

static void read_table(const uint8_t *bytes, int64_t size, const bgemix_options *options)
{
    bgemix_dataset *dataset = NULL, *again = NULL;
    bgemix_status status = bgemix_dataset_parse(bytes, size, options, &dataset);
    check_outcome(status, dataset);
    if (dataset) {
        status = bgemix_dataset_parse_like(dataset, bytes, size, options, &again);
        check_outcome(status, again);
        bgemix_dataset_free(again);
        again = NULL;
        status = bgemix_dataset_parse_labels(dataset, bytes, size, options, &again);
        check_outcome(status, again);
    }
    bgemix_dataset_free(again);
    bgemix_dataset_free(dataset);
}

static void read_records(const uint8_t *bytes, int64_t size)
{
    struct bgx_csv csv;
    bgemix_status status = bgx_csv_open(&csv, bytes, size);
    while (status == BGEMIX_OK && bgx_csv_next(&csv) == BGEMIX_OK && csv.count > 0)
        for (int32_t j = 0; j < csv.count; j++)
            require_text(csv.cells[j]);
    bgx_csv_close(&csv);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const settings[][2] = {
        {"labels", "1"},
        {"missing", "drop"},
        {"header", "yes"},
        {"header", "no"},
        {"skip_lines", "1"},
        {"decimal", "comma"},
        {"separator", "space"},
        {"missing_markers", "0,x"},
        {"standardize", "false"},
        {"columns", "2,1"},
        {"categories", "3"},
        {"targets", "4"},
        {"missing_labels", "sample"},
        {"id", "1"},
        {"log", "2"},
        {"transpose", "true"},
        {"skip_after_header", "1"},
    };
    read_records(bytes, (int64_t)size);
    read_table(bytes, (int64_t)size, NULL);

    /* The input also picks the options, so that seeds stay ordinary files. */
    uint64_t choice = 0;
    for (size_t i = 0; i < size; i++)
        choice = 31 * choice + bytes[i];
    bgemix_options *options;
    require(bgemix_options_new(&options) == BGEMIX_OK);
    for (int32_t i = 0; i < LENGTH(settings); i++, choice /= 6)
        if (choice % 6 == 0)
            require(bgemix_options_set_string(options, settings[i][0], settings[i][1]) ==
                    BGEMIX_OK);
    read_table(bytes, (int64_t)size, options);
    bgemix_options_free(options);
    return 0;
}
