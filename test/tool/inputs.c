/* Compressed files, ids, logs and side files, from the flags to the results. */
#include "support/tool.h"

#define LOGS " --log Petal.Length --log Petal.Width"

/* Iris with an id that a spreadsheet would run, and a hole. */
static int make_fit(void **state)
{
    int failed = enter_scratch(state);
    if (!failed)
        shell(0, "%s",
              "awk -F, -v OFS=, '{ $6 = NR == 1 ? \"tube\" : \"=t\" NR } NR == 4 { $2 = \"\" } 1' "
              "iris.csv > tubes.csv && "
              "bgemix fit tubes.csv --id tube --out fit -q" LOGS BRIEFLY);
    return failed;
}

TEST(gzip_files_are_unpacked)
{
    const char *plain = shell(0, "bgemix inspect iris.csv --json").out;
    shell(0,
          "gzip -c iris.csv > iris.gz && (head -n 70 iris.csv | gzip; tail -n +71 iris.csv | gzip) "
          "> members.gz && head -c 300 iris.gz > cut.gz && (cat iris.gz; echo more) > damaged.gz");
    assert_string_equal(shell(0, "bgemix inspect iris.gz --json").out, plain);
    assert_string_equal(shell(0, "bgemix inspect - --json < members.gz").out, plain);
    refuses(1, "inspect cut.gz", "cut short");
    refuses(1, "inspect damaged.gz", "cannot unpack damaged.gz");
    shell(0, "echo from,to | gzip > none.gz && bgemix score iris.gz --dag none.gz");
}

TEST(the_files_that_list_rows_end_with_their_ids)
{
    struct sheet sheets[] = {parse_csv(file_text("fit/clusters.csv")),
                             parse_csv(file_text("fit/imputed.csv")),
                             parse_csv(shell(0, "bgemix predict fit tubes.csv").out)};
    for (int i = 0; i < 3; i++) {
        assert_string_equal(sheet_text(sheets[i], 0, sheets[i].columns - 1), "id");
        assert_string_equal(sheet_text(sheets[i], i == 1 ? 1 : 3, sheets[i].columns - 1), "'=t4");
    }
    assert_int_equal(parse_csv(shell(0, "bgemix predict fit iris.csv").out).columns, 4);
    CONTAINS(shell(0, "bgemix predict fit iris.csv --id Species").out, ",virginica\n");
}

TEST(predict_takes_the_logs_that_the_fit_did)
{
    shell(0, "%s",
          "awk -F, -v OFS=, -v CONVFMT=%.17g 'NR > 1 { $3 = log($3); $4 = log($4) } 1' iris.csv > "
          "logs.csv");
    shell(0, "bgemix fit logs.csv --labels Species --out by-hand -q && bgemix fit iris.csv "
             "--labels Species --out by-flag -q" LOGS);
    NEAR(number_at(parse_json(shell(0, "bgemix predict by-flag iris.csv --json").out),
                   "mean_log_density"),
         number_at(parse_json(shell(0, "bgemix predict by-hand logs.csv --json").out),
                   "mean_log_density"),
         1e-6);
    CONTAINS(file_text("fit/report.html"), "natural logs of");
    refuses(1, "predict fit logs.csv", "row 1, column 'Petal.Width': -1.60944 is not positive");
    CONTAINS(shell(0, "bgemix simulate --from fit --out drawn").err, "written as logs");
}

TEST(evaluate_leaves_out_rows_with_no_label_and_counts_the_rest)
{
    shell(0, "bgemix fit iris.csv --labels Species --out known -q && cut -d, -f5 iris.csv | sed "
             "'5s/.*/NA/' > some.txt && head -n 31 some.txt > few.txt && cat iris.csv iris.csv | "
             "grep -v ^S > twice.csv");
    struct outcome outcome = shell(0, "bgemix evaluate known --true-labels some.txt --json");
    NEAR(number_at(parse_json(outcome.out), "ari"), 1, 0);
    CONTAINS(outcome.err, "left out 1 row with no true label");
    refuses(1, "evaluate known --true-labels few.txt", "has 30 labels, and the data has 150 rows");
    refuses(1, "evaluate known --true-labels twice.csv --label-column 5", "has 300 labels");
    refuses(2, "evaluate known --true-labels iris.csv --label-column kind",
            "--label-column asks for");
}

TEST(side_files_may_be_in_the_encoding_of_the_data)
{
    put_file("data.txt", "温度,湿度\n1,2\n4,3\n2,2\n");
    put_file("edges.txt", "Known edges\nno,from,to\n1,温度,湿度\n");
    shell(0, "iconv -f UTF-8 -t SHIFT_JIS data.txt > data.csv && iconv -f UTF-8 -t SHIFT_JIS "
             "edges.txt > edges.csv");
    const char *score = shell(0, "bgemix score data.txt --dag '[湿度|温度]'").out;
    assert_string_equal(shell(0, "bgemix score data.csv --encoding shift_jis --dag edges.csv").out,
                        score);
    assert_string_equal(shell(0, "bgemix score data.csv --encoding shift_jis --dag edges.txt").out,
                        score);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gzip_files_are_unpacked),
        cmocka_unit_test(the_files_that_list_rows_end_with_their_ids),
        cmocka_unit_test(predict_takes_the_logs_that_the_fit_did),
        cmocka_unit_test(evaluate_leaves_out_rows_with_no_label_and_counts_the_rest),
        cmocka_unit_test(side_files_may_be_in_the_encoding_of_the_data),
    };
    return cmocka_run_group_tests(tests, make_fit, leave_scratch);
}
