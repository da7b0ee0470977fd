/* Graphs, their priors, and their distance from the truth. */
#include "bridge.h"

#include <string.h>

SEXP c_dag_new(SEXP nodes)
{
    bgemix_dag *dag;
    check(bgemix_dag_new(Rf_asInteger(nodes), &dag));
    return own(dag, DAG);
}

SEXP c_dag_parse(SEXP object, SEXP nodes, SEXP model_string)
{
    bgemix_dag *dag = unwrap(object, DAG);
    const char *text = as_text(model_string);
    check(bgemix_dag_parse(dag, BGEMIX_FORMAT_MODEL_STRING, as_texts(nodes, bgemix_dag_nodes(dag)),
                           text, (int64_t)strlen(text)));
    return R_NilValue;
}

SEXP c_dag_format(SEXP object, SEXP nodes, SEXP format)
{
    const bgemix_dag *dag = unwrap(object, DAG);
    const char *const *names = as_texts(nodes, bgemix_dag_nodes(dag));
    SEXP text;
    SIZED(text, RAWSXP, RAW, bgemix_dag_format, dag, Rf_asInteger(format), names);
    return text_in(text);
}

SEXP c_dag_change(SEXP dag, SEXP change, SEXP from, SEXP to)
{
    check(bgemix_dag_change(unwrap(dag, DAG), Rf_asInteger(change), Rf_asInteger(from),
                            Rf_asInteger(to)));
    return R_NilValue;
}

SEXP c_dag_parents(SEXP dag, SEXP node)
{
    SEXP parents;
    SIZED(parents, INTSXP, INTEGER, bgemix_dag_parents, unwrap(dag, DAG), Rf_asInteger(node));
    return parents;
}

SEXP c_dag_children(SEXP dag, SEXP node)
{
    SEXP children;
    SIZED(children, INTSXP, INTEGER, bgemix_dag_children, unwrap(dag, DAG), Rf_asInteger(node));
    return children;
}

SEXP c_dag_adjacency(SEXP object, SEXP cpdag)
{
    const bgemix_dag *dag = unwrap(object, DAG);
    SEXP matrix = PROTECT(Rf_allocMatrix(INTSXP, bgemix_dag_nodes(dag), bgemix_dag_nodes(dag)));
    check(Rf_asLogical(cpdag) ? bgemix_dag_cpdag(dag, NULL, INTEGER(matrix), SHAPE(matrix))
                              : bgemix_dag_adjacency(dag, INTEGER(matrix), SHAPE(matrix)));
    UNPROTECT(1);
    return matrix;
}

SEXP c_prior_new(SEXP dataset, SEXP options)
{
    bgemix_graph_prior *prior;
    check(bgemix_graph_prior_new(unwrap(dataset, DATASET), unwrap(options, OPTIONS), &prior));
    return own(prior, PRIOR);
}

/* `knowledge` is a BGEMIX_KNOWLEDGE_* about one edge. */
SEXP c_prior_edge(SEXP object, SEXP knowledge, SEXP from, SEXP to, SEXP odds)
{
    bgemix_graph_prior *prior = unwrap(object, PRIOR);
    int which = Rf_asInteger(knowledge), tail = Rf_asInteger(from), head = Rf_asInteger(to);
    check(which == BGEMIX_KNOWLEDGE_FORBIDDEN ? bgemix_graph_prior_forbid(prior, tail, head)
          : which == BGEMIX_KNOWLEDGE_REQUIRED
              ? bgemix_graph_prior_require(prior, tail, head)
              : bgemix_graph_prior_set_odds(prior, tail, head, Rf_asReal(odds)));
    return R_NilValue;
}

SEXP c_prior_tiers(SEXP prior, SEXP tiers)
{
    check(bgemix_graph_prior_add_tiers(unwrap(prior, PRIOR), INTEGER(tiers), XLENGTH(tiers)));
    return R_NilValue;
}

SEXP c_prior_fix(SEXP prior, SEXP dag)
{
    check(bgemix_graph_prior_fix(unwrap(prior, PRIOR), unwrap(dag, DAG)));
    return R_NilValue;
}

SEXP c_accuracy_network(SEXP edges, SEXP truth, SEXP prior, SEXP measure, SEXP threshold)
{
    double value;
    bgemix_status status =
        bgemix_accuracy_network(REAL(edges), SHAPE(edges), unwrap(truth, DAG), unwrap(prior, PRIOR),
                                Rf_asInteger(measure), Rf_asReal(threshold), &value);
    return Rf_ScalarReal(is_defined(status) ? value : NA_REAL);
}

SEXP c_accuracy_curve(SEXP edges, SEXP truth, SEXP prior)
{
    SEXP points;
    SIZED(points, REALSXP, REAL, bgemix_accuracy_curve, REAL(edges), SHAPE(edges),
          unwrap(truth, DAG), unwrap(prior, PRIOR));
    return points;
}

SEXP c_accuracy_adjusted_rand(SEXP labels, SEXP truth)
{
    double value;
    bgemix_status status =
        bgemix_accuracy_adjusted_rand(INTEGER(labels), INTEGER(truth), XLENGTH(truth), &value);
    return Rf_ScalarReal(is_defined(status) ? value : NA_REAL);
}
