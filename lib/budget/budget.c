/* A task is refused by its least need, so that none is refused that would have fitted. Advice is
 * judged by the ample need, so that a task that follows it does not fail in its turn. */
#include "budget/budget.h"

#include "base/memory.h"
#include "bgemix/scorer.h"

#include <inttypes.h>
#include <math.h>

/* Writing this much takes some twenty times as long as reading the limits. */
#define LEAST_CHECKED_BYTES 16e6

enum {
    VARIABLES_PER_ROW = 5, /* past which a table may well have been saved on its side */
    LEAST_ADVISED_ROWS = 100
};

enum cause {
    CAUSE_VARIABLES,
    CAUSE_ROWS,
    CAUSE_TABLES
};

#define APPEND(format, ...) bgx_set_message("%s" format, bgemix_last_error(), __VA_ARGS__)

static double need_under(const struct bgx_room *room, struct bgx_need need)
{
    return bgx_is_cap(room->kind) ? need.mapped : need.written;
}

/* What is in use apart from the scorer, which the ample need counts. */
static double used_otherwise(const struct bgx_room *room, const struct bgx_shape *shape,
                             enum bgx_task task)
{
    bool has_scorer = task == BGX_TASK_SAMPLER || task == BGX_TASK_FIT;
    double scorer = has_scorer ? need_under(room, bgx_least_need(shape, BGX_TASK_SCORER)) : 0;
    return fmax(room->used - scorer, 0);
}

static enum cause cause_of(const struct bgx_shape *shape, enum bgx_task task)
{
    struct bgx_shape rowless = *shape;
    rowless.rows = 0;
    double whole = bgx_least_need(shape, task).mapped;
    double without_rows = bgx_least_need(&rowless, task).mapped;
    if (without_rows < whole / 2)
        return CAUSE_ROWS;
    return bgx_table_bytes(shape, task) > bgx_matrix_bytes(shape) ? CAUSE_TABLES : CAUSE_VARIABLES;
}

static void tell_cause(const struct bgx_shape *shape, enum bgx_task task, enum cause cause)
{
    int64_t n = shape->variables, chains = bgx_chains_of(shape, task);
    APPEND(". The cause is the %" PRId64 " %s: ", cause == CAUSE_ROWS ? shape->rows : n,
           cause == CAUSE_ROWS ? "rows" : "variables");
    if (chains > 1)
        APPEND("each of %" PRId64 " chains holds ", chains);
    else
        APPEND("%s holds ", chains == 1 ? "the chain" : "a scorer");
    if (cause == CAUSE_ROWS)
        APPEND("several numbers for each row%s",
               shape->missing_cells > 0 ? ", and copies of the table to fill its missing cells"
                                        : "");
    else if (cause == CAUSE_TABLES)
        APPEND("the exact engine's tables over all their subsets, of %s",
               BGX_SIZE(bgx_table_bytes(shape, task)));
    else if (shape->model == BGEMIX_MODEL_FULL)
        APPEND("%" PRId64 " x %" PRId64 " matrices, in the full model in sets of %s", n, n,
               BGX_SIZE(bgx_matrix_bytes(shape)));
    else
        APPEND("%" PRId64 " x %" PRId64 " matrices, in the %s model of %s each", n, n,
               shape->model == BGEMIX_MODEL_TIED ? "tied" : "homogeneous",
               BGX_SIZE(bgx_matrix_bytes(shape)));
}

/* The most variables, or rows, with which the task fits, to within 2%; 0 if that is too few. */
static int64_t most_that_fit(struct bgx_shape shape, enum bgx_task task, bool of_rows, double room)
{
    int64_t *count = of_rows ? &shape.rows : &shape.variables;
    while (*count > (of_rows ? LEAST_ADVISED_ROWS : 2)) {
        *count -= MAX(*count / 50, 1);
        shape.missing_cells = MIN(shape.missing_cells, shape.rows * shape.variables);
        if (bgx_ample_need(&shape, task) <= room)
            return *count;
    }
    return 0;
}

/* Each option is offered only if it is enough by itself. */
static void advise_options(const struct bgx_shape *shape, enum bgx_task task, double room)
{
    struct bgx_shape other = *shape;
    while (other.chains > 1 && bgx_ample_need(&other, task) > room)
        other.chains--;
    if (other.chains < shape->chains && bgx_ample_need(&other, task) <= room)
        APPEND("set `chains=%" PRId64 "`, or ", other.chains);

    other = *shape;
    other.model = BGEMIX_MODEL_TIED;
    if (shape->model == BGEMIX_MODEL_FULL && task != BGX_TASK_COMPARISON &&
        bgx_ample_need(&other, task) <= room)
        APPEND("%s, or ", "set `model=tied`");

    other = *shape;
    other.sampler = BGX_SAMPLER_MCMC;
    if (shape->sampler == BGX_SAMPLER_EXACT && bgx_ample_need(&other, task) <= room)
        APPEND("%s, or ", "set `sampler=mcmc`");
}

static void advise_size(const struct bgx_shape *shape, enum bgx_task task, enum cause cause,
                        double room)
{
    int64_t most = most_that_fit(*shape, task, cause == CAUSE_ROWS, room);
    if (most > 0)
        APPEND("cut the table to %" PRId64 " %s, or ", most,
               cause == CAUSE_ROWS ? "rows" : "variables (from a file, by `columns`)");
}

static void advise(const struct bgx_room rooms[BGX_LIMITS], const struct bgx_shape *shape,
                   enum bgx_task task, enum cause cause)
{
    double room = INFINITY, used = 0;
    for (int32_t i = 0; i < BGX_LIMITS; i++) {
        room = fmin(room, rooms[i].limit - used_otherwise(&rooms[i], shape, task));
        used = fmax(used, used_otherwise(&rooms[i], shape, task));
    }
    bool on_its_side =
        cause == CAUSE_VARIABLES && shape->variables > VARIABLES_PER_ROW * shape->rows;
    if (on_its_side)
        APPEND(". There are only %" PRId64 " rows: are the variables really the rows? If so, save "
               "the table with a column for each variable",
               shape->rows);
    APPEND(". %s, ", on_its_side ? "If not" : "To go on");
    /* Most scorers are made for a fit, which advice for the scorer alone would not get through. */
    if (task == BGX_TASK_SCORER) {
        advise_size(shape, task, cause, room);
        APPEND("allow %s of memory. That is for scores alone; for a fit, ",
               BGX_SIZE(used + bgx_ample_need(shape, task)));
        task = BGX_TASK_SCORER_AND_FIT;
    }
    advise_options(shape, task, room);
    advise_size(shape, task, cause, room);
    APPEND("allow %s of memory", BGX_SIZE(used + bgx_ample_need(shape, task)));
    /* With so few rows graphs grow dense, and each node's factor as its parents squared. */
    if (shape->variables > shape->rows && shape->most_parents > BGX_AMPLE_PARENTS)
        APPEND(". Also set `max_parents=%d`, as a dense graph takes far more", BGX_AMPLE_PARENTS);
}

bgemix_status bgx_check_budget_in(const struct bgx_room rooms[BGX_LIMITS],
                                  const struct bgx_shape *shape, enum bgx_task task)
{
    static const char *const subjects[] = {[BGX_TASK_SCORER] = "scoring",
                                           [BGX_TASK_SAMPLER] = "the sampler",
                                           [BGX_TASK_FIT] = "the fit",
                                           [BGX_TASK_SCORER_AND_FIT] = "the fit",
                                           [BGX_TASK_COMPARISON] = "the comparison"};
    struct bgx_need need = bgx_least_need(shape, task);
    const struct bgx_room *tightest = NULL;
    for (const struct bgx_room *room = rooms; room < rooms + BGX_LIMITS; room++)
        if (need_under(room, need) > bgx_room_left(room) &&
            (!tightest || bgx_room_left(room) < bgx_room_left(tightest)))
            tightest = room;
    if (!tightest)
        return BGEMIX_OK;
    bgx_set_message("out of memory: %s needs at least %s, and %s is available, since %s is %s",
                    subjects[task], BGX_SIZE(need_under(tightest, need)),
                    BGX_SIZE(bgx_room_left(tightest)), bgx_limit_name(tightest->kind),
                    BGX_SIZE(tightest->limit));
    enum cause cause = cause_of(shape, task);
    tell_cause(shape, task, cause);
    advise(rooms, shape, task, cause);
    return BGEMIX_ERROR_MEMORY;
}

bgemix_status bgx_check_budget(const struct bgx_shape *shape, enum bgx_task task)
{
    if (bgx_least_need(shape, task).mapped < LEAST_CHECKED_BYTES)
        return BGEMIX_OK;
    struct bgx_room rooms[BGX_LIMITS];
    bgx_measure_room(rooms);
    return bgx_check_budget_in(rooms, shape, task);
}

int64_t bgx_threads_in_budget(const struct bgx_shape *shape, int64_t threads)
{
    double work = bgx_ample_need_of_thread(shape), others = (double)threads - 1;
    if (threads <= 1 || (work < LEAST_CHECKED_BYTES && !bgx_memory_is_capped()))
        return threads;
    struct bgx_room rooms[BGX_LIMITS];
    bgx_measure_room(rooms);
    for (const struct bgx_room *room = rooms; room < rooms + BGX_LIMITS; room++) {
        double spare = room->limit - used_otherwise(room, shape, BGX_TASK_FIT) -
                       bgx_ample_need(shape, BGX_TASK_FIT);
        double each = work + bgx_thread_bytes(room->kind);
        if (each > 0)
            others = fmin(others, floor(spare / each));
    }
    return 1 + (int64_t)fmax(others, 0);
}
