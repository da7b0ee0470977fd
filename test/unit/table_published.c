/* Real files as their authors saved them, against the readings listed beside them. */
#include "base/file.h"
#include "base/memory.h"
#include "support/tables.h"
#include "table/csv.h"

#include <stdio.h>
#include <string.h>

enum {
    FILE_NAME = 0,
    ENCODING = 3,
    SEPARATOR,
    DECIMAL,
    SKIP_LINES,
    HEADER,
    ROWS,
    NUMERIC_COLUMNS,
    OTHER_COLUMNS,
    MISSING_CELLS,
    FIRST_MEAN = 13
};

static const char *respelled(const char *word, const char *theirs, const char *ours)
{
    return strcmp(word, theirs) == 0 ? ours : word;
}

static bgemix_status read_published(const char *name, const char *ignored, bgemix_dataset **dataset)
{
    char path[256];
    (void)snprintf(path, sizeof path, "data/as-published/%s", name);
    bgemix_options *options = options_from("");
    OK(bgemix_options_set_string(options, "ignore", ignored));
    bgemix_status status = bgemix_dataset_read(shared_file(path), options, dataset);
    bgemix_options_free(options);
    return status;
}

/* Classes coded as whole numbers cannot be told from measurements, so those the reader hints at
 * are ignored, as a user would have them. Text and identifiers must go unasked. */
static void list_hinted_classes(const bgemix_dataset *dataset, const char *others,
                                struct bgx_buffer *ignored)
{
    bgx_buffer_print(ignored, "%s", "");
    for (const char *at = others; at; at = strchr(at, ';') ? strchr(at, ';') + 1 : NULL) {
        char *name, quoted[80];
        long column = strtol(at, &name, 10);
        int length = (int)strcspn(++name, ":");
        if (length > 0)
            (void)snprintf(quoted, sizeof quoted, "'%.*s'", length, name);
        else
            (void)snprintf(quoted, sizeof quoted, "'X%ld'", column);
        const char *notice;
        for (int32_t i = 0; (notice = bgemix_dataset_notice(dataset, i)); i++)
            if (strstr(notice, "few whole numbers") && strstr(notice, quoted))
                bgx_buffer_print(ignored, "%ld,", column);
    }
}

static void check_file(const char *const *expected)
{
    bgemix_dataset *data;
    bgemix_status status = read_published(expected[FILE_NAME], "", &data);
    if (strncmp(expected[FILE_NAME], "Algerian", 8) == 0) {
        FAILS(status, BGEMIX_ERROR_DATA, "line 126");
        return;
    }
    OK(status);
    struct bgx_buffer ignored = {0};
    list_hinted_classes(data, expected[OTHER_COLUMNS], &ignored);
    bgemix_dataset_free(data);
    OK(read_published(expected[FILE_NAME], ignored.bytes, &data));
    bgx_buffer_release(&ignored);

    assert_string_equal(bgemix_dataset_dialect(data, "encoding"),
                        respelled(expected[ENCODING], "latin-1", "iso-8859-1"));
    assert_string_equal(bgemix_dataset_dialect(data, "separator"),
                        respelled(expected[SEPARATOR], "whitespace", "space"));
    assert_string_equal(bgemix_dataset_dialect(data, "decimal"), expected[DECIMAL]);
    assert_string_equal(bgemix_dataset_dialect(data, "skip_lines"), expected[SKIP_LINES]);
    assert_string_equal(bgemix_dataset_dialect(data, "header"),
                        *expected[HEADER] == '1' ? "yes" : "no");
    assert_int_equal(bgemix_dataset_rows(data), strtol(expected[ROWS], NULL, 10));
    assert_int_equal(bgemix_dataset_missing_cells(data), strtol(expected[MISSING_CELLS], NULL, 10));
    int32_t n = 1;
    for (const char *at = expected[NUMERIC_COLUMNS]; *at; at++)
        n += *at == ',';
    double means[64];
    assert_in_range(n, 1, 64);
    OK(bgemix_dataset_statistic(data, BGEMIX_VARIABLE_MEAN, means, n));
    CLOSE(means[0], strtod(expected[FIRST_MEAN], NULL), 1e-9);
    bgemix_dataset_free(data);
}

TEST(published_files_read_as_expected)
{
    struct bgx_buffer file = {0};
    OK(bgx_read_file(shared_file("data/as-published/expected.tsv"), 1 << 20, &file));
    struct bgx_csv csv;
    OK(bgx_csv_open(&csv, file.bytes, file.size));
    OK(bgx_csv_next(&csv));
    int files = 0;
    for (OK(bgx_csv_next(&csv)); csv.count > FIRST_MEAN; OK(bgx_csv_next(&csv)), files++)
        check_file(csv.cells);
    assert_true(csv.count == 0 && files >= 11);
    bgx_csv_close(&csv);
    bgx_buffer_release(&file);
}

TEST(penguins_without_measurements_are_kept_and_reported)
{
    bgemix_dataset *data = table_from_file(shared_file("data/real/penguins.csv"), "ignore=year");
    assert_int_equal(bgemix_dataset_rows(data), 344);
    assert_int_equal(count_notices(data, "Rows 4 and 272 have no measurements"), 1);
    bgemix_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_files_read_as_expected),
        cmocka_unit_test(penguins_without_measurements_are_kept_and_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
