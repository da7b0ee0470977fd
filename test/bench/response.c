/* How long a host waits: the longest call of bgemix_fit_advance() for the least work, on tables
 * whose first search outlasts the run. */
#include "base/deadline.h"
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>

#define RUN_SECONDS 20

static const struct {
    const char *name, *source, *settings;
} cases[] = {
    {"mice tied", "file clusters/mice_protein.csv", ""},
    {"mice full", "file clusters/mice_protein.csv", "model=full"},
    {"1000 by 2000 tied", "paper 1000 2000 4 1000", ""},
    {"1000 by 2000 full", "paper 1000 2000 4 1000", "model=full"},
    {"1000 by 60 tied", "paper 1000 60 4 1000", ""},
};

static void time_calls(const char *name, const struct table *table, const bgemix_options *options)
{
    bgemix_scorer *scorer;
    bgemix_fit *fit;
    must(bgemix_scorer_new(table->dataset, options, &scorer));
    must(bgemix_fit_new(scorer, NULL, options, &fit));
    double start = bgx_clock(), last = start, longest = 0;
    int calls = 0;
    for (; last < start + RUN_SECONDS && bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING; calls++) {
        must(bgemix_fit_advance(fit, 0));
        double now = bgx_clock();
        longest = fmax(longest, now - last);
        last = now;
    }
    printf("%-18s %4d calls, mean %.2f s, longest %.2f s\n", name, calls, (last - start) / calls,
           longest);
    bgemix_fit_free(fit);
    bgemix_scorer_free(scorer);
}

int main(int argc, char **argv)
{
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        if (!is_wanted(cases[i].name, argc, argv))
            continue;
        bgemix_options *options = case_options(cases[i].settings, argc, argv);
        struct table table = table_new(cases[i].source, options, 1);
        if (table.dataset)
            time_calls(cases[i].name, &table, options);
        else
            printf("%-18s skipped, its file is not there\n", cases[i].name);
        table_free(&table);
        bgemix_options_free(options);
    }
    return 0;
}
