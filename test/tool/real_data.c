/* Tables as people have them: with gaps, awkward shapes and hostile names. */
#include "support/tool.h"

#include <string.h>

TEST(penguins_without_measurements_are_reported_and_gentoos_kept_apart)
{
    const char *path = shared_file("data/real/penguins.csv");
    struct outcome outcome =
        shell(0,
              "(cd \"$top\" && cat %s) > penguins.csv && bgemix fit penguins.csv "
              "--ignore year --out penguins --no-report --no-effects --iterations 400",
              path);
    CONTAINS(outcome.err, "4 and 272");
    struct sheet birds = parse_csv(file_text("penguins.csv"));
    struct sheet rows = parse_csv(file_text("penguins/clusters.csv"));
    assert_int_equal(rows.rows, 1 + 344);
    int species_in[344][2] = {{0}};
    for (int i = 1; i < rows.rows; i++) {
        int row = (int)sheet_number(rows, i, 0);
        assert_int_equal(row, i);
        if (strcmp(sheet_text(birds, row, 2), "NA") == 0)
            assert_true(sheet_number(rows, i, 2) <
                        0.7); /* nothing places it but the clusters' sizes */
        else
            species_in[(int)sheet_number(rows, i, 1)]
                      [strcmp(sheet_text(birds, row, 0), "Gentoo") == 0]++;
    }
    for (int cluster = 0; cluster < 344; cluster++)
        assert_true(species_in[cluster][0] == 0 || species_in[cluster][1] == 0);
}

TEST(a_table_with_a_tenth_missing_keeps_its_rows_and_clusters)
{
    /* With 11 variables, blanking every tenth cell spreads the gaps over all columns. */
    shell(
        0,
        "bgemix simulate --variables 11 --rows 200 --components 3 --out sim &&\n"
        "awk -F, -v OFS=, 'NR > 1 { for (i = 1; i < NF; i++) if (++cell %% 10 == 0) $i = \"\" } 1' "
        "sim/data.csv > gaps.csv && bgemix fit gaps.csv --out gaps --no-report --no-effects "
        "--iterations 400 --chains 2 --level 0.9");
    assert_int_equal(parse_csv(file_text("gaps/clusters.csv")).rows, 1 + 200);
    const json_t *accuracy =
        parse_json(shell(0, "bgemix evaluate gaps --true-labels sim/labels.csv --json").out);
    assert_true(number_at(accuracy, "ari") > 0.9);

    struct sheet truth = parse_csv(file_text("sim/data.csv"));
    struct sheet imputed = parse_csv(file_text("gaps/imputed.csv"));
    assert_int_equal(imputed.rows, 1 + 220);
    int covered = 0;
    for (int i = 1; i < imputed.rows; i++) {
        int row = (10 * i - 1) / 11 + 1, column = (10 * i - 1) % 11;
        assert_int_equal(sheet_number(imputed, i, 0), row);
        assert_string_equal(sheet_text(imputed, i, 1), sheet_text(truth, 0, column));
        double value = sheet_number(truth, row, column);
        covered += sheet_number(imputed, i, 3) <= value && value <= sheet_number(imputed, i, 4);
    }
    assert_in_range(covered, 180, 216); /* 198, within four standard deviations */
}

TEST(row_numbers_survive_dropped_rows)
{
    put_file("holes.csv", "a,b\n1.5,2.1\n,3.3\n2.5,0.4\n3.1,\n4.2,1.7\n");
    shell(0, "bgemix fit holes.csv --missing drop --out holes --no-report" BRIEFLY);
    assert_string_equal(shell(0, "cut -d, -f1 holes/clusters.csv | xargs").out, "row 1 3 5\n");
    assert_false(file_exists("holes/imputed.csv"));
}

TEST(awkward_shapes_get_a_sound_report)
{
    static const char *const tables[] = {
        "x\n1.5\n2.5\n9.1\n", "a,b,c,d\n1.5,2.2,3.1,4.7\n2.5,1.1,7.3,0.2\n",
        "tiny,huge\n1e-6,1000000001.5\n2e-6,1000000003.1\n1e-6,1000000001.5\n4e-7,1e9\n"};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        put_file("awkward.csv", tables[i]);
        shell(0, "bgemix fit awkward.csv --out awkward" BRIEFLY);
        shell(
            1,
            "sed 's/base64,[^\"]*//' awkward/report.html awkward/*.csv | grep -wiE 'nan|inf' >&2");
    }
}

static const char *const hostile[] = {
    "<script>alert(1)</script>", "=1+1", "a\"b\\", "[x|y:z]", "\033[2Jred", "@&amp;,;"};

static void fit_hostile_names(void)
{
    put_file("header.csv",
             "<script>alert(1)</script>,=1+1,\"a\"\"b\\\",[x|y:z],\033[2Jred,\"@&amp;,;\",kind\n");
    shell(0, "{ cat header.csv; tail -n +2 wine.csv | cut -d, -f1,6,7,10,12,13,14 |\n"
             "  sed 's/cultivar_1/-<b>2+3/; 5s/^[^,]*//'; } > '<i>.csv' &&\n"
             "bgemix fit '<i>.csv' --labels kind --out hostile --threshold 0.01" BRIEFLY
             " > printed.txt 2>&1");
}

TEST(hostile_names_stay_text)
{
    fit_hostile_names();
    const json_t *variables = member(parse_json(file_text("hostile/summary.json")), "variables");
    struct sheet edges = parse_csv(file_text("hostile/edges.csv"));
    for (int i = 0; i < 6; i++) {
        assert_string_equal(json_string_value(json_array_get(variables, (size_t)i)), hostile[i]);
        const char *cell = sheet_text(edges, 1 + 5 * i, 0);
        assert_string_equal(cell + (*cell == '\''), hostile[i]);
    }
    const char *csv = shell(0, "bgemix predict hostile '<i>.csv' > predicted.csv &&\n"
                               "bgemix simulate --from hostile --out drawn && cat hostile/*.csv "
                               "drawn/*.csv predicted.csv")
                          .out;
    CONTAINS(csv, "'=1+1");
    CONTAINS(file_text("predicted.csv"), ",'-<b>2+3,");
    shell(1, "grep -E '(^|,)\"?([=+@]|-<)' hostile/*.csv drawn/*.csv predicted.csv >&2");
    shell(1, "grep -E '<(script|b>2|i>\\.)' hostile/report.html hostile/figures/*.svg >&2");
    CONTAINS(file_text("hostile/network.dot"), "\"a\\\"b\\\\\"");
    const char *shown = shell(0, "cat printed.txt hostile/network.dot hostile/report.html;"
                                 "bgemix inspect '<i>.csv' 2>&1; bgemix inspect '<i>.csv' --json")
                            .out;
    LACKS(shown, "\033");
    CONTAINS(file_text("printed.txt"), "\\x1b[2Jred");
    shell(0, "bgemix export hostile --format model-string > model.txt &&\n"
             "bgemix score drawn/data.csv --dag drawn/dag.csv &&\n"
             "bgemix score '<i>.csv' --missing drop --dag model.txt && bgemix predict hostile "
             "drawn/data.csv");
}

TEST(the_report_is_redrawn_at_another_threshold)
{
    shell(0, "bgemix fit wine.csv --columns 1,6,7,10 --out wine --no-effects" BRIEFLY
             " && cp -r wine before");
    shell(0, "bgemix report wine && diff -r wine before >&2");
    shell(0, "bgemix report wine --threshold 1 --out elsewhere && diff -r wine before >&2");
    CONTAINS(file_text("elsewhere/report.html"), "<b>0 edges</b>");
    shell(0, "bgemix report wine --threshold 1 && bgemix report wine --effects");
    LACKS(file_text("wine/network.dot"), "->");
    CONTAINS(file_text("wine/report.html"), "--columns 1,6,7,10");
    CONTAINS(file_text("wine/summary.json"), "total_effects.csv");
    NEAR(number_at(parse_json(file_text("wine/summary.json")), "threshold"), 1, 0);
}

TEST(the_network_falls_back_to_a_circle)
{
    static const char *const scripts[] = {"exit 1", "echo graph 1 nan nan; echo stop",
                                          "echo graph 1 2 2; echo edge 9 0 4; echo stop"};
    shell(0, "mkdir bin && bgemix fit iris.csv --out iris --no-report --no-effects" BRIEFLY);
    for (size_t i = 0; i <= sizeof scripts / sizeof *scripts; i++) {
        if (i > 0) /* at first there is no dot at all */
            shell(0, "printf '#!/bin/sh\\n%s\\n' > bin/dot && chmod +x bin/dot", scripts[i - 1]);
        shell(0, "PATH=$PWD/bin; bgemix report iris");
        CONTAINS(file_text("iris/report.html"), "on a circle");
        CONTAINS(file_text("iris/figures/network.svg"), "Petal.Width");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(penguins_without_measurements_are_reported_and_gentoos_kept_apart),
        cmocka_unit_test(a_table_with_a_tenth_missing_keeps_its_rows_and_clusters),
        cmocka_unit_test(row_numbers_survive_dropped_rows),
        cmocka_unit_test(awkward_shapes_get_a_sound_report),
        cmocka_unit_test(hostile_names_stay_text),
        cmocka_unit_test(the_report_is_redrawn_at_another_threshold),
        cmocka_unit_test(the_network_falls_back_to_a_circle),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
