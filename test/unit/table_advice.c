/* Advice must work when it is followed: each setting that a refusal or a notice spells out is
 * tried. */
#include "support/tables.h"

#include <stdio.h>
#include <string.h>

#define ROWS "1.5,7,2\n2.5,3,5\n4,2.5,1\n"

static const struct refusal {
    const char *text, *settings;
    const char *completed; /* settings for the options that the message names without a value */
} refusals[] = {
    {"a,b,c\nkg,cm,K\n" ROWS, "", ""},
    {"a,b,c\nHow heavy?,How long?,How hot?\n\"{\"\"id\"\":1}\",x,y\n" ROWS, "", ""},
    {"a,b,c\nkg,,\n" ROWS, "", ""},
    {"a,b,c\nkg,cm,K\nx,y,z\n" ROWS, "skip_after_header=1", ""},
    {"Title\na,b,c\nkg,cm,K\n" ROWS, "skip_lines=1", ""},
    {"g,note,S1,S2,S3\na,kg,1.5,2.5,4\nb,cm,7,3,2.5\n", "transpose=true", ""},
    {"a,2,3.5\n" ROWS, "", "missing_markers=a"},
    {"x,y\n" ROWS "2,2,2\n2,1,1\n", "", ""},
    {"a\tb\n1,234\t2\n5,678\t1\n", "", ""},
    {"a\tb\n1,234\t2.5\n5\t1.25\n", "", ""},
    {"a;b\n1.234;2,5\n5;1,25\n", "", ""},
    {"a,b,c\n" ROWS "1,x,2\n", "", "missing_markers=x|ignore=b"},
    {"a,b,c\n" ROWS "1,inf,2\n", "", "missing_markers=inf"},
    {"a,b,c\n" ROWS "1,(3),2\n", "", "ignore=b"},
    {"a,b,c\n" ROWS "1,<2,2\n", "", "missing_markers=<2"},
    {"a,b,c\n" ROWS "1,,2\n", "missing=error", ""},
    {"a,b,k\n1,2,p\n2,1,\n4,4,q\n", "labels=k", ""},
    {"a,k\n1,p\n2,\n4,q\n3,p\n5,q\n", "categories=k missing=error", ""},
    {"a,a,c\n" ROWS, "", "columns=1,3|ignore=2"},
    {"a,b,c\n" ROWS "-1,2,2\n", "log=a", "log=b"},
    {"a,b\n5%,yes\n7%,no\n", "", "columns=a,b"},
    {"a,b\n1,0.5\n0.5,1\n", "", "columns=a,b"},
    {"a,b\n1,2\n1,3\n", "columns=a,b", ""},
    {"a\xE4,b\n1,2\n4,3\n", "encoding=utf-8", "encoding=latin1"},
    {"a;b\n1;2\n4;3\n", "separator=comma", ""},
    {"1,2\n4,3\n2,2\n", "header=no skip_after_header=1", "skip_after_header=0 skip_lines=1"},
};

static void follow(const char *text, const char *settings, const char *advice, int length,
                   const char *message)
{
    char all[256];
    (void)snprintf(all, sizeof all, "%s %.*s", settings, length, advice);
    if (parse_table(text, all, NULL) != BGEMIX_OK)
        fail_msg("'%s'\nfails when followed by '%s':\n%s", message, all, bgemix_last_error());
}

/* Returns how many there are. A message may quote the setting that caused it. */
static int follow_spelled_advice(const char *text, const char *settings, const char *message)
{
    int count = 0;
    for (const char *at = strchr(message, '`'); at; at = strchr(strchr(at + 1, '`') + 1, '`')) {
        char advice[80];
        int length = snprintf(advice, sizeof advice, "%.*s", (int)strcspn(at + 1, "`"), at + 1);
        if (strchr(advice, '=') && !strstr(settings, advice)) {
            follow(text, settings, advice, length, message);
            count++;
        }
    }
    return count;
}

TEST(every_refusal_has_advice_that_works)
{
    for (const struct refusal *r = refusals; r < refusals + sizeof refusals / sizeof *refusals;
         r++) {
        char message[1024];
        if (parse_table(r->text, r->settings, NULL) == BGEMIX_OK)
            fail_msg("not refused:\n%s", r->text);
        (void)snprintf(message, sizeof message, "%s", bgemix_last_error());
        int count = follow_spelled_advice(r->text, r->settings, message);
        for (const char *at = r->completed; *at;
             at += strcspn(at, "|"), at += *at == '|', count++) {
            char option[40];
            (void)snprintf(option, sizeof option, "`%.*s`", (int)strcspn(at, "="), at);
            assert_non_null(strstr(message, option));
            follow(r->text, r->settings, at, (int)strcspn(at, "|"), message);
        }
        if (count == 0)
            fail_msg("no advice in: %s", message);
    }
}

TEST(so_has_every_notice)
{
    static const char *const tables[] = {
        ROWS,
        "2001,2002,2003\n" ROWS,
        "# a b\n1 2\n4 3\n",
        "a;b\n1.234;2\n5.678;1\n",

        "a,b,c\n" ROWS ROWS "-999,9999,2\n",
        "!series_matrix_table_begin\nID_REF\tG1\tG2\nx\t1\t2\ny\t4\t3\n",
    };
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        bgemix_dataset *data = table_from(tables[i], "");
        const char *notice;
        int count = 0;
        for (int32_t k = 0; (notice = bgemix_dataset_notice(data, k)); k++)
            count += follow_spelled_advice(tables[i], "", notice);
        assert_true(count > 0);
        bgemix_dataset_free(data);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_refusal_has_advice_that_works),
        cmocka_unit_test(so_has_every_notice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
