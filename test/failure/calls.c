#include "failure/calls.h"

#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define CALL(function, ...)                                                                        \
    if (w->countdown-- == 0)                                                                       \
    return w->name = #function, bgemix_##function(__VA_ARGS__)

#define TEXT(text) text, (int64_t)strlen(text)
#define SHAPE(rows, columns) rows, columns, columns, 1
#define SQUARE SHAPE(NODES, NODES)
#define REALS w->output.reals[0]
#define INTEGERS w->output.integers
#define BUFFER(array) array, sizeof(array) / sizeof *(array), &w->output.size
#define BYTES BUFFER(w->output.bytes)
#define SAVE w->saved, sizeof w->saved, &w->saved_size

static const char *const names[NODES] = {"a", "b", "c", "d"};
static const int32_t three_groups[ROWS] = {0, 0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 2};
static const int32_t one_edge[NODES * NODES] = {[3] = 1};
static const double square[NODES * NODES] = {.9, .1, 0,  0,  .1, .8, .2, 0,
                                             0,  .2, .7, .3, 0,  0,  .3, .6};

static void write_table(struct world *w)
{
    FILE *file = fopen(w->path, "w");
    assert_true(file && fputs(w->scenario->table, file) >= 0 && fclose(file) == 0);
    w->other.options = options_from("transpose=true id=id log=a");
}

static bgemix_status call_data(struct world *w)
{
    const struct handles *h = &w->given;
    bgemix_dataset **made = &w->made.dataset;
    CALL(options_new, &w->made.options);
    CALL(options_set_boolean, h->options, "standardize", 0);
    CALL(options_set_integer, h->options, "seed", 9);
    CALL(options_set_real, h->options, "lambda", 2.5);
    CALL(options_set_string, h->options, "labels", "another");
    CALL(options_get_string, h->options, "alpha_mu", BYTES);
    CALL(dataset_new, square, SQUARE, names, three_groups, names, 2, NULL, made);
    CALL(dataset_new, square, SQUARE, NULL, three_groups, NULL, 2, NULL, made);
    CALL(dataset_read, w->path, h->options, made);
    CALL(dataset_parse, TEXT(w->scenario->table), h->options, made);
    CALL(dataset_parse,
         TEXT("Title\r\n\r\n\xE4;b;\"c\";d;e\r\n1,5;2;3;4;1\r\n2;?;1;7;1\r\n"
              "0,25;5;9;2;1\r\n"),
         NULL, made);
    CALL(dataset_new_like, h->dataset, square, SQUARE, names, made);
    const int32_t kinds[] = {BGEMIX_COLUMN_NUMBERS, BGEMIX_COLUMN_MEASUREMENTS, 2,
                             BGEMIX_COLUMN_NUMBERS};
    const double cells[] = {1.5, 2, 0, 7, 2.5, NAN, 1, 7, 4, 3, 1, 9, 0.5, 8, 0, 9};
    CALL(dataset_new_frame, cells, SQUARE, (const char *[]){"a", "b", "c", "id"}, kinds, names,
         w->other.options, made);
    CALL(dataset_new_frame, cells, SQUARE, NULL, kinds, names, NULL, made);
    CALL(dataset_new_frame_like, h->dataset, square, SQUARE, names,
         (const int32_t[]){-1, -1, -1, -1}, NULL, NULL, made);
    CALL(dataset_read_like, h->dataset, w->path, NULL, made);
    CALL(dataset_parse_like, h->dataset, TEXT("d,c,b,a\n1,2,,4\n"), NULL, made);
    CALL(dataset_with_category, h->dataset, "site", three_groups, ROWS, names, 3, made);
    CALL(dataset_with_targets, h->dataset, (const int32_t[ROWS * NODES]){[5] = 1},
         SHAPE(ROWS, NODES), made);
    CALL(dataset_parse_labels, h->dataset, TEXT("x\nx\nx\nX\nNA\ny\ny\ny\ny\ny\nx\nx\n"), NULL,
         made);
    CALL(dataset_parse_labels, h->dataset,
         TEXT("id,kind\n1,x\n2,x\n3,x\n4,x\n5,x\n6,x\n7,y\n8,y\n9,y\n10,y\n11,y\n12,y\n"), NULL,
         made);
    CALL(dataset_parse,
         TEXT("@relation r\n@attribute a real\n@attribute b real\n@attribute c real\n@attribute d "
              "real\n"
              "@data\n1,2,3,4\n4,3,1,1\n2,9,5,7\n"),
         NULL, made);
    CALL(dataset_parse,
         TEXT("id,r1,r2,r3,Total\na,1.5,2.5,4,8\nb,3,2,7,12\nc,1,5,2,8\nd,9,4,6,19\n"),
         w->other.options, made);
    CALL(dataset_levels, h->dataset, 0, INTEGERS, ROWS);
    CALL(dataset_values, h->dataset, REALS, SHAPE(ROWS, NODES));
    CALL(dataset_labels, h->dataset, INTEGERS, ROWS);
    CALL(dataset_source_rows, h->dataset, w->output.longs, ROWS);
    CALL(dataset_statistic, h->dataset, BGEMIX_VARIABLE_SD, REALS, NODES);
    return BGEMIX_OK;
}

static bgemix_status call_dag(struct world *w)
{
    const struct handles *h = &w->given;
    CALL(dag_new, NODES, &w->made.dag);
    CALL(dag_copy, h->dag, &w->made.dag);
    CALL(dag_add_edge, h->dag, 0, 3);
    CALL(dag_remove_edge, h->dag, 0, 1);
    CALL(dag_reverse_edge, h->dag, 0, 1);
    CALL(dag_change, h->dag, BGEMIX_CHANGE_REVERSE, 0, 1);
    CALL(dag_change_is_legal, h->dag, h->prior, BGEMIX_CHANGE_ADD, 2, 0, INTEGERS);
    CALL(dag_neighbours, h->dag, h->prior, BUFFER(INTEGERS));
    CALL(dag_neighbour_count, h->dag, h->prior, w->output.longs);
    CALL(dag_parents, h->dag, 1, BUFFER(INTEGERS));
    CALL(dag_children, h->dag, 1, BUFFER(INTEGERS));
    CALL(dag_edges, h->dag, BUFFER(INTEGERS));
    CALL(dag_order, h->dag, INTEGERS, NODES);
    CALL(dag_adjacency, h->dag, INTEGERS, SQUARE);
    CALL(dag_set_adjacency, h->dag, one_edge, SQUARE);
    CALL(network_dot, one_edge, SQUARE, square, SQUARE, names, 1, BYTES);
    CALL(dag_cpdag, h->dag, h->prior, INTEGERS, SQUARE);
    for (int32_t format = 0; format <= BGEMIX_FORMAT_DOT; format++)
        CALL(dag_format, h->dag, format, format % 2 ? names : NULL, BYTES);
    CALL(dag_parse, h->dag, BGEMIX_FORMAT_MODEL_STRING, NULL, TEXT("[X1|X2:X3][X2][X3]"));
    CALL(dag_parse, h->dag, BGEMIX_FORMAT_EDGE_LIST, names, TEXT("from,to\nd,a\nc,a\n"));
    CALL(dag_parse, h->dag, BGEMIX_FORMAT_ADJACENCY, names,
         TEXT("a,b,c,d\n0,0,0,1\n0,0,0,1\n0,0,0,0\n0,0,0,0\n"));
    return BGEMIX_OK;
}

static bgemix_status call_prior(struct world *w)
{
    const struct handles *h = &w->given;
    CALL(graph_prior_new, h->dataset, h->options, &w->made.prior);
    CALL(graph_prior_copy, h->prior, &w->made.prior);
    CALL(graph_prior_forbid, h->prior, 1, 0);
    CALL(graph_prior_require, h->prior, 0, 1);
    CALL(graph_prior_set_odds, h->prior, 0, 1, 3);
    CALL(graph_prior_add_tiers, h->prior, three_groups, NODES);
    CALL(graph_prior_fix, h->prior, h->dag);
    CALL(graph_prior_parse, h->prior, BGEMIX_KNOWLEDGE_FORBIDDEN, TEXT("from,to\na,b\nb,c\n"));
    CALL(graph_prior_parse, h->prior, BGEMIX_KNOWLEDGE_REQUIRED, TEXT("from,to\na,b\n"));
    CALL(graph_prior_parse, h->prior, BGEMIX_KNOWLEDGE_ODDS, TEXT("from,to,odds\na,b,2.5\n"));
    CALL(graph_prior_parse, h->prior, BGEMIX_KNOWLEDGE_TIERS, TEXT("variable,tier\na,1\nb,2\n"));
    CALL(graph_prior_log_weight, h->prior, h->dag, REALS);
    CALL(accuracy_network, square, SQUARE, h->dag, h->prior, BGEMIX_ACCURACY_AUC, 0.5, REALS);
    CALL(accuracy_network, square, SQUARE, h->dag, h->prior, BGEMIX_ACCURACY_SHD, 0.5, REALS);
    CALL(accuracy_curve, square, SQUARE, h->dag, h->prior, BUFFER(REALS));
    CALL(accuracy_adjusted_rand, three_groups, one_edge, ROWS, REALS);
    return BGEMIX_OK;
}

static void add_parameters(struct world *w)
{
    OK(bgemix_parameters_new_random(NODES, 2, 3, 1, &w->given.parameters));
}

static bgemix_status call_scorer(struct world *w)
{
    const struct handles *h = &w->given;
    const int32_t nodes[] = {3, 0, 2};
    int32_t components = bgemix_scorer_components(h->scorer);
    CALL(scorer_new, h->dataset, h->options, &w->made.scorer);
    CALL(scorer_copy, h->scorer, &w->made.scorer);
    for (int32_t component = BGEMIX_ALL_COMPONENTS; component <= 0; component++) {
        CALL(scorer_set_prior_matrix, h->scorer, component, square, SQUARE);
        CALL(scorer_set_prior_mean, h->scorer, component, square, NODES);
        CALL(scorer_set_alpha_w, h->scorer, component, 9);
        CALL(scorer_set_alpha_mu, h->scorer, component, 2);
    }
    CALL(scorer_subset, h->scorer, nodes, 3, REALS);
    CALL(scorer_local, h->scorer, 1, nodes, 3, REALS);
    CALL(scorer_dag, h->scorer, h->dag, REALS);
    CALL(scorer_change, h->scorer, h->dag, BGEMIX_CHANGE_REVERSE, 1, 2, REALS);
    CALL(scorer_allocation, h->scorer, INTEGERS, ROWS);
    CALL(scorer_set_allocation, h->scorer, three_groups, ROWS);
    CALL(scorer_set_allocation, h->scorer, (const int32_t[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11},
         ROWS);
    CALL(scorer_move_row, h->scorer, 0, components);
    CALL(scorer_row_probabilities, h->scorer, h->dag, 0, REALS, components + 1);
    CALL(scorer_allocation_log_prior, h->scorer, REALS);
    CALL(parameters_new, h->scorer, h->dag, 1, &w->made.parameters);
    CALL(parameters_new_random, NODES, 2, 3, 1, &w->made.parameters);
    CALL(parameters_set_levels, h->parameters, three_groups, 0);
    CALL(parameters_dag, h->parameters, &w->made.dag);
    for (int32_t quantity = 0; quantity <= BGEMIX_QUANTITY_PRECISION; quantity++)
        CALL(parameters_get, h->parameters, 0, quantity, REALS,
             SHAPE(quantity >= BGEMIX_QUANTITY_COEFFICIENT ? NODES : 1, quantity ? NODES : 1));
    CALL(parameters_simulate, h->parameters, 1, REALS, SHAPE(ROWS, NODES), INTEGERS);
    return BGEMIX_OK;
}

/* A new sampler and an empty posterior, with the saved state of a sampler that has run. */
static void add_sampler(struct world *w)
{
    struct handles *h = &w->given;
    OK(bgemix_sampler_new(h->scorer, h->dag, h->prior, h->options, &h->sampler));
    OK(bgemix_posterior_new(h->sampler, &h->posterior));
    OK(bgemix_sampler_new(h->scorer, h->dag, h->prior, h->options, &w->other.sampler));
    OK(bgemix_sampler_advance(w->other.sampler, 8));
    OK(bgemix_sampler_save(w->other.sampler, SAVE));
}

static bgemix_status call_sampler(struct world *w)
{
    const struct handles *h = &w->given;
    CALL(sampler_new, h->scorer, h->dag, h->prior, h->options, &w->made.sampler);
    CALL(sampler_new, h->scorer, NULL, NULL, h->options, &w->made.sampler);
    CALL(sampler_advance, h->sampler, 30);
    CALL(sampler_advance_within, h->sampler, 3, 0);
    CALL(sampler_step_structure, h->sampler);
    CALL(sampler_step_allocation, h->sampler);
    CALL(sampler_dag, w->other.sampler, h->dag);
    CALL(sampler_set_dag, w->other.sampler, h->dag);
    CALL(sampler_allocation, h->sampler, INTEGERS, ROWS);
    CALL(sampler_set_allocation, h->sampler, three_groups, ROWS);
    CALL(sampler_log_score, h->sampler, REALS);
    CALL(sampler_log_posterior, h->sampler, REALS);
    CALL(sampler_scorer, w->other.sampler, &w->made.scorer);
    CALL(sampler_save, h->sampler, BYTES);
    CALL(sampler_restore, h->sampler, w->saved, w->saved_size);
    CALL(posterior_new, h->sampler, &w->made.posterior);
    CALL(posterior_record, h->posterior, w->other.sampler);
    CALL(posterior_tally, h->posterior, w->other.sampler);
    return BGEMIX_OK;
}

/* A fit that has ended. It is run once for each scenario and stream, and restored ever after. */
static bgemix_fit *ended_fit(const struct world *w, int stream)
{
    static char checkpoints[SCENARIOS][2][sizeof w->saved];
    static int64_t sizes[SCENARIOS][2];
    char *checkpoint = checkpoints[w->scenario - scenarios][stream];
    int64_t *size = &sizes[w->scenario - scenarios][stream];
    bgemix_fit *fit;
    OK(bgemix_options_set_integer(w->given.options, "stream", stream));
    OK(bgemix_fit_new(w->given.scorer, w->given.prior, w->given.options, &fit));
    if (*size == 0) {
        OK(run_fit(fit));
        OK(bgemix_fit_save(fit, checkpoint, sizeof w->saved, size));
    }
    OK(bgemix_fit_restore(fit, checkpoint, *size));
    return fit;
}

static void add_fits(struct world *w)
{
    struct handles *h = &w->given;
    w->other.fit = ended_fit(w, 0);
    OK(bgemix_fit_save(w->other.fit, SAVE));
    OK(bgemix_fit_new(h->scorer, h->prior, h->options, &h->fit));
}

static bgemix_status call_fit(struct world *w)
{
    const struct handles *h = &w->given;
    CALL(fit_check_memory, h->dataset, h->options);
    CALL(fit_new, h->scorer, h->prior, h->options, &w->made.fit);
    CALL(fit_advance, h->fit, INFINITY);
    CALL(fit_posterior, w->other.fit, &w->made.posterior);
    CALL(fit_save, w->other.fit, BYTES);
    CALL(fit_restore, h->fit, w->saved, w->saved_size);
    return BGEMIX_OK;
}

static bgemix_posterior *fit_stream(const struct world *w, int stream)
{
    bgemix_fit *fit = ended_fit(w, stream);
    bgemix_posterior *posterior;
    OK(bgemix_fit_posterior(fit, &posterior));
    bgemix_fit_free(fit);
    return posterior;
}

static void add_posteriors(struct world *w)
{
    w->given.posterior = fit_stream(w, 0);
    w->other.posterior = fit_stream(w, 1);
    OK(bgemix_posterior_save(w->given.posterior, SAVE));
    OK(bgemix_dataset_parse_like(w->given.dataset,
                                 TEXT("a,b,c,d,sex,group\n1,2,,4,m,x\n4,3,2,1,f,y\n"), NULL,
                                 &w->other.dataset));
}

static bgemix_status call_summaries(struct world *w)
{
    const struct handles *h = &w->given;
    bgemix_posterior *posterior = h->posterior;
    double *more = w->output.reals[1], *rest = w->output.reals[2];
    CALL(posterior_state, posterior, 1, h->dag, INTEGERS, ROWS, REALS);
    for (int32_t kind = 0; kind <= BGEMIX_EDGES_CPDAG_HIGHEST; kind++)
        CALL(posterior_edges, posterior, kind, REALS, SQUARE);
    CALL(posterior_chain_edges, posterior, 1, BGEMIX_EDGES_CPDAG_ERROR, REALS, SQUARE);
    CALL(posterior_edge_doubts, posterior, INTEGERS, SQUARE);
    CALL(posterior_edges, posterior, BGEMIX_EDGES_CPDAG, REALS, SHAPE(NODES + 1, NODES + 1));
    CALL(posterior_network, posterior, 0.5, INTEGERS, SQUARE);
    CALL(posterior_log_evidence, posterior, REALS);
    CALL(posterior_component_probabilities, posterior, BUFFER(REALS));
    CALL(posterior_find_clusters, posterior, INFINITY, REALS);
    CALL(posterior_cluster_count, posterior, INTEGERS);
    CALL(posterior_clusters, posterior, INTEGERS, REALS, ROWS);
    CALL(posterior_component_clusters, posterior, BGEMIX_BEST_DRAW, BUFFER(INTEGERS));
    CALL(posterior_coallocation, posterior, NULL, REALS, SHAPE(ROWS, ROWS));
    CALL(posterior_imputations, posterior, 0.9, REALS, SHAPE(1, 3));
    CALL(posterior_learnt, posterior, BGEMIX_LEARNT_ROW_WEIGHT, 0.9, REALS, SHAPE(ROWS, 3));
    CALL(posterior_learnt, posterior, BGEMIX_LEARNT_SHIFT, 0.9, REALS, SHAPE(NODES, 3));
    CALL(posterior_parameters, posterior, BGEMIX_BEST_DRAW, 1, &w->made.parameters);
    CALL(posterior_estimate, posterior, 0, BGEMIX_QUANTITY_TOTAL_EFFECT, 0.9, h->options, REALS,
         more, rest, SQUARE);
    CALL(posterior_predict, posterior, w->other.dataset, h->options, REALS, INTEGERS, more, 2,
         rest);
    CALL(posterior_trace, posterior, 0, BGEMIX_TRACE_EDGE_COUNT, BUFFER(REALS));
    for (int32_t which = 0; which <= BGEMIX_DIAGNOSTIC_ESS_LEARNT; which++)
        CALL(posterior_diagnostic, posterior, which, REALS);
    CALL(posterior_verdict, posterior, INTEGERS, BYTES);
    CALL(posterior_check_model, posterior, INTEGERS, NODES, BYTES);
    CALL(posterior_merge, posterior, w->other.posterior);
    CALL(posterior_dataset, posterior, &w->made.dataset);
    CALL(posterior_options, posterior, &w->made.options);
    CALL(posterior_graph_prior, posterior, &w->made.prior);
    CALL(posterior_save, posterior, BYTES);
    CALL(posterior_load, w->saved, w->saved_size, &w->made.posterior);
    return BGEMIX_OK;
}

/* The given summary is an estimate, and the other a prediction. */
static void add_summaries(struct world *w)
{
    struct handles *h = &w->given;
    add_posteriors(w);
    OK(bgemix_summary_new_estimate(h->posterior, 0, BGEMIX_QUANTITY_COVARIANCE, 0.9, h->options,
                                   &h->summary));
    OK(bgemix_summary_new_prediction(h->posterior, w->other.dataset, BGEMIX_PREDICT_CLUSTERS,
                                     h->options, &w->other.summary));
}

static bgemix_status call_resumable_summaries(struct world *w)
{
    bgemix_posterior *posterior = w->other.posterior;
    bgemix_summary **made = &w->made.summary;
    CALL(summary_new_coallocation, posterior, (const int64_t[]){7, 0, 3, 1}, 4, made);
    CALL(summary_new_imputations, posterior, 0.9, made);
    CALL(summary_new_estimate, posterior, 0, BGEMIX_QUANTITY_MEAN, 0.9, NULL, made);
    CALL(summary_new_prediction, posterior, w->other.dataset, BGEMIX_PREDICT_CLUSTERS, NULL, made);
    CALL(summary_shape, w->given.summary, BGEMIX_SUMMARY_MEAN, &(int64_t){0}, &(int64_t){0});
    CALL(summary_advance, w->given.summary, INFINITY);
    CALL(summary_advance, w->other.summary, INFINITY);
    return BGEMIX_OK;
}

static void end_summary(struct world *w)
{
    add_summaries(w);
    OK(bgemix_summary_advance(w->given.summary, INFINITY));
}

static bgemix_status call_summary_results(struct world *w)
{
    CALL(summary_get, w->given.summary, BGEMIX_SUMMARY_UPPER, REALS, SQUARE);
    return BGEMIX_OK;
}

static void write_posterior(struct world *w)
{
    w->given.posterior = fit_stream(w, 0);
    FILE *file = fopen(w->path, "w");
    OK(bgemix_posterior_save(w->given.posterior, SAVE));
    assert_true(file && fwrite(w->saved, (size_t)w->saved_size, 1, file) && fclose(file) == 0);
}

static bgemix_status call_files(struct world *w)
{
    CALL(posterior_write, w->given.posterior, w->path);
    CALL(file_target, w->path, BYTES);
    CALL(file_replace, &w->path, &w->path, 1);
    CALL(posterior_read, w->path, &w->made.posterior);
    return BGEMIX_OK;
}

static void add_comparison(struct world *w)
{
    struct handles *h = &w->given;
    OK(bgemix_comparison_new(h->dataset, h->prior, h->options, &h->comparison));
}

static bgemix_status call_comparison(struct world *w)
{
    const struct handles *h = &w->given;
    CALL(comparison_new, h->dataset, h->prior, h->options, &w->made.comparison);
    CALL(comparison_advance, h->comparison, INFINITY);
    return BGEMIX_OK;
}

static void end_comparison(struct world *w)
{
    add_comparison(w);
    OK(run_comparison(w->given.comparison));
}

static bgemix_status call_comparison_results(struct world *w)
{
    const bgemix_comparison *comparison = w->given.comparison;
    CALL(comparison_result, comparison, BGEMIX_MODEL_FULL, BGEMIX_RESULT_DIFFERENCE_ERROR, REALS);
    CALL(comparison_verdict, comparison, INTEGERS, BYTES);
    return BGEMIX_OK;
}

const struct group groups[] = {
    {write_table, call_data},
    {NULL, call_dag},
    {NULL, call_prior},
    {add_parameters, call_scorer},
    {add_sampler, call_sampler},
    {add_fits, call_fit},
    {add_posteriors, call_summaries},
    {add_summaries, call_resumable_summaries},
    {end_summary, call_summary_results},
    {write_posterior, call_files},
    {add_comparison, call_comparison},
    {end_comparison, call_comparison_results},
    {NULL, NULL},
};
