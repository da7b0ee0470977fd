/* What the tool says of the edges that chains agree on, and of those in doubt. */
#include "support/tool.h"

#include <string.h>

TEST(an_unconverged_fit_says_which_edges_are_in_doubt)
{
    /* The paper's sampler sticks on Wine. */
    struct outcome outcome = shell(0, "%s",
                                   "sed '1s/^[^,]*,[^,]*/<b>x<\\/b>,=y/' wine.csv > odd.csv && "
                                   "bgemix fit odd.csv --model homogeneous "
                                   "--sampler paper --iterations 2000 --out short --no-effects");
    CONTAINS(outcome.out, "edge_agreement.csv");
    CONTAINS(outcome.err, "pairs of variables");
    struct sheet rows = parse_csv(file_text("short/edge_agreement.csv"));
    int doubted = 0, agreed = 0;
    for (int row = 1; row < rows.rows; row++) {
        bool is_agreed = strcmp(sheet_text(rows, row, 2), "agreed") == 0;
        assert_true(!is_agreed ||
                    sheet_number(rows, row, 4) - sheet_number(rows, row, 3) <= 0.1 + 1e-6);
        assert_true(sheet_text(rows, row, 0)[0] != '=');
        agreed += is_agreed;
        doubted += !is_agreed;
    }
    const json_t *summary = parse_json(file_text("short/summary.json"));
    assert_true(agreed > 0 && doubted > 0);
    NEAR(number_at(summary, "edge_agreement.direction_in_doubt") +
             number_at(summary, "edge_agreement.edge_in_doubt"),
         doubted / 2.0, 0);
    const char *page = file_text("short/report.html");
    CONTAINS(page, "id=\"doubts\"");
    LACKS(page, "<b>x");
}

TEST(a_converged_fit_has_none_in_doubt)
{
    LACKS(shell(0, "bgemix fit iris.csv --labels Species --out whole --no-effects").out, "doubt");
    LACKS(file_text("whole/edge_agreement.csv"), "doubt");
    LACKS(file_text("whole/report.html"), "doubt");
    NEAR(number_at(parse_json(file_text("whole/summary.json")), "edge_agreement.agreed"), 6, 0);
}

TEST(a_single_state_has_nothing_to_compare)
{
    shell(0, "bgemix fit iris.csv --chains 1 --iterations 2 --out one --no-effects");
    assert_false(file_exists("one/edge_agreement.csv"));
    assert_true(json_is_null(member(parse_json(file_text("one/summary.json")), "edge_agreement")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unconverged_fit_says_which_edges_are_in_doubt),
        cmocka_unit_test(a_converged_fit_has_none_in_doubt),
        cmocka_unit_test(a_single_state_has_nothing_to_compare),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
