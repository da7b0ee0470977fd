#include "cli/message.h"
#include "cli/progress.h"
#include "cli/settings.h"
#include "commands.h"
#include "io/input.h"
#include "io/json.h"
#include "io/output.h"
#include "report/report.h"
#include "results/files.h"
#include "results/folder.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* The run is given this many times as long as a checkpoint took, so they cost 2% at most. */
#define WORK_PER_CHECKPOINT 50

/* Past --max-time, Graphviz is given this share of it, or at least these seconds. */
#define LAYOUT_SHARE 0.05
#define LEAST_LAYOUT_SECONDS 0.5

static const struct flag checkpoint_flags[] = {
    {"resume", FLAG_SWITCH,
     .help = "Continue from the checkpoint in DIR, given the same data and flags. --threads, "
             "--max-time and the output flags may differ."},
    {"checkpoint-every", FLAG_REAL, "SECONDS", "10",
     "Time between checkpoints; more where they are slow to write.", 0, 1e9},
    {0}};

static bgemix_fit *new_fit(const struct arguments *arguments, const bgemix_dataset *data)
{
    check(bgemix_fit_check_memory(data, arguments->options));
    bgemix_graph_prior *prior = read_graph_prior(arguments, data);
    bgemix_scorer *scorer;
    bgemix_fit *fit;
    check(bgemix_scorer_new(data, arguments->options, &scorer));
    check(bgemix_fit_new(scorer, prior, arguments->options, &fit));
    bgemix_scorer_free(scorer);
    bgemix_graph_prior_free(prior);
    return fit;
}

static void restore(bgemix_fit *fit, const char *path)
{
    int64_t size;
    char *bytes = read_file(path, &size);
    if (bgemix_fit_restore(fit, bytes, size) != BGEMIX_OK)
        fail("cannot resume from %s: %s. Leave out --resume to start afresh.", path,
             respell_options(bgemix_last_error()));
    free(bytes);
    notice("resuming from iteration %" PRId64, bgemix_fit_iterations(fit));
}

static void resume_if_asked(const struct arguments *arguments, bgemix_fit *fit)
{
    char *path = output_path(CHECKPOINT_FILE);
    bool exists = access(path, F_OK) == 0, asked = flag_given(arguments, "resume");
    if (asked && exists)
        restore(fit, path);
    else if (asked)
        notice("there is no checkpoint at %s, so the fit starts afresh", path);
    else if (exists)
        notice("starting afresh, in place of the unfinished fit that --resume would continue");
    free(path);
}

/* A failure is only a warning: the run is still sound, and there may be room by its end. */
static bool write_checkpoint(const bgemix_fit *fit)
{
    int64_t size;
    check(bgemix_fit_save(fit, NULL, 0, &size));
    char *bytes = NEW(char, size);
    check(bgemix_fit_save(fit, bytes, size, &size));
    bool written = output_replace(CHECKPOINT_FILE, bytes, size);
    if (!written)
        warning("cannot write " CHECKPOINT_FILE ": %s", strerror(errno));
    free(bytes);
    return written;
}

/* Runs until the fit ends or a signal comes. Returns the seconds taken. */
static double advance(bgemix_fit *fit, double checkpoint_interval)
{
    double start = clock_seconds(), due = start + checkpoint_interval;
    while (bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING && !interrupt_signal()) {
        double now = clock_seconds();
        if (now >= due) {
            write_checkpoint(fit);
            double cost = clock_seconds() - now;
            due = now + fmax(checkpoint_interval, WORK_PER_CHECKPOINT * cost);
        }
        check(bgemix_fit_advance(fit, SLICE_SECONDS));
        char detail[48];
        snprintf(detail, sizeof detail, "iteration %" PRId64, bgemix_fit_iterations(fit));
        progress_show(bgemix_fit_progress(fit), clock_seconds() - start, detail);
    }
    progress_clear();
    return clock_seconds() - start;
}

static json_t *describe_run(const struct arguments *arguments, const bgemix_dataset *data,
                            const bgemix_fit *fit, double seconds)
{
    static const char *const endings[] = {[BGEMIX_FIT_RUNNING] = "interrupted",
                                          [BGEMIX_FIT_CONVERGED] = "converged",
                                          [BGEMIX_FIT_COMPLETED] = "completed",
                                          [BGEMIX_FIT_OUT_OF_TIME] = "out_of_time"};
    char *max_time = setting_text(arguments->options, "max_time");
    json_t *run = json_pack(
        "{so ss sI sf sI sf so}", "data", json_from_text(input_name(arguments->operands[0])),
        "ending", endings[bgemix_fit_state(fit)], "iterations_run",
        (json_int_t)bgemix_fit_iterations(fit), "seconds", round(1000 * seconds) / 1000, "threads",
        (json_int_t)setting_integer(arguments->options, "threads", 1), "max_time",
        strtod(max_time, NULL), "notices", json_from_notices(data));
    bool has_knowledge = false;
    for (const struct flag *flag = knowledge_flags; flag->name; flag++)
        has_knowledge |= flag_given(arguments, flag->name);
    json_put(run, "prior_knowledge", json_boolean(has_knowledge));
    free(max_time);
    return run;
}

/* Frees the fit, which would otherwise double the memory held while writing. Returns false if it
 * has no draw yet. */
static bool publish(const struct arguments *arguments, bgemix_fit *fit, json_t *run)
{
    bgemix_posterior *posterior;
    bool has_draws = is_defined(bgemix_fit_posterior(fit, &posterior));
    bgemix_fit_free(fit);
    if (has_draws) {
        folder_publish(arguments, posterior, run);
        bgemix_posterior_free(posterior);
    }
    return has_draws;
}

/* A long run that has ended gets a last checkpoint too, in case it is killed while it summarizes.
 */
static int conclude(const struct arguments *arguments, bgemix_fit *fit, json_t *run, bool long_run)
{
    int32_t state = bgemix_fit_state(fit);
    bool interrupted = state == BGEMIX_FIT_RUNNING;
    bool unfinished = interrupted || state == BGEMIX_FIT_OUT_OF_TIME;
    bool resumable = (unfinished || long_run) && write_checkpoint(fit);
    double max_time = json_number_value(json_object_get(run, "max_time"));
    if (state == BGEMIX_FIT_OUT_OF_TIME)
        hurry_layout(fmax(LAYOUT_SHARE * max_time, LEAST_LAYOUT_SECONDS));
    bool published = publish(arguments, fit, run);
    if (unfinished)
        warning("%s%s%s", interrupted ? "the fit was interrupted" : "the fit reached --max-time",
                published ? "" : " before its first draw, so no results were written",
                resumable ? "; the same command with --resume continues it" : "");
    else
        output_remove(CHECKPOINT_FILE);
    if (interrupt_signal())
        return 128 + interrupt_signal();
    return published ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int run(const struct arguments *arguments)
{
    flag_required(arguments, "out");
    bgemix_dataset *data = read_data(arguments);
    suggest_fair_prior(arguments, data);
    bgemix_fit *fit = new_fit(arguments, data);
    catch_interrupts();
    folder_open(arguments, data);
    resume_if_asked(arguments, fit);
    double checkpoint_interval = flag_number(arguments, "checkpoint-every");
    double seconds = advance(fit, checkpoint_interval);
    json_t *description = describe_run(arguments, data, fit, seconds);
    int status = conclude(arguments, fit, description, seconds >= checkpoint_interval);
    output_discard();
    json_decref(description);
    bgemix_dataset_free(data);
    return status;
}

const struct command fit_command = {
    .name = "fit",
    .usage = "DATA --out DIR [FLAGS]",
    .summary = "Learn the clusters and the network, and write a report",
    .description =
        "Samples the posterior of the network and of the rows' clusters, with several "
        "chains that run until they agree. DATA is a text table, or - for standard input. "
        "Ctrl-C writes the results so far, and a checkpoint for --resume.",
    .examples = "  bgemix fit data.csv --out results\n"
                "  bgemix fit data.csv --preset adaptive --out results\n"
                "  bgemix fit data.csv --labels species --model full --out results\n"
                "  bgemix fit data.csv --preset adaptive --categories sex,batch --out results\n"
                "  bgemix fit data.csv --tiers tiers.csv --graph-prior fair --out results\n",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {{"Output", folder_flags},
              {"Checkpoints", checkpoint_flags},
              {"Prior knowledge", knowledge_flags}},
    .options = "reading: model: graph: run: prediction:",
    .run = run};
