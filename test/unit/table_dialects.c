/* One table, however it was saved. */
#include "base/buffer.h"
#include "base/memory.h"
#include "support/tables.h"

#include <stdlib.h>
#include <string.h>

struct example {
    const char *text, *settings, *expected;
};

static const char plain[] = "a b: 1.5 -2; 3 4.25; 7 6";
static const char unnamed[] = "X1 X2: 1.5 -2; 3 4.25; 7 6";

static void expect_reading(const bgemix_dataset *dataset, const char *text, const char *expected)
{
    if (strcmp(describe_table(dataset), expected) != 0)
        fail_msg("%s\nwas read as '%s', not '%s'", text, describe_table(dataset), expected);
}

/* The dialect that is reported must, given as options, read the file the same way. */
static void check_example(struct example example)
{
    static const char *const names[] = {"encoding", "separator", "decimal", "header", "skip_lines"};
    bgemix_dataset *guessed = table_from(example.text, example.settings);
    expect_reading(guessed, example.text, example.expected);
    struct bgx_buffer settings = {0};
    bgx_buffer_print(&settings, "%s", example.settings);
    for (int32_t i = 0; i < LENGTH(names); i++)
        bgx_buffer_print(&settings, " %s=%s", names[i], bgemix_dataset_dialect(guessed, names[i]));
    bgemix_dataset *told = table_from(example.text, settings.bytes);
    expect_reading(told, example.text, example.expected);
    bgx_buffer_release(&settings);
    bgemix_dataset_free(guessed);
    bgemix_dataset_free(told);
}

#define CHECK_ALL(examples)                                                                        \
    for (int32_t i = 0; i < LENGTH(examples); i++)                                                 \
    check_example((examples)[i])

TEST(separators_quotes_and_line_endings)
{
    const struct example examples[] = {
        {"a,b\n1.5,-2\n3,4.25\n7,6", "", plain},
        {"a;b\r\n1,5;-2\r\n3;4,25\r\n7;6\r\n\x1A", "", plain},
        {"a\tb\r1,5\t-2\r3\t4,25\r7\t6\r", "", plain},
        {"a|b\r\r\n1.5|-2\r\r\n3|4.25\n7|6\r", "", plain},
        {"   a     b\n 1.5    -2\n   3  4.25 \n   7\t6\n", "", plain},
        {"a b\n1,5 -2\n3 4,25\n7 6\n", "", plain},
        {"a\tb\n1.5\t\t-2\n3\t4.25\n7\t6\n", "", plain},
        {"a , b\n1.5, -2\n 3 ,\t4.25\n7,\xC2\xA0 6\n", "", plain},
        {"\"a\",\"b\"\n\"1,5\",\"-2\"\n\"3\", \"4,25\" \n\"7\",\" 6 \"\n", "", plain},
        {"a,b,\n1.5,-2,\n3,4.25,\n7,6,\n", "", plain},
        {"a,b,\n1.5,-2\n3,4.25\n7,6\n", "", plain},
        {"a,b\n1.5,-2,\n3,4.25,,\n7,6,\n", "", plain},
        {"sep=;\na;b\n1.5;-2\n3;4.25\n7;6\n", "", plain},
        {"t;u;v;a;b\nx;y;z;1,5;-2\nx;y;z;3;4,25\nx;y;z;7;6\n", "", plain},
        {"t,a,b\nx;y,1.5,-2\nx;z,3,4.25\nw;z,7,6\n", "", plain},
        {"t\ta\tb\nplot 12\t1.5\t-2\nplot 13\t3\t4.25\nplot 14\t7\t6\n", "", plain},
        {"t,a,b\n\"x,\ny\",1.5,-2\n5\" disk,3,4.25\n\"Big\" one,7,6\n", "", plain},
        {"a b t\n1.5 -2 \"x \\\"y\\\"\"\n3 4.25 \"z, w\"\n7 6 \"v\\\"\n", "", plain},
        {"a,b\n+15e-1,\xE2\x88\x92"
         "2\n3.,425E\xE2\x88\x92"
         "2\n0.7D+01,06\n",
         "", plain},
    };
    CHECK_ALL(examples);
}

TEST(what_surrounds_the_table)
{
    const struct example examples[] = {
        {"Results\n\na,b\n\n1.5,-2\n \n3,4.25\n,\n7,6\n\n", "", plain},
        {"Results,\nof 2020\na,b\n1.5,-2\n3,4.25\n7,6\nSource: our own\n", "", plain},
        {"Results, part two\n\na,b\n1.5,-2\n3,4.25\n7,6\n\nFrom Smith, 1990, p. 3\n", "", plain},
        {"Results of 2020 and 2021\na b\n1.5 -2\n3 4.25\n7 6\n", "", plain},
        {"Results, part two\na,b\n1.5,-2\n3,4.25\n7,6\n", "skip_lines=1", plain},
        {"# x, \"y\n# 1,2\na,b\n1.5,-2\n# 9,9\n3,4.25\n#end\n7,6\n", "", plain},
        {"# made by savetxt\n# a b\n1.5 -2\n3 4.25\n7 6\n", "", plain},
        {"Year,2020,,,\nt,a,b,u,v\nx,1.5,-2,p,q\ny,3,4.25,p,q\nz,7,6,p,q\n", "", plain},
        {"a,b\n---,---\n1.5,-2\n3,4.25\n7,6\n", "", plain},
        {"| a | b |\n|---|--:|\n| 1.5 | -2 |\n| 3 | 4.25 |\n| 7 | 6 |\n", "", plain},
        {"t,a,b\nx,1.5,-2\ny,3,4.25\nz,7,6\nTotal,11.5,8.25\n", "", plain},
        {"t,a,b\nGood,1.5,-2\nPoor,3,4.25\nAverage,7,6\n", "", plain},
        {"#,a,b\n#1,1.5,-2\n#2,3,4.25\n#3,7,6\n", "", plain},
    };
    CHECK_ALL(examples);
}

TEST(headers_and_row_names)
{
    const struct example examples[] = {
        {"1.5,-2\n3,4.25\n7,6\n", "", unnamed},
        {"Results\n1.5,-2\n3,4.25\n7,6\n", "", unnamed},
        {"# a note\n1.5,-2,x\n3,4.25,y\n7,6,x\n", "", unnamed},
        {"x,NA,NA\ny,1,2\nz,3,5\n", "", "X2 X3: NA NA; 1 2; 3 5"},
        {"\"\",\"a\",\"b\"\n\"1\",1.5,-2\n\"2\",3,4.25\n\"3\",7,6\n", "", plain},
        {"\"a\" \"b\"\n\"7\" 1.5 -2\n\"2\" 3 4.25\n\"30\" 7 6\n", "", plain},
        {"a\tb\nx\t1.5\t-2\ny\t3\t4.25\nz\t7\t6\n", "", plain},
        {",a,b\n0,1.5,-2\n5,3,4.25\n2,7,6\n", "", plain},
        {",Unnamed: 0,a,b\n0,4,1.5,-2\n1,9,3,4.25\n2,2,7,6\n", "", plain},
        {"a,PassengerId,b\n1.5,88,-2\n3,17,4.25\n7,52,6\n", "", plain},
        {",0,1\n0,1.5,-2\n1,3,4.25\n2,7,6\n", "", "0 1: 1.5 -2; 3 4.25; 7 6"},
        {"land,2019,2020\nx,1.5,-2\ny,3,4.25\n", "", "2019 2020: 1.5 -2; 3 4.25"},
        {"400,450\n1.5,-2\n3,4.25\n", "header=yes", "400 450: 1.5 -2; 3 4.25"},
        {"\"450\",\"400\"\n1.5,-2\n3,4.25\n", "", "450 400: 1.5 -2; 3 4.25"},
        {"lipid,index\n3,40\n1,22\n2,31\n", "", "lipid index: 3 40; 1 22; 2 31"},
        {"id,a\n1,2\n2,5\n", "columns=id,a", "id a: 1 2; 2 5"},
        {"'=a,\"<b>:[\\]\"\n1,2\n2,5\n", "", "=a <b>:[\\]: 1 2; 2 5"},
    };
    CHECK_ALL(examples);
}

TEST(one_column)
{
    const struct example examples[] = {
        {"body mass\n1.5\n3\n", "", "body mass: 1.5; 3"},
        {"mass, kg\n1.5\n3\n", "", "mass, kg: 1.5; 3"},
        {"1.5\n3\n", "", "X1: 1.5; 3"},
        {"a\n1,5\n3,25\n", "", "a: 1.5; 3.25"},
        {"a,b\n1,5\n3,25\n", "", "a b: 1 5; 3 25"},
        {"1,5\n3,25\n", "", "X1 X2: 1 5; 3 25"},
        {"1,05\n3,25\n", "", "X1: 1.05; 3.25"},
        {"a b\n12 345\n7 500\n", "", "a b: 12 345; 7 500"},
        {"Title\n12,1.5\n7,3\n", "", "X1 X2: 12 1.5; 7 3"},
        {"1,5\n3,25\n", "decimal=comma", "X1: 1.5; 3.25"},
        {"\"a\"\n\"1\" 1.5\n\"2\" 3\n", "", "a: 1.5; 3"},
        {",a\n0,1.5\n1,3\n", "", "a: 1.5; 3"},
    };
    CHECK_ALL(examples);
}

TEST(thousands)
{
    const char *expected = "a b: 1234.5 1; 2000 3";
    const struct example examples[] = {
        {"a,b\n\"1,234.5\",1\n\"2,000\",3\n", "", expected},
        {"a;b\n1.234,5;1\n2.000;3\n", "", expected},
        {"a;b\n1\xE2\x80\xAF"
         "234,5;1\n2 000;3\n",
         "", expected},
        {"a;b\n1'234.5;1\n2'000;3\n", "", expected},
        {"a,b\n1234.5,1\n\"2,000\",3\n", "decimal=point", expected},
        {"a;b\n1,234;1\n2,000;3\n", "", "a b: 1.234 1; 2 3"},
    };
    CHECK_ALL(examples);
}

TEST(a_decimal_comma_far_down_is_found)
{
    struct bgx_buffer text = {0};
    for (int i = 0; i < 3000; i++)
        bgx_buffer_print(&text, "%d;%d\n", i % 17, i % 13);
    bgx_buffer_print(&text, "1,5;2\n");
    bgemix_dataset *data = table_from(text.bytes, "");
    assert_string_equal(bgemix_dataset_dialect(data, "decimal"), "comma");
    assert_int_equal(bgemix_dataset_rows(data), 3001);
    bgemix_dataset_free(data);
    bgx_buffer_release(&text);
}

TEST(whole_numbers_above_fractions_are_names)
{
    struct bgx_buffer text = {0};
    bgx_buffer_print(&text, "4,8,13,20\n");
    for (int i = 0; i < 100; i++)
        bgx_buffer_print(&text, "%d.5,%d.5,%d.5,%d.5\n", i % 17, i % 13, i % 11, i % 7);
    bgemix_dataset *data = table_from(text.bytes, "");
    assert_string_equal(bgemix_dataset_variable_name(data, 2), "13");
    assert_int_equal(count_notices(data, "`header=no`"), 1);
    bgemix_dataset_free(data);
    bgx_buffer_release(&text);
}

TEST(eight_bit_encodings)
{
    const struct example examples[] = {
        {"\xEF\xBB\xBF"
         "a,b\n1.5,-2\n3,4.25\n7,6\n",
         "", plain},
        {"\xE9,m\xB2\n1,2\n3,5\n", "", "\xC3\xA9 m\xC2\xB2: 1 2; 3 5"},
        {"\x80,b\n1,2\n3,5\n", "", "\xE2\x82\xAC b: 1 2; 3 5"},
        {"\xE6,b\n1,2\n3,5\n", "encoding=windows-1251", "\xD0\xB6 b: 1 2; 3 5"},
        {"\xE9,b\n1,2\n3,5\n", "encoding=Latin-1", "\xC3\xA9 b: 1 2; 3 5"},
    };
    CHECK_ALL(examples);
    /* This decoder holds back a last letter, in case an accent follows it. */
    bgemix_dataset *data = table_from("a,k\n1,x\n2,yo", "encoding=windows-1258 labels=k");
    assert_string_equal(bgemix_dataset_class_name(data, 1), "yo");
    bgemix_dataset_free(data);
}

static void check_wide_encoding(int unit, bool big_endian, bool marked)
{
    struct bgx_buffer text = {0}, file = {0};
    bgx_buffer_print(&text, "\xE9\tb\r\n");
    for (int i = 0; i < 20000; i++)
        bgx_buffer_print(&text, "%d\t%d\r\n", i % 101, i % 37);
    for (int64_t i = -marked; i < text.size; i++) {
        uint32_t code = i < 0 ? 0xFEFF : (unsigned char)text.bytes[i];
        for (int k = 0; k < unit; k++)
            bgx_buffer_append(&file, &(char){(char)(code >> 8 * (big_endian ? unit - 1 - k : k))},
                              1);
    }
    bgemix_dataset *data;
    OK(bgemix_dataset_parse(file.bytes, file.size, NULL, &data));
    assert_string_equal(bgemix_dataset_variable_name(data, 0), "\xC3\xA9");
    assert_int_equal(bgemix_dataset_rows(data), 20000);
    bgemix_dataset_free(data);
    FAILS(bgemix_dataset_parse(file.bytes, file.size - 1, NULL, &data), BGEMIX_ERROR_DATA,
          "is not utf-");
    bgx_buffer_release(&text);
    bgx_buffer_release(&file);
}

TEST(wide_encodings)
{
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        check_wide_encoding(2, big_endian, true);
        check_wide_encoding(2, big_endian, false);
        check_wide_encoding(4, big_endian, true);
    }
}

TEST(numbers_in_full_are_rounded_correctly)
{
    const char *const numbers[] = {"0.12345678901234567",        "-1.234567890123456789e-05",
                                   "9007199254740993",           "4503599627370497.5",
                                   "4503599627370496.501",       "0.00012345678901234567",
                                   "123456789012345678901234.5", "9.999999999999999999e+45"};
    struct bgx_buffer text = {0};
    for (int32_t i = 0; i < LENGTH(numbers); i++)
        bgx_buffer_print(&text, "%s\n", numbers[i]);
    bgemix_dataset *data = table_from(text.bytes, "standardize=false");
    double values[LENGTH(numbers)];
    OK(bgemix_dataset_values(data, values, LENGTH(numbers), 1, 1, 1));
    for (int32_t i = 0; i < LENGTH(numbers); i++)
        NEAR(values[i], strtod(numbers[i], NULL), 0);
    bgemix_dataset_free(data);
    bgx_buffer_release(&text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators_quotes_and_line_endings),
        cmocka_unit_test(what_surrounds_the_table),
        cmocka_unit_test(headers_and_row_names),
        cmocka_unit_test(one_column),
        cmocka_unit_test(thousands),
        cmocka_unit_test(a_decimal_comma_far_down_is_found),
        cmocka_unit_test(whole_numbers_above_fractions_are_names),
        cmocka_unit_test(eight_bit_encodings),
        cmocka_unit_test(wide_encodings),
        cmocka_unit_test(numbers_in_full_are_rounded_correctly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
