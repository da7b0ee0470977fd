#include "fit/workers.h"

#include "base/memory.h"

#include <pthread.h>

/* A thread keeps a chain this long, then takes the one furthest behind. So the chains reach the
 * goal together, and no thread waits for much more than one turn. */
#define TURN_SECONDS 0.004

struct crew {
    const struct bgx_plan *plan;
    struct bgx_chain *chains;
    struct bgx_stop stop;

    pthread_mutex_t lock; /* over the chains' `busy` and what follows */
    bgemix_status status;
    char message[BGX_MESSAGE_SIZE];
};

static struct bgx_chain *take_chain(struct crew *crew)
{
    struct bgx_chain *taken = NULL;
    (void)pthread_mutex_lock(&crew->lock);
    for (int32_t c = 0; c < crew->plan->chains && crew->status == BGEMIX_OK; c++) {
        struct bgx_chain *chain = &crew->chains[c];
        if (chain->busy || bgx_chain_has_reached(chain, crew->stop.goal))
            continue;
        if (!taken ||
            bgemix_sampler_iterations(chain->sampler) < bgemix_sampler_iterations(taken->sampler))
            taken = chain;
    }
    if (taken)
        taken->busy = true;
    (void)pthread_mutex_unlock(&crew->lock);
    return taken;
}

static void return_chain(struct crew *crew, struct bgx_chain *chain, bgemix_status status)
{
    (void)pthread_mutex_lock(&crew->lock);
    chain->busy = false;
    if (crew->status == BGEMIX_OK)
        crew->status = bgx_keep_message(status, crew->message);
    (void)pthread_mutex_unlock(&crew->lock);
}

static bgemix_status run_turn(const struct crew *crew, struct bgx_chain *chain)
{
    double now = bgx_clock(), end = MIN(now + TURN_SECONDS, crew->stop.deadline);
    do {
        TRY(bgx_chain_step(chain, crew->plan,
                           &(struct bgx_deadline){.time = now + crew->stop.step_seconds}));
        now = bgx_clock();
    } while (!bgx_chain_has_reached(chain, crew->stop.goal) && now < end);
    return BGEMIX_OK;
}

/* A thread leaves when every unfinished chain has a thread, so none is ever short of one. */
static void *work(void *argument)
{
    struct crew *crew = argument;
    struct bgx_chain *chain;
    do {
        chain = take_chain(crew);
        if (chain)
            return_chain(crew, chain, run_turn(crew, chain));
    } while (chain && bgx_clock() < crew->stop.deadline);
    return NULL;
}

bgemix_status bgx_run_chains(struct bgx_chain *chains, const struct bgx_plan *plan,
                             struct bgx_stop stop, int64_t threads)
{
    struct crew crew = {
        .plan = plan, .chains = chains, .stop = stop, .lock = PTHREAD_MUTEX_INITIALIZER};
    int64_t wanted = MIN(threads, plan->chains) - 1, started = 0;
    pthread_t *others;
    TRY(ALLOCATE(others, wanted));
    while (started < wanted && pthread_create(&others[started], NULL, work, &crew) == 0)
        started++;
    (void)work(&crew);
    while (started > 0)
        (void)pthread_join(others[--started], NULL);
    free(others);
    (void)pthread_mutex_destroy(&crew.lock);
    return crew.status == BGEMIX_OK ? BGEMIX_OK : BGX_FAIL(crew.status, "%s", crew.message);
}
