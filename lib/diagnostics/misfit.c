/* The residuals are taken within the components of kept draws. If the model is right, a draw of the
 * allocation is as good as the truth, whereas the point partition cuts off overlapping tails. */
#include "diagnostics/misfit.h"

#include "base/memory.h"
#include "diagnostics/residuals.h"
#include "posterior/states.h"

#include <math.h>

/* The chance that any test of any variable is significant in a draw, if the model is right. */
#define FALSE_ALARM_RATE 0.01

enum {
    MOST_DRAWS = 5,
    /* In burn-in, and for long under the published sampler, a component may hold several clusters.
     * That distorts the few variables in which they differ most. */
    LEAST_FAILING_IN_SEARCH = 4
};

enum test {
    RIGHT_SKEW,
    LEFT_SKEW,
    TAILS,
    SPREAD,
    TESTS
};

static const struct {
    int32_t check;
    double least_size; /* that matters */
} tests[TESTS] = {
    [RIGHT_SKEW] = {BGX_CHECK_SKEW, 0.13}, /* a skewness of 0.5 */
    [LEFT_SKEW] = {BGX_CHECK_SKEW, 0.13},
    [TAILS] = {BGX_CHECK_TAILS, 0.035},  /* Student's t with 8 degrees of freedom, or fewer */
    [SPREAD] = {BGX_CHECK_SPREAD, 0.15}, /* one half of the rows 1.35 times as wide as the other */
};

enum view {
    ALONE,
    GIVEN_PARENTS,
    VIEWS
};

/* Of one variable, summed over the draws that fail. */
struct evidence {
    int32_t failures[VIEWS][TESTS];
    double size[VIEWS][TESTS];
};

static void test_residuals(const struct bgx_residuals *residuals, enum view view,
                           struct evidence *evidence)
{
    const struct bgx_problem *problem = residuals->problem;
    struct bgx_shape shape = bgx_shape_of(&residuals->groups, problem->latent);
    struct bgx_departure found[TESTS] = {[RIGHT_SKEW] = shape.skew,
                                         [LEFT_SKEW] = {-shape.skew.size, -shape.skew.score},
                                         [TAILS] = shape.tails};
    if (problem->hyper->model == BGEMIX_MODEL_TIED)
        found[SPREAD] = shape.spread;
    double level = FALSE_ALARM_RATE / (problem->dataset->variables * VIEWS * TESTS);
    for (int32_t test = 0; test < TESTS; test++) {
        if (found[test].size >= tests[test].least_size &&
            erfc(found[test].score / M_SQRT2) / 2 < level) {
            evidence->failures[view][test]++;
            evidence->size[view][test] += found[test].size;
        }
    }
}

static void test_draw(struct bgx_residuals *residuals, const struct bgx_draw *draw,
                      struct evidence *evidence)
{
    int32_t n = residuals->problem->dataset->variables, family[BGX_MOST_REGRESSORS + 1];
    int64_t edge = 0;
    bgx_residuals_take_draw(residuals, draw);
    for (int32_t node = 0; node < n; node++) {
        int32_t parents = 0;
        for (; edge < draw->edge_count && draw->edges[edge] / n == node; edge++)
            if (parents < BGX_MOST_REGRESSORS)
                family[parents++] = draw->edges[edge] % n;
        family[parents] = node;
        bgx_residuals_compute(residuals, &node, 1);
        test_residuals(residuals, ALONE, &evidence[node]);
        if (parents > 0)
            bgx_residuals_compute(residuals, family, parents + 1);
        test_residuals(residuals, GIVEN_PARENTS, &evidence[node]);
    }
}

/* A test must fail in three quarters of the draws, so that no stray chain decides. */
static struct bgx_misfit conclude(const struct evidence *evidence, int32_t draws)
{
    struct bgx_misfit misfit = {0};
    for (int32_t view = 0; view < VIEWS; view++) {
        for (int32_t test = 0; test < TESTS; test++) {
            int32_t failures = evidence->failures[view][test];
            if (4 * failures < 3 * draws)
                continue;
            double *size = &misfit.size[tests[test].check];
            *size = fmax(*size, evidence->size[view][test] / failures);
            misfit.right_skewed |= view == ALONE && test == RIGHT_SKEW;
        }
    }
    return misfit;
}

static bool is_still_searching(const bgemix_posterior *posterior)
{
    bool searching = posterior->options->sampler == BGX_SAMPLER_PAPER;
    for (int32_t chain = 0; chain < posterior->chains; chain++)
        searching |= posterior->records[chain].in_burn_in;
    return searching && posterior->problem->latent;
}

static bgemix_status examine(const bgemix_posterior *posterior, struct bgx_misfit *misfits)
{
    int64_t kept = bgemix_posterior_draws(posterior);
    int32_t n = posterior->problem->dataset->variables, draws = (int32_t)MIN(kept, MOST_DRAWS);
    /* The checks are of the paper's model, in which all nodes have the same rows. */
    if (draws == 0 || bgx_problem_learns(posterior->problem) || posterior->problem->strata > 0)
        return BGEMIX_OK;
    struct bgx_residuals residuals;
    struct evidence *evidence = NULL;
    bgemix_status status = bgx_residuals_init(&residuals, posterior->problem);
    if (status == BGEMIX_OK)
        status = ALLOCATE(evidence, n);
    if (status == BGEMIX_OK) {
        for (int32_t i = 1; i <= draws; i++)
            test_draw(&residuals, bgx_posterior_draw(posterior, i * kept / draws - 1), evidence);
        int32_t failing = 0;
        for (int32_t j = 0; j < n; j++) {
            misfits[j] = conclude(&evidence[j], draws);
            failing += bgx_misfit_bits(&misfits[j]) != 0;
        }
        if (failing < LEAST_FAILING_IN_SEARCH && is_still_searching(posterior))
            for (int32_t j = 0; j < n; j++)
                misfits[j] = (struct bgx_misfit){0};
    }
    free(evidence);
    bgx_residuals_release(&residuals);
    return status;
}

bgemix_status bgx_find_misfits(const bgemix_posterior *posterior, struct bgx_misfit **misfits)
{
    struct bgx_misfit *made;
    TRY(ALLOCATE(made, posterior->problem->dataset->variables));
    RETURN_MADE(examine(posterior, made), made, misfits, free);
}
