#include "posterior/problem.h"

#include "base/memory.h"
#include "sample/sampler.h"
#include "score/scorer.h"

static bgemix_status begin(struct bgx_problem **problem)
{
    TRY(ALLOCATE(*problem, 1));
    atomic_init(&(*problem)->references, 1);
    return BGEMIX_OK;
}

static bgemix_status finish(bgemix_status status, struct bgx_problem *made,
                            struct bgx_problem **problem)
{
    if (status == BGEMIX_OK)
        *problem = made;
    else
        bgx_problem_free(made);
    return status;
}

static bgemix_status fill(struct bgx_problem *problem, const bgemix_sampler *sampler,
                          const bgemix_scorer *scorer)
{
    problem->dataset = bgx_dataset_share(bgx_scorer_dataset(scorer));
    problem->target = bgx_sampler_target(sampler);
    TRY(bgemix_scorer_copy(scorer, &problem->scorer));
    TRY(bgx_graph_prior_copy(bgx_sampler_prior(sampler), &problem->prior));
    return bgx_options_copy(bgx_sampler_options(sampler), &problem->options);
}

bgemix_status bgx_problem_new(const bgemix_sampler *sampler, const bgemix_scorer *scorer,
                              struct bgx_problem **problem)
{
    struct bgx_problem *made;
    TRY(begin(&made));
    return finish(fill(made, sampler, scorer), made, problem);
}

struct bgx_problem *bgx_problem_share(struct bgx_problem *problem)
{
    atomic_fetch_add(&problem->references, 1);
    return problem;
}

void bgx_problem_free(struct bgx_problem *problem)
{
    if (!problem || atomic_fetch_sub(&problem->references, 1) > 1)
        return;
    bgemix_options_free(problem->options);
    bgemix_graph_prior_free(problem->prior);
    bgemix_scorer_free(problem->scorer);
    bgemix_dataset_free(problem->dataset);
    free(problem);
}

/* "threads" and "max_time" change no draw. They are saved at their defaults, so that equal results
 * are equal files. */
static void put_options(struct bgx_buffer *out, const bgemix_options *options)
{
    bgemix_options *defaults, saved = *options;
    if (bgx_options_copy(NULL, &defaults) != BGEMIX_OK) {
        out->status = BGEMIX_ERROR_MEMORY;
        return;
    }
    saved.threads = defaults->threads;
    saved.max_time = defaults->max_time;
    bgx_options_put(out, &saved);
    bgemix_options_free(defaults);
}

void bgx_problem_put(struct bgx_buffer *out, const struct bgx_problem *problem)
{
    bgx_put_array(out, &problem->target, 1, sizeof problem->target);
    put_options(out, problem->options);
    bgx_dataset_put(out, problem->dataset);
    bgx_scorer_put_model(out, problem->scorer);
    bgx_graph_prior_put(out, problem->prior);
}

static bgemix_status get_parts(struct bgx_input *in, struct bgx_problem *problem)
{
    bgx_get_array(in, &problem->target, 1, sizeof problem->target);
    TRY(bgx_options_get(in, &problem->options));
    TRY(bgx_dataset_get(in, &problem->dataset));
    TRY(bgx_scorer_get_model(in, problem->dataset, &problem->scorer));
    return bgx_graph_prior_get(in, problem->dataset, &problem->prior);
}

bgemix_status bgx_problem_get(struct bgx_input *in, struct bgx_problem **problem)
{
    struct bgx_problem *made;
    TRY(begin(&made));
    return finish(get_parts(in, made), made, problem);
}
