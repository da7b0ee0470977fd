/* Random yes-or-no questions, each answered with its exact probability given the earlier answers.
 *
 * table[set] is the weight of some collection. An event is a bit and a factor, such that the part
 * of the collection where several events all happen weighs table[set ^ their bits] times their
 * factors. The sieve stands for the part where no event that was answered "no" happens. Its
 * weight is a sum of 2^events signed terms, but few are needed: the terms that extend a given one
 * add up, with it, to between nothing and itself. So bounds are tightened only until they settle
 * which side of the probability a uniform number lies. */
#ifndef BGX_EXACT_SIEVE_H
#define BGX_EXACT_SIEVE_H

#include "base/random.h"
#include "exact/wide.h"
#include "score/table.h"

struct bgx_bounds {
    double low, high;
};

struct bgx_sieve {
    const struct bgx_wide *table;
    uint32_t set;
    int32_t events;
    uint32_t bit[BGX_MOST_TABLED_NODES];
    struct bgx_wide factor[BGX_MOST_TABLED_NODES];
    struct bgx_bounds share; /* of table[set] that the sieve stands for */
    int64_t terms;           /* summed so far */
};

void bgx_sieve_start(struct bgx_sieve *sieve, const struct bgx_wide *table, uint32_t set);

/* Takes it as given that an event on a new bit does not happen. */
void bgx_sieve_rule_out(struct bgx_sieve *sieve, uint32_t bit, struct bgx_wide factor);

/* Draws whether an event happens. If so `set` is flipped at `bit`, and if not the event is ruled
 * out. An event ruled out before on the same bit must imply this one. */
bool bgx_sieve_ask(struct bgx_sieve *sieve, uint32_t bit, struct bgx_wide factor,
                   struct bgx_random *random);

#endif
