/* Help, flags and exit statuses. */
#include "support/tool.h"

#include <stdio.h>
#include <string.h>

TEST(every_command_has_help_that_fits_a_terminal)
{
    static const char *const commands[] = {"fit",      "score",    "inspect", "predict", "compare",
                                           "simulate", "evaluate", "merge",   "report",  "export"};
    const char *overview = shell(0, "bgemix --help").out;
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        CONTAINS(overview, commands[i]);
        const char *help = shell(0, "bgemix %s --help", commands[i]).out;
        CONTAINS(help, "Examples:");
        assert_string_equal(shell(0, "bgemix help %s", commands[i]).out, help);
        for (const char *line = help; *line; line += strcspn(line, "\n") + 1)
            assert_in_range(strcspn(line, "\n"), 0, 80);
    }
    CONTAINS(shell(0, "bgemix --version").out, bgemix_version_string());
}

TEST(every_option_of_the_library_is_a_flag)
{
    const char *help = shell(0, "bgemix fit --help && bgemix compare --help").out, *name;
    for (int32_t i = 0; (name = bgemix_options_describe(i, BGEMIX_OPTION_NAME)); i++) {
        bool negated = strcmp(bgemix_options_describe(i, BGEMIX_OPTION_DEFAULT), "true") == 0;
        char flag[64];
        snprintf(flag, sizeof flag, "  --%s%s", negated ? "no-" : "", name);
        for (char *at = flag; (at = strchr(at, '_'));)
            *at = '-';
        CONTAINS(help, flag);
    }
}

TEST(every_flag_is_in_the_manual)
{
    struct outcome missing = shell(
        0,
        "sed 's/\\\\-/-/g' \"$top/src/bgemix.1\" > man.txt\n"
        "for command in $(bgemix --help | sed -n 's/^  \\([a-z]*\\)   *[A-Z].*/\\1/p'); do\n"
        "  bgemix $command --help; done | sed -n 's/^  --\\(\\[no-]\\)*\\([a-z-]*\\).*/--\\2/p' |\n"
        "sort -u > flags.txt; test $(wc -l < flags.txt) -gt 50 && while read -r flag; do\n"
        "  for page in man.txt \"$top/docs/tool.md\"; do\n"
        "    grep -q -e \"$flag\" \"$page\" || echo \"$flag is not in $page\"; done\n"
        "done < flags.txt");
    assert_string_equal(missing.out, "");
}

TEST(bad_usage_exits_2)
{
    refuses(2, "", "Usage:");
    refuses(2, "frobnicate", "unknown command 'frobnicate'");
    refuses(2, "fit iris.csv", "--out is required");
    refuses(2, "fit --out a", "too few arguments");
    refuses(2, "fit iris.csv wine.csv --out a", "unexpected argument 'wine.csv'");
    refuses(2, "fit iris.csv --out", "--out needs a value");
    refuses(2, "fit iris.csv --out ''", "--out needs a value");
    refuses(2, "fit iris.csv --out a -x", "unknown flag '-x'");
    refuses(2, "fit iris.csv --out a --iter 5", "did you mean --iterations?");
    refuses(2, "fit iris.csv --out a --max_parents 5", "did you mean --max-parents?");
    refuses(2, "fit iris.csv --out a --resume=yes", "--resume takes no value");
    refuses(2, "fit iris.csv --out a --model tight",
            "--model must be one of tied|full|homogeneous");
    refuses(2, "fit iris.csv --out a --max-time soon", "--max-time must be a number");
    refuses(2, "fit iris.csv --out a --threshold nan", "--threshold must be a number from 0 to 1");
    refuses(2, "fit iris.csv --out a --level 1", "--level must be");
    refuses(2, "fit iris.csv --out a --alpha-w 2", "--alpha-w");
    refuses(2, "simulate --out a --rows 2.5", "--rows must be a whole number");
    refuses(2, "export iris.csv --format xml", "--format must be one of");
    refuses(2, "score iris.csv", "--dag is required");
    refuses(2, "score iris.csv --dag '[A]' --chains 2", "unknown flag '--chains'");
    refuses(2, "score - --dag - < iris.csv", "only one input");
    assert_false(file_exists("a"));
}

TEST(bad_data_exits_1)
{
    put_file("bad.csv", "a,b\n1.5,2.5\n3.5,oops\n5.1,6.2\n7.3,8.1\n9.2,1.4\n2.2,3.3\n");
    refuses(1, "fit absent.csv --out a", "absent.csv");
    refuses(1, "fit bad.csv --out a", "line 3");
    refuses(1, "inspect -", "standard input");
    refuses(1, "score iris.csv --dag '[Nothing]'", "Nothing");
    refuses(1, "predict . iris.csv", "holds no posterior.bgx");
    refuses(1, "report iris.csv --out a", "iris.csv");
    assert_false(file_exists("a"));
}

TEST(library_messages_name_flags)
{
    put_file("gap.csv", "a,b\n1.5,2.5\n3.5,\n5.1,6.2\n7.3,8.1\n");
    const char *message = shell(1, "bgemix score gap.csv --dag '[a][b]'").err;
    CONTAINS(message, "--missing drop");
    LACKS(message, "`");
}

TEST(a_failed_write_to_standard_output_is_an_error)
{
    CONTAINS(shell(1, "bgemix inspect iris.csv >&-").err, "cannot write to standard output");
    if (shell(0, "test -c /dev/full && echo yes; true").out[0])
        CONTAINS(shell(1, "bgemix export iris.csv --format jkl > /dev/full").err, "cannot write");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_has_help_that_fits_a_terminal),
        cmocka_unit_test(every_option_of_the_library_is_a_flag),
        cmocka_unit_test(every_flag_is_in_the_manual),
        cmocka_unit_test(bad_usage_exits_2),
        cmocka_unit_test(bad_data_exits_1),
        cmocka_unit_test(library_messages_name_flags),
        cmocka_unit_test(a_failed_write_to_standard_output_is_an_error),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
