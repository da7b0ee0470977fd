/* Options, datasets, graphs, scorers and samplers. */
#include "bridge.h"

#include <math.h>

SEXP c_options_new(SEXP settings)
{
    bgemix_options *options;
    check(bgemix_options_new(&options));
    SEXP object = PROTECT(own(options, OPTIONS));
    const char *const *names = as_texts(Rf_getAttrib(settings, R_NamesSymbol), XLENGTH(settings));
    for (R_xlen_t i = 0; names && i < XLENGTH(settings); i++) {
        SEXP value = VECTOR_ELT(settings, i);
        if (Rf_isString(value))
            check(bgemix_options_set_string(options, names[i], as_text(value)));
        else if (Rf_isLogical(value))
            check(bgemix_options_set_boolean(options, names[i], Rf_asLogical(value)));
        else
            check(bgemix_options_set_real(options, names[i], Rf_asReal(value)));
    }
    UNPROTECT(1);
    return object;
}

SEXP c_options_describe(SEXP index, SEXP field)
{
    return text_scalar(bgemix_options_describe(Rf_asInteger(index), Rf_asInteger(field)));
}

SEXP c_dataset_new(SEXP values, SEXP names, SEXP labels, SEXP classes, SEXP options)
{
    if (!Rf_isNull(labels) && XLENGTH(labels) != Rf_nrows(values))
        Rf_error("there must be one label for each row");
    bgemix_dataset *dataset;
    check(bgemix_dataset_new(REAL(values), SHAPE(values), as_texts(names, Rf_ncols(values)),
                             Rf_isNull(labels) ? NULL : INTEGER(labels),
                             as_texts(classes, Rf_length(classes)), Rf_length(classes),
                             unwrap(options, OPTIONS), &dataset));
    return own(dataset, DATASET);
}

SEXP c_dataset_new_like(SEXP training, SEXP values)
{
    bgemix_dataset *dataset;
    check(bgemix_dataset_new_like(unwrap(training, DATASET), REAL(values), SHAPE(values), NULL,
                                  &dataset));
    return own(dataset, DATASET);
}

SEXP c_dataset_facts(SEXP object)
{
    const bgemix_dataset *dataset = unwrap(object, DATASET);
    const char *fields[] = {"variables", "classes", "notices", "rows", ""};
    SEXP facts = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(facts, 0, texts_of(dataset, bgemix_dataset_variable_name));
    SET_VECTOR_ELT(facts, 1, texts_of(dataset, bgemix_dataset_class_name));
    SET_VECTOR_ELT(facts, 2, texts_of(dataset, bgemix_dataset_notice));
    int64_t count = bgemix_dataset_rows(dataset);
    int64_t *sources = (int64_t *)R_alloc((size_t)count, sizeof *sources);
    check(bgemix_dataset_source_rows(dataset, sources, count));
    double *rows = REAL(SET_VECTOR_ELT(facts, 3, Rf_allocVector(REALSXP, count)));
    for (int64_t i = 0; i < count; i++)
        rows[i] = (double)sources[i];
    UNPROTECT(1);
    return facts;
}

SEXP c_dag_new(SEXP nodes)
{
    bgemix_dag *dag;
    check(bgemix_dag_new(Rf_asInteger(nodes), &dag));
    return own(dag, DAG);
}

SEXP c_dag_change(SEXP dag, SEXP change, SEXP from, SEXP to)
{
    int which = Rf_asInteger(change);
    check((which == BGEMIX_CHANGE_ADD ? bgemix_dag_add_edge
           : which == BGEMIX_CHANGE_REMOVE
               ? bgemix_dag_remove_edge
               : bgemix_dag_reverse_edge)(unwrap(dag, DAG), Rf_asInteger(from), Rf_asInteger(to)));
    return R_NilValue;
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

SEXP c_dag_model_string(SEXP object, SEXP variables)
{
    const bgemix_dag *dag = unwrap(object, DAG);
    const char *const *names = as_texts(variables, bgemix_dag_nodes(dag));
    int64_t size;
    check(bgemix_dag_format(dag, BGEMIX_FORMAT_MODEL_STRING, names, NULL, 0, &size));
    char *text = R_alloc((size_t)size, 1);
    check(bgemix_dag_format(dag, BGEMIX_FORMAT_MODEL_STRING, names, text, size, &size));
    return text_scalar(text);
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

SEXP c_scorer_new(SEXP dataset, SEXP options)
{
    bgemix_scorer *scorer;
    check(bgemix_scorer_new(unwrap(dataset, DATASET), unwrap(options, OPTIONS), &scorer));
    return own(scorer, SCORER);
}

SEXP c_scorer_dag(SEXP scorer, SEXP dag)
{
    double score;
    check(bgemix_scorer_dag(unwrap(scorer, SCORER), unwrap(dag, DAG), &score));
    return Rf_ScalarReal(score);
}

SEXP c_scorer_local(SEXP scorer, SEXP node, SEXP parents)
{
    double score;
    check(bgemix_scorer_local(unwrap(scorer, SCORER), Rf_asInteger(node), INTEGER(parents),
                              XLENGTH(parents), &score));
    return Rf_ScalarReal(score);
}

SEXP c_scorer_change(SEXP scorer, SEXP dag, SEXP change, SEXP from, SEXP to)
{
    double log_ratio;
    check(bgemix_scorer_change(unwrap(scorer, SCORER), unwrap(dag, DAG), Rf_asInteger(change),
                               Rf_asInteger(from), Rf_asInteger(to), &log_ratio));
    return Rf_ScalarReal(log_ratio);
}

SEXP c_scorer_set_allocation(SEXP scorer, SEXP allocation)
{
    check(bgemix_scorer_set_allocation(unwrap(scorer, SCORER), INTEGER(allocation),
                                       XLENGTH(allocation)));
    return R_NilValue;
}

SEXP c_sampler_new(SEXP scorer, SEXP dag, SEXP prior, SEXP options)
{
    bgemix_sampler *sampler;
    check(bgemix_sampler_new(unwrap(scorer, SCORER), unwrap(dag, DAG), unwrap(prior, PRIOR),
                             unwrap(options, OPTIONS), &sampler));
    return own(sampler, SAMPLER);
}

/* An interrupt falls between two slices. */
SEXP c_sampler_advance(SEXP object, SEXP iterations)
{
    bgemix_sampler *sampler = unwrap(object, SAMPLER);
    double wanted = Rf_asReal(iterations);
    int64_t goal =
        bgemix_sampler_iterations(sampler) + (wanted >= 1 ? (int64_t)fmin(wanted, 1e18) : 0);
    while (bgemix_sampler_iterations(sampler) < goal) {
        check(bgemix_sampler_advance_within(sampler, goal - bgemix_sampler_iterations(sampler),
                                            SLICE_SECONDS));
        R_CheckUserInterrupt();
    }
    return R_NilValue;
}

SEXP c_sampler_step(SEXP object, SEXP structure)
{
    bgemix_sampler *sampler = unwrap(object, SAMPLER);
    check(Rf_asLogical(structure) ? bgemix_sampler_step_structure(sampler)
                                  : bgemix_sampler_step_allocation(sampler));
    return R_NilValue;
}

SEXP c_sampler_set_dag(SEXP sampler, SEXP dag)
{
    check(bgemix_sampler_set_dag(unwrap(sampler, SAMPLER), unwrap(dag, DAG)));
    return R_NilValue;
}

/* Copies the graph into `dag`, and returns it with the rest of the state. */
SEXP c_sampler_state(SEXP object, SEXP dag, SEXP rows)
{
    bgemix_sampler *sampler = unwrap(object, SAMPLER);
    const char *fields[] = {"dag", "allocation", "log_posterior", "iterations", "burn_in", ""};
    SEXP state = PROTECT(Rf_mkNamed(VECSXP, fields));
    SEXP allocation = SET_VECTOR_ELT(state, 1, Rf_allocVector(INTSXP, Rf_asInteger(rows)));
    double log_posterior;
    check(bgemix_sampler_dag(sampler, unwrap(dag, DAG)));
    check(bgemix_sampler_allocation(sampler, INTEGER(allocation), XLENGTH(allocation)));
    check(bgemix_sampler_log_posterior(sampler, &log_posterior));
    SET_VECTOR_ELT(state, 0, dag);
    SET_VECTOR_ELT(state, 2, Rf_ScalarReal(log_posterior));
    SET_VECTOR_ELT(state, 3, Rf_ScalarReal((double)bgemix_sampler_iterations(sampler)));
    SET_VECTOR_ELT(state, 4, Rf_ScalarReal((double)bgemix_sampler_burn_in(sampler)));
    UNPROTECT(1);
    return state;
}
