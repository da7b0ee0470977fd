/* What is not a measurement: summary rows, codes, wild cells, identifiers and matrices. */
#include "base/random.h"
#include "screen/cells.h"
#include "screen/columns.h"
#include "support/tables.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define ROWS                                                                                       \
    "ann,3.12,41.5,0.72\nbob,4.87,38.2,0.55\ncat,2.95,45.1,0.91\ndan,5.41,36.6,0.48\neve,3.78,40." \
    "3,0.66\n"                                                                                     \
    "fay,4.26,43.9,0.83\ngus,3.33,39.4,0.59\nhal,4.59,42.7,0.77\nivy,2.61,37.8,0.62\njon,5.08,44." \
    "6,0.87\n"
#define TABLE "name,a,b,c\n" ROWS

#define SUM "40,410.1,7\n"
#define MEAN "4,41.01,0.7\n"
#define SD "0.979,3.015,0.144\n"
#define MEDIAN "4.02,40.9,0.69\n"
#define LEAST "2.61,36.6,0.48\n"
#define MOST "5.41,45.1,0.91\n"

static void check_table(const char *text, const char *settings, int64_t rows, const char *words,
                        int notices)
{
    bgemix_dataset *data = table_from(text, settings);
    if (bgemix_dataset_rows(data) != rows || count_notices(data, words) != notices)
        fail_msg("%d rows and %d notices with '%s' in:\n%s", (int)bgemix_dataset_rows(data),
                 count_notices(data, words), words, text);
    bgemix_dataset_free(data);
}

TEST(summary_rows_are_known_by_their_values)
{
    static const char *const tables[] = {
        TABLE "," SUM,
        TABLE "zed," MEAN,
        TABLE "zed," SD,
        TABLE "," MEDIAN,
        TABLE "," LEAST "," MOST,
        TABLE "Promedio," MEAN "Desv.," SD,
        TABLE "\nN,10,10,10\nMean," MEAN "SD," SD "Min," LEAST "Median," MEDIAN "Max," MOST
              "Skewness,0.02,-0.01,0.03\n",
        TABLE "count,10,10,10\nmean," MEAN "std," SD "min," LEAST
              "25%,3.1725,38.5,0.5975\n50%," MEDIAN "75%,4.8,43.6,0.815\nmax," MOST,
        TABLE "Mean," MEAN "SD," SD "LOD,0.5,1,0.01\n",
        TABLE "Total,40,,\n",
        TABLE "Total,40,41.01,7\n",
        TABLE "Mean,4.0,41,0.7\nSource: the authors\n",
    };
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++)
        check_table(tables[i], "", 10, "up the others, so", 1);
    check_table(TABLE "," SUM, "labels=name missing=error", 10, "up the others, so", 1);
}

TEST(a_summary_row_leaves_no_trace_in_the_columns)
{
    bgemix_dataset *data =
        table_from("x,y,kind\n1.5,7,p\n2.5,3,q\n4,2,p\n2,8,q\nMean,5,\n", "labels=kind");
    assert_string_equal(describe_table(data), "x y: 1.5 7; 2.5 3; 4 2; 2 8");
    bgemix_dataset_free(data);
}

TEST(rows_that_only_look_like_summaries_stay)
{
    check_table(TABLE "Mean," MEAN "kim,3.5,40.2,0.61\nlee,4.4,37.5,0.7\n", "", 13, "may sum up",
                1);
    check_table(TABLE "Max,4.11,39.9,0.51\n", "", 11, "last", 0);
    check_table(TABLE "Total,9.5,12.25,3\n", "", 11, "is called 'Total' but was read as data", 1);
    check_table("a,b,c\n1.5,2.5,3.5\n2.5,3.25,4.5\n3.5,5.5,6.25\n4.25,6.5,7.5\n4.25,6.5,7.5\n", "",
                5, "last", 0);
    check_table(TABLE "zed,2.61,36.6,\n", "", 11, "may sum up", 1);
}

/* The judgements that a file's column gets, as the first of several or not. */
static int32_t findings_in(struct bgx_series series, const char *name, bool leads)
{
    struct bgx_screened column = {series, name, 0, 0};
    struct bgx_buffer notices = {0};
    OK(bgx_judge_column(&column, leads));
    OK(bgx_screen_cells((struct bgx_view){&column, 1, NULL}, &notices));
    bgx_buffer_release(&notices);
    return column.findings;
}

static int32_t findings_of(const double *values, int32_t rows, const char *name)
{
    return findings_in((struct bgx_series){values, 1, rows}, name, false);
}

static int32_t findings_with(double first, double second)
{
    const double values[] = {12.1,   first, 17.4, 9.8,  14.2, 21.5,
                             second, 11.9,  16.3, 13.7, 18.8, 10.6};
    return findings_of(values, 12, "x");
}

TEST(codes_and_wild_cells_are_told_from_data)
{
    static const double codes[] = {-999,  -9999,  999,  9999, 99,     -99,       -9,
                                   999.9, -99.99, 9998, 888,  -32768, 9.96921e36};
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        assert_int_equal(findings_with(codes[i], 15), BGX_SCREEN_MISSING_CODE);
    assert_int_equal(findings_with(-1, -1), BGX_SCREEN_MISSING_CODE);
    assert_int_equal(findings_with(-999, 9999), BGX_SCREEN_MISSING_CODE);
    assert_int_equal(findings_with(-999, 1520), BGX_SCREEN_MISSING_CODE | BGX_SCREEN_WILD_CELL);
    assert_int_equal(findings_with(152, 15), BGX_SCREEN_WILD_CELL);
    assert_int_equal(findings_with(1520, -1610), BGX_SCREEN_WILD_CELL);
    assert_int_equal(findings_with(35, 9), 0);
    assert_int_equal(findings_of((const double[]){950, 999, 870, 910, 930, 890, 980, 905}, 8, "x"),
                     0);
    assert_true(findings_of((const double[]){1, 5, 9, 3, 2, 4, 9, 5, 1, 3}, 10, "x") &
                BGX_SCREEN_MISSING_CODE);
}

TEST(odd_cells_are_named_and_left_alone)
{
    const char *text = TABLE "kim,NA,40,0.5\nlee,-999,4100,0.6\n";
    bgemix_dataset *data = table_from(text, "missing=drop");
    assert_int_equal(count_notices(data, "'a' (-999 in row 12, the rest from 2.61 to 5.41). If "
                                         "they are, set `missing_markers=-999`"),
                     1);
    assert_int_equal(count_notices(data, "'b' (4100 in row 12,"), 1);
    assert_non_null(strstr(describe_table(data), "-999 4100 0.6"));
    bgemix_dataset_free(data);
    check_table(text, "missing_markers=-999", 12, "codes", 0);

    bgemix_dataset *training = table_from(TABLE, "");
    OK(bgemix_dataset_parse_like(training, "a,b,c\n4,9999,0.7\n", 17, NULL, &data));
    assert_int_equal(count_notices(data, "from the training data: row 1 of 'b'."), 1);
    bgemix_dataset_free(data);
    bgemix_dataset_free(training);
}

static const int32_t numbers[] = {-1, -1, -1, -1, -1, -1}; /* BGEMIX_COLUMN_NUMBERS */

/* 1,800 tables of normal, uniform and exponential columns, rounded more or less. */
TEST(clean_tables_hardly_ever_get_a_notice)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    int32_t noticed = 0;
    for (int32_t trial = 0; trial < 1800; trial++) {
        double values[100 * 6], digits = pow(10, 1 + trial / 18 % 2);
        int32_t rows = (int32_t[]){12, 40, 100}[trial % 3], columns = trial / 3 % 2 ? 3 : 6,
                kind = trial / 6 % 3;
        for (int32_t cell = 0; cell < rows * columns; cell++) {
            double draw = kind == 0   ? bgx_random_normal(&random)
                          : kind == 1 ? bgx_random_uniform(&random)
                                      : bgx_random_gamma(&random, 1);
            values[cell] = round((20 + 4 * draw) * digits) / digits;
        }
        bgemix_dataset *data;
        OK(bgemix_dataset_new_frame(values, rows, columns, columns, 1, NULL, numbers, NULL, NULL,
                                    &data));
        noticed += bgemix_dataset_notice(data, 0) != NULL;
        bgemix_dataset_free(data);
    }
    assert_in_range(noticed, 0, 18);
}

TEST(great_skew_is_a_hint_for_logs)
{
    struct bgx_random random = bgx_random_seeded(2, 0, 0);
    double values[200];
    for (int32_t row = 0; row < 200; row++)
        values[row] = exp(1.3 * bgx_random_normal(&random));
    assert_int_equal(findings_of(values, 200, "x"), BGX_SCREEN_SKEWED);
    values[7] = 0;
    assert_int_equal(findings_of(values, 200, "x"), 0);
}

/* As the first column, or a later one. */
static int32_t findings_beside(const char *name, double first, const double *steps, bool leads)
{
    double values[12] = {first};
    for (int32_t row = 1; row < 12; row++)
        values[row] = values[row - 1] + steps[row % 3];
    return findings_in((struct bgx_series){values, 1, 12}, name, leads);
}

TEST(identifiers_are_known_by_their_values)
{
    const double counting[] = {1, 1, 2}, leaping[] = {17, 40, 9}, unsorted[] = {-500, 911, -301},
                 repeating[] = {0, 0, 1};
    const int32_t sure = BGX_SCREEN_IDENTIFIER, maybe = BGX_SCREEN_MAYBE_IDENTIFIER;
    assert_int_equal(findings_beside("Proband", 101, counting, true), sure);
    assert_int_equal(findings_beside("Proband", 101, counting, false), maybe);
    assert_int_equal(findings_beside("Jahr", 1990, counting, true), maybe);
    assert_int_equal(findings_beside("spot", 4896759, leaping, true), sure);
    assert_int_equal(findings_beside("temperature", 20, counting, true), maybe);
    assert_int_equal(findings_beside("price", 1167000, (const double[]){90000, 215000, 7000}, true),
                     maybe);
    assert_int_equal(findings_beside("animal", 300, leaping, false), sure);
    assert_int_equal(findings_beside("tube", 300, leaping, true), maybe);
    assert_int_equal(findings_beside("tube", 73019284, unsorted, false), maybe);
    assert_int_equal(findings_beside("ID_REF", 3000, unsorted, false), sure);
    assert_int_equal(findings_beside("participant", 1, repeating, true), maybe);
    assert_int_equal(findings_beside("mass", 3000, unsorted, true), 0);
    assert_int_equal(findings_beside("Proband", 100.5, counting, true), 0);
}

TEST(a_matrix_of_correlations_is_not_rows)
{
    const char *covariances = "a,b,c\n4,1.2,-0.5\n1.2,9,2\n-0.5,2,1\n";
    FAILS(parse_table(",a,b\na,1,0.6\nb,0.6,1\n", "", NULL), BGEMIX_ERROR_DATA,
          "a correlation matrix");
    FAILS(parse_table(",a,b,c\n1,1,,\n2,0.6,1,\n3,-0.2,0.4,1\n", "", NULL), BGEMIX_ERROR_DATA,
          "a correlation matrix");
    FAILS(
        parse_table(",a,b,c\na,1,.31,.12\nb,.31,1,.45\nc,.12,.45,1\nMean,3.4,2.9,4.1\n", "", NULL),
        BGEMIX_ERROR_DATA, "a correlation matrix");
    FAILS(
        parse_table(",M,SD,a,b,c\na,3.4,.8,-,,\nb,2.9,.7,.31,-,\nc,4.1,1.1,.12,.45,-\n", "", NULL),
        BGEMIX_ERROR_DATA, "a correlation matrix");
    FAILS(parse_table(covariances, "", NULL), BGEMIX_ERROR_DATA, "a covariance matrix");
    FAILS(parse_table("a,b,c\n0,3,4\n3,0,5\n4,5,0\n", "", NULL), BGEMIX_ERROR_DATA,
          "a distance matrix");
    check_table(covariances, "columns=a,b,c", 3, "covariance matrix", 1);
    check_table("a,b,c\n4,1.2,-0.5\n1.3,9,2\n-0.5,2,1\n", "", 3, "matrix", 0);
}

TEST(a_frame_is_screened_and_a_matrix_is_not)
{
    const double values[] = {1.5, 2.25, -999, 3.5, 2.75, 1.25, 3.25, 2.5};
    bgemix_dataset *data;
    OK(bgemix_dataset_new_frame(values, 8, 1, 1, 8, NULL, numbers, NULL, NULL, &data));
    assert_int_equal(count_notices(data, "'X1' (-999 in row 3,"), 1);
    bgemix_dataset_free(data);
    OK(bgemix_dataset_new(values, 8, 1, 1, 8, NULL, NULL, NULL, 0, NULL, &data));
    assert_null(bgemix_dataset_notice(data, 0));
    bgemix_dataset_free(data);
}

TEST(labels_that_differ_in_case_or_form_get_a_notice)
{
    static const char *const pairs[][2] = {{"Male", "male"},
                                           {"caf\xC3\xA9", "cafe\xCC\x81"},
                                           {"ÄRZTE", "a\xCC\x88rzte"},
                                           {"Ёж", "ёж"},
                                           {"が", "か\xE3\x82\x99"},
                                           {"한", "\xE1\x84\x92\xE1\x85\xA1\xE1\x86\xAB"},
                                           {"Ａ１", "a1"},
                                           {"ệ", "e\xCC\xA3\xCC\x82"},
                                           {"1", "1.0"},
                                           {"café", "cafe"}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        char text[128];
        (void)snprintf(text, sizeof text, "a,k\n1,%s\n2,%s\n4,%s\n", pairs[i][0], pairs[i][1],
                       pairs[i][0]);
        check_table(text, i % 2 ? "labels=k" : "categories=k", 3, "differ only in letter case",
                    i + 1 < sizeof pairs / sizeof *pairs);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(summary_rows_are_known_by_their_values),
        cmocka_unit_test(a_summary_row_leaves_no_trace_in_the_columns),
        cmocka_unit_test(rows_that_only_look_like_summaries_stay),
        cmocka_unit_test(codes_and_wild_cells_are_told_from_data),
        cmocka_unit_test(odd_cells_are_named_and_left_alone),
        cmocka_unit_test(clean_tables_hardly_ever_get_a_notice),
        cmocka_unit_test(great_skew_is_a_hint_for_logs),
        cmocka_unit_test(identifiers_are_known_by_their_values),
        cmocka_unit_test(a_matrix_of_correlations_is_not_rows),
        cmocka_unit_test(a_frame_is_screened_and_a_matrix_is_not),
        cmocka_unit_test(labels_that_differ_in_case_or_form_get_a_notice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
