/* Which columns and rows of a file are kept, and what the user is told. */
#include "base/buffer.h"
#include "base/memory.h"
#include "support/tables.h"

#include <string.h>

static void expect_notice(const bgemix_dataset *dataset, const char *words)
{
    if (count_notices(dataset, words) != 1)
        fail_msg("no one notice has \"%s\"", words);
}

TEST(columns_left_out_are_named)
{
    struct bgx_buffer text = {0};
    bgx_buffer_print(&text, "n,site,none,year,Trial No.,dose,a\n");
    for (int i = 0; i < 12; i++)
        bgx_buffer_print(&text, "%d,north,,2020,%d,%d,%d.5\n", i + 1, i % 6, i % 3, i * i);
    bgemix_dataset *data = table_from(text.bytes, "");
    assert_int_equal(bgemix_dataset_variables(data), 2);
    expect_notice(data, "as text: 'site' (such as 'north').");
    expect_notice(data, "identifiers: 'n' and 'Trial No.'.");
    expect_notice(data, "no values: 'none'.");
    expect_notice(data, "constant: 'year'.");
    expect_notice(data, "few whole numbers: 'dose'.");
    assert_int_equal(count_notices(data, ""), 5);
    bgemix_dataset_free(data);
    bgx_buffer_release(&text);
}

TEST(options_choose_by_name_or_number)
{
    const char *text = "a,\"b,c\",1,a,k\n1,2,3,4,y\n2,4,1,9,x\n5,1,8,2,y\n";
    bgemix_dataset *data = table_from(text, "columns=4,\"b,c\",1 ignore=3 labels=5");
    assert_string_equal(describe_table(data), "b,c a: 2 4; 4 9; 1 2");
    int32_t labels[3];
    OK(bgemix_dataset_labels(data, labels, 3));
    assert_memory_equal(labels, ((int32_t[]){0, 1, 0}), sizeof labels);
    assert_string_equal(bgemix_dataset_class_name(data, 0), "y");
    bgemix_dataset_free(data);
    FAILS(parse_table(text, "", NULL), BGEMIX_ERROR_DATA, "1 and 4 have the duplicate name 'a'");
    FAILS(parse_table(text, "labels=a", NULL), BGEMIX_ERROR_DATA, "duplicate");
    FAILS(parse_table(text, "ignore=z", NULL), BGEMIX_ERROR_OPTION, "are 'a', 'b,c', '1'");
    FAILS(parse_table(text, "labels=6", NULL), BGEMIX_ERROR_OPTION, "`labels`");
    FAILS(parse_table(text, "labels=\xFF", NULL), BGEMIX_ERROR_OPTION, "'?'");
    FAILS(parse_table(text, "columns=k", NULL), BGEMIX_ERROR_DATA, "'y' is not a number");
}

TEST(missing_values_are_kept_dropped_or_refused)
{
    const char *text = "a,b,k,note\n#N/A,?,p,x\n1,2,q,\n3,,q,x\nnan,-999.0,p,x\n4,7,p,x\n";
    bgemix_dataset *data = table_from(text, "missing_markers=-999");
    assert_string_equal(describe_table(data), "a b: NA NA; 1 2; 3 NA; NA NA; 4 7");
    expect_notice(data, "Rows 1 and 4 have no measurements");
    bgemix_dataset_free(data);

    data = table_from(text, "missing=drop labels=k");
    assert_string_equal(describe_table(data), "a b: 1 2; 4 7");
    expect_notice(data, "rows 1, 3 and 4.");
    int64_t source[2];
    OK(bgemix_dataset_source_rows(data, source, 2));
    assert_memory_equal(source, ((int64_t[]){1, 4}), sizeof source);
    assert_string_equal(bgemix_dataset_class_name(data, 0), "q");
    bgemix_dataset_free(data);

    FAILS(parse_table(text, "missing=error ignore=a", NULL), BGEMIX_ERROR_DATA,
          "line 2, column 2 ('b')");
    FAILS(parse_table("a,b\n1,\n,2\n3,4\n", "missing=drop", NULL), BGEMIX_ERROR_DATA,
          "one row left");
}

TEST(dropping_rows_spares_them_for_constants_and_may_make_more)
{
    bgemix_dataset *data = table_from("a,b,c\n1,5,\n2,5,0\n,6,0\n", "missing=drop");
    assert_string_equal(describe_table(data), "a: 1; 2");
    expect_notice(data, "constant: 'b' and 'c'");
    bgemix_dataset_free(data);
}

TEST(a_missing_label_is_refused_unless_dropped)
{
    const char *text = "a,k\n1,None\n2,NA\n4,-\n";
    FAILS(parse_table(text, "labels=k", NULL), BGEMIX_ERROR_DATA,
          "line 3, column 2 ('k'): the label is missing");
    bgemix_dataset *data = table_from(text, "labels=k missing=drop");
    assert_string_equal(describe_table(data), "a: 1; 4");
    assert_int_equal(bgemix_dataset_classes(data), 2);
    bgemix_dataset_free(data);
}

TEST(faults_are_refused_with_their_place_and_remedy)
{
    const char *const faults[][2] = {
        {"a,b\n1,2\n3,x\n5,6\n", "line 3, column 2 ('b'): 'x' is not a number"},
        {"a,b\n1,x\n3,4\n5,6\n", "line 2, column 2"},
        {"a,b\n1,2\n3,x\n", "line 3, column 2"},
        {"t,a\n\"x\ny\",1\nz,2 3\nw,4\n", "line 4, column 2"},
        {"a,b\n1,2\n#DIV/0!,NA\n5,6\n", "line 3, column 1"},
        {"a,b\n1,2\n#NAME?,#NAME?\n5,6\n", "line 3, column 1"},
        {"a,b\n1,2\n3,-Inf\n", "'-Inf' is infinite"},
        {"a,b\n1,2\n3,1e999\n", "infinite"},
        {"a,b\n1,2\n3,1e308\n", "too large"},
        {"a,b\n1,(2)\n3,(4)\n", "minus sign"},
        {"a;b\n1.5;2,5\n3.5;4,5\n6.5;1\n", "line 2, column 2 ('b'): '2,5' has a decimal comma"},
        {"a\tb\n1,234\t2\n3,000\t4\n", "set `decimal=comma` or `decimal=point`"},
        {"a,b\n1.5,2\n\"3,000\",4\n", "`decimal=point` if it marks thousands"},
        {"a,b,c\n1,2,3\n4,5\n", "line 3 ('4,5') has 2 cells"},
        {"a,b\n1,2\n3,4,5\n6,7\n", "line 3 ('3,4,5') has 3 cells"},
        {"a,b\n1.5,2,3\n4.5,5,6\n", "line 1 ('a,b') has 2 cells"},
        {"1,2\n3,4,5\n6,7,8\n", "line 1 ('1,2') has 2 cells"},
        {"1,x,3\n4,5,6\n7,8,9\n", "set `header=yes`"},
        {"a,b\ncm,kg\n1,2\n3,4\n", "`skip_lines=1`"},
        {"a,b\n1,2\n3,4\na,b\n5,6\n", "line 4, column 1 ('a'): 'a' repeats the header"},
        {"a,b\n1,2\n3,4\nPart two\n5,6\n", "line 4 ('Part two') is not a row"},
        {"a,k\n1,x\n2,\"y", "line 3 opens a quote"},
        {"", "no table"},
        {"# nothing\n\n", "no table"},
        {"a,b\n", "no rows"},
        {"a,b\n1,2\n", "one row"},
        {"a,b\nx,y\nz,w\n", "no columns of numbers"},
        {"a,b\n1,2\n1,2\n", "no columns to fit"},
        {"PK\x03\x04", "save as CSV"},
        {"\xD0\xCF\x11\xE0\xA1", "save as CSV"},
        {"\x1F\x8B\x08", "unpack"},
        {"\xEF\xBB\xBF\n\xE9,b\n", "line 2 is not utf-8"},
    };
    for (int32_t i = 0; i < LENGTH(faults); i++)
        FAILS(parse_table(faults[i][0], "", NULL), BGEMIX_ERROR_DATA, faults[i][1]);
    FAILS(parse_table("1\n2\n", "encoding=runic", NULL), BGEMIX_ERROR_OPTION, "'runic'");
    FAILS(parse_table("1\n2\n", "encoding=ascii//IGNORE", NULL), BGEMIX_ERROR_OPTION, "`encoding`");
    bgemix_dataset *data;
    FAILS(bgemix_dataset_parse("a\n1\0\n2", 6, NULL, &data), BGEMIX_ERROR_DATA, "zero byte");
    FAILS(bgemix_dataset_read("test/absent\xFF", NULL, &data), BGEMIX_ERROR_IO, "absent?");
}

TEST(a_bad_cell_far_down_is_still_an_error)
{
    struct bgx_buffer text = {0};
    for (int i = 1; i <= 5000; i++)
        bgx_buffer_print(&text, "%d.5,%s\n", i, i == 4321 ? "l.5" : i < 2000 ? "" : "1.5");
    FAILS(parse_table(text.bytes, "header=no", NULL), BGEMIX_ERROR_DATA, "line 4321, column 2");
    bgx_buffer_release(&text);
}

static void expect_limit(const char *before, const char *repeated, int count, const char *after,
                         const char *words)
{
    struct bgx_buffer text = {0};
    bgx_buffer_print(&text, "%s", before);
    for (int i = 0; i < count; i++)
        bgx_buffer_append(&text, repeated, (int64_t)strlen(repeated));
    bgx_buffer_print(&text, "%s", after);
    FAILS(parse_table(text.bytes, "", NULL), BGEMIX_ERROR_LIMIT, words);
    bgx_buffer_release(&text);
}

TEST(limits_are_named)
{
    expect_limit("", "1.5,", 20001, "\n", "20000 variables");
    expect_limit("", "1;", 100001, "\n", "100000 columns");
    expect_limit("a,b\n1,", "x", (1 << 20) + 1, "\n", "line 2, column 2: the cell is longer");
    expect_limit("", "x", 4097, ",b\n1,2\n3,5\n", "4096 bytes");
}

TEST(new_rows_are_matched_with_the_training_variables)
{
    bgemix_dataset *training = table_from("k,a,2\nx,1,10\ny,3,20\nx,5,30\n", "header=yes"), *fresh;
    const char *const files[][2] = {
        {"2;note;a\n40;x;1,5\n", "a 2: 1.5 40"},
        {"a,2\n1,NA\n1,NA\n", "a 2: 1 NA; 1 NA"},
        {"1.5,40\n", "a 2: 1.5 40"},
        {"x,1.5,40\n", "a 2: 1.5 40"},
        {"a,2\nNA,NA\n", "a 2: NA NA"},
    };
    for (int32_t i = 0; i < LENGTH(files); i++) {
        OK(bgemix_dataset_parse_like(training, files[i][0], (int64_t)strlen(files[i][0]), NULL,
                                     &fresh));
        assert_string_equal(describe_table(fresh), files[i][1]);
        double scale[2];
        OK(bgemix_dataset_statistic(fresh, BGEMIX_VARIABLE_SCALE, scale, 2));
        NEAR(scale[1], 10, 1e-14);
        bgemix_dataset_free(fresh);
    }
    FAILS(bgemix_dataset_parse_like(training, "a,b\n1,2\n", 8, NULL, &fresh), BGEMIX_ERROR_DATA,
          "no column '2'");
    FAILS(bgemix_dataset_parse_like(training, "a,2\nx,2\n", 8, NULL, &fresh), BGEMIX_ERROR_DATA,
          "line 2, column 1");
    bgemix_dataset_free(training);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_left_out_are_named),
        cmocka_unit_test(options_choose_by_name_or_number),
        cmocka_unit_test(missing_values_are_kept_dropped_or_refused),
        cmocka_unit_test(dropping_rows_spares_them_for_constants_and_may_make_more),
        cmocka_unit_test(a_missing_label_is_refused_unless_dropped),
        cmocka_unit_test(faults_are_refused_with_their_place_and_remedy),
        cmocka_unit_test(a_bad_cell_far_down_is_still_an_error),
        cmocka_unit_test(limits_are_named),
        cmocka_unit_test(new_rows_are_matched_with_the_training_variables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
