#include "failure/handles.h"

#include "support/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define TABLE(cell)                                                                                \
    "a,b,c,d,group\n"                                                                              \
    "0.1,0.3,1.2,-0.5,x\n0.4,0.9,0.7,0.2,x\n-0.6,-0.8,1.1,0.1,x\n0.9,1.7," cell ",-1.2,x\n"        \
    "-0.2,0.1,0.4,0.8,x\n0.3,0.2,1.6,-0.3,x\n5.1,4.6,-3.2,0.6,y\n4.4,3.9,-2.1,-0.9,y\n"            \
    "5.8,6.1,-2.7,0.3,y\n4.9,5.2,-3.6,1.4,y\n5.3,4.8,-2.4,-0.1,y\n4.1,3.3,-3.1,0.5,y\n"

#define EXPERIMENT                                                                                 \
    "a,b,c,d,sex,set,group\n"                                                                      \
    "0.1,0.3,1.2,-0.5,f,,x\n0.4,0.9,0.7,0.2,m,a,\n-0.6,-0.8,1.1,0.1,f,,x\n0.9,1.7,0.8,-1.2,m,b+c," \
    "\n"                                                                                           \
    "-0.2,0.1,0.4,0.8,f,,\n0.3,0.2,1.6,-0.3,m,,\n5.1,4.6,-3.2,0.6,f,a,y\n4.4,3.9,-2.1,-0.9,m,,\n"  \
    "5.8,6.1,-2.7,0.3,f,,\n4.9,5.2,-3.6,1.4,m,d,y\n5.3,4.8,-2.4,-0.1,f,,\n4.1,3.3,-3.1,0.5,m,,\n"

#define SHORT " iterations=12 chains=2 draws=8 parameter_draws=4 folds=2 alpha_mu=0.5"

const struct scenario scenarios[SCENARIOS] = {
    {"model=tied sampler=mcmc" SHORT, TABLE("0.8")},
    {"model=full sampler=mcmc threads=2 graph_prior=fair" SHORT, TABLE("NA")},
    {"model=full sampler=exact labels=group" SHORT, TABLE("0.8")},
    {"model=tied sampler=paper initial_components=3 max_parents=2" SHORT, TABLE("0.8")},
    {"model=homogeneous missing=drop" SHORT, TABLE("0.8") "1.5,,2.5,3.5,x\n"},
    {"preset=adaptive burn_in=1" SHORT " alpha_mu=learn", TABLE("NA")},
    {"categories=sex labels=group missing_labels=sample burn_in=1" SHORT, EXPERIMENT},
    {"categories=group category_model=conditional targets=set labels=sex sampler=mcmc" SHORT,
     EXPERIMENT},
    {"categories=group category_model=conditional labels=sex sampler=exact" SHORT, EXPERIMENT},
};

struct handles handles_for(const struct scenario *scenario)
{
    struct handles made = {.options = options_from(scenario->settings)};
    OK(bgemix_dataset_parse(scenario->table, (int64_t)strlen(scenario->table), made.options,
                            &made.dataset));
    OK(bgemix_dag_new(NODES, &made.dag));
    OK(bgemix_dag_add_edge(made.dag, 0, 1));
    OK(bgemix_dag_add_edge(made.dag, 1, 2));
    OK(bgemix_graph_prior_new(made.dataset, made.options, &made.prior));
    OK(bgemix_graph_prior_forbid(made.prior, 3, 0));
    OK(bgemix_scorer_new(made.dataset, made.options, &made.scorer));
    return made;
}

void handles_free(struct handles *handles)
{
    bgemix_options_free(handles->options);
    bgemix_dataset_free(handles->dataset);
    bgemix_dag_free(handles->dag);
    bgemix_graph_prior_free(handles->prior);
    bgemix_scorer_free(handles->scorer);
    bgemix_parameters_free(handles->parameters);
    bgemix_sampler_free(handles->sampler);
    bgemix_fit_free(handles->fit);
    bgemix_posterior_free(handles->posterior);
    bgemix_summary_free(handles->summary);
    bgemix_comparison_free(handles->comparison);
    *handles = (struct handles){0};
}

bgemix_status run_fit(bgemix_fit *fit)
{
    bgemix_status status = BGEMIX_OK;
    while (status == BGEMIX_OK && bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING)
        status = bgemix_fit_advance(fit, 60);
    return status;
}

bgemix_status run_comparison(bgemix_comparison *comparison)
{
    bgemix_status status = BGEMIX_OK;
    while (status == BGEMIX_OK && bgemix_comparison_progress(comparison) < 1)
        status = bgemix_comparison_advance(comparison, 60);
    return status;
}

/* FNV-1a. */
uint64_t digest_bytes(uint64_t digest, const void *bytes, int64_t size)
{
    for (int64_t i = 0; i < size; i++)
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3;
    return digest;
}

struct reading {
    uint64_t digest;
    int64_t size;
    union {
        char bytes[1 << 18];
        double reals[ROWS * NODES];
        int32_t integers[ROWS * NODES];
    };
};

/* Takes in a call's status, and the `size` bytes it wrote. */
#define TAKE(reading, call, bytes_written)                                                         \
    do {                                                                                           \
        bgemix_status taken = (call);                                                              \
        if (taken == BGEMIX_ERROR_ARGUMENT)                                                        \
            abort();                                                                               \
        (reading)->digest = digest_bytes((reading)->digest + (uint64_t)taken + 1,                  \
                                         (reading)->bytes, taken ? 0 : (int64_t)(bytes_written));  \
    } while (0)

#define BUFFER(reading) (reading)->bytes, sizeof(reading)->bytes, &(reading)->size

static void read_options(struct reading *r, const bgemix_options *options)
{
    const char *name;
    for (int32_t i = 0; (name = bgemix_options_describe(i, BGEMIX_OPTION_NAME)); i++)
        if (strcmp(name, "threads") != 0)
            TAKE(r, bgemix_options_get_string(options, name, BUFFER(r)), r->size);
}

static void read_dataset(struct reading *r, const bgemix_dataset *dataset)
{
    int64_t rows = bgemix_dataset_rows(dataset), n = bgemix_dataset_variables(dataset);
    TAKE(r, bgemix_dataset_values(dataset, r->reals, rows, n, n, 1), rows * n * 8);
    const char *notice;
    for (int32_t i = 0; (notice = bgemix_dataset_notice(dataset, i)); i++)
        r->digest = digest_bytes(r->digest, notice, (int64_t)strlen(notice));
}

/* Every graph of at most one edge shows what is forbidden, what is required, and the odds. */
static void read_prior(struct reading *r, const bgemix_graph_prior *prior, bgemix_dag *probe)
{
    for (int32_t edge = 0; edge < NODES * NODES; edge++) {
        int32_t adjacency[NODES * NODES] = {0};
        adjacency[edge] = edge / NODES != edge % NODES;
        TAKE(r, bgemix_dag_set_adjacency(probe, adjacency, NODES, NODES, NODES, 1), 0);
        TAKE(r, bgemix_graph_prior_log_weight(prior, probe, r->reals), 8);
    }
}

/* Scores are rounded, since a cached one may differ from a fresh one in its last bits. */
static void read_scorer(struct reading *r, bgemix_scorer *scorer)
{
    TAKE(r, bgemix_scorer_allocation(scorer, r->integers, ROWS), ROWS * 4);
    double score = 0;
    bgemix_status status = bgemix_scorer_subset(scorer, (const int32_t[]){0, 1, 2, 3}, 4, &score);
    r->reals[0] = round(score * 1e6);
    TAKE(r, status, 8);
}

/* Each result that it has, in whichever of the shapes it takes. */
static void read_summary(struct reading *r, const bgemix_summary *summary)
{
    static const int64_t shapes[][2] = {{1, 1}, {2, 1}, {NODES, NODES}};
    r->digest += bgemix_summary_progress(summary) < 1 ? 1 : 2;
    for (int32_t result = 0; result <= BGEMIX_SUMMARY_JOINT_LOG_DENSITY; result++) {
        for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
            int64_t rows = shapes[i][0], columns = shapes[i][1];
            if (!bgemix_summary_get(summary, result, r->reals, rows, columns, columns, 1))
                r->digest = digest_bytes(r->digest, r->reals, rows * columns * 8);
        }
    }
}

static void read_results(struct reading *r, const struct handles *h)
{
    int32_t answer;
    if (h->parameters)
        TAKE(r,
             bgemix_parameters_get(h->parameters, 0, BGEMIX_QUANTITY_MEAN, r->reals, 1, NODES,
                                   NODES, 1),
             NODES * 8);
    if (h->sampler)
        TAKE(r, bgemix_sampler_save(h->sampler, BUFFER(r)), r->size);
    if (h->fit)
        TAKE(r, bgemix_fit_save(h->fit, BUFFER(r)), r->size);
    if (h->posterior) {
        TAKE(r, bgemix_posterior_save(h->posterior, BUFFER(r)), r->size);
        TAKE(r, bgemix_posterior_verdict(h->posterior, &answer, BUFFER(r)), r->size);
    }
    if (h->summary)
        read_summary(r, h->summary);
    if (h->comparison)
        TAKE(r, bgemix_comparison_verdict(h->comparison, &answer, BUFFER(r)), r->size);
}

uint64_t handles_digest(const struct handles *handles)
{
    struct reading reading;
    struct reading *r = &reading;
    r->digest = 0;
    bgemix_dag *probe;
    if (bgemix_dag_new(NODES, &probe) != BGEMIX_OK)
        abort();
    if (handles->options)
        read_options(r, handles->options);
    if (handles->dataset)
        read_dataset(r, handles->dataset);
    if (handles->dag)
        TAKE(r, bgemix_dag_format(handles->dag, BGEMIX_FORMAT_DOT, NULL, BUFFER(r)), r->size);
    if (handles->prior)
        read_prior(r, handles->prior, probe);
    if (handles->scorer)
        read_scorer(r, handles->scorer);
    read_results(r, handles);
    bgemix_dag_free(probe);
    return r->digest;
}

uint64_t digest_of_new_fit(const struct handles *handles)
{
    struct handles made = {0};
    bool failed = bgemix_fit_new(handles->scorer, handles->prior, handles->options, &made.fit) ||
                  run_fit(made.fit) || bgemix_fit_posterior(made.fit, &made.posterior);
    uint64_t digest = failed ? 0 : handles_digest(&made);
    handles_free(&made);
    return digest;
}
