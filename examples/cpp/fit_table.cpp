// Scores a graph, runs a single chain, and fits a table, with no call to free anything.
#include "bgemix.hpp"

#include <iomanip>
#include <iostream>

static void explore(const bgemix::Dataset &data)
{
    bgemix::Dag dag(data.variables());
    dag.add_edge(0, 1);
    try {
        dag.add_edge(1, 0);
    } catch (const bgemix::Error &error) {
        std::cout << "refused: " << error.what() << '\n';
    }
    bgemix::Scorer scorer(data);
    std::cout << "parents of node 1: " << dag.parents(1).size() << '\n';
    std::cout << "score: " << std::setprecision(10) << scorer.score(dag) << '\n';

    bgemix::Sampler sampler(scorer, dag, {{"burn_in", "100"}});
    bgemix::Posterior draws(sampler);
    sampler.advance(bgemix_sampler_burn_in(sampler));
    for (int draw = 0; draw < 100; draw++) {
        sampler.advance(1);
        draws.record(sampler);
    }
    std::cout << "draws: " << bgemix_posterior_draws(draws) << '\n';
}

// The scorer and the fit are gone by the time the caller reads the posterior.
static bgemix::Posterior fit(const bgemix::Dataset &data)
{
    bgemix::Fit running(bgemix::Scorer(data), {{"threads", "2"}});
    while (running.advance(0.5))
        std::clog << static_cast<int>(100 * bgemix_fit_progress(running)) << "%\n";
    return running.posterior();
}

int main(int argc, char **argv)
{
    try {
        const bgemix::Dataset data(std::string(argc > 1 ? argv[1] : "iris.csv"));
        std::cout << std::fixed;
        explore(data);

        const bgemix::Posterior posterior = fit(data);
        const bgemix::Matrix edges = posterior.edges();
        const std::vector<std::string> names = data.names();
        std::clog << posterior.verdict() << '\n';
        std::cout << std::setprecision(4);
        for (size_t i = 0; i < names.size(); i++)
            for (size_t j = 0; j < names.size(); j++)
                std::cout << names[i] << ',' << names[j] << ','
                          << edges(static_cast<int64_t>(i), static_cast<int64_t>(j)) << '\n';
    } catch (const bgemix::Error &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
