/* Datasets from data frames, which must be those of the same table in a file. */
#include "data/dataset.h"
#include "support/tables.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    ROWS = 12,
    COLUMNS = 8,
    NUMBERS = BGEMIX_COLUMN_NUMBERS
};

static const char *const names[COLUMNS] = {"id", "x", "kind", "y", "batch", "set", "same", "z"};
static const int32_t kinds[COLUMNS] = {NUMBERS, NUMBERS, 3, NUMBERS, NUMBERS, 2, NUMBERS, 4};
static const char *const texts[] = {"p", "unused", "q", "", "x+y", "1.5", "2.25", "7", "lost"};

/* Classes and levels first appear in their own order, as a file needs if it is to agree. */
static const double cells[ROWS][COLUMNS] = {
    {1, 0.5, 0, 3.25, 2, 0, 1, 0},    {2, 1.75, 2, -999, 10, 1, 1, 1},
    {3, NAN, 0, 1.5, 2, 0, 1, 2},     {4, 2.5, 2, 4.75, 10, 0, 1, 3},
    {5, 3.25, 0, 2.5, 10, 1, 1, 0},   {6, 0.75, 2, 6.5, 2, 0, 1, 2},
    {7, 4.5, 0, 0.25, NAN, 0, 1, 1},  {8, 1.25, 2, 5.5, 2, 0, 1, 1},
    {9, 2.75, 0, 3.5, 10, 0, 1, 0},   {10, 3.5, 2, 1.25, 2, 1, 1, 2},
    {11, 5.25, 0, 2.75, 10, 0, 1, 2}, {12, 1.5, 2, 4.25, 2, 0, 1, 0}};

static const char *as_file(void)
{
    static char text[1024];
    FILE *out = fmemopen(text, sizeof text, "w");
    for (int32_t row = -1; row < ROWS; row++) {
        for (int32_t j = 0, first = 0; j<COLUMNS; first += kinds[j]> 0 ? kinds[j] : 0, j++) {
            if (row < 0 || kinds[j] > 0)
                (void)fputs(row < 0 ? names[j] : texts[first + (int)cells[row][j]], out);
            else if (!isnan(cells[row][j]))
                (void)fprintf(out, "%g", cells[row][j]);
            (void)fputc(j + 1 < COLUMNS ? ',' : '\n', out);
        }
    }
    assert_int_equal(fclose(out), 0);
    return text;
}

static bgemix_status try_frame(const double *values, const int32_t *these_kinds,
                               const char *settings, bgemix_dataset **dataset)
{
    bgemix_options *options = options_from(settings);
    bgemix_status status = bgemix_dataset_new_frame(values, ROWS, COLUMNS, COLUMNS, 1, names,
                                                    these_kinds, texts, options, dataset);
    bgemix_options_free(options);
    return status;
}

static bgemix_dataset *frame_from(const char *settings)
{
    bgemix_dataset *dataset;
    OK(try_frame(*cells, kinds, settings, &dataset));
    return dataset;
}

TEST(a_frame_gives_the_dataset_and_the_notices_of_its_file)
{
    static const char *const settings[] = {
        "ignore=z",
        "missing_markers=lost,-999",
        "missing_markers=lost,-999 missing=drop labels=kind categories=batch id=id log=x",
        "ignore=z targets=set categories=kind,batch standardize=false",
        "columns=id,y,z missing_markers=lost",
        "ignore=z labels=batch missing_labels=sample",
    };
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        bgemix_dataset *frame = frame_from(settings[i]), *file = table_from(as_file(), settings[i]);
        assert_true(frame->fingerprint == file->fingerprint);
        assert_memory_equal(frame->source_rows, file->source_rows,
                            (size_t)file->rows * sizeof(int32_t));
        assert_string_equal(frame->notices.bytes, file->notices.bytes);
        assert_int_equal(frame->notices.size, file->notices.size);
        assert_null(bgemix_dataset_dialect(frame, "separator"));
        bgemix_dataset_free(frame);
        bgemix_dataset_free(file);
    }
}

TEST(classes_and_levels_keep_their_order_whatever_that_of_the_rows)
{
    bgemix_options *options = options_from("labels=kind categories=batch id=id");
    bgemix_dataset *dataset;
    OK(bgemix_dataset_new_frame(cells[ROWS - 1], ROWS - 2, COLUMNS, -COLUMNS, 1, names, kinds,
                                texts, options, &dataset));
    assert_int_equal(dataset->classes, 2);
    assert_string_equal(bgemix_dataset_class_name(dataset, 0), "p");
    assert_int_equal(dataset->labels[0], 1);
    assert_string_equal(bgemix_dataset_level_name(dataset, 0, 1), "10");
    assert_string_equal(bgemix_dataset_row_id(dataset, 0), "12");
    bgemix_dataset_free(dataset);
    bgemix_options_free(options);
}

TEST(text_stays_text_unless_the_options_say_otherwise)
{
    bgemix_dataset *dataset = frame_from(""), *refused;
    assert_int_equal(dataset->variables, 3);
    assert_int_equal(count_notices(dataset, "look like numbers: 'z' (such as 'lost')"), 1);
    bgemix_dataset_free(dataset);
    FAILS(try_frame(*cells, kinds, "columns=x,z", &refused), BGEMIX_ERROR_DATA,
          "row 4, column 8 ('z'): 'lost' is not a number");
}

TEST(measurements_are_never_left_out)
{
    int32_t kept[COLUMNS];
    for (int32_t j = 0; j < COLUMNS; j++)
        kept[j] = kinds[j] < 0 ? BGEMIX_COLUMN_MEASUREMENTS : kinds[j];
    bgemix_dataset *dataset;
    FAILS(try_frame(*cells, kept, "", &dataset), BGEMIX_ERROR_DATA, "'same' is constant");
    OK(try_frame(*cells, kept, "standardize=false", &dataset));
    assert_int_equal(dataset->variables, 5);
    assert_int_equal(count_notices(dataset, "look like identifiers: 'id'"), 1);
    bgemix_dataset_free(dataset);
}

TEST(new_rows_are_matched_by_name_or_else_by_place)
{
    const char *settings = "missing_markers=lost,-999 categories=batch targets=set id=id log=x";
    bgemix_options *options = options_from("missing_markers=lost,-999");
    bgemix_dataset *training = frame_from(settings), *plain = frame_from("columns=x,y"), *rows;
    OK(bgemix_dataset_new_frame_like(training, *cells, ROWS, COLUMNS, COLUMNS, 1, names, kinds,
                                     texts, options, &rows));
    assert_true(rows->holds_new_rows && rows->fingerprint == training->fingerprint);
    assert_string_equal(bgemix_dataset_row_id(rows, 2), "3");
    bgemix_dataset_free(rows);
    FAILS(bgemix_dataset_new_frame_like(training, *cells, 1, 3, COLUMNS, 1, names, kinds, texts,
                                        NULL, &rows),
          BGEMIX_ERROR_DATA, "no column 'y'");

    const int32_t numbers[] = {NUMBERS, NUMBERS, NUMBERS};
    OK(bgemix_dataset_new_frame_like(plain, &cells[0][1], 1, 2, COLUMNS, 2, NULL, numbers, NULL,
                                     NULL, &rows));
    assert_string_equal(describe_table(rows), "x y: 0.5 3.25");
    bgemix_dataset_free(rows);
    FAILS(bgemix_dataset_new_frame_like(plain, *cells, 1, 3, COLUMNS, 1, NULL, numbers, NULL, NULL,
                                        &rows),
          BGEMIX_ERROR_ARGUMENT, "without names");
    bgemix_dataset_free(training);
    bgemix_dataset_free(plain);
    bgemix_options_free(options);
}

static bgemix_status try_cell(int32_t row, int32_t column, double value, const char *settings)
{
    double changed[ROWS][COLUMNS];
    bgemix_dataset *dataset;
    memcpy(changed, cells, sizeof cells);
    changed[row][column] = value;
    return try_frame(*changed, kinds, settings, &dataset);
}

TEST(bad_cells_are_refused_by_row_and_column)
{
    FAILS(try_cell(4, 1, INFINITY, ""), BGEMIX_ERROR_DATA,
          "row 5, column 2 ('x'): the value is infinite");
    FAILS(try_cell(0, 1, 1, "missing=error"), BGEMIX_ERROR_DATA, "row 3, column 2 ('x')");
    FAILS(try_cell(1, 2, NAN, "labels=kind"), BGEMIX_ERROR_DATA,
          "row 2, column 3 ('kind'): the label is missing");
    FAILS(try_cell(0, 1, 1, "ignore=w"), BGEMIX_ERROR_OPTION, "'w'");
    const double indices[] = {3, -1, 0.5, INFINITY};
    for (int32_t i = 0; i < 4; i++)
        FAILS(try_cell(0, 2, indices[i], ""), BGEMIX_ERROR_ARGUMENT, "one of its 3 texts");

    bgemix_dataset *dataset;
    FAILS(bgemix_dataset_new_frame(*cells, ROWS, COLUMNS, COLUMNS, 1, names, kinds, NULL, NULL,
                                   &dataset),
          BGEMIX_ERROR_ARGUMENT, "'kind' lacks");
    FAILS(bgemix_dataset_new_frame(&cells[0][5], ROWS, 1, COLUMNS, 1, NULL, &kinds[5],
                                   (const char *[]){"a", "\xE4"}, NULL, &dataset),
          BGEMIX_ERROR_DATA, "not UTF-8");
    FAILS(bgemix_dataset_new_frame(NULL, 0, COLUMNS, 0, 1, names, kinds, texts, NULL, &dataset),
          BGEMIX_ERROR_DATA, "no rows");
}

TEST(a_summary_row_is_pointed_out_and_kept)
{
    double values[ROWS + 1][2] = {0};
    for (int32_t row = 0; row < ROWS; row++)
        for (int32_t j = 0; j < 2; j++)
            values[ROWS][j] += values[row][j] = sqrt(row + 2 + 20 * j * row);
    bgemix_dataset *dataset;
    OK(bgemix_dataset_new_frame(*values, ROWS + 1, 2, 2, 1, NULL, kinds, NULL, NULL, &dataset));
    assert_int_equal(dataset->rows, ROWS + 1);
    assert_int_equal(count_notices(dataset, "From row 13 on"), 1);
    bgemix_dataset_free(dataset);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_gives_the_dataset_and_the_notices_of_its_file),
        cmocka_unit_test(classes_and_levels_keep_their_order_whatever_that_of_the_rows),
        cmocka_unit_test(text_stays_text_unless_the_options_say_otherwise),
        cmocka_unit_test(measurements_are_never_left_out),
        cmocka_unit_test(new_rows_are_matched_by_name_or_else_by_place),
        cmocka_unit_test(bad_cells_are_refused_by_row_and_column),
        cmocka_unit_test(a_summary_row_is_pointed_out_and_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
