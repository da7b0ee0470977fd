/* What the tool shows of an adaptive fit, and the commands that take one or refuse it. */
#include "support/tool.h"

#include <math.h>

#define NAME "<b>x</b>"

/* At the preset's own price, the wild row is a component of its own in a few draws. */
#define ADAPTIVE " --preset adaptive --component-price 0.7 --threads 1" BRIEFLY

/* Iris with an awkward name, a dropped row before a wild one, and a hole. */
static int make_fit(void **state)
{
    int failed = enter_scratch(state);
    if (!failed)
        shell(0, "%s",
              "awk -F, -v OFS=, 'NR == 1 { $1 = \"" NAME "\" } NR == 4 { $2 = \"\" } "
              "NR == 11 { $2 = 30 } 1' iris.csv > wild.csv && "
              "bgemix fit wild.csv --missing drop --out fit" ADAPTIVE " > fit.txt");
    return failed;
}

TEST(the_wild_row_is_named_by_its_place_in_the_file)
{
    CONTAINS(file_text("fit.txt"), "row 10 ");
    struct sheet rows = parse_csv(file_text("fit/clusters.csv"));
    assert_string_equal(sheet_text(rows, 0, 3), "weight");
    for (int row = 1; row < rows.rows; row++)
        assert_int_equal(sheet_number(rows, row, 3) < 0.02, sheet_number(rows, row, 0) == 10);
    CONTAINS(file_text("fit/report.html"), "<tr><td>10<td>");
    assert_true(file_exists("fit/figures/weights.svg"));
}

TEST(what_was_learnt_is_in_the_summary_and_the_report)
{
    const json_t *summary = parse_json(file_text("fit/summary.json"));
    assert_string_equal(string_at(summary, "settings.alpha_w"), "learn");
    assert_true(number_at(summary, "learnt.alpha_w.lower") > 3);
    assert_true(number_at(summary, "learnt.tail_degrees.lower") <
                number_at(summary, "learnt.tail_degrees.upper"));
    assert_int_equal(json_array_size(member(summary, "learnt.prior_scale")), 4);
    NEAR(number_at(summary, "learnt.full_model_probability"), 0.5, 0.5);
    assert_true(number_at(summary, "diagnostics.ess_learnt") > 0);
    const char *page = file_text("fit/report.html");
    CONTAINS(page, "Prior scale of &#60;b&#62;x");
    LACKS(page, NAME);
}

TEST(the_papers_model_has_none_of_it)
{
    LACKS(shell(0, "bgemix fit iris.csv --out plain --threads 1" BRIEFLY).out, "Learnt");
    assert_int_equal(parse_csv(file_text("plain/clusters.csv")).columns, 3);
    LACKS(file_text("plain/report.html"), "id=\"learnt\"");
    assert_false(file_exists("plain/figures/weights.svg"));
}

TEST(the_other_commands_take_it)
{
    struct sheet rows = parse_csv(shell(0, "bgemix predict fit wild.csv --parameter-draws 20").out);
    for (int row = 1; row < rows.rows; row++)
        assert_true(isfinite(sheet_number(rows, row, 1)));
    assert_true(sheet_number(rows, 10, 1) < sheet_number(rows, 9, 1) - 10);
    shell(0, "bgemix simulate --from fit --rows 30 --out sim");
    assert_int_equal(parse_csv(file_text("sim/data.csv")).rows, 31);
    shell(0, "bgemix fit wild.csv --missing drop --stream 1 --out other" ADAPTIVE
             " && bgemix merge fit other --out both");
    NEAR(number_at(parse_json(file_text("both/summary.json")), "chains"), 4, 0);
    CONTAINS(shell(0, "bgemix compare iris.csv --folds 2 --json" ADAPTIVE).out, "homogeneous");
}

TEST(holes_are_imputed_and_a_resumed_fit_is_the_same)
{
    shell(0, "bgemix fit wild.csv --out whole" ADAPTIVE);
    NEAR(sheet_number(parse_csv(file_text("whole/imputed.csv")), 1, 2), 3.2, 0.5);
    shell(0, "bgemix fit wild.csv --out cut --max-time 0.01" ADAPTIVE);
    shell(0, "bgemix fit wild.csv --out cut --resume" ADAPTIVE
             " && cmp whole/posterior.bgx cut/posterior.bgx");
}

TEST(what_needs_a_fixed_score_says_so)
{
    refuses(2, "score iris.csv --preset adaptive --dag '[Sepal.Width]'", "learnt");
    refuses(2, "export iris.csv --tails student --format jkl", "--tails");
    refuses(2, "fit iris.csv --labels Species --alpha-w learn --sampler exact --out x",
            "--alpha-w");
    refuses(2, "fit iris.csv --model either --sampler paper --out x", "--model");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_wild_row_is_named_by_its_place_in_the_file),
        cmocka_unit_test(what_was_learnt_is_in_the_summary_and_the_report),
        cmocka_unit_test(the_papers_model_has_none_of_it),
        cmocka_unit_test(the_other_commands_take_it),
        cmocka_unit_test(holes_are_imputed_and_a_resumed_fit_is_the_same),
        cmocka_unit_test(what_needs_a_fixed_score_says_so),
    };
    return cmocka_run_group_tests(tests, make_fit, leave_scratch);
}
