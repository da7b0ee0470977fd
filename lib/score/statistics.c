#include "score/statistics.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Rows are centred this many at a time, with one more for the shift of the mean. */
enum {
    BATCH = 63
};

static int64_t stack_length(const struct bgx_stack *stack, int32_t lanes)
{
    int64_t side = bgx_padded(stack->n);
    return stack->in_lanes ? lanes * bgx_triangle(stack->n) : side * side;
}

static void set_entry(struct bgx_stack *stack, int32_t group, int32_t i, int32_t j, double value)
{
    *bgx_stack_entry(stack, group, i, j) = *bgx_stack_entry(stack, group, j, i) = value;
}

static void reset_matrix(struct bgx_stack *stack, const struct bgx_hyper *hyper, int32_t group)
{
    for (int32_t i = 0; i < stack->n; i++)
        for (int32_t j = 0; j <= i; j++)
            set_entry(stack, group, i, j, bgx_prior_entry(hyper, group, i, j));
    stack->degrees[group] = bgx_prior_of(hyper, group)->alpha_w - stack->n;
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
    if (statistics->posterior.in_lanes)
        reset_matrix(&statistics->posterior, statistics->hyper, component);
    statistics->size[component] = 0;
    note_size(statistics, component);
}

static void copy_component(struct bgx_statistics *statistics, int32_t to,
                           const struct bgx_statistics *source, int32_t from)
{
    for (int32_t i = 0; i < statistics->n; i++)
        *bgx_mean(statistics, to, i) = *bgx_mean(source, from, i);
    if (statistics->posterior.in_lanes) {
        double *target = bgx_stack_entry(&statistics->posterior, to, 0, 0);
        const double *entries = bgx_stack_entry(&source->posterior, from, 0, 0);
        for (int64_t at = 0; at < bgx_triangle(statistics->n) * BGX_LANES; at += BGX_LANES)
            target[at] = entries[at];
    }
    statistics->size[to] = source->size[from];
    note_size(statistics, to);
}

bgemix_status bgx_statistics_init(struct bgx_statistics *statistics, const struct bgx_hyper *hyper,
                                  const struct bgx_kernels *kernels)
{
    int64_t side = bgx_padded(hyper->n);
    struct bgx_stack stack = {.n = hyper->n, .in_lanes = hyper->model == BGEMIX_MODEL_FULL};
    *statistics = (struct bgx_statistics){
        .hyper = hyper,
        .kernels = kernels,
        .n = hyper->n,
        .posterior = stack,
        .prior = stack,
        .log_scale = bgx_hyper_is_general(hyper) ? 0 : log(hyper->priors->scale),
        .terms = bgx_allocate_aligned(hyper->n + 2, sizeof(struct bgx_term)),
        .batch = bgx_allocate_aligned((BATCH + 2) * side, sizeof(double)),
        .scatter = bgx_allocate_aligned(side * side, sizeof(double)),
    };
    if (!statistics->terms || !statistics->batch || !statistics->scatter)
        return BGEMIX_ERROR_MEMORY;
    TRY(bgx_statistics_reserve(statistics, 1));
    bgx_statistics_clear(statistics, 0);
    return BGEMIX_OK;
}

void bgx_statistics_release(struct bgx_statistics *statistics)
{
    free(statistics->size);
    free(statistics->shrink);
    free(statistics->means);
    free(statistics->posterior.entries);
    free(statistics->posterior.degrees);
    free(statistics->prior.entries);
    free(statistics->prior.degrees);
    free(statistics->terms);
    free(statistics->batch);
    free(statistics->scatter);
    *statistics = (struct bgx_statistics){0};
}

static bgemix_status grow(double **array, int64_t kept, int64_t length)
{
    double *grown = bgx_allocate_aligned(length, sizeof *grown);
    if (!grown)
        return BGEMIX_ERROR_MEMORY;
    if (*array)
        memcpy(grown, *array, (size_t)kept * sizeof *grown);
    free(*array);
    *array = grown;
    return BGEMIX_OK;
}

static bgemix_status grow_stack(struct bgx_stack *stack, const struct bgx_hyper *hyper, int32_t old,
                                int32_t lanes)
{
    if (old > 0 && !stack->in_lanes)
        return BGEMIX_OK;
    TRY(grow(&stack->entries, stack_length(stack, old), stack_length(stack, lanes)));
    TRY(grow(&stack->degrees, old, lanes));
    for (int32_t group = old; group < (stack->in_lanes ? lanes : 1); group++)
        reset_matrix(stack, hyper, group);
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
    TRY(grow(&statistics->shrink, old, lanes));
    TRY(grow(&statistics->means, old * n, lanes * n));
    TRY(grow_stack(&statistics->posterior, statistics->hyper, old, lanes));
    if (bgx_hyper_is_general(statistics->hyper))
        TRY(grow_stack(&statistics->prior, statistics->hyper, old, lanes));
    statistics->capacity = lanes;
    for (int32_t k = old; k < lanes; k++)
        reset_component(statistics, k);
    return BGEMIX_OK;
}

void bgx_statistics_resize(struct bgx_statistics *statistics, int32_t components)
{
    statistics->components = components;
    statistics->posterior.count = statistics->prior.count =
        statistics->posterior.in_lanes ? components : 1;
    statistics->version++;
}

void bgx_statistics_clear(struct bgx_statistics *statistics, int32_t components)
{
    statistics->rows = 0;
    for (int32_t k = 0; k < statistics->components; k++)
        reset_component(statistics, k);
    if (!statistics->posterior.in_lanes)
        reset_matrix(&statistics->posterior, statistics->hyper, 0);
    bgx_statistics_resize(statistics, components);
}

void bgx_statistics_extract(struct bgx_statistics *statistics, const struct bgx_statistics *source,
                            const int32_t *chosen, int32_t count)
{
    bool shared = !source->posterior.in_lanes;
    statistics->rows = shared ? source->rows : 0;
    if (shared)
        memcpy(statistics->posterior.entries, source->posterior.entries,
               (size_t)stack_length(&source->posterior, 1) * sizeof(double));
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

/* Moves the mean, and writes the vectors whose outer products T gains or loses; returns how many.
 * With kappa and mu those of the component without the rows, and c its mean with them, that is
 * the sum of (x - c)(x - c)' and kappa (mu - c)(mu - c)'. For one row the two are parallel. */
static int32_t centre(struct bgx_statistics *statistics, int32_t component, int32_t sign,
                      const double *values, const int32_t *rows, int32_t count)
{
    int64_t n = statistics->n, stride = bgx_padded(statistics->n);
    double before = bgx_kappa(statistics, component), after = before + sign * count;
    double *restrict batch = statistics->batch, *mean = bgx_mean(statistics, component, 0);
    statistics->size[component] += sign * count;
    statistics->rows += sign * count;
    if (count == 1) {
        double weight = sqrt(before / after), step = sign / after;
        for (int64_t i = 0; i < n; i++) {
            double distance = values[rows[0] * n + i] - mean[i * BGX_LANES];
            batch[i] = weight * distance;
            mean[i * BGX_LANES] += step * distance;
        }
        return 1;
    }
    double *restrict shift = batch + count * stride, *restrict center = shift + stride;
    statistics->kernels->gather(statistics->n, values, rows, count, batch, shift);
    for (int64_t i = 0; i < n; i++) {
        double old = mean[i * BGX_LANES], step = sign * (shift[i] - count * old) / after;
        mean[i * BGX_LANES] = old + step;
        center[i] = sign > 0 ? old + step : old;
        shift[i] = step * sqrt(MIN(before, after));
    }
    statistics->kernels->subtract(statistics->n, center, count, batch);
    return count + 1;
}

/* Adds the scratch scatter to a group's matrix, and leaves the scratch zero. */
static void absorb_scatter(struct bgx_statistics *statistics, int32_t group)
{
    struct bgx_stack *stack = &statistics->posterior;
    int64_t stride = bgx_padded(stack->n);
    for (int32_t i = 0; i < stack->n; i++) {
        double *scatter = statistics->scatter + i * stride,
               *row = bgx_stack_entry(stack, group, i, 0);
        if (stack->in_lanes) {
            for (int64_t j = 0; j <= i; j++)
                row[j * BGX_LANES] += scatter[j];
        } else {
            for (int64_t j = 0; j <= i; j++)
                stack->entries[j * stride + i] = row[j] += scatter[j];
        }
        memset(scatter, 0, (size_t)bgx_padded(i + 1) * sizeof *scatter);
    }
}

void bgx_statistics_update(struct bgx_statistics *statistics, int32_t component, int32_t sign,
                           const double *values, const int32_t *rows, int32_t count)
{
    bool in_lanes = statistics->posterior.in_lanes;
    bool empties = sign < 0 && count == statistics->size[component];
    if (empties && in_lanes) {
        statistics->rows -= count;
    } else {
        /* Summing half the matrix apart pays once there are enough rows. */
        bool apart = in_lanes || count > 32;
        for (int32_t done = 0; done < count; done += BATCH) {
            int32_t vectors =
                centre(statistics, component, sign, values, rows + done, MIN(BATCH, count - done));
            statistics->kernels->add_outer(statistics->n, statistics->batch, vectors, sign, apart,
                                           apart ? statistics->scatter
                                                 : statistics->posterior.entries);
        }
        if (apart)
            absorb_scatter(statistics, bgx_group_of(statistics, component));
    }
    if (empties)
        reset_component(statistics, component);
    else
        note_size(statistics, component);
}

/* Each T_k is the scatter about its posterior mean, counting the prior as alpha_mu rows at nu.
 * Moving both to the joint mean adds a term for each, and the prior must then be taken out once. */
void bgx_statistics_merge(struct bgx_statistics *statistics)
{
    const struct bgx_component_prior *prior = bgx_prior_of(statistics->hyper, 0);
    struct bgx_stack *stack = &statistics->posterior;
    int32_t n = statistics->n, stride = bgx_padded(n);
    double first = bgx_kappa(statistics, 0), second = bgx_kappa(statistics, 1),
           *batch = statistics->batch;
    for (int32_t i = 0; i < n; i++) {
        double *mean = bgx_mean(statistics, 0, i), other = *bgx_mean(statistics, 1, i);
        double joint = (first * *mean + second * other - prior->alpha_mu * prior->mean[i]) /
                       (first + second - prior->alpha_mu);
        batch[i] = sqrt(first) * (*mean - joint);
        batch[stride + i] = sqrt(second) * (other - joint);
        batch[2 * stride + i] = sqrt(prior->alpha_mu) * (prior->mean[i] - joint);
        *mean = joint;
        for (int32_t j = 0; stack->in_lanes && j <= i; j++)
            statistics->scatter[(int64_t)i * stride + j] =
                *bgx_stack_entry(stack, 1, i, j) - bgx_prior_entry(statistics->hyper, 1, i, j);
    }
    double *target = stack->in_lanes ? statistics->scatter : stack->entries;
    statistics->kernels->add_outer(n, batch, 2, 1, stack->in_lanes, target);
    statistics->kernels->add_outer(n, batch + 2 * stride, 1, -1, stack->in_lanes, target);
    if (stack->in_lanes)
        absorb_scatter(statistics, 0);
    statistics->size[0] += statistics->size[1];
    reset_component(statistics, 1);
    note_size(statistics, 0);
    bgx_statistics_resize(statistics, 1);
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
