#include "score/statistics.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum {
    /* Rows are centred this many at a time, with one more for the shift of the mean. */
    BATCH = 63,
    /* For more rows, it pays to sum one triangle in scratch space and add that to the matrix. */
    MOST_ROWS_IN_PLACE = 32
};

static void reset_matrix(struct bgx_stack *stack, const struct bgx_hyper *hyper, int32_t group)
{
    const struct bgx_component_prior *prior = bgx_prior_of(hyper, group);
    if (!prior->matrix)
        bgx_stack_set_scalar(stack, group, prior->scale);
    for (int32_t i = 0; prior->diagonal && i < stack->n; i++)
        *bgx_stack_entry(stack, group, i, i) = prior->diagonal[i];
    for (int32_t i = 0; prior->matrix && i < stack->n; i++)
        for (int32_t j = 0; j <= i; j++)
            bgx_stack_set(stack, group, i, j, bgx_prior_entry(hyper, group, i, j));
    stack->degrees[group] = prior->alpha_w - stack->n;
}

/* Brings what follows from a component's size up to date. */
static void note_size(struct bgx_statistics *statistics, int32_t component)
{
    int32_t group = bgx_group_of(statistics, component);
    double kappa = bgx_kappa(statistics, component);
    statistics->shrink[component] = kappa / (kappa + 1);
    statistics->posterior.degrees[group] = bgx_prior_of(statistics->hyper, group)->alpha_w -
                                           statistics->n + bgx_group_rows(statistics, group);
    statistics->version++;
}

/* Puts a component at its prior. A shared matrix is the caller's to see to. */
static void reset_component(struct bgx_statistics *statistics, int32_t component)
{
    const double *mean = bgx_prior_of(statistics->hyper, component)->mean;
    for (int32_t i = 0; i < statistics->n; i++)
        *bgx_mean(statistics, component, i) = mean[i];
    if (statistics->separate)
        reset_matrix(&statistics->posterior, statistics->hyper, component);
    statistics->size[component] = 0;
    statistics->weight[component] = 0;
    note_size(statistics, component);
}

static void copy_component(struct bgx_statistics *statistics, int32_t to,
                           const struct bgx_statistics *source, int32_t from)
{
    for (int32_t i = 0; i < statistics->n; i++)
        *bgx_mean(statistics, to, i) = *bgx_mean(source, from, i);
    if (statistics->separate)
        bgx_stack_copy(&statistics->posterior, to, &source->posterior, from);
    statistics->size[to] = source->size[from];
    statistics->weight[to] = source->weight[from];
    note_size(statistics, to);
}

/* Empties every lane if the hyperparameters have changed, since even the spare ones hold T0. */
static void follow_hyper(struct bgx_statistics *statistics)
{
    const struct bgx_hyper *hyper = statistics->hyper;
    if (statistics->hyper_version == hyper->version)
        return;
    statistics->hyper_version = hyper->version;
    if (statistics->separate != (hyper->model == BGEMIX_MODEL_FULL)) {
        SWAP(struct bgx_stack, statistics->posterior, statistics->idle);
        statistics->separate = !statistics->separate;
    }
    for (int32_t i = 0; statistics->log_diagonal && i < statistics->n; i++)
        statistics->log_diagonal[i] = log(bgx_prior_entry(hyper, 0, i, i));
    for (int32_t k = 0; k < statistics->capacity; k++)
        reset_component(statistics, k);
    statistics->components = 0;
}

bgemix_status bgx_statistics_init(struct bgx_statistics *statistics, const struct bgx_hyper *hyper,
                                  const double *row_weights, const struct bgx_kernels *kernels)
{
    int64_t side = bgx_padded(hyper->n);
    bool separate = hyper->model == BGEMIX_MODEL_FULL;
    struct bgx_stack stack = bgx_stack_empty(hyper->n, separate);
    *statistics = (struct bgx_statistics){
        .hyper = hyper,
        .row_weights = row_weights,
        .kernels = kernels,
        .n = hyper->n,
        .separate = separate,
        .posterior = stack,
        .idle = bgx_stack_empty(hyper->n, !separate),
        .prior = stack,
        .hyper_version = hyper->version - 1,
        .log_scale = bgx_hyper_is_general(hyper) ? 0 : log(hyper->priors->scale),
        .terms = bgx_allocate_aligned(hyper->n + 2, sizeof(struct bgx_term)),
        .batch = bgx_allocate_aligned((BATCH + 2) * side, sizeof(double)),
        .scatter = bgx_allocate_aligned(side * side, sizeof(double)),
    };
    if (!statistics->terms || !statistics->batch || !statistics->scatter)
        return BGEMIX_ERROR_MEMORY;
    if (hyper->extensions.learns_scales)
        TRY(ALLOCATE(statistics->log_diagonal, side));
    TRY(bgx_statistics_reserve(statistics, 1));
    bgx_statistics_clear(statistics, 0);
    return BGEMIX_OK;
}

void bgx_statistics_release(struct bgx_statistics *statistics)
{
    free(statistics->size);
    free(statistics->weight);
    free(statistics->shrink);
    free(statistics->means);
    bgx_stack_release(&statistics->posterior);
    bgx_stack_release(&statistics->idle);
    bgx_stack_release(&statistics->prior);
    free(statistics->log_diagonal);
    free(statistics->terms);
    free(statistics->batch);
    free(statistics->scatter);
    *statistics = (struct bgx_statistics){0};
}

static bgemix_status grow_stack(const struct bgx_statistics *statistics, struct bgx_stack *stack,
                                int32_t capacity)
{
    int32_t kept = stack->in_lanes ? statistics->capacity : MIN(statistics->capacity, 1);
    int32_t groups = stack->in_lanes ? capacity : 1;
    if (groups > kept)
        TRY(bgx_stack_grow(stack, kept, groups));
    for (int32_t group = kept; group < groups; group++)
        reset_matrix(stack, statistics->hyper, group);
    return BGEMIX_OK;
}

bgemix_status bgx_statistics_reserve(struct bgx_statistics *statistics, int32_t components)
{
    int32_t old = statistics->capacity;
    if (components < old)
        return BGEMIX_OK;
    int32_t lanes = bgx_padded(MAX(components + 1, old + old / 2));
    int64_t n = statistics->n, sizes = old;
    TRY(RESERVE(statistics->size, sizes, lanes));
    TRY(bgx_grow_lanes(&statistics->weight, old, lanes));
    TRY(bgx_grow_lanes(&statistics->shrink, old, lanes));
    TRY(bgx_grow_lanes(&statistics->means, old * n, lanes * n));
    TRY(grow_stack(statistics, &statistics->posterior, lanes));
    if (statistics->hyper->extensions.learns_model)
        TRY(grow_stack(statistics, &statistics->idle, lanes));
    if (bgx_hyper_is_general(statistics->hyper))
        TRY(grow_stack(statistics, &statistics->prior, lanes));
    statistics->capacity = lanes;
    for (int32_t k = old; k < lanes; k++)
        reset_component(statistics, k);
    return BGEMIX_OK;
}

void bgx_statistics_resize(struct bgx_statistics *statistics, int32_t components)
{
    statistics->components = components;
    statistics->posterior.count = statistics->prior.count = statistics->separate ? components : 1;
    statistics->version++;
}

void bgx_statistics_clear(struct bgx_statistics *statistics, int32_t components)
{
    follow_hyper(statistics);
    statistics->rows = 0;
    for (int32_t k = 0; k < statistics->components; k++)
        reset_component(statistics, k);
    if (!statistics->separate)
        reset_matrix(&statistics->posterior, statistics->hyper, 0);
    bgx_statistics_resize(statistics, components);
}

void bgx_statistics_extract(struct bgx_statistics *statistics, const struct bgx_statistics *source,
                            const int32_t *chosen, int32_t count)
{
    follow_hyper(statistics);
    bool shared = !source->separate;
    statistics->rows = shared ? source->rows : 0;
    if (shared)
        bgx_stack_copy(&statistics->posterior, 0, &source->posterior, 0);
    for (int32_t k = count; k < statistics->components; k++)
        reset_component(statistics, k);
    for (int32_t k = 0; k < count; k++) {
        copy_component(statistics, k, source, chosen ? chosen[k] : k);
        statistics->rows += shared ? 0 : statistics->size[k];
    }
    bgx_statistics_resize(statistics, count);
}

void bgx_statistics_drop(struct bgx_statistics *statistics, int32_t component)
{
    int32_t last = statistics->components - 1;
    if (component != last) {
        copy_component(statistics, component, statistics, last);
        reset_component(statistics, last);
    }
    bgx_statistics_resize(statistics, last);
}

void bgx_statistics_set_parts(struct bgx_statistics *statistics, const struct bgx_part *parts,
                              int32_t count)
{
    for (int32_t k = count; k < statistics->components; k++)
        reset_component(statistics, k);
    for (int32_t k = 0; k < count; k++) {
        for (int32_t i = 0; i < statistics->n; i++)
            *bgx_mean(statistics, k, i) = parts[k].mean[i];
        statistics->size[k] = parts[k].size;
        statistics->weight[k] = parts[k].weight;
        note_size(statistics, k);
    }
    bgx_statistics_resize(statistics, count);
}

void bgx_statistics_reinsert(struct bgx_statistics *statistics, const struct bgx_statistics *source,
                             const int32_t *numbers, int32_t components_after)
{
    bgx_stack_copy(&statistics->posterior, 0, &source->posterior, 0);
    for (int32_t k = 0; k < source->components; k++)
        copy_component(statistics, numbers[k], source, k);
    if (components_after < statistics->components) {
        reset_component(statistics, numbers[source->components]);
        bgx_statistics_drop(statistics, numbers[source->components]);
    }
    bgx_statistics_resize(statistics, components_after);
}

/* Changes a component's size and weight by those of some rows, and returns their weight. */
static double count_rows(struct bgx_statistics *statistics, int32_t component, int32_t sign,
                         const double *weights, int32_t count)
{
    double weight = weights ? 0 : count;
    for (int32_t r = 0; weights && r < count; r++)
        weight += weights[r];
    statistics->size[component] += sign * count;
    statistics->rows += sign * count;
    statistics->weight[component] =
        statistics->size[component] > 0 ? statistics->weight[component] + sign * weight : 0;
    return weight;
}

/* Moves the mean, and writes the vectors whose outer products T gains or loses; returns how many.
 * With kappa and mu those of the component without the rows, and c its mean with them, that is
 * the sum of w (x - c)(x - c)' and kappa (mu - c)(mu - c)'. For one row the two are parallel. */
static int32_t centre(struct bgx_statistics *statistics, int32_t component, int32_t sign,
                      const double *values, const int32_t *rows, int32_t count)
{
    int64_t n = statistics->n, stride = bgx_padded(statistics->n);
    double gathered[BATCH], *weights = statistics->row_weights ? gathered : NULL;
    for (int32_t r = 0; weights && r < count; r++)
        weights[r] = statistics->row_weights[rows[r]];
    double before = bgx_kappa(statistics, component);
    double weight = count_rows(statistics, component, sign, weights, count);
    double after = weights ? bgx_kappa(statistics, component) : before + sign * count;
    double *restrict batch = statistics->batch, *mean = bgx_mean(statistics, component, 0);
    if (count == 1) {
        double root = sqrt(weight * before / after), step = sign * weight / after;
        for (int64_t i = 0; i < n; i++) {
            double distance = values[rows[0] * n + i] - mean[i * BGX_LANES];
            batch[i] = root * distance;
            mean[i * BGX_LANES] += step * distance;
        }
        return 1;
    }
    double *restrict shift = batch + count * stride, *restrict center = shift + stride;
    statistics->kernels->gather(statistics->n, values, rows, weights, count, batch, shift);
    for (int64_t i = 0; i < n; i++) {
        double old = mean[i * BGX_LANES], step = sign * (shift[i] - weight * old) / after;
        mean[i * BGX_LANES] = old + step;
        center[i] = sign > 0 ? old + step : old;
        shift[i] = step * sqrt(MIN(before, after));
    }
    statistics->kernels->subtract(statistics->n, center, weights, count, batch);
    return count + 1;
}

void bgx_statistics_update(struct bgx_statistics *statistics, int32_t component, int32_t sign,
                           const double *values, const int32_t *rows, int32_t count)
{
    bool empties = sign < 0 && count == statistics->size[component];
    if (empties && statistics->separate) {
        statistics->rows -= count;
    } else {
        double *whole =
            count <= MOST_ROWS_IN_PLACE ? bgx_stack_whole(&statistics->posterior) : NULL;
        for (int32_t done = 0; done < count; done += BATCH) {
            int32_t vectors =
                centre(statistics, component, sign, values, rows + done, MIN(BATCH, count - done));
            statistics->kernels->add_outer(statistics->n, statistics->batch, vectors, sign, !whole,
                                           whole ? whole : statistics->scatter);
        }
        if (!whole)
            bgx_stack_absorb(&statistics->posterior, bgx_group_of(statistics, component),
                             statistics->scatter);
    }
    if (empties)
        reset_component(statistics, component);
    else
        note_size(statistics, component);
}

double bgx_statistics_constant(const struct bgx_statistics *statistics)
{
    struct bgx_term *term = &statistics->terms[statistics->n + 1];
    if (term->version != statistics->version) {
        double sum = -statistics->rows * BGX_LOG_PI;
        for (int32_t k = 0; k < statistics->components; k++)
            sum += log(bgx_prior_of(statistics->hyper, k)->alpha_mu / bgx_kappa(statistics, k));
        *term = (struct bgx_term){statistics->version, sum / 2};
    }
    return term->value;
}

/* One more variable adds one factor to each multivariate gamma function. */
double bgx_statistics_new_size_term(const struct bgx_statistics *statistics, int32_t parents)
{
    const struct bgx_hyper *hyper = statistics->hyper;
    double sum = 0;
    for (int32_t group = 0; group < statistics->posterior.count; group++) {
        sum += bgx_half_log_gamma(hyper, group, bgx_group_rows(statistics, group) + parents + 1);
        sum -= bgx_half_log_gamma(hyper, group, parents + 1);
        sum += (bgx_prior_of(hyper, group)->alpha_w - hyper->n + 2 * parents + 1) / 2 *
               statistics->log_scale;
    }
    statistics->terms[parents] = (struct bgx_term){statistics->version, sum};
    return sum;
}

void bgx_statistics_freeze(struct bgx_statistics *statistics)
{
    free(statistics->batch);
    free(statistics->scatter);
    statistics->batch = statistics->scatter = NULL;
    (void)bgx_statistics_constant(statistics);
    for (int32_t parents = 0; parents <= statistics->n; parents++)
        (void)bgx_statistics_size_term(statistics, parents);
}
