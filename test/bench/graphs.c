/* What the adaptive preset costs where a plainer model is the right one: its graph and clusters
 * beside that model's, on the same tables. */
#include "bench/bench.h"

#include <stdio.h>

#define TIED "model=tied"
#define HOMOGENEOUS "model=homogeneous graph_prior=fair"

static const struct {
    const char *name, *source, *rival;
} cases[] = {
    {"simulated 200, 4", "paper 20 200 4 20", TIED},
    {"simulated 200, 4 wild", "wild 20 200 4 20", TIED},
    {"simulated 800, 16", "paper 20 800 16 20", TIED},
    {"simulated 800, 16 wild", "wild 20 800 16 20", TIED},
    {"simulated 100k, 8", "paper 20 100000 8 20", TIED},
    {"simulated 100k, 8 wild", "wild 20 100000 8 20", TIED},
    {"simulated 200, 1", "paper 20 200 1 20", HOMOGENEOUS},
    {"simulated 5000, 1", "paper 20 5000 1 20", HOMOGENEOUS},
    {"causal light tunnel", "file causal/light_tunnel_obs.csv", HOMOGENEOUS},
    {"causal ecoli70", "file causal/ecoli70.sim.csv", HOMOGENEOUS},
    {"causal arth150", "file causal/arth150.sim.csv", HOMOGENEOUS},
};

static void run_model(const char *source, const char *model, int seed, int argc, char **argv)
{
    char settings[256];
    (void)snprintf(settings, sizeof settings, "%s max_time=30 seed=%d", model, seed);
    bgemix_options *options = case_options(settings, argc, argv);
    struct table table = table_new(source, options, seed);
    if (table.dataset) {
        struct outcome outcome = run_fit(&table, options);
        int32_t clusters;
        must(bgemix_posterior_cluster_count(outcome.posterior, &clusters));
        printf(" | AUC %.3f, %2d clusters", auc_of(outcome.posterior, &table), clusters);
        if (table.labels)
            printf(", ARI %.3f", ari_of(outcome.posterior, &table));
        printf(", %4.1f s%c", outcome.wall, outcome.converged ? ' ' : '*');
        bgemix_posterior_free(outcome.posterior);
    } else {
        printf(" | skipped, its file is not there");
    }
    table_free(&table);
    bgemix_options_free(options);
}

int main(int argc, char **argv)
{
    puts("case and seed | adaptive | the plainer model; * did not converge");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        for (int seed = 1; is_wanted(cases[i].name, argc, argv) && seed <= seeds_wanted(argc, argv);
             seed++) {
            printf("%-23s %d", cases[i].name, seed);
            run_model(cases[i].source, "preset=adaptive", seed, argc, argv);
            run_model(cases[i].source, cases[i].rival, seed, argc, argv);
            puts("");
            (void)fflush(stdout);
        }
    }
    return 0;
}
