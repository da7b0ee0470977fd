#include "cli/message.h"
#include "commands.h"
#include "io/input.h"
#include "io/json.h"
#include "io/output.h"
#include "results/folder.h"

#include <limits.h>

/* Where the data came from is known only to the summary of a part. */
static json_t *describe_run(const char *first_part, const bgemix_dataset *data)
{
    json_t *run = json_pack("{ss so}", "ending", "merged", "notices", json_from_notices(data));
    json_t *summary = folder_summary(first_part), *its_run = json_object_get(summary, "run");
    json_object_set(run, "data", json_object_get(its_run, "data"));
    json_object_set(run, "prior_knowledge", json_object_get(its_run, "prior_knowledge"));
    json_decref(summary);
    return run;
}

static int run(const struct arguments *arguments)
{
    flag_required(arguments, "out");
    bgemix_posterior *merged = read_posterior(arguments->operands[0]);
    for (int i = 1; i < arguments->operand_count; i++) {
        bgemix_posterior *other = read_posterior(arguments->operands[i]);
        char *subject = format("cannot merge %s", input_name(arguments->operands[i]));
        check_about(subject, bgemix_posterior_merge(merged, other));
        free(subject);
        bgemix_posterior_free(other);
    }
    bgemix_dataset *data;
    check(bgemix_posterior_dataset(merged, &data));
    folder_open(arguments, data);
    json_t *description = describe_run(arguments->operands[0], data);
    folder_publish(arguments, merged, description);
    output_discard();
    json_decref(description);
    bgemix_dataset_free(data);
    bgemix_posterior_free(merged);
    return EXIT_SUCCESS;
}

const struct command merge_command = {
    .name = "merge",
    .usage = "FIT FIT... --out DIR [FLAGS]",
    .summary = "Join fits that ran apart into one posterior",
    .description =
        "Pools the chains of several fits, judges their convergence together, and writes "
        "the same files as 'bgemix fit'. The fits must share their data and settings, and "
        "each must have a --stream or a --seed of its own.",
    .examples = "  bgemix fit data.csv --stream 1 --out part1\n"
                "  bgemix fit data.csv --stream 2 --out part2\n"
                "  bgemix merge part1 part2 --out results\n",
    .least_operands = 2,
    .most_operands = INT_MAX,
    .flags = {{"Output", folder_flags}},
    .run = run};
