/* Scorers and samplers. */
#include "bridge.h"

#include <math.h>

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

SEXP c_sampler_scorer(SEXP sampler)
{
    bgemix_scorer *scorer;
    check(bgemix_sampler_scorer(unwrap(sampler, SAMPLER), &scorer));
    return own(scorer, SCORER);
}
