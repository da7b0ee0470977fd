/* Labels, edges, tiers and odds, in the forms that tables come in. */
#include "support/dags.h"
#include "support/tables.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The last row is dropped. */
static const char table[] = "tube,a\nt1,1\nt2,3\nt3,2\nt4,5\nt5,\n";

static char found[200], notices[400];

static bgemix_status read_bytes(const char *bytes, size_t size, const char *settings)
{
    bgemix_dataset *data = table_from(table, "missing=drop id=tube"), *labelled = NULL;
    bgemix_options *options = options_from(settings);
    bgemix_status status =
        bgemix_dataset_parse_labels(data, bytes, (int64_t)size, options, &labelled);
    int32_t labels[4];
    if (status == BGEMIX_OK) {
        OK(bgemix_dataset_labels(labelled, labels, 4));
        for (int row = 0, used = 0; row < 4; row++)
            used +=
                snprintf(found + used, sizeof found - (size_t)used, "%s|",
                         labels[row] < 0 ? "?" : bgemix_dataset_class_name(labelled, labels[row]));
        (void)snprintf(notices, sizeof notices, "%s",
                       bgemix_dataset_notice(labelled, 0) ? bgemix_dataset_notice(labelled, 0)
                                                          : "");
    }
    bgemix_options_free(options);
    bgemix_dataset_free(labelled);
    bgemix_dataset_free(data);
    return status;
}

static bgemix_status read_labels(const char *text, const char *settings)
{
    return read_bytes(text, strlen(text), settings);
}

TEST(labels_come_in_many_forms)
{
    static const char *const forms[][3] = {
        {"p\np\nq\np\nq\n", "", "p|p|q|p|"},
        {"kind\r\np\r\nNA\r\n\"q\"\r\n\"\"\r\nq\r\n", "", "p|?|q|?|"},
        {"Iris a\nIris a\nIris b\nIris a\nIris b\n", "", "Iris a|Iris a|Iris b|Iris a|"},
        {"-\n+\n#1\n-\n+\n", "", "-|+|#1|-|"},
        {"\"cl\"\n\"p\"\n\n\"q\"\n\"p\"\n\"q\"\n", "", "p|?|q|p|"},
        {"p\np\n\nq\np\nq\n\n", "", "p|p|q|p|"},
        {",0\n0,0\n1,0\n2,1\n3,0\n4,1\n", "", "0|0|1|0|"},
        {"0\n1\n1\n2\n1\n2\n", "", "1|1|2|1|"},
        {"kind\np\np\nq\np\nq\n", "labels=kind", "p|p|q|p|"},
        {"\"\",\"x\"\n\"1\",\"p\"\n\"2\",\"p\"\n\"3\",\"q\"\n\"4\",\"p\"\n\"5\",\"q\"\n", "",
         "p|p|q|p|"},
        {"\"\",\"x\"\n\"1\",\"p\"\n\"2\",\"p\"\n\"3\",\"q\"\n\"4\",\"p\"\n\"5\",\"q\"\n",
         "labels=2", "p|p|q|p|"},
        {"\"x\"\n\"1\" \"p\"\n\"2\" \"p\"\n\"3\" \"q r\"\n\"4\" NA\n\"5\" \"q r\"\n", "",
         "p|p|q r|?|"},
        {",0\n0,1\n1,1\n2,2\n3,1\n4,2\n", "", "1|1|2|1|"},
        {"tube;kind\nt1;p\nt2;p\nt3;q\nt4;p\nt5;q\n", "", "p|p|q|p|"},
        {"t1\tp\nt2\tp\nt3\tq\nt4\tp\nt5\tq\n", "", "p|p|q|p|"},
        {"# by eye\nkind\np\np\nq\np\nq\n", "", "p|p|q|p|"},
        {"Title\n\nx,kind,y\n1.5,p,7\n2.5,p,3\n4,q,oops\n2,p,1\n5,q,2\nTotal,,13\n", "labels=kind",
         "p|p|q|p|"},
        {"x,kind\nkg,\n1.5,p\n2.5,p\n4,q\n2,p\n5,q\n", "labels=kind skip_after_header=1",
         "p|p|q|p|"},
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        if (read_labels(forms[i][0], forms[i][1]) != BGEMIX_OK)
            fail_msg("%s, in:\n%s", bgemix_last_error(), forms[i][0]);
        assert_string_equal(found, forms[i][2]);
        assert_true(*notices == '\0' || strstr(forms[i][0], "Title") || strchr(forms[i][0], '\t'));
    }
    static const char wide[] = "\xFF\xFEp\0\n\0P\0\n\0\xE9\0\n\0p\0\n\0p\0\n\0";
    OK(read_bytes(wide, sizeof wide - 1, ""));
    assert_string_equal(found, "p|P|\xC3\xA9|p|");
    assert_non_null(strstr(notices, "differ only in letter case"));
}

TEST(labels_for_other_rows_are_refused)
{
    FAILS(read_labels("p\np\nq\np\n", ""), BGEMIX_ERROR_DATA,
          "has 4 labels, and the data has 5 rows");
    FAILS(read_labels("p\np\nq\np\nq\nq\n", ""), BGEMIX_ERROR_DATA,
          "has 6 labels, and the data has 5 rows");
    OK(read_labels("p\np\nq\np\nq\nq\n", "header=yes"));
    FAILS(read_labels("x,k\n1,p\n2,p\n3,q\n4,p\n5,q\n6,q\n7,p\n", "labels=k"), BGEMIX_ERROR_DATA,
          "has 7 labels");
    FAILS(read_labels("x,k\n1,p\n2,p\n3,q\n4,p\n", "labels=2"), BGEMIX_ERROR_DATA, "has 4 labels");
    FAILS(read_labels("tube,k\nt2,p\nt1,p\nt3,q\nt4,p\nt5,q\n", ""), BGEMIX_ERROR_DATA,
          "row 1 has the id 't2', and in the data 't1'");
    FAILS(read_labels("j,k\nu,p\nu,p\nv,q\nu,p\nv,q\n", ""), BGEMIX_ERROR_OPTION,
          "several columns");
    FAILS(read_labels("j,k\nu,p\nu,p\nv,q\nu,p\nv,q\n", "labels=z"), BGEMIX_ERROR_OPTION, "'z'");
    FAILS(read_labels(",k\nt2,p\nt1,p\nt3,q\nt4,p\nt5,q\n", ""), BGEMIX_ERROR_DATA,
          "has the id 't2'");
    FAILS(read_labels("0\n1\n1\n2\n2\n", ""), BGEMIX_ERROR_DATA,
          "has 4 labels under the header '0'");
    FAILS(read_labels("\"\",\"x\"\n\"1\",\"p\"\n\"2\",\"p\"\n\"3\",\"q\"\n\"4\",\"p\"\n", ""),
          BGEMIX_ERROR_DATA, "has 4 labels");
    FAILS(read_labels("", ""), BGEMIX_ERROR_DATA, "no table");
}

static const char *const names[] = {"a", "b", "c"};

TEST(graphs_come_with_titles_and_row_names)
{
    static const struct {
        int32_t format;
        const char *text;
    } forms[] = {
        {BGEMIX_FORMAT_EDGE_LIST, "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n"},
        {BGEMIX_FORMAT_EDGE_LIST, "from\tto\n1\ta\tb\n2\tb\tc\n"},
        {BGEMIX_FORMAT_EDGE_LIST, "Edges from the paper, to be checked\n\nFrom;To\na;b\nb;c\n"},
        {BGEMIX_FORMAT_EDGE_LIST, "\"from,to\"\n\"a,b\"\n\"b,c\"\n"},
        {BGEMIX_FORMAT_ADJACENCY, "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 0 0 1\n\"c\" 0 0 0\n"},
        {BGEMIX_FORMAT_ADJACENCY, "The truth\na,b,c\n0,1,0\n0,0,1\n0,0,0\n"},
    };
    bgemix_dag *dag;
    OK(bgemix_dag_new(3, &dag));
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        OK(bgemix_dag_parse(dag, forms[i].format, names, forms[i].text,
                            (int64_t)strlen(forms[i].text)));
        assert_true(bgemix_dag_edge_count(dag) == 2 && bgemix_dag_has_edge(dag, 0, 1) &&
                    bgemix_dag_has_edge(dag, 1, 2));
    }
    const char *extra = "from,to\na,b,c\n";
    FAILS(bgemix_dag_parse(dag, BGEMIX_FORMAT_EDGE_LIST, names, extra, (int64_t)strlen(extra)),
          BGEMIX_ERROR_DATA, "3 cells");

    const char *odds = "\"from\" \"to\" \"odds\"\n\"1\" \"a\" \"b\" 4\n",
               *tiers = "\"variable\" \"tier\"\n\"1\" \"c\" 1\n\"2\" \"b\" 2\n\"3\" \"a\" NA\n";
    bgemix_graph_prior *prior = prior_on(3, names, "");
    double log_weight;
    OK(bgemix_graph_prior_parse(prior, BGEMIX_KNOWLEDGE_ODDS, odds, (int64_t)strlen(odds)));
    OK(bgemix_graph_prior_log_weight(prior, dag, &log_weight));
    CLOSE(log_weight, log(4), 1e-14);
    OK(bgemix_graph_prior_parse(prior, BGEMIX_KNOWLEDGE_TIERS, tiers, (int64_t)strlen(tiers)));
    OK(bgemix_graph_prior_log_weight(prior, dag, &log_weight));
    assert_true(isinf(log_weight));
    bgemix_graph_prior_free(prior);
    bgemix_dag_free(dag);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_come_in_many_forms),
        cmocka_unit_test(labels_for_other_rows_are_refused),
        cmocka_unit_test(graphs_come_with_titles_and_row_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
