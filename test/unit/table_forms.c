/* Tables in other shapes and wrappers, cells in other dress, ids and logs. */
#include "support/fitting.h"
#include "support/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PLAIN "mass length: 1.5 7; 2.5 3; 4 2.5"

static void check_read(const char *text, const char *settings, const char *expected,
                       const char *words)
{
    bgemix_dataset *data = table_from(text, settings);
    assert_string_equal(describe_table(data), expected);
    if (words && count_notices(data, words) != 1)
        fail_msg("no notice says '%s' of:\n%s", words, text);
    bgemix_dataset_free(data);
}

TEST(lines_under_the_header_are_skipped_on_request)
{
    check_read("mass,length\nkg,cm\n1.5,7\n2.5,3\n4,2.5\n", "skip_after_header=1", PLAIN, NULL);
    check_read("Title\n\nmass,length\n\"How\nheavy?\",\n1,2\n1.5,7\n2.5,3\n4,2.5\n",
               "skip_after_header=2", PLAIN, NULL);
    FAILS(parse_table("a,b\n1,2\n", "skip_after_header=9", NULL), BGEMIX_ERROR_DATA, "no rows");
    FAILS(parse_table("1,2\n3,5\n", "skip_after_header=1 header=no", NULL), BGEMIX_ERROR_OPTION,
          "needs a header");
}

TEST(variables_in_rows_are_turned)
{
    check_read("gene\tS1\tS2\tS3\nmass\t1.5\t2.5\t4\nlength\t7\t3\t2.5\n", "transpose=true", PLAIN,
               "'gene'");
    check_read("\"S 1\" \"S2\" \"#3\"\n\"mass\" 1.5 2.5 4\n\"length\" 7 3 2.5\n", "transpose=true",
               PLAIN, NULL);
    check_read("Title\nmass;1,5;2,5;4\nlength;7;3;2,5\nSource\n", "transpose=true", PLAIN,
               "below the table");
    check_read("g,note,S1,S2,S3\nmass,kg,1.5,2.5,4\nlength,cm,7,3,2.5\n",
               "transpose=true skip_after_header=1", PLAIN, NULL);
    check_read("1.5,2.5,4\n7,3,2.5\n", "transpose=true", "X1 X2: 1.5 7; 2.5 3; 4 2.5", NULL);
    bgemix_dataset *data =
        table_from("g,S1,S2,S3\nkind,p,q,p\nmass,1.5,2.5,4\n", "transpose=true labels=kind id=g");
    assert_int_equal(bgemix_dataset_classes(data), 2);
    assert_string_equal(bgemix_dataset_row_id(data, 2), "S3");
    bgemix_dataset_free(data);
    FAILS(parse_table("g,S1,S2,S3\na,1,2,4\nb,1,2\nc,3,1,2\n", "transpose=true", NULL),
          BGEMIX_ERROR_DATA, "line 3");
    FAILS(parse_table("g,S1,S2,S3\na,1,2,4\nb,1,x,5\n", "transpose=true", NULL), BGEMIX_ERROR_DATA,
          "whose lines are the file's columns: line 3, column 3 ('b')");
}

TEST(wrapped_tables_keep_their_names_and_lines)
{
    const char *geo = "!Series_title\t\"x\"\n\n!Sample_age\t\"31\"\t\"45\"\n!series_matrix_table_"
                      "begin\n\"ID_REF\"\t\"mass\"\t\"length\"\n"
                      "7\t1.5\t7\n9\t2.5\t3\n8\t4\t2.5\n!series_matrix_table_end\n";
    check_read(geo, "", PLAIN, "`transpose=true`");
    check_read(geo, "transpose=true", "7 9 8: 1.5 2.5 4; 7 3 2.5", NULL);
    check_read("% note\n@RELATION r\n@attribute 'mass' real\n@attribute kind {'a, "
               "b',c}\n@ATTRIBUTE length\tNUMERIC\n@data\n"
               "1.5, 'a, b', 7\n% more\n2.5,c,3\n4 c 2.5\n%\n",
               "", PLAIN, "'kind' (such as 'a, b')");
    FAILS(parse_table("@relation r\n@attribute a real\n@data\n1\n2\nx\n", "", NULL),
          BGEMIX_ERROR_DATA, "line 6");
    FAILS(parse_table("@relation r\n@attribute a real\n@data\n{0 1}\n", "", NULL),
          BGEMIX_ERROR_DATA, "sparse ARFF");
    check_read("\"\"\"mass\"\",length\";;\r\n\"1.5,7\";;\r\n\"2.5,3\";;\r\n\"4,2.5\";;\r\n", "",
               PLAIN, "Whole lines are in quotes");
    check_read("\"mass\"\n\"1,5\"\n\"2,5\"\n", "", "mass: 1.5; 2.5", NULL);
}

TEST(numbers_after_a_corner_are_names)
{
#define SPECTRA "p,0.11,0.52\nq,0.14,0.57\nr,0.12,0.49\ns,0.18,0.55\nt,0.13,0.51\nu,0.16,0.58\n"
#define VALUES ": 0.11 0.52; 0.14 0.57; 0.12 0.49; 0.18 0.55; 0.13 0.51; 0.16 0.58"
    check_read("nm,702.5,700.5\n" SPECTRA, "", "702.5 700.5" VALUES,
               "were taken for the column names");
    check_read("Sample,0.15,0.5\n" SPECTRA, "", "0.15 0.5" VALUES,
               "were taken for the column names");
    check_read("sample,1.5,7\ncontrol,2.5,3\nsample,4,2.5\n", "", "X2 X3: 1.5 7; 2.5 3; 4 2.5",
               "was read as a row");
    check_read(SPECTRA, "", "X2 X3" VALUES, "was read as a row");
}

TEST(more_markers_and_bytes)
{
    check_read("a\tb\n*\t2\n1\t#NULL!\n#NULL!\t3\n4\t5\n", "", "a b: NA 2; 1 NA; NA 3; 4 5", NULL);
    check_read("a\x81,\x80\x9D\n1,2\n4,3\n", "", "a\xC2\x81 \xE2\x82\xAC\xC2\x9D: 1 2; 4 3",
               "windows-1252");
    check_read("a\x8D,b\n1,2\n4,3\n", "encoding=CP1252", "a\xC2\x8D b: 1 2; 4 3", NULL);
    check_read("a,b\n1,4\n\"1,3\",6\n2,5\n3,1\n", "", "a b: 1 4; 1.3 6; 2 5; 3 1",
               "rests on just 1 cell.");
    check_read("a,b\n\"1,3\",\"2,4\"\n\"1,2\",3\n", "", "a b: 1.3 2.4; 1.2 3",
               "rests on just 3 cells.");
    bgemix_dataset *data = table_from("a,b\n\"1,5\",\"4,25\"\n\"1,3\",6\n", "");
    assert_null(bgemix_dataset_notice(data, 0));
    bgemix_dataset_free(data);
}

TEST(dressed_numbers_are_read_when_asked_for)
{
    const char *text = "x,share,price,mass,smoker\n1,6.5%,\"$2,816.50\",12 kg,TRUE\n2,0,-$3,.5 "
                       "kg,no\n4,-1 %,NA,7kg,Yes\n";
    check_read(text, "", "x: 1; 2; 4", "'share' (such as '6.5%'), 'price'");
    check_read(text, "columns=2,3,4,5",
               "share price mass smoker: 6.5 2816.5 12 1; 0 -3 0.5 0; -1 NA 7 1",
               "'share' (without its '%')");
    check_read("a;b\n1.234,50 €;1\n7,25 €;3\n", "columns=a", "a: 1234.5; 7.25", NULL);
    FAILS(parse_table("a,b\n1 kg,1\n500 g,3\n", "columns=a", NULL), BGEMIX_ERROR_DATA,
          "'500 g' has not the unit of '1 kg' on line 2");
    FAILS(parse_table("a,b\n0.05,1\n7%,3\n8%,2\n", "columns=a", NULL), BGEMIX_ERROR_DATA,
          "'0.05' has not the unit of '7%'");
    FAILS(parse_table("a,b\nS1,1\nS2,3\n", "columns=a", NULL), BGEMIX_ERROR_DATA,
          "'S1' is not a number");
    FAILS(parse_table("a,b\nF,1\nM,3\n", "columns=a", NULL), BGEMIX_ERROR_DATA,
          "'F' is not a number");
    FAILS(parse_table("a,b\n7,1\nn,3\n5,2\n", "columns=a", NULL), BGEMIX_ERROR_DATA,
          "'n' is not a number");
    check_read("a,b\n<0.5,1\n2,3\n<LOD,2\n", "", "b: 1; 3; 2", "detection limits");
    FAILS(parse_table("a,b\n1,1\n< 0.5,3\n2,2\n", "", NULL), BGEMIX_ERROR_DATA,
          "'< 0.5' is a detection limit");
}

static const char samples[] = "tube,a,b\n007,1,2\n008,,3\n009,100,5\n007,10,4\n";

TEST(ids_follow_their_rows)
{
    bgemix_dataset *data = table_from(samples, "id=tube missing=drop"), *rows;
    assert_string_equal(describe_table(data), "a b: 1 2; 100 5; 10 4");
    assert_string_equal(bgemix_dataset_row_id(data, 1), "009");
    assert_null(bgemix_dataset_row_id(data, 3));
    assert_int_equal(count_notices(data, "that of row 4 is an earlier row's too"), 1);
    OK(bgemix_dataset_parse_like(data, "b,tube,a\n1,x,2\n", 15, NULL, &rows));
    assert_string_equal(bgemix_dataset_row_id(rows, 0), "x");
    bgemix_dataset_free(rows);
    OK(bgemix_dataset_parse_like(data, "b,a\n1,2\n", 8, NULL, &rows));
    assert_null(bgemix_dataset_row_id(rows, 0));
    bgemix_dataset_free(rows);
    bgemix_dataset_free(data);
    FAILS(parse_table(samples, "id=tube labels=tube", NULL), BGEMIX_ERROR_OPTION,
          "both `labels` and `id`");
}

TEST(logs_and_ids_are_saved_and_logs_apply_to_new_rows)
{
    bgemix_dataset *data = table_from(samples, "id=tube log=a"), *loaded, *rows;
    bgemix_posterior *posterior = finish_fit(fit_for(data, "iterations=8 chains=1"), 1e9), *again;
    struct saved saved = saved_posterior(posterior);
    OK(bgemix_posterior_load(saved.bytes, saved.size, &again));
    OK(bgemix_posterior_dataset(again, &loaded));
    assert_string_equal(bgemix_dataset_row_id(loaded, 3), "007");
    double values[2];
    OK(bgemix_dataset_statistic(loaded, BGEMIX_VARIABLE_MEAN, values, 2));
    CLOSE(values[0], log(10), 1e-14);
    OK(bgemix_dataset_statistic(loaded, BGEMIX_VARIABLE_LOGGED, values, 2));
    assert_true(values[0] == 1 && values[1] == 0);
    for (int from_text = 0; from_text < 2; from_text++) {
        OK(from_text ? bgemix_dataset_parse_like(loaded, "b,a\n-1,20\n", 10, NULL, &rows)
                     : bgemix_dataset_new_like(loaded, (const double[]){20, -1}, 1, 2, 2, 1, NULL,
                                               &rows));
        OK(bgemix_dataset_values(rows, values, 1, 2, 2, 1));
        CLOSE(values[0], log(20), 1e-14);
        CLOSE(values[1], -1, 1e-14);
        bgemix_dataset_free(rows);
    }
    FAILS(bgemix_dataset_new_like(loaded, (const double[]){0, 1}, 1, 2, 2, 1, NULL, &rows),
          BGEMIX_ERROR_DATA, "row 1, column 'a': 0 is not positive");
    FAILS(parse_table(samples, "log=a ignore=a", NULL), BGEMIX_ERROR_OPTION, "`log` names 'a'");
    free(saved.bytes);
    bgemix_dataset_free(data);
    bgemix_dataset_free(loaded);
    bgemix_posterior_free(posterior);
    bgemix_posterior_free(again);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_under_the_header_are_skipped_on_request),
        cmocka_unit_test(variables_in_rows_are_turned),
        cmocka_unit_test(wrapped_tables_keep_their_names_and_lines),
        cmocka_unit_test(numbers_after_a_corner_are_names),
        cmocka_unit_test(more_markers_and_bytes),
        cmocka_unit_test(dressed_numbers_are_read_when_asked_for),
        cmocka_unit_test(ids_follow_their_rows),
        cmocka_unit_test(logs_and_ids_are_saved_and_logs_apply_to_new_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
