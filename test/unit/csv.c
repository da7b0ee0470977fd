/* Records of text, read and written. */
#include "table/csv.h"
#include "base/memory.h"
#include "support/check.h"

#include <string.h>

static void expect_record(struct bgx_csv *csv, int64_t line, const char *first, const char *second)
{
    OK(bgx_csv_next(csv));
    assert_int_equal(csv->filled, 2);
    assert_int_equal(csv->line, line);
    assert_string_equal(csv->cells[0], first);
    assert_string_equal(csv->cells[1], second);
}

TEST(records_come_with_their_lines)
{
    const char *const files[] = {
        "from,to\n\n# note\n\"a \"\"b\"\"\", \"c\nd\"\ncaf\xC3\xA9,e\n",
        "from;to;\r\n;;\r\n# it's;\"odd\r\n\"a \"\"b\"\"\";\"c\r\nd\";\r\ncaf\xE9;e;",
        "from\tto\r\r#\r\"a \\\"b\\\"\"\t\"c\rd\"\r caf\xC3\xA9\xC2\xA0\te\r",
        "from  to\n \n# note\n\"a \"\"b\"\"\" \"c\nd\"\ncaf\xC3\xA9 e\n",
    };
    for (int32_t i = 0; i < LENGTH(files); i++) {
        struct bgx_csv csv;
        OK(bgx_csv_open(&csv, files[i], (int64_t)strlen(files[i])));
        expect_record(&csv, 1, "from", "to");
        expect_record(&csv, 4, "a \"b\"", "c\nd");
        expect_record(&csv, 6, "caf\xC3\xA9", "e");
        OK(bgx_csv_next(&csv));
        assert_int_equal(csv.count, 0);
        bgx_csv_close(&csv);
    }
}

TEST(written_names_are_no_formulas_and_read_back)
{
    const char *const names[] = {"=1+1", "+x",     "-y",           "@z",    "\tt",   "\rr",
                                 "'=q",  "#h",     "a,b",          "1;2;3", "p|q",   "\"",
                                 " s ",  "l\r\nm", "b\\",          "\\\"",  "sep=;", "NA",
                                 "'",    "=q",     "\xE2\x88\x92", "<html"};
    for (int32_t i = 0; i < LENGTH(names); i++) {
        struct bgx_buffer out = {0};
        for (int32_t k = 0; k < 2; k++) {
            bgx_buffer_print(&out, "%s", k == 0 ? "from,to\n" : ",");
            int64_t start = out.size;
            bgx_csv_put_text(&out, names[i]);
            assert_null(strchr("=+-@\t\r", out.bytes[start + (out.bytes[start] == '"')]));
        }
        struct bgx_csv csv;
        OK(bgx_csv_open(&csv, out.bytes, out.size));
        expect_record(&csv, 1, "from", "to");
        OK(bgx_csv_next(&csv));
        assert_int_equal(csv.count, 2);
        assert_int_equal(bgx_csv_find_name(names, LENGTH(names), csv.cells[0]), i);
        assert_int_equal(bgx_csv_find_name(names, LENGTH(names), csv.cells[1]), i);
        bgx_csv_close(&csv);
        bgx_buffer_release(&out);
    }
    assert_int_equal(bgx_csv_find_name(names, LENGTH(names), "x"), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_come_with_their_lines),
        cmocka_unit_test(written_names_are_no_formulas_and_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
