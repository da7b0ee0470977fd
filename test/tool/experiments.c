/* Categories, targets and partial labels, from the flags to the files. */
#include "support/tool.h"

#include <stdlib.h>

#define SITE "<b>site"
#define LEVEL "=far"
#define CONDITIONAL " --categories site --category-model conditional --model homogeneous"

/* Iris in two sites, of which the second adds 3 to the sepals' width; and with a tenth of the
 * labels of its first two species. Then a chain a -> b -> c, on whose b a site acts or which is
 * set. */
static int make_tables(void **state)
{
    int failed = enter_scratch(state);
    if (failed)
        return failed;
    shell(0, "%s",
          "awk -F, -v OFS=, 'NR == 1 { $6 = \"" SITE "\" } NR > 1 { $6 = NR % 2 ? \"" LEVEL
          "\" : \"near\"; "
          "$2 += NR % 2 * 3 } NR > 1 && (NR % 10 || NR > 101) { $5 = \"\" } 1' iris.csv > "
          "sites.csv && "
          "bgemix fit sites.csv --categories 6 --labels Species --missing-labels sample --out "
          "fit" BRIEFLY " > fit.txt");
    shell(0, "%s",
          "awk -v OFS=, 'BEGIN { print \"a,b,c,site,set\"; for (i = 0; i < 600; i++) { a = sin(i * "
          "i); "
          "b = (i % 2 ? 2 : a) + sin(3 * i * i); print a, b, b + sin(7 * i * i), i % 2 ? \"y\" : "
          "\"x\", i % 2 ? \"b\" : \"\" } }' > chain.csv");
    return 0;
}

TEST(shifts_come_with_intervals_in_the_units_of_the_data)
{
    struct sheet edges = parse_csv(file_text("fit/category_edges.csv")),
                 shifts = parse_csv(file_text("fit/shifts.csv"));
    assert_int_equal(edges.rows, 5);
    NEAR(sheet_number(edges, row_of_pair(edges, 0, SITE, "Sepal.Width"), 2), 1, 0.01);
    int row = row_of_pair(shifts, 2, "near", "Sepal.Width");
    assert_string_equal(sheet_text(shifts, row, 1), "'" LEVEL);
    NEAR(sheet_number(shifts, row, 4), 3, 0.15);
    assert_true(sheet_number(shifts, row, 5) < sheet_number(shifts, row, 4) &&
                sheet_number(shifts, row, 4) < sheet_number(shifts, row, 6));
    assert_int_equal(parse_csv(file_text("fit/edges.csv")).rows, 1 + 4 * 3);
}

TEST(a_category_is_a_node_of_another_shape)
{
    CONTAINS(file_text("fit.txt"), SITE " -> Sepal.Width");
    CONTAINS(file_text("fit/network.dot"), "n4 -> n1");
    CONTAINS(file_text("fit/network.dot"), "shape=ellipse");
    CONTAINS(file_text("fit/figures/network.svg"), "fill=\"#fdf1dc\"");
    CONTAINS(file_text("fit/report.html"), "&#60;b&#62;site");
    LACKS(file_text("fit/report.html"), SITE);
    const json_t *summary = parse_json(file_text("fit/summary.json"));
    assert_string_equal(string_at(summary, "categories.0.levels.1.name"), LEVEL);
    NEAR(number_at(summary, "categories.0.levels.1.rows"), 75, 0);
}

TEST(clusters_keep_the_names_of_their_classes)
{
    struct sheet rows = parse_csv(file_text("fit/clusters.csv"));
    assert_string_equal(sheet_text(rows, 0, 3), "label");
    assert_string_equal(sheet_text(rows, 1, 3), "setosa");
    assert_string_equal(sheet_text(rows, 59, 3), "versicolor");
    CONTAINS(shell(0, "bgemix inspect sites.csv --labels Species --missing-labels sample").out,
             "(no label)");
    refuses(1, "inspect sites.csv --labels Species", "--missing-labels sample");
}

TEST(predict_reads_the_category_of_each_row)
{
    put_file("new.csv", SITE ",Sepal.Length,Sepal.Width,Petal.Length,Petal.Width\n" LEVEL
                             ",5,6.4,1.5,0.2\nnear,5,3.4,1.5,0.2\nnear,5,6.4,1.5,0.2\n");
    struct sheet rows = parse_csv(shell(0, "bgemix predict fit new.csv").out);
    assert_string_equal(sheet_text(rows, 1, 2), "setosa");
    NEAR(sheet_number(rows, 1, 1), sheet_number(rows, 2, 1), 0.3);
    assert_true(sheet_number(rows, 3, 1) < sheet_number(rows, 2, 1) - 5);
    shell(0, "sed s/near/other/ new.csv > unseen.csv");
    refuses(1, "predict fit unseen.csv", "the level 'other'");
    refuses(1, "predict fit iris.csv", "no column '" SITE "'");
}

static double distance(const char *flags, const char *truth)
{
    shell(0, "bgemix fit chain.csv --out chain --graph-prior fair -q %s", flags);
    return number_at(
        parse_json(shell(0, "bgemix evaluate chain --json --true-dag '%s'", truth).out), "shd");
}

TEST(evaluate_knows_what_targets_and_categories_orient)
{
    NEAR(distance("--targets set --model homogeneous", "[a][b|a][c|b]"), 0, 0);
    NEAR(distance("--targets set --model homogeneous", "[c][b|c][a|b]"), 2, 0);
    NEAR(distance(CONDITIONAL, "[site][a][b|a:site][c|b]"), 0, 0);
    put_file("forbid.csv", "from,to\nsite,b\n");
    assert_true(distance(CONDITIONAL " --forbid forbid.csv", "[site][a][b|a:site][c|b]") >= 1);
    struct sheet edges = parse_csv(file_text("chain/category_edges.csv"));
    NEAR(sheet_number(edges, row_of_pair(edges, 0, "site", "b"), 2), 0, 0);
}

TEST(the_other_commands_take_them)
{
    double apart =
               strtod(shell(0, "bgemix score chain.csv --dag '[b|a:site]'" CONDITIONAL).out, NULL),
           together =
               strtod(shell(0, "bgemix score chain.csv --dag '[b|a]'" CONDITIONAL).out, NULL);
    assert_true(apart > together + 100);
    CONTAINS(shell(0, "bgemix export fit --format edge-list").out, SITE ",Sepal.Width");
    CONTAINS(shell(0, "bgemix simulate --from fit --rows 50 --out drawn").err, "first level");
    CONTAINS(file_text("drawn/labels.csv"), "setosa");
    shell(0, "bgemix report fit --out again && cmp fit/network.dot again/network.dot");
    CONTAINS(
        shell(0, "bgemix compare sites.csv --categories 6 --folds 2 --iterations 50 --chains 2")
            .out,
        "tied");
}

TEST(flags_that_cannot_work_say_why)
{
    CONTAINS(shell(0, "bgemix inspect sites.csv --json").out, "--categories");
    refuses(2, "fit chain.csv --out x --targets set", "--model homogeneous");
    refuses(2, "fit chain.csv --out x --category-model conditional", "--categories");
    refuses(2, "fit chain.csv --out x --missing-labels sample", "--labels");
    refuses(2, "score chain.csv --categories site --dag '[a]'", "--category-model");
    refuses(2, "score sites.csv --labels Species --missing-labels sample --dag '[Sepal.Width]'",
            "--missing drop");
    refuses(2, "compare chain.csv --targets set", "need --labels");
    assert_false(file_exists("x"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shifts_come_with_intervals_in_the_units_of_the_data),
        cmocka_unit_test(a_category_is_a_node_of_another_shape),
        cmocka_unit_test(clusters_keep_the_names_of_their_classes),
        cmocka_unit_test(predict_reads_the_category_of_each_row),
        cmocka_unit_test(evaluate_knows_what_targets_and_categories_orient),
        cmocka_unit_test(the_other_commands_take_them),
        cmocka_unit_test(flags_that_cannot_work_say_why),
    };
    return cmocka_run_group_tests(tests, make_tables, leave_scratch);
}
