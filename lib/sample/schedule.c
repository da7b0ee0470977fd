#include "sample/schedule.h"

#include "base/memory.h"
#include "move/actions.h"
#include "order/block.h"
#include "sample/cost.h"

/* How rows move. A sweep moves them all, but less freely as the parameters grow many, and it never
 * opens or closes a component. */
enum {
    ROW_MOVES_PER_VARIABLE = 6,
    MOST_ROW_MOVES = 400,
    ROWS_BY_COMPONENT = 12,   /* these picks favour small components, which open and close */
    ROWS_AN_ITERATION = 25000 /* beyond this, passes are rarer, so that tallies stay frequent */
};

/* But not rarer than this, since the verdict needs some hundreds of them. */
#define LEAST_PASS_CHANCE 0.125

/* Attempts to regroup, of which about one in six gets as far as the rows. */
enum {
    /* Tied ones are cheap, and are what most real tables wait for. More cells make more components.
     */
    TIED_REGROUPINGS = 12,
    CELLS_PER_TIED_REGROUPING = 48,
    MOST_TIED_REGROUPINGS = 160,
    MOST_REGROUPINGS_TIMES_N = 8000, /* since each changes an n x n matrix */
    REGROUPINGS = 12,
    FEW_ROWS = 400,
    REGROUPINGS_OF_MANY_ROWS = 6,
    WEIGHTED_REGROUPINGS = 2 /* of many rows, which their weights hold in place */
};

/* An iteration that learns takes this many times the guess, mostly in factorizing afresh. */
#define LEARNING_COST_RATIO 3

/* How the time is shared: what local moves and reordering get for each second on the rows. Where
 * the allocation is latent it needs most, and as it drifts from the reference fewer orders pass. */
static const struct {
    double local, reordering;
    int32_t least_exchanges;
    /* With more in one iteration, the graph would forget itself many times between two tallies. */
    int32_t most_rounds, most_exchanges;
} shares[] = {[false] = {0.2, 1.2, 4, 24, 32}, [true] = {0.3, 0.5, 1, 12, 12}};

/* Beside replicas, excursions are needed only for the highest ridges, and get this much for each
 * second on exchanges. Without them, there is at least one for so many nodes. */
#define EXCURSION_SHARE 0.6
#define NODES_PER_EXCURSION 30.0

static int32_t at_least_one(double count, int32_t most)
{
    return count < 1 ? 1 : count > most ? most : (int32_t)count;
}

static bool is_tied(const struct bgx_problem *problem)
{
    return problem->hyper->model == BGEMIX_MODEL_TIED && !problem->hyper->extensions.learns_model;
}

static int32_t regroupings(const struct bgx_problem *problem, int32_t m)
{
    if (problem->hyper->extensions.student)
        return m > FEW_ROWS ? WEIGHTED_REGROUPINGS : REGROUPINGS;
    double n = problem->dataset->variables;
    if (is_tied(problem) && m <= ROWS_AN_ITERATION)
        return at_least_one(fmin(TIED_REGROUPINGS + m * n / CELLS_PER_TIED_REGROUPING,
                                 MOST_REGROUPINGS_TIMES_N / n),
                            MOST_TIED_REGROUPINGS);
    return m > FEW_ROWS ? REGROUPINGS_OF_MANY_ROWS : REGROUPINGS;
}

static void schedule_allocation(struct bgx_schedule *schedule, const struct bgx_problem *problem,
                                int32_t m)
{
    schedule->sweeps = 1;
    schedule->outlier_moves = problem->hyper->extensions.student;
    schedule->regroupings = regroupings(problem, m);
    schedule->rows_at_random =
        MIN(MIN(m, MOST_ROW_MOVES), ROW_MOVES_PER_VARIABLE * problem->dataset->variables);
    schedule->rows_by_component = ROWS_BY_COMPONENT;
}

static void schedule_rows(struct bgx_schedule *schedule, const struct bgx_problem *problem,
                          int32_t m)
{
    const bgemix_dataset *dataset = problem->dataset;
    const struct bgx_extensions *extensions = &problem->hyper->extensions;
    int32_t n = dataset->variables;
    schedule->sweeps = dataset->missing_count > 0 || extensions->student;
    schedule->shift_draws = bgx_has_shifts(problem);
    schedule->shears = schedule->shift_draws && bgx_shift_block_variables(dataset) < n;
    schedule->prior_draws = bgx_learns_prior(extensions);
    schedule->alpha_w_changes = extensions->learns_alpha_w;
    schedule->model_switches = extensions->learns_model;
    schedule->pass_chance = fmin(1, fmax((double)ROWS_AN_ITERATION / m, LEAST_PASS_CHANCE));
    if (problem->latent)
        schedule_allocation(schedule, problem, m);

    /* Drawing weights, and each move that sums the statistics afresh, costs about a sweep. */
    int32_t sweeps = schedule->sweeps + extensions->student + schedule->prior_draws +
                     schedule->alpha_w_changes + schedule->model_switches;
    int32_t rows = schedule->rows_at_random + schedule->rows_by_component;
    double passes =
        sweeps * bgx_sweep_seconds(n, m) + bgx_imputing_seconds(n, (double)dataset->missing_count) +
        bgx_regroup_seconds(n, m, schedule->regroupings, is_tied(problem)) +
        (schedule->shift_draws + schedule->shears) * bgx_shift_seconds(n, m, dataset->contrasts);
    schedule->seconds = rows * bgx_row_seconds(n) + schedule->pass_chance * passes;
}

/* Given the time that the rows take. */
static void schedule_graph(struct bgx_schedule *schedule, const struct bgx_problem *problem)
{
    int32_t n = problem->dataset->variables;
    /* Under the conditional model, each local score is of every stratum. */
    double strata = bgx_is_conditional(problem)
                        ? (double)problem->strata / MAX(problem->dataset->set_patterns, 1)
                        : 1;
    schedule->condition_draws = bgx_is_conditional(problem) ? n : 0;
    double round = strata * bgx_round_seconds(n), excursion = bgx_excursion_seconds(n),
           exchange = bgx_exchange_seconds(n);
    int32_t most_exchanges = shares[problem->latent].most_exchanges;
    double local = schedule->seconds * shares[problem->latent].local;
    double reordering = schedule->seconds * shares[problem->latent].reordering;
    schedule->graph_rounds = at_least_one(local / round, shares[problem->latent].most_rounds);
    double excursions = MAX(n / NODES_PER_EXCURSION, MIN(reordering / excursion, most_exchanges));
    if (n <= BGX_MOST_MEMBERS) {
        schedule->exchanges =
            MAX(shares[problem->latent].least_exchanges,
                at_least_one(reordering / (1 + EXCURSION_SHARE) / exchange, most_exchanges));
        excursions = EXCURSION_SHARE * schedule->exchanges * exchange / excursion;
    }
    schedule->excursions = (int32_t)ceil(excursions);
    schedule->excursion_chance = excursions / schedule->excursions;
    schedule->seconds +=
        schedule->graph_rounds * round + excursions * excursion + schedule->exchanges * exchange;
    schedule->parent_sums_seconds = bgx_parent_sums_seconds((double)bgx_most_parent_sums(n, 1));
}

struct bgx_schedule bgx_schedule_of(const struct bgx_problem *problem, int32_t rows,
                                    int64_t sampler)
{
    int32_t n = problem->dataset->variables;
    struct bgx_schedule schedule = {.pass_chance = 1};
    if (sampler == BGX_SAMPLER_PAPER) {
        schedule.single_edges = 1;
        schedule.rows_by_component = problem->latent;
        schedule.seconds = bgx_paper_seconds(n, problem->latent);
    } else if (sampler == BGX_SAMPLER_EXACT) {
        schedule.exact_draws = 1;
        schedule.seconds = bgx_exact_draw_seconds(n);
    } else {
        schedule_rows(&schedule, problem, rows);
        schedule_graph(&schedule, problem);
        if (bgx_problem_learns(problem))
            schedule.seconds *= LEARNING_COST_RATIO;
    }
    return schedule;
}

bgemix_status bgx_agenda_add_structure(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                       const struct bgx_schedule *schedule)
{
    TRY(bgx_agenda_add(agenda, moves, &bgx_draw_exact_graph, schedule->exact_draws));
    TRY(bgx_agenda_add(agenda, moves, &bgx_change_single_edge, schedule->single_edges));
    TRY(bgx_agenda_add(agenda, moves, &bgx_reorder_by_exchange, schedule->exchanges));
    int32_t first = agenda->count;
    TRY(bgx_agenda_add(agenda, moves, &bgx_reorder_by_excursion, schedule->excursions));
    if (schedule->excursions > 0)
        bgx_agenda_leave_to_chance(agenda, first, schedule->excursion_chance);
    TRY(bgx_agenda_add(agenda, moves, &bgx_change_graph_locally,
                       schedule->graph_rounds * bgx_round_steps(moves->state->n)));
    return bgx_agenda_add(agenda, moves, &bgx_redraw_conditions, schedule->condition_draws);
}

bgemix_status bgx_agenda_add_allocation(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                        const struct bgx_schedule *schedule)
{
    int32_t first = agenda->count;
    TRY(bgx_agenda_add(agenda, moves, &bgx_regroup, schedule->regroupings));
    TRY(bgx_agenda_add(agenda, moves, &bgx_absorb_or_expel, schedule->outlier_moves));
    TRY(bgx_agenda_add(agenda, moves, &bgx_sweep, schedule->sweeps));
    TRY(bgx_agenda_add(agenda, moves, &bgx_shear_shifts, schedule->shears));
    TRY(bgx_agenda_add(agenda, moves, &bgx_redraw_shifts, schedule->shift_draws));
    TRY(bgx_agenda_add(agenda, moves, &bgx_redraw_prior, schedule->prior_draws));
    TRY(bgx_agenda_add(agenda, moves, &bgx_change_alpha_w, schedule->alpha_w_changes));
    TRY(bgx_agenda_add(agenda, moves, &bgx_switch_model, schedule->model_switches));
    bgx_agenda_leave_to_chance(agenda, first, schedule->pass_chance);

    TRY(bgx_agenda_add(agenda, moves, &bgx_redraw_any_row, schedule->rows_at_random));
    return bgx_agenda_add(agenda, moves, &bgx_redraw_row_by_component, schedule->rows_by_component);
}
